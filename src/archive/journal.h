/* A checkpoint journal: a file of one rank's that only grows, by records that each stand alone.
 *
 * A record is a size, a CRC-32 and packed results: the experiment, the launch, and the runs made
 * since the record before. A checkpoint therefore costs the same however much is stored. */
#ifndef VB_ARCHIVE_JOURNAL_H
#define VB_ARCHIVE_JOURNAL_H

#include "archive/results.h"

#define ARCHIVE_JOURNAL_SUFFIX ".journal"

/* Durably adds the runs from `first_run` on. A failure leaves the journal as it was. */
vb_status archive_journal_append(const char *path, const archive_results *results, size_t first_run,
                                 vb_error *error);

/* Absorbs the records up to the first that is torn or damaged, and counts the bytes from there. */
vb_status archive_journal_replay(const char *path, archive_results *results, int64_t *ignored_bytes,
                                 vb_error *error);

#endif
