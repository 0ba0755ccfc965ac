/* Putting together the parts of one experiment: shards, checkpoints, and earlier launches. */
#ifndef VB_ARCHIVE_COMBINE_H
#define VB_ARCHIVE_COMBINE_H

#include "archive/results.h"

/* Copies the launches and runs of `part`, if it is of the same experiment. A launch that is held
 * already keeps its place, and its later state. */
vb_status archive_absorb(archive_results *results, const archive_results *part, vb_error *error);

/* Sorts launches by their start and runs as a file has them, and sets `complete`. Of
 * a repeated run it keeps the earliest launch's, and fails if their results differ. */
vb_status archive_settle(archive_results *results, vb_error *error);

/* Fails with VB_NOT_CERTIFIED if settled results lack runs, saying how many and of which shards. */
vb_status archive_check_complete(const archive_results *results, vb_error *error);

#endif
