/* The slack of a cell: its cost above the cheapest of its row, at given column prices. Lines that
 * have nothing to ship take no part. */
#ifndef VB_START_SLACKS_H
#define VB_START_SLACKS_H

#include "core/table.h"

typedef struct {
    const vb_table *table;
    vb_matrix offsets; /* minus each column's price: from 0 to 3 largest_cost + 1, or masked */
    int32_t *found;    /* what vb_slacks_select found last */
    int64_t *scratch;
} vb_slacks;

/* With all prices 0. */
vb_slacks vb_slacks_new(const vb_table *table);

/* Takes minus the prices of the columns, all but a constant. One that is too low to be any row's
 * cheapest is raised as far as that stays so. */
void vb_slacks_set_offsets(const vb_slacks *slacks, const int64_t *minus_prices);

/* Gives each column the highest price that leaves it no negative c - u - v. With `u` NULL, each
 * row's u is its least cost at the present prices. O(mn). */
void vb_slacks_price_columns(const vb_slacks *slacks, const double *u);

/* The least cost plus offset in row i. */
int64_t vb_slacks_row_least(const vb_slacks *slacks, int32_t i);

/* Finds the columns of row i whose cost plus offset is at most `limit`, and returns their number.
 */
int32_t vb_slacks_select(const vb_slacks *slacks, int32_t i, const vb_matrix *offsets,
                         int64_t limit);

/* Of more than `most` found cells, which ties can cause, keeps an even spread. */
int32_t vb_slacks_thin_out(const vb_slacks *slacks, int32_t i, int32_t count, int32_t most);

/* How many cells a row has when the lines of both kinds have `per_line` on average. */
int32_t vb_cells_per_row(const vb_table *table, double per_line);

/* The mean step between the least `per_line` slacks of a line, judged from a few rows. Positive. */
double vb_slacks_gap(const vb_slacks *slacks, double per_line);

/* Whether rows that favour one column favour the same others, as with distances. */
bool vb_slacks_are_local(const vb_slacks *slacks, double per_line, double gap);

#endif
