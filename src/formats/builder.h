/* Turns the cells that a reader finds into a problem.
 *
 * The reader walks its text twice: first the builder surveys the numbers, to settle the decimal
 * mark and the scale, and then it stores them. So nothing is kept for a cell but its final cost.
 */
#ifndef VB_FORMATS_BUILDER_H
#define VB_FORMATS_BUILDER_H

#include "formats/notation.h"
#include "formats/reader.h"
#include "formats/scale.h"

typedef struct {
    vb_reader *reader;
    vb_notation notation;
    bool sparse;  /* a route may be left out, which forbids it, or repeated: the cheapest counts */
    bool storing; /* else surveying */
    vb_cost_range range;
    vb_number *amounts; /* supplies, then demands */
    bool *stated;       /* for each of those */
    int32_t m, n;
    vb_matrix cost;
    int exponent;
    bool rounded;
    int64_t bans, huge_costs;
} vb_builder;

/* Gives the builder every cost and amount, and the same ones at each call. */
typedef vb_status vb_walk(vb_builder *builder, void *context);

/* Makes the document's problem, and completes its description. The document's names give the size,
 * which must have passed vb_check_room. */
vb_status vb_build(vb_reader *reader, bool sparse, vb_walk *walk, void *context);

vb_status vb_put_cost(vb_builder *builder, int32_t i, int32_t j, const vb_cell *cell);

/* An amount may be stated again, but not changed. */
vb_status vb_put_amount(vb_builder *builder, vb_side side, int32_t k, const vb_cell *cell);

/* The hot path of vb_put_cost, for a result of vb_scan_simple under the notation's mark. */
static inline void vb_put_number(vb_builder *builder, int32_t i, int32_t j, vb_number cost) {
    if (!builder->storing) {
        vb_range_add(&builder->range, cost);
        return;
    }
    const int64_t magnitude = vb_in_units(cost, builder->exponent, &builder->rounded);
    const int64_t value = cost.negative ? -magnitude : magnitude;
    if (builder->sparse && vb_matrix_get(&builder->cost, i, j) < value) return;
    vb_matrix_set(&builder->cost, i, j, value);
}

#endif
