#include "start/prices/prices.h"

#include "start/prices/sinkhorn.h"

/* A stage's reach is the number of cells in a line that carry its weight: epsilon, in natural
 * logarithms, over the gap between neighbouring slacks. The constants were tuned on seed 77. */
enum {
    CELLS_PER_LINE = 14,
    NARROWEST_WIDE_REACH = 6,
    REACH_RATIO = 3, /* from one wide stage to the next */
    LINES_PER_REACH = 16,
    TREND_ROUNDS = 10,
    FINAL_ROUNDS = 8,
    HALVINGS = 3,
    ROUNDS_PER_HALVING = 6
};

#define LN_2 0.693

typedef struct {
    vb_slacks slacks;
    vb_sample sample;
    vb_sinkhorn scaling;
} estimate;

static void narrow_stage(estimate *work, double reach, double gap, int rounds) {
    const double epsilon = reach * gap * LN_2;
    vb_sample_least(&work->sample, &work->slacks, epsilon, gap);
    vb_sinkhorn_begin(&work->scaling, &work->slacks, &work->sample, epsilon);
    vb_sinkhorn_scale(&work->scaling, &work->sample, rounds);
}

static void wide_stage(estimate *work, double reach) {
    const double epsilon = reach * vb_slacks_gap(&work->slacks, reach) * LN_2;
    vb_sample_at_random(&work->sample, &work->slacks, epsilon, reach);
    vb_sinkhorn_begin(&work->scaling, &work->slacks, &work->sample, epsilon);
    vb_sinkhorn_scale(&work->scaling, &work->sample, TREND_ROUNDS);
}

/* With local costs a shortage is met from far away, through many small shifts, and a narrow kernel
 * would pass that news on by one neighbour a round. After each stage the columns are priced from
 * the rows, since a column that the sample neglected has a wild price. */
static void find_trend(estimate *work) {
    const vb_table *table = work->slacks.table;
    const int32_t shorter_side = table->m < table->n ? table->m : table->n;
    int32_t reach = NARROWEST_WIDE_REACH / REACH_RATIO;
    while (reach * REACH_RATIO * LINES_PER_REACH <= shorter_side) reach *= REACH_RATIO;
    for (; reach >= NARROWEST_WIDE_REACH; reach /= REACH_RATIO) {
        wide_stage(work, reach);
        vb_slacks_price_columns(&work->slacks, work->scaling.price);
    }
    narrow_stage(work, reach, vb_slacks_gap(&work->slacks, CELLS_PER_LINE), TREND_ROUNDS);
    vb_slacks_price_columns(&work->slacks, work->scaling.price);
}

vb_prices vb_estimate_prices(const vb_table *table) {
    estimate work = {vb_slacks_new(table), vb_sample_new(table, CELLS_PER_LINE),
                     vb_sinkhorn_new(table)};
    vb_slacks_price_columns(&work.slacks, NULL);
    double gap = vb_slacks_gap(&work.slacks, CELLS_PER_LINE);
    if (vb_slacks_are_local(&work.slacks, CELLS_PER_LINE, gap)) {
        find_trend(&work);
        gap = vb_slacks_gap(&work.slacks, CELLS_PER_LINE);
    }
    narrow_stage(&work, 1, gap, FINAL_ROUNDS);
    for (int halving = 0; halving < HALVINGS; halving++) {
        vb_sinkhorn_sharpen(&work.scaling, &work.sample);
        vb_sinkhorn_scale(&work.scaling, &work.sample, ROUNDS_PER_HALVING);
    }
    return (vb_prices){work.scaling.price, gap};
}
