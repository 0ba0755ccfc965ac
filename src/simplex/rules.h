/* A pivot rule is these steps and a vb_pivot_rule in its own file, and a row in rules.c. */
#ifndef VB_SIMPLEX_RULES_H
#define VB_SIMPLEX_RULES_H

#include "simplex/tree.h"

typedef struct vb_pivot_steps {
    /* Returns the rule's state. The table and the tree outlive it. */
    void *(*begin)(const vb_table *table, const vb_tree *tree);
    /* A cell of negative reduced cost, which the caller then pivots on; false if there is none. */
    bool (*choose)(void *state, vb_entering *entering);
} vb_pivot_steps;

extern const vb_pivot_rule vb_dantzig, vb_fast;

#endif
