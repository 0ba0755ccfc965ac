/* The fast rule prices a short list of cells, a block at a time, and takes the block's most
 * negative. Only when the list has none does it price whole rows, and list the best cell of each.
 * A small table has no list: the next row with a negative cell offers its best. */
#include <math.h>

#include "simplex/pricer.h"
#include "simplex/rules.h"

enum { MOST_CELLS_UNLISTED = 20000 };

typedef struct {
    vb_pricer pricer;
    int32_t next_row;
    vb_cell *cells;
    int32_t size, room, block, next_cell;
    uint32_t shuffle;
} fast;

/* Neighbours in a row would compete in one block, so each new cell swaps with a random one. A full
 * list loses that one. */
static void enlist(fast *rule, vb_cell cell) {
    rule->shuffle = rule->shuffle * 1664525 + 1013904223;
    const bool full = rule->size == rule->room;
    const uint64_t place = (uint64_t)rule->shuffle * (uint64_t)(rule->size + !full) >> 32;
    if (!full) rule->cells[rule->size++] = rule->cells[place];
    rule->cells[place] = cell;
}

static void *begin(const vb_table *table, const vb_tree *tree, vb_cell_list shortlist) {
    fast *rule = VB_TAKE(table->arena, fast, 1);
    *rule = (fast){.pricer = vb_pricer_new(table, tree)};
    if (!shortlist.size && (int64_t)table->m * table->n <= MOST_CELLS_UNLISTED) return rule;

    rule->room = shortlist.size + 8 * tree->lines;
    rule->block = (int32_t)(4 * sqrt(tree->lines)) + 1;
    rule->cells = VB_TAKE(table->arena, vb_cell, rule->room);
    rule->cells[0] = (vb_cell){0};
    for (int32_t k = 0; k < shortlist.size; k++) enlist(rule, shortlist.cells[k]);
    return rule;
}

static bool choose_from_list(fast *rule, vb_entering *entering) {
    const int64_t *u = rule->pricer.tree->potential;
    const int64_t *minus_v = u + rule->pricer.tree->m;
    for (int32_t left = rule->size; left > 0;) {
        if (rule->next_cell == rule->size) rule->next_cell = 0;
        const int32_t rest = rule->size - rule->next_cell;
        const int32_t count = rest < rule->block ? rest : rule->block;
        const vb_cell *best = NULL;
        int64_t least = 0;
        for (const vb_cell *cell = rule->cells + rule->next_cell, *end = cell + count; cell < end;
             cell++) {
            const int64_t reduced = cell->cost - u[cell->i] + minus_v[cell->j];
            best = reduced < least ? cell : best;
            least = reduced < least ? reduced : least;
        }
        rule->next_cell += count;
        left -= count;
        if (!best) continue;
        *entering = (vb_entering){best->i, best->j, least};
        return true;
    }
    return false;
}

static bool choose_from_rows(fast *rule, vb_entering *entering) {
    const vb_table *table = rule->pricer.table;
    const int32_t wanted = rule->room ? table->m / 4 + 1 : 1;
    int32_t found = 0;
    entering->reduced_cost = 0;
    vb_pricer_refresh(&rule->pricer);
    for (int32_t tried = 0; tried < table->m && found < wanted; tried++) {
        const vb_entering best = vb_price_row(&rule->pricer, rule->next_row);
        rule->next_row = rule->next_row + 1 < table->m ? rule->next_row + 1 : 0;
        if (best.reduced_cost >= 0) continue;
        if (best.reduced_cost < entering->reduced_cost) *entering = best;
        if (rule->room) enlist(rule, (vb_cell){best.i, best.j, vb_cost(table, best.i, best.j)});
        found++;
    }
    return found > 0;
}

static bool choose(void *state, vb_entering *entering) {
    return choose_from_list(state, entering) || choose_from_rows(state, entering);
}

const vb_pivot_rule vb_fast = {
    .name = "fast",
    .revision = 1,
    .rule = "the most negative reduced cost in a block of a short list, which whole rows replenish",
    .steps = &(const vb_pivot_steps){begin, choose},
};
