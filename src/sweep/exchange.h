/* Moves an experiment and its runs between rank 0 and the others. Every rank makes each call. */
#ifndef VB_SWEEP_EXCHANGE_H
#define VB_SWEEP_EXCHANGE_H

#include "archive/chunks.h"

/* Copies rank 0's indexed results, but for the runs, into the others' empty ones. Agrees. */
vb_status sweep_share_experiment(archive_results *results, vb_error *error);

/* Adds the other ranks' runs to those of rank 0, which has made room for them. */
void sweep_gather_runs(archive_results *results);

/* Hashes and compresses rank 0's sorted runs, an equal part on each rank, and gives rank 0 all the
 * blocks. The other ranks lose their runs. Agrees. */
vb_status sweep_encode_runs(archive_results *results, archive_blocks *blocks, vb_error *error);

#endif
