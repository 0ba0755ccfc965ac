/* Checks that tables read from a disk fit together, so that other code can trust their indices. */
#ifndef VB_ARCHIVE_VALIDATE_H
#define VB_ARCHIVE_VALIDATE_H

#include "archive/results.h"

/* Checks and indexes the tables of a whole file. */
vb_status archive_validate(archive_results *results, vb_error *error);

/* Checks the runs and launches alone, in any order. */
vb_status archive_validate_runs(const archive_results *results, vb_error *error);

#endif
