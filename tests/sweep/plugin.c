/* The north-west corner rule as a plugin. With SHORTFALL, its plans for 12 rows are infeasible.
 * With ANNOUNCE, it prints its name at every call. */
#include <stdio.h>

#include "vambench.h"

#ifndef NAME
#define NAME "corner"
#endif
#ifndef REVISION
#define REVISION 1
#endif
#ifndef SHORTFALL
#define SHORTFALL 0
#endif

static int32_t start(const vb_plugin_problem *problem, vb_shipment *plan) {
#ifdef ANNOUNCE
    fputs(NAME, stderr);
#endif
    int32_t size = 0;
    for (int32_t i = 0, j = 0; i < problem->m && j < problem->n;) {
        int64_t *supply = &problem->supply[i];
        int64_t *demand = &problem->demand[j];
        const int64_t amount = *supply < *demand ? *supply : *demand;
        if (amount > 0) plan[size++] = (vb_shipment){i, j, amount};
        i += (*supply -= amount) == 0;
        j += (*demand -= amount) == 0;
    }
    if (problem->m == 12) plan[0].amount -= SHORTFALL;
    return size;
}

const vb_plugin vambench_plugin = {VB_PLUGIN_VERSION, NAME, REVISION, "north-west corner", start};
