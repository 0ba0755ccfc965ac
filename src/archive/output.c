#include "archive/output.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/combine.h"
#include "archive/disk.h"
#include "archive/file.h"
#include "archive/journal.h"
#include "core/clock.h"
#include "core/error.h"

#define LOCK "lock"
#define DRAFT_SUFFIX ".draft"
/* A journal without runs. While it is there, the file is of an experiment that was given up. */
#define SUCCESSOR "successor"

/* ---- The folder ---- */

typedef struct {
    char text[PATH_MAX + NAME_MAX + 2];
} entry_path;

static entry_path entry(const archive_output *output, const char *name) {
    entry_path path;
    snprintf(path.text, sizeof path.text, "%s/%.*s", output->folder, NAME_MAX, name);
    return path;
}

static bool exists(const char *path) { return access(path, F_OK) == 0; }

/* Finds the next entry that ends in `suffix`. `folder` may be NULL. */
static bool next_entry(const archive_output *output, DIR *folder, const char *suffix,
                       entry_path *path) {
    for (const struct dirent *item; folder && (item = readdir(folder));) {
        const char *dot = strrchr(item->d_name, '.');
        if (!dot || strcmp(dot, suffix) != 0) continue;
        *path = entry(output, item->d_name);
        return true;
    }
    return false;
}

static bool has_journals(const archive_output *output) {
    entry_path path;
    DIR *folder = opendir(output->folder);
    const bool found = next_entry(output, folder, ARCHIVE_JOURNAL_SUFFIX, &path);
    if (folder) closedir(folder);
    return found;
}

static void remove_entry(const archive_output *output, const char *name) {
    const entry_path path = entry(output, name);
    unlink(path.text);
}

static void remove_entries(const archive_output *output, const char *suffix) {
    entry_path path;
    DIR *folder = opendir(output->folder);
    while (next_entry(output, folder, suffix, &path)) unlink(path.text);
    if (folder) closedir(folder);
}

void archive_output_drop_journals(const archive_output *output) {
    remove_entry(output, SUCCESSOR);
    remove_entries(output, ARCHIVE_JOURNAL_SUFFIX);
}

/* ---- Claiming ---- */

static vb_status cannot_write(const archive_output *output, vb_status status, vb_error *error) {
    return VB_FAIL(error, status, "cannot write %s: %s", output->name, strerror(errno));
}

/* Sets the paths. A symbolic link stays, and the file behind it is written. */
static vb_status locate(archive_output *output, char *const *inputs, int input_count,
                        vb_error *error) {
    struct stat target;
    const bool found = stat(output->name, &target) == 0;
    if (found && !S_ISREG(target.st_mode)) {
        return VB_FAIL(error, VB_BAD_INPUT, "cannot write %s: it is %s", output->name,
                       S_ISDIR(target.st_mode) ? "a directory" : "not a regular file");
    }
    for (int k = 0; found && k < input_count; k++) {
        struct stat input;
        if (stat(inputs[k], &input) != 0 || !archive_same_file(&input, &target)) continue;
        return VB_FAIL(error, VB_BAD_INPUT, "the output %s is also an input", output->name);
    }
    if (!found && lstat(output->name, &target) == 0) {
        return VB_FAIL(error, VB_BAD_INPUT, "cannot write %s: it is a broken link", output->name);
    }
    const bool named = found ? realpath(output->name, output->path) != NULL
                             : archive_path(output->path, "%s", output->name) == 0;
    if (named && archive_path(output->folder, "%s.checkpoint", output->path) == 0) return VB_OK;
    return cannot_write(output, VB_BAD_INPUT, error);
}

/* The kernel frees the lock when its holder dies. A holder that ends in order removes the lock's
 * file, so a lock counts only if its file is still in place. */
static vb_status take_lock(archive_output *output, vb_error *error) {
    enum { MOST_ATTEMPTS = 8 };
    const entry_path path = entry(output, LOCK);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        if (mkdir(output->folder, 0777) != 0 && errno != EEXIST) break;
        output->lock = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (output->lock < 0) continue;

        output->locked = fcntl(output->lock, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0;
        if (!output->locked && (errno == EAGAIN || errno == EACCES)) {
            close(output->lock);
            return VB_FAIL(error, VB_BAD_INPUT,
                           "another vambench is writing %s: wait for it, or choose another output",
                           output->name);
        }
        struct stat held;
        struct stat named;
        output->claimed = fstat(output->lock, &held) == 0 && stat(path.text, &named) == 0 &&
                          archive_same_file(&held, &named);
        if (output->claimed) return VB_OK;
        close(output->lock);
    }
    cannot_write(output, VB_BAD_INPUT, error);
    rmdir(output->folder);
    return VB_BAD_INPUT;
}

vb_status archive_output_claim(archive_output *output, const char *name, archive_mode mode,
                               char *const *inputs, int input_count, vb_error *error) {
    *output = (archive_output){.name = name, .mode = mode};
    if (locate(output, inputs, input_count, error) || take_lock(output, error)) return VB_BAD_INPUT;

    if (mode == ARCHIVE_CREATE && has_journals(output)) {
        return VB_FAIL(error, VB_BAD_INPUT,
                       "%s holds an unfinished sweep: carry on with 'sweep --resume', or pass "
                       "--force to drop it",
                       output->folder);
    }
    if (mode == ARCHIVE_CREATE && exists(output->path)) {
        return VB_FAIL(error, VB_BAD_INPUT,
                       "%s already exists: pass --force to replace it, or use 'sweep --resume' if "
                       "it is unfinished",
                       name);
    }
    if (output->locked) remove_entries(output, DRAFT_SUFFIX);
    return VB_OK;
}

vb_status archive_output_announce(const archive_output *output, const archive_results *experiment,
                                  vb_error *error) {
    if (output->mode != ARCHIVE_REPLACE) return VB_OK;
    archive_output_drop_journals(output);
    if (!exists(output->path)) return VB_OK;
    const entry_path path = entry(output, SUCCESSOR);
    return archive_journal_append(path.text, experiment, experiment->run_count, error);
}

bool archive_output_is_replacing(const archive_output *output) {
    const entry_path path = entry(output, SUCCESSOR);
    return exists(path.text);
}

void archive_output_release(archive_output *output) {
    if (!output->claimed) return;
    if (!has_journals(output)) remove_entry(output, SUCCESSOR);
    remove_entry(output, LOCK);
    close(output->lock);
    rmdir(output->folder);
    output->claimed = false;
}

/* ---- Recovering ---- */

static vb_status recover_file(const archive_output *output, archive_results *results,
                              archive_recovery *recovery, vb_error *error) {
    const entry_path successor = entry(output, SUCCESSOR);
    if (exists(successor.text)) {
        int64_t torn_bytes = 0;
        const size_t launches = results->launch_count;
        const vb_status status =
            archive_journal_replay(successor.text, results, &torn_bytes, error);
        if (status || results->launch_count > launches) return status;
        remove_entry(output, SUCCESSOR); /* its launch died while writing it */
    }
    if (!exists(output->path)) return VB_OK;

    archive_results stored = {0};
    vb_status status = archive_load(output->name, &stored, error);
    if (!status) status = archive_absorb(results, &stored, error);
    if (!status) results->header.digest = archive_keep(results, stored.header.digest);
    recovery->has_file = true;
    recovery->runs_in_file = stored.run_count;
    archive_clear(&stored);
    return status;
}

vb_status archive_output_recover(const archive_output *output, archive_results *results,
                                 archive_recovery *recovery, vb_error *error) {
    *recovery = (archive_recovery){0};
    vb_status status = recover_file(output, results, recovery, error);

    entry_path path;
    DIR *folder = opendir(output->folder);
    while (!status && next_entry(output, folder, ARCHIVE_JOURNAL_SUFFIX, &path)) {
        status = archive_journal_replay(path.text, results, &recovery->ignored_bytes, error);
    }
    if (folder) closedir(folder);
    return status ? status : archive_settle(results, error);
}

/* ---- Publishing ---- */

/* link refuses to replace a file that has appeared since the claim. Where there are no hard
 * links, looking first has to do. */
static int move_into_place(const archive_output *output, const char *draft) {
    if (output->mode == ARCHIVE_CREATE) {
        if (link(draft, output->path) == 0) return 0;
        if (exists(output->path)) {
            errno = EEXIST;
            return -1;
        }
    }
    return rename(draft, output->path);
}

static vb_status write_durably(const archive_output *output, archive_bytes image, vb_error *error) {
    char name[NAME_MAX]; /* unique, for a file system without locks */
    snprintf(name, sizeof name, "%d-%" PRId64 DRAFT_SUFFIX, (int)getpid(), vb_wall_ns());
    const entry_path draft = entry(output, name);
    const int file = open(draft.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    struct stat old;
    if (file >= 0 && stat(output->path, &old) == 0) fchmod(file, old.st_mode & 0777);
    const bool placed =
        file >= 0 &&
        archive_sync_and_close(file, archive_write_all(file, image.data, image.size)) == 0 &&
        move_into_place(output, draft.text) == 0;
    const vb_status status = placed ? VB_OK : cannot_write(output, VB_IO_ERROR, error);
    unlink(draft.text);
    if (placed) archive_sync_name(output->path);
    return status;
}

vb_status archive_output_publish(const archive_output *output, archive_results *results,
                                 const archive_blocks *runs, vb_error *error) {
    archive_bytes image = {0};
    vb_status status = archive_encode(results, runs, &image, error);
    if (!status) status = write_durably(output, image, error);
    if (!status) archive_output_drop_journals(output);
    free(image.data);
    return status;
}
