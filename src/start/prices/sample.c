#include "start/prices/sample.h"

#include "core/matrices.h"
#include "start/arithmetic.h"

enum { RETRIES = 3, LEAST_EXPONENT = -40 };

/* How far above its least sum a row selects, and the step by which it corrects that. */
typedef struct {
    double epsilon, threshold, step;
    bool noisy;
} selection;

vb_sample vb_sample_new(const vb_table *table, double per_line) {
    const size_t groups_per_row = 2 * (size_t)vb_cells_per_row(table, per_line) / VB_GROUP + 1;
    return (vb_sample){.groups = VB_TAKE(table->arena, vb_group, groups_per_row * (size_t)table->m),
                       .per_line = per_line,
                       .row_least = VB_TAKE_ZEROED(table->arena, int64_t, table->m),
                       .noise = vb_matrix_new(table, 1, 2 * table->cost.stride),
                       .noisy_offsets = vb_matrix_new(table, 1, table->n)};
}

/* Row i sees the noise from a place of its own. */
static const vb_matrix *offsets_with_noise(const vb_sample *sample, const vb_slacks *slacks,
                                           int32_t i) {
    const vb_matrix *noisy = &sample->noisy_offsets;
    const int32_t place = (int32_t)(vb_scrambled(~(uint32_t)i) % (uint32_t)noisy->stride);
    slacks->table->kernels->reduce(noisy->cells, slacks->offsets.cells, 1,
                                   vb_matrix_at(&sample->noise, 0, place), 0, noisy->stride);
    return noisy;
}

/* Selects from half to twice the wanted number of cells, if a few tries can. */
static int32_t select_about(const vb_slacks *slacks, int32_t i, const vb_matrix *offsets,
                            int64_t least, int32_t wanted, selection *rule) {
    const int64_t span = 4 * slacks->table->largest_cost;
    for (int tries = 0;; tries++) {
        const int64_t threshold = vb_round_within(rule->threshold, rule->noisy ? -span : 0, span);
        const int32_t count = vb_slacks_select(slacks, i, offsets, least + threshold);
        if (tries == RETRIES || (2 * count >= wanted && count <= 2 * wanted)) return count;
        rule->threshold += count < wanted ? rule->step : -rule->step / 2;
    }
}

static void add_row(vb_sample *sample, const vb_slacks *slacks, int32_t i, int32_t count,
                    const selection *rule) {
    const vb_matrix cost = slacks->table->cost;
    const vb_matrix offsets = slacks->offsets;
    const int64_t least = sample->row_least[i];
    const float rate = (float)(-1 / rule->epsilon);
    const float lowest =
        rule->noisy ? vb_clampf((float)rule->threshold * rate, LEAST_EXPONENT, -LEAST_EXPONENT)
                    : LEAST_EXPONENT;
    const int32_t *found = slacks->found;
    for (int32_t first = 0; first < count; first += VB_GROUP) {
        vb_group *group = &sample->groups[sample->size++];
        group->i = i;
        for (int k = 0; k < VB_GROUP; k++) {
            const bool real = first + k < count;
            const int32_t j = found[real ? first + k : k % count];
            const int64_t slack =
                vb_matrix_get(&cost, i, j) + vb_matrix_get(&offsets, 0, j) - least;
            const float exponent = (float)slack * rate;
            group->j[k] = j;
            group->weight[k] = (float)real * vb_power(exponent > lowest ? exponent : lowest);
        }
    }
}

static void draw(vb_sample *sample, const vb_slacks *slacks, selection common) {
    const vb_table *table = slacks->table;
    const int32_t wanted = vb_cells_per_row(table, sample->per_line);
    sample->size = 0;
    for (int32_t i = 0; i < table->m; i++) {
        if (table->amount[i] == 0) continue;
        selection rule = common;
        sample->row_least[i] = vb_slacks_row_least(slacks, i);
        const vb_matrix *offsets =
            rule.noisy ? offsets_with_noise(sample, slacks, i) : &slacks->offsets;
        const int32_t count = select_about(slacks, i, offsets, sample->row_least[i], wanted, &rule);
        add_row(sample, slacks, i, vb_slacks_thin_out(slacks, i, count, 2 * wanted), &rule);
    }
}

void vb_sample_least(vb_sample *sample, const vb_slacks *slacks, double epsilon, double gap) {
    const double threshold = sample->per_line * gap - 0.5;
    draw(sample, slacks, (selection){epsilon, threshold, threshold / 2 + 1, false});
}

/* A cell is taken if its slack, less exponential noise of scale epsilon, is within the threshold.
 */
void vb_sample_at_random(vb_sample *sample, const vb_slacks *slacks, double epsilon, double reach) {
    for (int32_t k = 0; k < sample->noise.stride; k++) {
        const float halvings = 32 - vb_logarithm((float)(vb_scrambled((uint32_t)k) | 1));
        vb_matrix_set(&sample->noise, 0, k,
                      vb_round_within(epsilon * halvings, 0, 2 * slacks->table->largest_cost));
    }
    const double threshold = epsilon * vb_logarithm((float)(sample->per_line / reach));
    draw(sample, slacks, (selection){epsilon, threshold, epsilon, true});
}
