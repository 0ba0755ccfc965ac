#include "start/best_cell.h"

#include <string.h>

enum {
    SHORTEST_SORTED = 128,  /* a shorter line is scanned as quickly as a sorted one is walked */
    SCANS_BEFORE_SORT = 24, /* which cost about as much as the sort */
    DIGIT_BITS = 8,
    DIGITS = 1 << DIGIT_BITS
};

typedef struct {
    int32_t scans;
    int32_t *next, *end; /* once sorted, the cells that may still be open, best first */
} line_order;

typedef struct {
    uint64_t key; /* above the line's least */
    int32_t index;
} keyed_cell;

typedef struct vb_line_order {
    line_order *of_line;
    keyed_cell *buffers[2]; /* for sorting */
} vb_line_order;

static int64_t key_at(const vb_start *start, int32_t line, int32_t index) {
    const bool is_column = line >= start->m;
    return vb_matrix_get(&start->keys[is_column], is_column ? line - start->m : line, index);
}

static vb_pick scan(const vb_start *start, int32_t line, int32_t except) {
    const vb_line_view view = vb_view(start, line);
    const vb_matrix *offsets = &start->offsets[line >= start->m];
    if (except >= 0) vb_matrix_set(offsets, 0, except, vb_matrix_mask(offsets));
    vb_pick best = start->table->kernels->least(view.keys, view.offsets, view.length);
    if (except >= 0) vb_matrix_set(offsets, 0, except, 0);
    if (best.value >= vb_matrix_key_bound(offsets)) best.index = -1;
    return best;
}

/* One stable pass of a radix sort. */
static void sort_by_digit(const keyed_cell *from, keyed_cell *to, int32_t count, int shift) {
    int32_t place[DIGITS + 1] = {0};
    for (int32_t k = 0; k < count; k++) place[(from[k].key >> shift) % DIGITS + 1]++;
    for (int digit = 0; digit < DIGITS; digit++) place[digit + 1] += place[digit];
    for (int32_t k = 0; k < count; k++) to[place[(from[k].key >> shift) % DIGITS]++] = from[k];
}

static void sort_open_cells(const vb_start *start, int32_t line, line_order *order) {
    const int64_t *left = start->left + vb_crossing(start, line, 0);
    const int32_t length = line < start->m ? start->n : start->m;
    const int64_t least = scan(start, line, -1).value;
    keyed_cell *cells = start->orders->buffers[0];
    keyed_cell *spare = start->orders->buffers[1];
    int32_t count = 0;
    uint64_t varying_bits = 0;
    for (int32_t index = 0; index < length; index++) {
        const bool open = left[index] > 0;
        cells[count] =
            (keyed_cell){open ? (uint64_t)(key_at(start, line, index) - least) : 0, index};
        varying_bits |= cells[count].key;
        count += open;
    }
    for (int shift = 0; varying_bits; shift += DIGIT_BITS, varying_bits >>= DIGIT_BITS) {
        sort_by_digit(cells, spare, count, shift);
        keyed_cell *sorted = spare;
        spare = cells;
        cells = sorted;
    }
    order->next = VB_TAKE(start->table->arena, int32_t, count);
    order->end = order->next + count;
    for (int32_t k = 0; k < count; k++) order->next[k] = cells[k].index;
}

static vb_pick walk(const vb_start *start, int32_t line, int32_t except, line_order *order) {
    const int64_t *left = start->left + vb_crossing(start, line, 0);
    int32_t *cell = order->next;
    while (cell < order->end && (left[*cell] == 0 || *cell == except)) cell++;
    order->next = cell;
    if (except >= 0) *--order->next = except; /* over the closed cells behind it */
    return cell < order->end ? (vb_pick){key_at(start, line, *cell), *cell} : (vb_pick){0, -1};
}

static vb_line_order *orders_new(const vb_table *table) {
    vb_line_order *orders = VB_TAKE(table->arena, vb_line_order, 1);
    const int32_t longest = table->m > table->n ? table->m : table->n;
    *orders = (vb_line_order){
        VB_TAKE_ZEROED(table->arena, line_order, vb_lines(table)),
        {VB_TAKE(table->arena, keyed_cell, longest), VB_TAKE(table->arena, keyed_cell, longest)}};
    return orders;
}

vb_pick vb_best_cell(vb_start *start, int32_t line, int32_t except) {
    if ((line < start->m ? start->n : start->m) < SHORTEST_SORTED) return scan(start, line, except);
    if (!start->orders) start->orders = orders_new(start->table);
    line_order *order = &start->orders->of_line[line];
    if (!order->next) {
        if (order->scans++ < SCANS_BEFORE_SORT) return scan(start, line, except);
        sort_open_cells(start, line, order);
    }
    return walk(start, line, except, order);
}

int32_t vb_next_tie(const vb_start *start, int32_t line, vb_pick cell) {
    const vb_line_view view = vb_view(start, line);
    const int32_t index = start->table->kernels->find(view.keys, view.offsets, view.length,
                                                      cell.value, cell.index + 1);
    return index < view.length ? index : -1;
}
