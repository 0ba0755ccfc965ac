/* Dantzig's rule: the most negative reduced cost enters, the first in row-major order on ties.
 *
 * A small table is priced whole. In a large one each row keeps a lower bound on its least reduced
 * cost. A pivot splits the tree in two, and lowers reduced costs only between the rows on the
 * entering column's side and the columns on the entering row's. One of those sets lies in the
 * smaller part, and pricing just that one restores the bounds.
 */
#include "core/matrices.h"
#include "simplex/pricer.h"
#include "simplex/rules.h"

enum { MOST_CELLS_PRICED_WHOLE = 6000, FEWEST_ROWS_WITH_BOUNDS = 32 };

typedef struct {
    vb_pricer pricer;
    int64_t *bound; /* by row */
    bool has_bounds, pivoted;
    int32_t *all_rows;
    int32_t *listed;
    int64_t *minima;      /* of the listed rows */
    vb_matrix by_columns; /* the transposed costs, once they are needed */
    vb_matrix lowest;     /* by row, over some columns */
} dantzig;

static void *begin(const vb_table *table, const vb_tree *tree, vb_cell_list shortlist) {
    (void)shortlist;
    dantzig *rule = VB_TAKE(table->arena, dantzig, 1);
    *rule = (dantzig){.pricer = vb_pricer_new(table, tree),
                      .bound = VB_TAKE(table->arena, int64_t, table->m),
                      .has_bounds = table->m >= FEWEST_ROWS_WITH_BOUNDS &&
                                    (int64_t)table->m * table->n > MOST_CELLS_PRICED_WHOLE,
                      .all_rows = vb_indices_new(table, table->m)};
    if (rule->has_bounds) {
        rule->listed = VB_TAKE(table->arena, int32_t, tree->lines);
        rule->minima = VB_TAKE(table->arena, int64_t, tree->lines);
        rule->lowest = vb_matrix_new(table, 1, table->m);
    }
    return rule;
}

static void price_listed_rows(const dantzig *rule, int32_t count) {
    vb_price_rows(&rule->pricer, rule->listed, count, rule->minima);
    for (int32_t k = 0; k < count; k++) rule->bound[rule->listed[k]] = rule->minima[k];
}

static void price_listed_columns(dantzig *rule, int32_t count) {
    const vb_table *table = rule->pricer.table;
    const int64_t *potential = rule->pricer.tree->potential;
    if (count == 0) return;
    if (!rule->by_columns.cells) rule->by_columns = vb_transposed(table, &table->cost);

    const vb_matrix *lowest = &rule->lowest;
    for (int32_t k = 0; k < count; k++) {
        rule->listed[k] -= table->m;
        rule->minima[k] = vb_matrix_get(&rule->pricer.offsets, 0, rule->listed[k]);
    }
    table->kernels->column_minima(&rule->by_columns, rule->listed, count, rule->minima,
                                  lowest->cells);
    table->kernels->tighten(rule->bound, lowest->cells, rule->pricer.base, potential, table->m);
}

static void restore_bounds(dantzig *rule) {
    const vb_tree *tree = rule->pricer.tree;
    const bool columns = tree->moved_has_entering_row;
    int32_t count = 0;
    for (int32_t k = 0, m = tree->m, moved = tree->moved_count; k < moved; k++) {
        const int32_t line = tree->moved[k];
        rule->listed[count] = line;
        count += (line >= m) == columns;
    }
    if (columns) {
        price_listed_columns(rule, count);
    } else {
        price_listed_rows(rule, count);
    }
}

static bool choose(void *state, vb_entering *entering) {
    dantzig *rule = state;
    const vb_table *table = rule->pricer.table;
    vb_pricer_refresh(&rule->pricer);
    if (rule->has_bounds && rule->pivoted) {
        restore_bounds(rule);
    } else {
        vb_price_rows(&rule->pricer, rule->all_rows, table->m, rule->bound);
    }
    rule->pivoted = true;

    /* The least bound wins once it proves exact. That takes a handful of rows. */
    for (;;) {
        const int32_t i = table->kernels->first_least(rule->bound, table->m);
        if (rule->bound[i] >= 0) return false;
        *entering = vb_price_row(&rule->pricer, i);
        if (entering->reduced_cost == rule->bound[i]) return true;
        rule->bound[i] = entering->reduced_cost;
    }
}

const vb_pivot_rule vb_dantzig = {
    .name = "dantzig",
    .revision = 1,
    .rule = "the most negative reduced cost, the first in row-major order on ties",
    .steps = &(const vb_pivot_steps){begin, choose},
};
