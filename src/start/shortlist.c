#include "start/shortlist.h"

#include "core/components.h"
#include "core/matrices.h"
#include "core/sort.h"
#include "start/slacks.h"

vb_matrix vb_priced_key_matrix(const vb_table *table, const vb_priced_keys *keys) {
    const vb_matrix v = vb_matrix_new(table, 1, table->n);
    vb_matrix_set_row(&v, 0, keys->price + table->m);
    return vb_reduced(table, &table->cost, keys->scale, keys->price, &v);
}

/* `scale` is a power of two, and the shift rounds down. */
static int64_t unscaled(const vb_priced_keys *keys, int64_t value) {
    return value >> __builtin_ctz(keys->scale);
}

static vb_cell_list sorted(const vb_table *table, vb_cell_list list, vb_keyed *order) {
    const vb_keyed *by_key = vb_sort(order, VB_TAKE(table->arena, vb_keyed, list.size), list.size);
    const vb_cell_list result = {VB_TAKE(table->arena, vb_cell, list.size), list.size};
    for (int32_t k = 0; k < list.size; k++) result.cells[k] = list.cells[by_key[k].index];
    return result;
}

vb_shortlist vb_shortlist_new(const vb_table *table, const vb_priced_keys *keys, int64_t threshold,
                              double per_line) {
    /* Rounded to whole costs, the prices select these cells and a few more. */
    const vb_slacks slacks = vb_slacks_new(table);
    for (int32_t j = 0; j < table->n; j++) {
        if (table->amount[table->m + j] == 0) continue;
        vb_matrix_set(&slacks.offsets, 0, j, unscaled(keys, -keys->price[table->m + j]));
    }

    const int32_t share = 4 * vb_cells_per_row(table, per_line); /* rows pass on what they spare */
    vb_cell_list list = {VB_TAKE(table->arena, vb_cell, (size_t)share * (size_t)table->m), 0};
    vb_keyed *order = VB_TAKE(table->arena, vb_keyed, (size_t)share * (size_t)table->m);
    bool complete = true;
    for (int32_t i = 0; i < table->m; i++) {
        if (table->amount[i] == 0) continue;
        const int32_t found = vb_slacks_select(&slacks, i, &slacks.offsets,
                                               unscaled(keys, threshold + keys->price[i]));
        const int64_t room = (int64_t)share * (table->m + i + 1) / 2 - list.size;
        complete &= found <= room;
        const int32_t count = complete ? found : vb_slacks_thin_out(&slacks, i, found, share / 2);
        for (int32_t k = 0; k < count; k++) {
            const vb_cell cell = {i, slacks.found[k], vb_cost(table, i, slacks.found[k])};
            list.cells[list.size] = cell;
            order[list.size] = (vb_keyed){vb_priced_key(keys, table->m, cell), list.size};
            list.size += order[list.size].key <= threshold;
        }
    }
    return (vb_shortlist){sorted(table, list, order), complete};
}

void vb_add_zero_cells(const vb_table *table, vb_cell_list list, vb_plan *plan) {
    const int32_t basis_size = vb_lines(table) - 1;
    if (plan->size == basis_size) return;
    const vb_components components = vb_components_of(table, plan);
    const int32_t *leader = vb_leaders(table, &components);
    for (const vb_cell *cell = list.cells; cell < list.cells + list.size && plan->size < basis_size;
         cell++) {
        if (leader[cell->i] != leader[table->m + cell->j] &&
            vb_join(&components, cell->i, cell->j)) {
            plan->cells[plan->size++] = (vb_shipment){cell->i, cell->j, 0};
        }
    }
}
