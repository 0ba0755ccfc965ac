/* One launch of a sweep: from what is stored already to a new result file. */
#ifndef VB_SWEEP_SWEEP_H
#define VB_SWEEP_SWEEP_H

#include "archive/output.h"
#include "sweep/runner.h"

typedef struct {
    const char *output;
    archive_mode mode;
    char *const *inputs; /* files that the output must not replace */
    int input_count;

    archive_launch launch;     /* its command, threads, scan and shard */
    const vb_options *options; /* one for each method */
    int64_t checkpoint_ns;
    int64_t started_ns; /* vb_wall_ns when MPI had started */
    const sweep_voice *voice;
} sweep_request;

typedef struct {
    int64_t runs_made;
    int64_t runs_left; /* of this shard; more than 0 if the launch was asked to stop */
    int64_t checkpoint_ns, encode_ns; /* rank 0's time in checkpoints, and in sweep_encode_runs */
} sweep_outcome;

/* On rank 0 `results` comes as an indexed experiment and leaves as the file's content; on the other
 * ranks it comes empty. Every rank gets the same status and counts of runs. */
vb_status sweep_launch(const sweep_request *request, archive_results *results,
                       sweep_outcome *outcome, vb_error *error);

#endif
