/* The baseline: VAM as a textbook has it. Every open line is scanned again at every step, on 32-bit
 * costs without a transposed copy. Lists of the open lines spare it the closed cells. */
#ifndef VB_BENCH_TEXTBOOK_H
#define VB_BENCH_TEXTBOOK_H

#include "vambench.h"

/* Returns milliseconds, and the cost of the plan for a balanced problem. */
double textbook_vam(const vb_problem *problem, vb_total *plan_cost);

#endif
