/* The hashes that name an experiment's results and a problem's content. docs/result-file.md
 * specifies both, and neither may change within a format version. */
#ifndef VB_ARCHIVE_DIGEST_H
#define VB_ARCHIVE_DIGEST_H

#include "archive/results.h"
#include "archive/sha256.h"

/* The runs must be sorted. */
archive_hash archive_digest(const archive_results *results);

archive_hash archive_problem_hash(const archive_results *results, const archive_problem *problem);

/* Fails with VB_NOT_CERTIFIED unless the stored hashes are those of the content. */
vb_status archive_check_hashes(const archive_results *results, vb_error *error);

#endif
