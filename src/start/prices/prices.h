/* Estimates of the optimal potentials u and v, in a few passes over the costs.
 *
 * Sinkhorn's scaling (Sinkhorn 1964; Cuturi 2013) runs with falling epsilon on a truncated kernel
 * (Schmitzer 2019), whose wide early stages are sampled by importance (Li, Yu, Li and Meng 2023).
 */
#ifndef VB_START_PRICES_PRICES_H
#define VB_START_PRICES_PRICES_H

#include "core/table.h"

typedef struct {
    const double *price; /* by line: u, then v */
    double gap;          /* about the step between the least values of c - u - v in a line */
} vb_prices;

/* The table must have something to ship. O(mn). */
vb_prices vb_estimate_prices(const vb_table *table);

#endif
