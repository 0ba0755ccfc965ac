/* The suites, and the cases that a suite makes once options have changed it. */
#ifndef VB_SWEEP_SUITE_H
#define VB_SWEEP_SUITE_H

#include "archive/results.h"

typedef struct {
    int32_t m, n;
} sweep_size;

/* A list ends with zeros. An empty list of parameters leaves the family's default. */
typedef struct {
    const char *name;
    const char *family;
    const char *methods; /* as --methods takes them */
    int64_t instances;   /* of each case */
    const sweep_size *sizes;
    int64_t cost_max;
    int64_t supply_ratios[5], cost_ranges[5];
} sweep_suite;

/* NULL names the default. A failure lists the suites. */
vb_status sweep_suite_named(const char *name, const sweep_suite **suite, vb_error *error);

/* Each that is not zero replaces the suite's own. */
typedef struct {
    const char *family;
    sweep_size *sizes; /* ends with zeros */
    int64_t instances, cost_max, supply_ratio, cost_range;
} sweep_changes;

/* Adds a case for each size and combination of parameters. */
vb_status sweep_add_cases(archive_results *results, const sweep_suite *suite,
                          const sweep_changes *changes, vb_error *error);

#endif
