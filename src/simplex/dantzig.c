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

static void *begin(const vb_table *table, const vb_tree *tree) {
    dantzig *rule = VB_TAKE(table->arena, dantzig, 1);
    *rule = (dantzig){.pricer = vb_pricer_new(table, tree),
                      .bound = VB_TAKE(table->arena, int64_t, table->m),
                      .has_bounds = table->m >= FEWEST_ROWS_WITH_BOUNDS &&
                                    (int64_t)table->m * table->n > MOST_CELLS_PRICED_WHOLE,
                      .all_rows = vb_indices_new(table, table->m)};
    if (rule->has_bounds) {
        rule->listed = VB_TAKE(table->arena, int32_t, tree->lines);
        rule->minima = VB_TAKE(table->arena, int64_t, table->m);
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

    const vb_matrix lowest = rule->lowest;
    for (int32_t i = 0; i < lowest.stride; i++)
        vb_matrix_set(&lowest, 0, i, vb_matrix_mask(&lowest));
    for (int32_t k = 0; k < count; k++) {
        const int32_t j = rule->listed[k] - table->m;
        table->kernels->lower(lowest.cells, vb_matrix_row(&rule->by_columns, j),
                              vb_matrix_get(&rule->pricer.offsets, 0, j), lowest.stride);
    }
    int64_t *restrict bound = rule->bound;
    const int64_t base = rule->pricer.base;
    for (int32_t i = 0; i < lowest.n; i++) {
        const int64_t reduced = vb_matrix_get(&lowest, 0, i) + base - potential[i];
        bound[i] = reduced < bound[i] ? reduced : bound[i];
    }
}

static void restore_bounds(dantzig *rule) {
    const vb_tree *tree = rule->pricer.tree;
    const bool columns = tree->moved_has_entering_row;
    int32_t count = 0;
    for (int32_t k = 0, line = tree->moved_first; k < tree->moved_count; k++) {
        rule->listed[count] = line;
        count += (line >= tree->m) == columns;
        line = tree->next[line];
    }
    if (columns) {
        price_listed_columns(rule, count);
    } else {
        price_listed_rows(rule, count);
    }
}

static int32_t row_of_least_bound(const dantzig *rule) {
    const int64_t *bound = rule->bound;
    int64_t least = bound[0];
    int32_t row = 0;
    for (int32_t i = 1, m = rule->pricer.table->m; i < m; i++) {
        row = bound[i] < least ? i : row;
        least = bound[i] < least ? bound[i] : least;
    }
    return row;
}

/* Prices every row whose bound leaves it a chance against `reduced_cost`. */
static void price_rivals(const dantzig *rule, int64_t reduced_cost) {
    const int64_t needed = reduced_cost < 0 ? reduced_cost : -1;
    int32_t count = 0;
    for (int32_t i = 0, m = rule->pricer.table->m; i < m; i++) {
        rule->listed[count] = i;
        count += rule->bound[i] <= needed;
    }
    price_listed_rows(rule, count);
}

static bool choose(void *state, vb_entering *entering) {
    dantzig *rule = state;
    vb_pricer_refresh(&rule->pricer);
    if (rule->has_bounds && rule->pivoted) {
        restore_bounds(rule);
    } else {
        vb_price_rows(&rule->pricer, rule->all_rows, rule->pricer.table->m, rule->bound);
    }
    rule->pivoted = true;

    *entering = vb_price_row(&rule->pricer, row_of_least_bound(rule));
    if (entering->reduced_cost != rule->bound[entering->i]) {
        price_rivals(rule, entering->reduced_cost);
        *entering = vb_price_row(&rule->pricer, row_of_least_bound(rule));
    }
    return entering->reduced_cost < 0;
}

const vb_pivot_rule vb_dantzig = {
    .name = "dantzig",
    .revision = 1,
    .rule = "the most negative reduced cost, the first in row-major order on ties",
    .steps = &(const vb_pivot_steps){begin, choose},
};
