/* Turns the cells that a reader finds into a problem.
 *
 * The reader walks its text twice: first the builder surveys the numbers, to settle the decimal
 * mark and the scale, and then it stores them. So nothing is kept for a cell but its final cost.
 */
#ifndef VB_FORMATS_BUILDER_H
#define VB_FORMATS_BUILDER_H

#include "formats/reader.h"
#include "formats/scale.h"

/* The decimal mark, and the cells that bear on it. A cell that was not met has line 0. */
typedef struct {
    char mark; /* 0 until it is known */
    vb_cell proof;
    vb_cell doubt; /* met before the proof, and a different number under each mark */
} vb_notation;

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

/* notation.c: reads a cell under the notation, and learns the mark from it if it can. */
vb_kind vb_interpret(vb_notation *notation, const vb_cell *cell, vb_number *number);

/* Adds to the error why a cell that vb_interpret took for text is no number, if that is its mark.
 */
void vb_explain_mark(const vb_reader *reader, const vb_notation *notation, const vb_cell *cell);

/* Settles the mark after a survey that met doubt and no proof, or refuses to. */
vb_status vb_settle_mark(const vb_reader *reader, vb_notation *notation);

#endif
