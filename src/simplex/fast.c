/* The rows in turn: the first with a negative reduced cost offers its most negative cell. */
#include "simplex/pricer.h"
#include "simplex/rules.h"

typedef struct {
    vb_pricer pricer;
    int32_t row;
} fast;

static void *begin(const vb_table *table, const vb_tree *tree) {
    fast *rule = VB_TAKE(table->arena, fast, 1);
    *rule = (fast){vb_pricer_new(table, tree), 0};
    return rule;
}

static bool choose(void *state, vb_entering *entering) {
    fast *rule = state;
    const int32_t m = rule->pricer.table->m;
    vb_pricer_refresh(&rule->pricer);
    for (int32_t tried = 0; tried < m; tried++) {
        *entering = vb_price_row(&rule->pricer, rule->row);
        rule->row = rule->row + 1 < m ? rule->row + 1 : 0;
        if (entering->reduced_cost < 0) return true;
    }
    return false;
}

const vb_pivot_rule vb_fast = {
    .name = "fast",
    .revision = 1,
    .rule = "the most negative reduced cost of the next row that has one",
    .steps = &(const vb_pivot_steps){begin, choose},
};
