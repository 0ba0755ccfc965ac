#include "start/difference.h"

#include "start/best_cell.h"

typedef struct {
    vb_total open_sum, difference, tie_break;
    vb_pick best;
} row_state;

struct vb_difference {
    vb_start *start;
    row_state *rows;
};

static void refresh(vb_start *start, int32_t i, row_state *row) {
    if (row->best.index < 0 || !vb_is_open(start, start->m + row->best.index)) {
        row->best = vb_best_cell(start, i, -1);
    }
    row->difference = row->open_sum - (vb_total)start->open[1] * row->best.value;
}

vb_difference *vb_difference_new(vb_start *start, bool total_breaks_ties) {
    vb_difference *difference = VB_TAKE(start->table->arena, vb_difference, 1);
    *difference = (vb_difference){start, VB_TAKE(start->table->arena, row_state, start->m)};
    for (int32_t i = 0; i < start->m; i++) {
        if (!vb_is_open(start, i)) continue;
        row_state row = {.best = {0, -1}};
        for (int32_t j = 0; j < start->n; j++) {
            if (vb_is_open(start, start->m + j)) row.open_sum += vb_key(start, i, j);
            if (total_breaks_ties) row.tie_break += vb_key(start, i, j);
        }
        refresh(start, i, &row);
        difference->rows[i] = row;
    }
    return difference;
}

/* Positive if `a` ranks before `b` whatever their amounts, and 0 if those must decide. */
static int compare(const row_state *a, const row_state *b) {
    if (a->difference != b->difference) return a->difference > b->difference ? 1 : -1;
    if (a->best.value != b->best.value) return a->best.value < b->best.value ? 1 : -1;
    return (a->tie_break > b->tie_break) - (a->tie_break < b->tie_break);
}

static int64_t largest_demand(const vb_start *start) {
    int64_t largest = 0;
    for (int32_t line = start->m; line < start->m + start->n; line++) {
        if (start->left[line] > largest) largest = start->left[line];
    }
    return largest;
}

/* Stops looking at `most`, which no cell of the row can beat. */
static vb_shipment cell_of(const vb_start *start, int32_t i, vb_pick tie, int64_t most) {
    vb_shipment cell = {i, -1, 0};
    for (; tie.index >= 0; tie.index = vb_next_tie(start, i, tie)) {
        const int64_t amount = vb_amount(start, i, tie.index);
        if (amount > cell.amount) cell = (vb_shipment){i, tie.index, amount};
        if (amount == most) break;
    }
    return cell;
}

vb_shipment vb_difference_leader(const vb_difference *difference, int32_t except) {
    const vb_start *start = difference->start;
    const row_state *rows = difference->rows;
    int32_t first = -1;
    int32_t last = -1;
    for (int32_t i = 0; i < start->m; i++) {
        if (!vb_is_open(start, i) || i == except) continue;
        const int order = first < 0 ? 1 : compare(&rows[i], &rows[first]);
        if (order > 0) first = i;
        if (order >= 0) last = i;
    }

    const int64_t demand = first < last ? largest_demand(start) : INT64_MAX;
    vb_shipment leader = {-1, -1, 0};
    for (int32_t i = first; i >= 0 && i <= last; i++) {
        const int64_t most = start->left[i] < demand ? start->left[i] : demand;
        if (most <= leader.amount || i == except || compare(&rows[i], &rows[first])) continue;
        const vb_shipment cell = cell_of(start, i, rows[i].best, most);
        if (cell.amount > leader.amount) leader = cell;
    }
    return leader;
}

void vb_difference_ship(vb_difference *difference, vb_shipment cell) {
    vb_start *start = difference->start;
    vb_ship(start, cell.from, cell.to);
    if (vb_is_open(start, start->m + cell.to)) return;
    for (int32_t i = 0; i < start->m; i++) {
        if (!vb_is_open(start, i)) continue;
        difference->rows[i].open_sum -= vb_matrix_get(&start->keys[1], cell.to, i);
        refresh(start, i, &difference->rows[i]);
    }
}
