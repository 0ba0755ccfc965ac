/* How a command that runs on MPI ranks starts and fails. */
#ifndef VB_CLI_PARALLEL_H
#define VB_CLI_PARALLEL_H

#include "vambench.h"

/* Prints a failure that all ranks have agreed on, once, and returns its exit status. */
int cli_team_exit_status(vb_status status, const vb_error *error);

/* Starts MPI, and returns the exit status that any rank's reading of its options calls for.
 * team_end must follow. */
int cli_join_team(vb_status status, vb_error *error);

#endif
