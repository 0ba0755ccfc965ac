/* A family of instances is two functions and a row in families.c. */
#ifndef VB_GENERATE_FAMILIES_H
#define VB_GENERATE_FAMILIES_H

#include "generate/stream.h"

typedef struct {
    const char *name;
    vb_recipe defaults;   /* of the parameters that it takes; the others are 0 */
    int64_t largest_cost; /* unless cost_max sets it */
    /* Called in this order, on one stream. `costs` fails only for lack of memory. */
    void (*amounts)(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem);
    bool (*costs)(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem);
} vb_family;

/* The k-th family, or NULL past the last. Its number keys its streams, so new ones go last. */
const vb_family *vb_family_at(int k);

#endif
