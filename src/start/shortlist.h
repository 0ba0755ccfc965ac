/* The cells that given prices make cheap. */
#ifndef VB_START_SHORTLIST_H
#define VB_START_SHORTLIST_H

#include "core/table.h"

/* The keys scale x c - u - v. They count in fractions of a cost, so that prices can part cells of
 * equal cost. */
typedef struct {
    int scale;
    int64_t *price; /* by line, scaled: u within +-2 scale x largest_cost, and v within half that */
} vb_priced_keys;

static inline int64_t vb_priced_key(const vb_priced_keys *keys, int32_t m, vb_cell cell) {
    return keys->scale * cell.cost - keys->price[cell.i] - keys->price[m + cell.j];
}

vb_matrix vb_priced_key_matrix(const vb_table *table, const vb_priced_keys *keys);

typedef struct {
    vb_cell_list list; /* by rising key, and in row-major order on ties */
    bool complete;     /* unless ties made too many cells, and only an even spread was kept */
} vb_shortlist;

/* The cells with a key up to `threshold`, of lines that have something to ship, if they are not
 * many times `per_line` a line. O(mn). */
vb_shortlist vb_shortlist_new(const vb_table *table, const vb_priced_keys *keys, int64_t threshold,
                              double per_line);

/* Adds independent cells of the list, in its order, to a finished plan as zeros. */
void vb_add_zero_cells(const vb_table *table, vb_cell_list list, vb_plan *plan);

#endif
