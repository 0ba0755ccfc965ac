#include "solve/route.h"

#include "core/problem.h"
#include "start/methods.h"

enum {
    FEWEST_PRICED_CELLS = 16000,
    FEWEST_PRICED_LINES = 48,
    SKINNY_RATIO = 8,
    MOST_TINY_CELLS = 2000,
    LONGEST_VOGEL_SIDE = 8000
};

/* Whether the dummy takes a quarter or more, so that most real lines get their cheapest cell. */
static bool has_large_surplus(const vb_table *table) {
    const int64_t total = vb_total_amount(table->amount, table->m);
    return vb_dummy_line(table) >= 0 && table->amount[vb_dummy_line(table)] >= total / 4;
}

const vb_method *vb_quickest_method(const vb_table *table) {
    const int64_t cells = (int64_t)table->m * table->n;
    const int32_t shorter = table->m < table->n ? table->m : table->n;
    const int32_t longer = vb_lines(table) - shorter;
    if (has_large_surplus(table)) return table->dummy_row ? &vb_row_min : &vb_col_min;
    if (cells >= FEWEST_PRICED_CELLS && shorter >= FEWEST_PRICED_LINES) return &vb_vam_priced;
    if (longer > LONGEST_VOGEL_SIDE) return &vb_vam_priced;
    if (cells <= MOST_TINY_CELLS) return table->m >= table->n ? &vb_row_min : &vb_col_min;
    return longer >= SKINNY_RATIO * shorter ? &vb_vam : &vb_least_cost;
}
