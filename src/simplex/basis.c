/* Taking the cheapest independent cell first is Kruskal's algorithm on the plan's components. The
 * order of cells is strict, so Prim's algorithm finds the same cells, without a sort. Growing from
 * the largest component, it looks only at cells between different components. */
#include "simplex/basis.h"

#include "core/components.h"

typedef struct {
    int64_t cost;
    int32_t i, j;
} priced_cell;

/* The lines of one kind that the growing tree has not reached. */
typedef struct {
    int32_t *lines;
    priced_cell *nearest; /* each one's cheapest cell into the tree */
    int32_t count;
} outsiders;

static bool precedes(priced_cell a, priced_cell b) {
    if (a.cost != b.cost) return a.cost < b.cost;
    return a.i != b.i ? a.i < b.i : a.j < b.j;
}

/* Offers the cells of a line that has joined the tree to the lines that cross it. */
static void offer(const vb_table *table, int32_t line, const outsiders *crossing) {
    const vb_matrix cost = table->cost;
    const bool is_row = line < cost.m;
    for (int32_t k = 0; k < crossing->count; k++) {
        const int32_t i = is_row ? line : crossing->lines[k];
        const int32_t j = (is_row ? crossing->lines[k] : line) - cost.m;
        const priced_cell cell = {vb_matrix_get(&cost, i, j), i, j};
        if (precedes(cell, crossing->nearest[k])) crossing->nearest[k] = cell;
    }
}

static void absorb(const vb_table *table, const int32_t *leaders, int32_t leader,
                   outsiders outside[2], int32_t *joined) {
    int32_t joined_count = 0;
    for (outsiders *side = outside; side < outside + 2; side++) {
        for (int32_t k = side->count - 1; k >= 0; k--) {
            if (leaders[side->lines[k]] != leader) continue;
            joined[joined_count++] = side->lines[k];
            side->count--;
            side->lines[k] = side->lines[side->count];
            side->nearest[k] = side->nearest[side->count];
        }
    }
    for (int32_t k = 0; k < joined_count; k++) {
        offer(table, joined[k], &outside[joined[k] < table->m]);
    }
}

/* The outside line with the cheapest cell into the tree. */
static int32_t nearest_line(const outsiders outside[2], priced_cell *cell) {
    int32_t line = -1;
    *cell = (priced_cell){INT64_MAX, 0, 0};
    for (const outsiders *side = outside; side < outside + 2; side++) {
        for (int32_t k = 0; k < side->count; k++) {
            if (!precedes(side->nearest[k], *cell)) continue;
            *cell = side->nearest[k];
            line = side->lines[k];
        }
    }
    return line;
}

static outsiders outsiders_new(const vb_table *table, int32_t first, int32_t count) {
    const outsiders side = {VB_TAKE(table->arena, int32_t, count),
                            VB_TAKE(table->arena, priced_cell, count), count};
    for (int32_t k = 0; k < count; k++) {
        side.lines[k] = first + k;
        side.nearest[k] = (priced_cell){INT64_MAX, 0, 0};
    }
    return side;
}

void vb_complete_basis(const vb_table *table, vb_plan *plan) {
    const int32_t lines = vb_lines(table);
    if (plan->size == lines - 1) return;

    const vb_components components = vb_components_new(table);
    for (int32_t k = 0; k < plan->size; k++) {
        vb_join(&components, plan->cells[k].from, plan->cells[k].to);
    }
    int32_t *leaders = VB_TAKE(table->arena, int32_t, lines);
    int32_t line = 0;
    for (int32_t other = 0; other < lines; other++) {
        leaders[other] = vb_leader(&components, other);
        if (components.link[other] < components.link[line]) line = other;
    }

    outsiders outside[] = {outsiders_new(table, 0, table->m),
                           outsiders_new(table, table->m, table->n)};
    int32_t *joined = VB_TAKE(table->arena, int32_t, lines);
    while (plan->size < lines - 1) {
        absorb(table, leaders, leaders[line], outside, joined);
        priced_cell cell;
        line = nearest_line(outside, &cell);
        plan->cells[plan->size++] = (vb_shipment){cell.i, cell.j, 0};
    }
}
