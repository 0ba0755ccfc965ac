#include "start/best_cell.h"
#include "start/greedy.h"
#include "start/methods.h"
#include "start/toc.h"

static vb_rank rank(void *state, int32_t i, int32_t j) {
    const vb_start *start = state;
    return (vb_rank){{vb_key(start, i, j), vb_cost(start->table, i, j), -vb_amount(start, i, j)}};
}

static int32_t best_in_row(void *state, int32_t i) {
    vb_pick tie = vb_best_cell(state, i, -1);
    int32_t best = tie.index;
    vb_rank best_rank = rank(state, i, best);
    while ((tie.index = vb_next_tie(state, i, tie)) >= 0) {
        const vb_rank tie_rank = rank(state, i, tie.index);
        if (vb_rank_compare(&tie_rank, &best_rank) >= 0) continue;
        best = tie.index;
        best_rank = tie_rank;
    }
    return best;
}

static void allocate(vb_start *start) {
    vb_greedy_allocate(start, &(const vb_greedy_rule){rank, best_in_row, NULL}, start);
}

const vb_method vb_tom = {
    .name = "tom",
    .revision = 1,
    .rule = "the open cell of least TOC; on ties the smaller cost, then the larger amount",
    .source = "Kirca and Satir 1990",
    .basis = "the study; the tie rules are ours",
    .steps = &(const vb_method_steps){.keys = vb_toc_keys, .allocate = allocate},
};
