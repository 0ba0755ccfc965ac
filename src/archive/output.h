/* The right to write one result file.
 *
 * Beside FILE, the folder FILE.checkpoint holds a lock, the ranks' journals, and the next FILE
 * until it is whole. The folder is gone once it holds no runs. Whenever the program dies, FILE is
 * the old file or the new one, and the folder can be resumed from. */
#ifndef VB_ARCHIVE_OUTPUT_H
#define VB_ARCHIVE_OUTPUT_H

#include <limits.h>

#include "archive/chunks.h"

typedef enum {
    ARCHIVE_CREATE,  /* refuse to touch anything that is there */
    ARCHIVE_REPLACE, /* keep the old file only until the new one is whole */
    ARCHIVE_RESUME   /* carry on from what is there, if anything */
} archive_mode;

/* All zeros is unclaimed. */
typedef struct {
    const char *name; /* as given */
    char path[PATH_MAX], folder[PATH_MAX];
    archive_mode mode;
    bool claimed;
    bool locked; /* false on a file system without locks */
    int lock;
} archive_output;

/* Checks that `name` can be written and is none of the `inputs`, and keeps other writers out. */
vb_status archive_output_claim(archive_output *output, const char *name, archive_mode mode,
                               char *const *inputs, int input_count, vb_error *error);

/* If the file is to be replaced, drops its journals and records that `experiment` succeeds it, so
 * that a later launch resumes that one. */
vb_status archive_output_announce(const archive_output *output, const archive_results *experiment,
                                  vb_error *error);

/* Whether a file that was there before still awaits its successor. */
bool archive_output_is_replacing(const archive_output *output);

typedef struct {
    size_t runs_in_file;
    bool has_file;
    int64_t ignored_bytes; /* of journals that end in a torn or damaged record */
} archive_recovery;

/* Adds to an indexed experiment all that earlier launches stored, and settles it. Its digest
 * becomes that of the file, without the journals' runs. */
vb_status archive_output_recover(const archive_output *output, archive_results *results,
                                 archive_recovery *recovery, vb_error *error);

/* Puts settled results in the file's place, durably, and drops the journals. Sets their digest,
 * and uses up the blocks' chunks. */
vb_status archive_output_publish(const archive_output *output, archive_results *results,
                                 const archive_blocks *runs, vb_error *error);

/* For journals whose runs are all in the file. */
void archive_output_drop_journals(const archive_output *output);

void archive_output_release(archive_output *output);

#endif
