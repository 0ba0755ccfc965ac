/* Why a problem is infeasible. */
#ifndef VB_SOLVE_STRANDED_H
#define VB_SOLVE_STRANDED_H

#include "core/table.h"

/* Fills in the solution's stranded lines, from a plan that ships the least possible amount, but
 * some, on forbidden routes. O(mn). */
void vb_find_stranded(const vb_table *table, const vb_plan *plan, vb_solution *solution);

#endif
