#include "start/best_cell.h"

#include "core/sort.h"

enum {
    SHORTEST_SORTED = 128,  /* a shorter line is scanned as quickly as a sorted one is walked */
    SCANS_BEFORE_SORT = 24, /* which cost about as much as the sort */
};

typedef struct {
    int32_t scans;
    vb_sorted_cells sorted; /* NULL until then */
} line_order;

typedef struct vb_line_order {
    line_order *of_line;
    vb_keyed *buffers[2]; /* for sorting */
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

static void sort_open_cells(const vb_start *start, int32_t line, vb_sorted_cells *order) {
    const int64_t *left = start->left + vb_crossing(start, line, 0);
    const int32_t length = line < start->m ? start->n : start->m;
    vb_keyed *cells = start->orders->buffers[0];
    int32_t count = 0;
    for (int32_t index = 0; index < length; index++) {
        cells[count] = (vb_keyed){key_at(start, line, index), index};
        count += left[index] > 0;
    }
    const vb_keyed *sorted = vb_sort(cells, start->orders->buffers[1], count);
    order->next = VB_TAKE(start->table->arena, int32_t, count);
    order->end = order->next + count;
    for (int32_t k = 0; k < count; k++) order->next[k] = sorted[k].index;
}

static vb_line_order *orders_new(const vb_table *table) {
    vb_line_order *orders = VB_TAKE(table->arena, vb_line_order, 1);
    const int32_t longest = table->m > table->n ? table->m : table->n;
    *orders = (vb_line_order){
        VB_TAKE_ZEROED(table->arena, line_order, vb_lines(table)),
        {VB_TAKE(table->arena, vb_keyed, longest), VB_TAKE(table->arena, vb_keyed, longest)}};
    return orders;
}

vb_pick vb_best_cell(vb_start *start, int32_t line, int32_t except) {
    if ((line < start->m ? start->n : start->m) < SHORTEST_SORTED) return scan(start, line, except);
    if (!start->orders) start->orders = orders_new(start->table);
    line_order *order = &start->orders->of_line[line];
    if (!order->sorted.next) {
        if (order->scans++ < SCANS_BEFORE_SORT) return scan(start, line, except);
        sort_open_cells(start, line, &order->sorted);
    }
    const int32_t *cell = vb_walk_sorted(start, line, except, &order->sorted);
    return cell < order->sorted.end ? (vb_pick){key_at(start, line, *cell), *cell}
                                    : (vb_pick){0, -1};
}

int32_t vb_next_tie(const vb_start *start, int32_t line, vb_pick cell) {
    const vb_line_view view = vb_view(start, line);
    const int32_t index = start->table->kernels->find(view.keys, view.offsets, view.length,
                                                      cell.value, cell.index + 1);
    return index < view.length ? index : -1;
}
