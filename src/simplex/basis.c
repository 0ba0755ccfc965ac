/* Taking the cheapest independent cell first is Kruskal's algorithm on the plan's components. The
 * order of cells is strict, so Prim's algorithm finds the same cells, without a sort. Growing from
 * the largest component, it looks only at cells between different components. */
#include "simplex/basis.h"

#include "core/components.h"

/* The lines of one kind that the growing tree has not reached. */
typedef struct {
    int32_t *lines;
    vb_cell *nearest; /* each one's cheapest cell into the tree */
    int32_t count;
} outsiders;

static bool precedes(vb_cell a, vb_cell b) {
    if (a.cost != b.cost) return a.cost < b.cost;
    return a.i != b.i ? a.i < b.i : a.j < b.j;
}

static inline void offer(const vb_matrix *cost, int32_t row, int32_t column, vb_cell *nearest) {
    const vb_cell cell = {row, column - cost->m, vb_matrix_get(cost, row, column - cost->m)};
    if (cell.cost <= nearest->cost && precedes(cell, *nearest)) *nearest = cell;
}

/* Moves the lines of one component to `joined`, and returns their number. */
static int32_t take_out(outsiders *side, const int32_t *leaders, int32_t leader, int32_t *joined) {
    int32_t count = 0;
    for (int32_t k = side->count - 1; k >= 0; k--) {
        if (leaders[side->lines[k]] != leader) continue;
        joined[count++] = side->lines[k];
        side->count--;
        side->lines[k] = side->lines[side->count];
        side->nearest[k] = side->nearest[side->count];
    }
    return count;
}

/* Adds a component to the tree, and offers its cells to the lines outside, row by row. */
static void absorb(const vb_table *table, const int32_t *leaders, int32_t leader,
                   outsiders outside[2], int32_t *joined) {
    const vb_matrix cost = table->cost;
    int32_t *columns = joined + take_out(&outside[0], leaders, leader, joined);
    const int32_t *end = columns + take_out(&outside[1], leaders, leader, columns);
    for (const int32_t *row = joined; row < columns; row++) {
        for (int32_t k = 0; k < outside[1].count; k++) {
            offer(&cost, *row, outside[1].lines[k], &outside[1].nearest[k]);
        }
    }
    for (int32_t k = 0; columns < end && k < outside[0].count; k++) {
        for (const int32_t *column = columns; column < end; column++) {
            offer(&cost, outside[0].lines[k], *column, &outside[0].nearest[k]);
        }
    }
}

/* The outside line with the cheapest cell into the tree. */
static int32_t nearest_line(const outsiders outside[2], vb_cell *cell) {
    int32_t line = -1;
    *cell = (vb_cell){.cost = INT64_MAX};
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
                            VB_TAKE(table->arena, vb_cell, count), count};
    for (int32_t k = 0; k < count; k++) {
        side.lines[k] = first + k;
        side.nearest[k] = (vb_cell){.cost = INT64_MAX};
    }
    return side;
}

/* A line without any cell must take its cheapest. After that there are at most min(m, n) parts. */
static void attach_lone_lines(const vb_table *table, const vb_components *components,
                              vb_plan *plan) {
    const vb_matrix cost = table->cost;
    for (int32_t line = 0; line < vb_lines(table); line++) {
        if (components->link[line] != -1) continue;
        const bool is_row = line < cost.m;
        vb_cell nearest = {.cost = INT64_MAX};
        for (int32_t k = 0; k < (is_row ? cost.n : cost.m); k++) {
            offer(&cost, is_row ? line : k, is_row ? cost.m + k : line, &nearest);
        }
        vb_join(components, nearest.i, nearest.j);
        plan->cells[plan->size++] = (vb_shipment){nearest.i, nearest.j, 0};
    }
}

void vb_complete_basis(const vb_table *table, vb_plan *plan) {
    const int32_t lines = vb_lines(table);
    if (plan->size == lines - 1) return;

    const vb_components components = vb_components_of(table, plan);
    attach_lone_lines(table, &components, plan);
    const int32_t *leaders = vb_leaders(table, &components);
    int32_t line = 0; /* one of the component that joins next: first the largest */
    for (int32_t other = 0; other < lines; other++) {
        if (components.link[other] < components.link[line]) line = other;
    }

    outsiders outside[] = {outsiders_new(table, 0, table->m),
                           outsiders_new(table, table->m, table->n)};
    int32_t *joined = VB_TAKE(table->arena, int32_t, lines);
    while (plan->size < lines - 1) {
        absorb(table, leaders, leaders[line], outside, joined);
        vb_cell cell;
        line = nearest_line(outside, &cell);
        plan->cells[plan->size++] = (vb_shipment){cell.i, cell.j, 0};
    }
}
