/* The hashes that name an experiment's results and a problem's content. docs/result-file.md
 * specifies both, and neither may change within a format version. */
#ifndef VB_ARCHIVE_DIGEST_H
#define VB_ARCHIVE_DIGEST_H

#include "archive/results.h"
#include "archive/sha256.h"

/* An archive_hash for each block of sorted runs. */
archive_bytes archive_hash_blocks(const archive_run *runs, size_t count);

/* The digest, from the hashes of all blocks, which ranks can make side by side. */
archive_hash archive_digest_of_blocks(const archive_results *results, archive_bytes hashes);

archive_hash archive_digest(const archive_results *results);

archive_hash archive_problem_hash(const archive_results *results, const archive_problem *problem);

/* Fails with VB_NOT_CERTIFIED unless the stored hashes are those of the content. */
vb_status archive_check_hashes(const archive_results *results, vb_error *error);

#endif
