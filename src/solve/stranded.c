/* Starts at a line that needed a forbidden route, and gathers every line that competes with it for
 * the same partners. Those partners have nothing to spare, or the plan could have been mended. */
#include "solve/stranded.h"

typedef struct {
    int32_t own, partner; /* indices within their sides */
} cell_ends;

static cell_ends ends_of(vb_shipment cell, bool sources) {
    return sources ? (cell_ends){cell.from, cell.to} : (cell_ends){cell.to, cell.from};
}

void vb_find_stranded(const vb_table *table, const vb_plan *plan, vb_solution *solution) {
    const bool sources = table->dummy_row; /* the side that must be served in full */
    const int32_t own_count = sources ? table->m : table->n;
    const int32_t partner_count = sources ? table->n : table->m;

    /* Each partner's allowed shipments, as lists of cell numbers plus one. */
    int32_t *first_cell = VB_TAKE_ZEROED(table->arena, int32_t, partner_count);
    int32_t *next_cell = VB_TAKE(table->arena, int32_t, plan->size);
    int32_t *lines = VB_TAKE(table->arena, int32_t, own_count);
    lines[0] = own_count;
    for (int32_t k = 0; k < plan->size; k++) {
        const vb_shipment cell = plan->cells[k];
        const cell_ends ends = ends_of(cell, sources);
        if (cell.amount == 0) continue;
        if (!vb_is_forbidden(table, cell.from, cell.to)) {
            next_cell[k] = first_cell[ends.partner];
            first_cell[ends.partner] = k + 1;
        } else if (ends.own < lines[0]) {
            lines[0] = ends.own;
        }
    }

    bool *stranded = VB_TAKE_ZEROED(table->arena, bool, own_count);
    stranded[lines[0]] = true;
    for (int32_t done = 0, count = 1; done < count; done++) {
        for (int32_t partner = 0; partner < partner_count; partner++) {
            const int32_t line = lines[done];
            if (vb_is_forbidden(table, sources ? line : partner, sources ? partner : line))
                continue;
            for (int32_t *k = &first_cell[partner]; *k; *k = next_cell[*k - 1]) {
                const int32_t rival = ends_of(plan->cells[*k - 1], sources).own;
                if (!stranded[rival]) lines[count++] = rival;
                stranded[rival] = true;
            }
        }
    }

    solution->stranded = lines;
    solution->stranded_are_sources = sources;
    for (int32_t line = 0; line < own_count; line++) {
        if (stranded[line]) lines[solution->stranded_count++] = line;
    }
}
