/* The MPI ranks of one launch. Every rank makes the same calls in the same order. Rank 0 leads: it
 * alone reads inputs, writes the result file and speaks. A rank that waits sleeps. */
#ifndef VB_SWEEP_TEAM_H
#define VB_SWEEP_TEAM_H

#include "archive/results.h"

/* Starts MPI. Fails if the launcher started several tasks that MPI did not join into one job.
 * team_end must follow either way. */
vb_status team_start(vb_error *error);
void team_end(void);

int team_rank(void);
int team_size(void);
static inline bool team_leads(void) { return team_rank() == 0; }

const char *team_mpi_version(archive_results *keeper);

/* Gives every rank the status and message of the first rank that failed, if any did. */
vb_status team_agree(vb_status status, vb_error *error);

/* Copies rank 0's bytes to the others. */
void team_share(void *bytes, size_t size);

/* Returns on rank 0 a new array of every rank's item, and NULL elsewhere. */
void *team_gather(const void *item, size_t size);

/* Adds the other ranks' bytes to rank 0's, in order. Agrees. */
vb_status team_join_bytes(archive_bytes *bytes, vb_error *error);

/* ---- Keeping in touch while computing ---- */

typedef struct {
    int64_t runs, work; /* done so far */
    int64_t stopping;   /* ranks that ask all to stop */
    int64_t finished;   /* ranks that will do no more */
} team_tally;

/* Sums every rank's tally in rounds that never block. Starts a round with `mine` if none is under
 * way, and returns whether one has just ended, with its sum. A rank may leave off only after a
 * round that all ranks know to be the last. */
bool team_poll(const team_tally *mine, team_tally *sum);

/* Leaves the core to others for a moment. */
void team_nap(void);

#endif
