/* Making a selection of runs on all ranks. */
#ifndef VB_SWEEP_RUNNER_H
#define VB_SWEEP_RUNNER_H

#include "sweep/selection.h"

typedef struct {
    int64_t runs, all_runs;
    double fraction; /* of the work */
    bool over;       /* this is the last report */
} sweep_progress;

/* How rank 0 speaks to the user. */
typedef struct {
    void (*progress)(const sweep_progress *progress); /* may be NULL */
    __attribute__((format(printf, 1, 2))) void (*note)(const char *format, ...);
} sweep_voice;

typedef struct {
    archive_results *results; /* an experiment without runs */
    const sweep_selection *selection;
    const vb_options *options; /* one for each method; those with cpu_times are warmed up */
    const sweep_voice *voice;

    /* Called after a run once `interval_ns` has passed, and on a request to stop. May be NULL. */
    vb_status (*checkpoint)(void *context, vb_error *error);
    void *context;
    int64_t interval_ns;

    int64_t rounds; /* set to the rounds of messages that it took */
} sweep_job;

/* Adds this rank's runs to its results, where rank 0 keeps room for those of all. Ends early, on
 * every rank, if any is asked to stop or fails. A failure's message says how to reproduce the
 * instance. Agrees. */
vb_status sweep_run(sweep_job *job, vb_error *error);

#endif
