/* Rebuilds the whole tree, and prices every cell, at every pivot. */
#include <stdlib.h>

#include "naive.h"

typedef struct {
    int32_t parent, depth;
    int32_t cell; /* the basic cell that leads to the parent */
    vb_total potential;
} node;

static void complete_basis(naive_start *start) {
    const instance table = start->table;
    int32_t *part = calloc((size_t)table.m + (size_t)table.n, sizeof *part);
    for (int32_t line = 0; line < table.m + table.n; line++) part[line] = line;
    for (int32_t k = 0; k < table.m + table.n - 1; k++) {
        int32_t best = -1;
        for (int32_t at = 0; k == start->size && at < table.m * table.n; at++) {
            const bool independent = part[at / table.n] != part[table.m + at % table.n];
            if (independent && (best < 0 || table.cost[at] < table.cost[best])) best = at;
        }
        if (best >= 0)
            start->plan[start->size++] = (vb_shipment){best / table.n, best % table.n, 0};
        const int32_t kept = part[start->plan[k].from];
        const int32_t merged = part[table.m + start->plan[k].to];
        for (int32_t line = 0; line < table.m + table.n; line++) {
            if (part[line] == merged) part[line] = kept;
        }
    }
    free(part);
}

static void build_tree(const naive_start *start, node *nodes) {
    const instance table = start->table;
    for (int32_t line = 0; line < table.m + table.n; line++) nodes[line] = (node){.depth = -1};
    nodes[0].depth = 0;
    for (int32_t reached = 0, k = 0; reached < start->size; k = (k + 1) % start->size) {
        const int32_t row = start->plan[k].from;
        const int32_t column = table.m + start->plan[k].to;
        if ((nodes[row].depth < 0) == (nodes[column].depth < 0)) continue;
        const int32_t parent = nodes[row].depth < 0 ? column : row;
        const int64_t cost = table.cost[row * table.n + column - table.m];
        nodes[row + column - parent] =
            (node){parent, nodes[parent].depth + 1, k, cost - nodes[parent].potential};
        reached++;
    }
}

static int32_t entering_cell(const instance *table, const node *nodes) {
    int32_t best = -1;
    vb_total least = 0;
    for (int32_t at = 0; at < table->m * table->n; at++) {
        const vb_total reduced = table->cost[at] - nodes[at / table->n].potential -
                                 nodes[table->m + at % table->n].potential;
        if (reduced < least) least = reduced, best = at;
    }
    return best;
}

/* A basic cell on the cycle. */
typedef struct {
    int32_t cell;
    bool loses;
} step;

/* Lists the cycle from its apex down to the entering row, and on from the column back up. */
static int32_t find_cycle(const node *nodes, int32_t m, int32_t row, int32_t column, step *cycle) {
    int32_t a = row;
    int32_t b = column;
    while (a != b) {
        if (nodes[a].depth > nodes[b].depth) {
            a = nodes[a].parent;
        } else {
            b = nodes[b].parent;
        }
    }
    int32_t size = nodes[row].depth - nodes[a].depth;
    for (int32_t k = size - 1; row != a; row = nodes[row].parent) {
        cycle[k--] = (step){nodes[row].cell, row < m};
    }
    for (; column != a; column = nodes[column].parent) {
        cycle[size++] = (step){nodes[column].cell, column >= m};
    }
    return size;
}

/* Returns the amount that moved. */
static int64_t pivot(vb_shipment *basis, int64_t *epsilons, const step *cycle, int32_t size,
                     vb_shipment entering) {
    int32_t leaving = 0;
    int64_t moved_epsilons = 0;
    entering.amount = INT64_MAX;
    for (const step *at = cycle; at < cycle + size; at++) {
        const int64_t amount = basis[at->cell].amount;
        if (!at->loses || amount > entering.amount) continue;
        if (amount == entering.amount && epsilons[at->cell] > moved_epsilons) continue;
        leaving = at->cell;
        entering.amount = amount;
        moved_epsilons = epsilons[at->cell];
    }
    for (const step *at = cycle; at < cycle + size; at++) {
        basis[at->cell].amount += at->loses ? -entering.amount : entering.amount;
        epsilons[at->cell] += at->loses ? -moved_epsilons : moved_epsilons;
    }
    basis[leaving] = entering;
    epsilons[leaving] = moved_epsilons;
    return entering.amount;
}

naive_counts naive_simplex(naive_start *start) {
    const instance table = start->table;
    const size_t lines = (size_t)table.m + (size_t)table.n;
    node *nodes = calloc(lines, sizeof *nodes);
    step *cycle = calloc(lines, sizeof *cycle);
    int64_t *epsilons = calloc(lines, sizeof *epsilons);
    complete_basis(start);
    for (int32_t k = 0; k < start->size; k++) epsilons[k] = start->plan[k].amount == 0;

    naive_counts counts = {0};
    for (;; counts.pivots++) {
        build_tree(start, nodes);
        const int32_t at = entering_cell(&table, nodes);
        if (at < 0) break;
        const vb_shipment entering = {at / table.n, at % table.n, 0};
        const int32_t size =
            find_cycle(nodes, table.m, entering.from, table.m + entering.to, cycle);
        counts.degenerate_pivots += pivot(start->plan, epsilons, cycle, size, entering) == 0;
    }
    free(nodes);
    free(cycle);
    free(epsilons);
    return counts;
}
