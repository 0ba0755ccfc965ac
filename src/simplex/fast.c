/* The fast rule prices a short list of cells, a block at a time, and takes the block's most
 * negative. Only when the list has none does it price whole rows, and list the best cell of each.
 * A small table has no list, and its blocks are a few rows. */
#include <math.h>

#include "core/matrices.h"
#include "simplex/pricer.h"
#include "simplex/rules.h"

enum { MOST_CELLS_UNLISTED = 20000, CELLS_PER_BLOCK = 500 };

typedef struct {
    vb_pricer pricer;
    int32_t *rows;   /* 0 to m - 1 */
    int64_t *minima; /* of one block of rows */
    int32_t block_rows, next_row;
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
    *rule = (fast){.pricer = vb_pricer_new(table, tree),
                   .rows = vb_indices_new(table, table->m),
                   .minima = VB_TAKE(table->arena, int64_t, table->m),
                   .block_rows = 4 * (CELLS_PER_BLOCK / (4 * table->cost.stride) + 1)};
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

/* Prices the next block of rows, from *first on, and returns their number. */
static int32_t price_next_rows(fast *rule, int32_t *first) {
    const int32_t m = rule->pricer.table->m;
    *first = rule->next_row < m ? rule->next_row : 0;
    const int32_t count = m - *first < rule->block_rows ? m - *first : rule->block_rows;
    rule->next_row = *first + count;
    vb_price_rows(&rule->pricer, rule->rows + *first, count, rule->minima);
    return count;
}

static bool choose_from_rows(fast *rule, vb_entering *entering) {
    const vb_table *table = rule->pricer.table;
    vb_pricer_refresh(&rule->pricer);
    for (int32_t left = table->m, first = 0; left > 0;) {
        const int32_t count = price_next_rows(rule, &first);
        const int32_t best = table->kernels->first_least(rule->minima, count);
        left -= count;
        if (rule->minima[best] >= 0) continue;
        *entering = vb_price_row(&rule->pricer, first + best);
        return true;
    }
    return false;
}

/* Lists the best cell of rows that have a negative one, until a quarter of all rows have. */
static bool replenish(fast *rule, vb_entering *entering) {
    const vb_table *table = rule->pricer.table;
    int32_t found = 0;
    entering->reduced_cost = 0;
    vb_pricer_refresh(&rule->pricer);
    for (int32_t left = table->m, first = 0; left > 0 && found <= table->m / 4;) {
        const int32_t count = price_next_rows(rule, &first);
        left -= count;
        for (int32_t k = 0; k < count; k++) {
            if (rule->minima[k] >= 0) continue;
            const vb_entering best = vb_price_row(&rule->pricer, first + k);
            if (best.reduced_cost < entering->reduced_cost) *entering = best;
            enlist(rule, (vb_cell){best.i, best.j, vb_cost(table, best.i, best.j)});
            found++;
        }
    }
    return found > 0;
}

static bool choose(void *state, vb_entering *entering) {
    fast *rule = state;
    if (!rule->cells) return choose_from_rows(rule, entering);
    return choose_from_list(rule, entering) || replenish(rule, entering);
}

const vb_pivot_rule vb_fast = {
    .name = "fast",
    .revision = 1,
    .rule = "the most negative reduced cost in a block of a short list, which whole rows replenish",
    .steps = &(const vb_pivot_steps){begin, choose},
};
