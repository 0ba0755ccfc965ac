/* Sinkhorn's scaling of a sampled kernel to the supplies and demands. A line's price is epsilon
 * times the logarithm of its scale factor.
 *
 * It uses single-precision +, -, x, / and square roots alone, in a fixed order and on one thread,
 * so its results are the same to the bit on every machine.
 */
#ifndef VB_START_PRICES_SINKHORN_H
#define VB_START_PRICES_SINKHORN_H

#include "start/prices/sample.h"

/* Arrays are indexed by line. */
typedef struct {
    int32_t m, lines;
    float *mass, *factor, *sum;
    double *price;
    double epsilon;
} vb_sinkhorn;

vb_sinkhorn vb_sinkhorn_new(const vb_table *table);

/* Takes the prices from which a new sample's slacks were measured. */
void vb_sinkhorn_begin(vb_sinkhorn *scaling, const vb_slacks *slacks, const vb_sample *sample,
                       double epsilon);

/* Scales rows and columns in turn, and moves the prices to match. O(rounds x sample). */
void vb_sinkhorn_scale(vb_sinkhorn *scaling, const vb_sample *sample, int rounds);

/* Halves epsilon on the same cells, by squaring their scaled weights. */
void vb_sinkhorn_sharpen(vb_sinkhorn *scaling, const vb_sample *sample);

#endif
