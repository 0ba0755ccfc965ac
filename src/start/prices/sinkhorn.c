#include "start/prices/sinkhorn.h"

#include <math.h>

#include "core/problem.h"
#include "start/arithmetic.h"

/* These keep every number finite and normal. */
#define LEAST_MASS 1e-6F
#define LEAST_WEIGHT 1e-9F
#define LEAST_SUM 1e-18F
#define LARGEST_ROW_FACTOR 1e12F

/* A sample may hold no feasible plan, and then some prices would run away. */
#define LARGEST_COLUMN_FACTOR 256.0F

/* Going past the plain step speeds up the slow, smooth part of the error. */
#define OVERSHOOT 0.7F

vb_sinkhorn vb_sinkhorn_new(const vb_table *table) {
    const int32_t lines = vb_lines(table);
    const vb_sinkhorn scaling = {.m = table->m,
                                 .lines = lines,
                                 .mass = VB_TAKE(table->arena, float, lines),
                                 .factor = VB_TAKE(table->arena, float, lines),
                                 .sum = VB_TAKE_ZEROED(table->arena, float, lines),
                                 .price = VB_TAKE(table->arena, double, lines)};
    const float unit = (float)table->n / (float)vb_total_amount(table->amount, table->m);
    for (int32_t line = 0; line < lines; line++) {
        const float mass = (float)table->amount[line] * unit;
        scaling.mass[line] = mass > LEAST_MASS ? mass : LEAST_MASS;
    }
    return scaling;
}

void vb_sinkhorn_begin(vb_sinkhorn *scaling, const vb_slacks *slacks, const vb_sample *sample,
                       double epsilon) {
    const int32_t m = scaling->m;
    scaling->epsilon = epsilon;
    for (int32_t i = 0; i < m; i++) scaling->price[i] = (double)sample->row_least[i];
    for (int32_t line = m; line < scaling->lines; line++) {
        const bool empty = slacks->table->amount[line] == 0;
        scaling->price[line] = empty ? 0 : (double)-vb_matrix_get(&slacks->offsets, 0, line - m);
    }
    /* With the masses in the weights, a price tells of scarcity and not of size. */
    for (vb_group *group = sample->groups; group < sample->groups + sample->size; group++) {
        for (int k = 0; k < VB_GROUP; k++) {
            group->weight[k] *= scaling->mass[group->i] * scaling->mass[m + group->j[k]];
        }
    }
}

/* Gives lines `first` to `end` - 1 the factors that meet their masses, and clears their sums. */
static void rescale(const vb_sinkhorn *scaling, int32_t first, int32_t end, float overshoot,
                    float largest) {
    const float *restrict mass = scaling->mass;
    float *restrict factor = scaling->factor;
    float *restrict sum = scaling->sum;
    const float least = 1 / largest;
    for (int32_t line = first; line < end; line++) {
        const float plain = vb_clampf(mass[line] / (sum[line] + LEAST_SUM), least, largest);
        factor[line] = plain * vb_clampf(1 + overshoot * (plain / factor[line] - 1), 0.6F, 1.6F);
        sum[line] = 0;
    }
}

/* A row's sum so far stays in a register, since reading it back would wait for the store. */
static void sum_rows(const vb_sinkhorn *scaling, const vb_sample *sample) {
    const float *restrict factor = scaling->factor + scaling->m;
    float *restrict sum = scaling->sum;
    float so_far = 0;
    int32_t row = 0;
    for (const vb_group *group = sample->groups, *end = group + sample->size; group < end;
         group++) {
        const float *weight = group->weight;
        const int32_t *j = group->j;
        so_far = group->i == row ? so_far : 0;
        so_far += (weight[0] * factor[j[0]] + weight[1] * factor[j[1]]) +
                  (weight[2] * factor[j[2]] + weight[3] * factor[j[3]]);
        row = group->i;
        sum[row] = so_far;
    }
}

/* A group's four loads need not wait for its stores. Those go backwards, so that a filler cannot
 * undo the cell whose column it repeats. */
static void sum_columns(const vb_sinkhorn *scaling, const vb_sample *sample) {
    const float *restrict factor = scaling->factor;
    float *restrict sum = scaling->sum + scaling->m;
    for (const vb_group *group = sample->groups, *end = group + sample->size; group < end;
         group++) {
        const float row_factor = factor[group->i];
        const vb_group cells = *group;
        float sums[VB_GROUP];
        for (int k = 0; k < VB_GROUP; k++) sums[k] = sum[cells.j[k]] + cells.weight[k] * row_factor;
        for (int k = VB_GROUP - 1; k >= 0; k--) sum[cells.j[k]] = sums[k];
    }
}

void vb_sinkhorn_scale(vb_sinkhorn *scaling, const vb_sample *sample, int rounds) {
    for (int32_t line = 0; line < scaling->lines; line++) scaling->factor[line] = 1;
    for (int round = 0; round < rounds; round++) {
        const float overshoot = round == 0 || round == rounds - 1 ? 0 : OVERSHOOT;
        sum_rows(scaling, sample);
        rescale(scaling, 0, scaling->m, overshoot, LARGEST_ROW_FACTOR);
        sum_columns(scaling, sample);
        rescale(scaling, scaling->m, scaling->lines, overshoot, LARGEST_COLUMN_FACTOR);
    }
    for (int32_t line = 0; line < scaling->lines; line++) {
        scaling->price[line] += scaling->epsilon * vb_logarithm(scaling->factor[line]);
    }
}

void vb_sinkhorn_sharpen(vb_sinkhorn *scaling, const vb_sample *sample) {
    /* The masses stay in the weights once, not twice. */
    float *restrict factor = scaling->factor;
    for (int32_t line = 0; line < scaling->lines; line++)
        factor[line] /= sqrtf(scaling->mass[line]);
    const float *column_factor = factor + scaling->m;
    for (vb_group *group = sample->groups, *end = group + sample->size; group < end; group++) {
        float scaled[VB_GROUP];
        for (int k = 0; k < VB_GROUP; k++)
            scaled[k] = factor[group->i] * column_factor[group->j[k]];
#pragma omp simd
        for (int k = 0; k < VB_GROUP; k++) {
            const float root = group->weight[k] * scaled[k];
            const float kept = root > LEAST_WEIGHT ? root : 0;
            group->weight[k] = kept * kept;
        }
    }
    scaling->epsilon /= 2;
}
