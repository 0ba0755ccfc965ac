/* Solving a file's runs again, on all ranks, and comparing the results. */
#ifndef VB_SWEEP_AUDIT_H
#define VB_SWEEP_AUDIT_H

#include "sweep/runner.h"

typedef struct {
    int64_t sample; /* how many runs; 0 for all */
    int64_t seed;   /* picks the sample */
    /* One for each of the file's methods. Without a method, the optimum alone is compared. */
    const vb_options *options;
    const sweep_voice *voice;
} sweep_audit_request;

typedef struct {
    int64_t checked, optimum_only, different;
} sweep_audit_outcome;

/* Every rank holds the experiment, and rank 0 its runs too. Rank 0 names the first runs that
 * differ, and alone gets the outcome. A difference is not a failure. Agrees. */
vb_status sweep_audit(const sweep_audit_request *request, const archive_results *stored,
                      sweep_audit_outcome *outcome, vb_error *error);

#endif
