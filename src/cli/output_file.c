#include "cli/output_file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/disk.h"
#include "core/error.h"

typedef struct {
    bool exists;
    struct stat old;
    char path[PATH_MAX];  /* with links followed, so that they stay links */
    char draft[PATH_MAX]; /* in the same folder; empty until it is made */
} target;

bool cli_is_standard_output(const char *path) { return !path || strcmp(path, "-") == 0; }

/* Returns false, with errno set, if the path cannot be written. */
static bool find_target(const char *path, target *file) {
    file->draft[0] = '\0';
    file->exists = stat(path, &file->old) == 0;
    if (!file->exists && errno != ENOENT) return false;
    if (file->exists && S_ISDIR(file->old.st_mode)) {
        errno = EISDIR;
        return false;
    }
    if (!realpath(path, file->path)) snprintf(file->path, sizeof file->path, "%s", path);
    return !file->exists || access(path, W_OK) == 0;
}

/* /dev/stdout may be a file that the shell has open, which a rename would take away from it. */
static bool is_own_output(const target *file) {
    struct stat output;
    return file->exists && fstat(STDOUT_FILENO, &output) == 0 &&
           archive_same_file(&output, &file->old);
}

static bool needs_draft(const target *file) {
    return !file->exists || (S_ISREG(file->old.st_mode) && !is_own_output(file));
}

/* Returns NULL with errno set. */
static FILE *open_draft(target *file) {
    const char *slash = strrchr(file->path, '/');
    const int folder = slash ? (int)(slash - file->path) + 1 : 0;
    snprintf(file->draft, sizeof file->draft, "%.*s.vambench-XXXXXX", folder, file->path);
    const int descriptor = mkstemp(file->draft);
    if (descriptor < 0) return NULL;

    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, file->exists ? file->old.st_mode & 0777 : 0666 & ~mask);
    FILE *stream = fdopen(descriptor, "w");
    if (stream) return stream;
    close(descriptor);
    unlink(file->draft);
    return NULL;
}

static bool is_result_file(const char *path) {
    char magic[4] = "";
    FILE *stream = fopen(path, "rb");
    if (!stream) return false;
    const bool found =
        fread(magic, sizeof magic, 1, stream) && !memcmp(magic, "\x89HDF", sizeof magic);
    fclose(stream);
    return found;
}

vb_status cli_check_output(const char *path, const char *input, vb_error *error) {
    if (cli_is_standard_output(path)) return VB_OK;
    target file;
    const bool found = find_target(path, &file);
    if (found && !needs_draft(&file)) return VB_OK;
    FILE *draft = found ? open_draft(&file) : NULL;
    if (!draft) return VB_FAIL(error, VB_BAD_INPUT, "cannot write %s: %s", path, strerror(errno));
    fclose(draft);
    unlink(file.draft);

    struct stat source;
    if (file.exists && input &&
        (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &source) : stat(input, &source)) == 0 &&
        archive_same_file(&source, &file.old)) {
        return VB_FAIL(error, VB_BAD_INPUT, "will not write over the input, %s", path);
    }
    if (!is_result_file(path)) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT, "will not write over %s, which is a result file", path);
}

static vb_status system_failure(vb_error *error) {
    return VB_FAIL(error, VB_IO_ERROR, "%s", strerror(errno));
}

static vb_status fill(FILE *stream, const target *file, cli_writer *write, const void *content,
                      vb_error *error) {
    const bool draft = file->draft[0] != '\0';
    vb_status status = write(stream, content, error);
    if (!status &&
        (fflush(stream) != 0 || ferror(stream) || (draft && fsync(fileno(stream)) != 0))) {
        status = system_failure(error);
    }
    if (fclose(stream) != 0 && !status) status = system_failure(error);
    if (!status && draft && rename(file->draft, file->path) != 0) status = system_failure(error);
    if (status && draft) unlink(file->draft);
    return status;
}

vb_status cli_write_output(const char *path, cli_writer *write, const void *content,
                           vb_error *error) {
    target file;
    const bool found = !cli_is_standard_output(path) && find_target(path, &file);
    if (cli_is_standard_output(path) || (found && is_own_output(&file))) {
        const vb_status status = write(stdout, content, error);
        return ferror(stdout) ? VB_OK : status; /* main reports that */
    }
    FILE *stream = NULL;
    if (found) stream = needs_draft(&file) ? open_draft(&file) : fopen(path, "w");
    const vb_status status =
        stream ? fill(stream, &file, write, content, error) : system_failure(error);
    if (status) vb_error_prefix(error, "cannot write %s", path);
    return status;
}
