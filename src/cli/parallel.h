/* What the commands that run on MPI ranks say to the user. */
#ifndef VB_CLI_PARALLEL_H
#define VB_CLI_PARALLEL_H

#include "sweep/runner.h"

/* Prints a failure that all ranks have agreed on, once, and returns its exit status. */
int cli_team_exit_status(vb_status status, const vb_error *error);

/* Starts MPI, and returns the exit status that any rank's reading of its options calls for.
 * team_end must follow. */
int cli_join_team(vb_status status, vb_error *error);

/* Shows progress on standard error, unless `quiet`: a bar on a terminal, and occasional lines in a
 * log. */
sweep_voice cli_voice(bool quiet);

#endif
