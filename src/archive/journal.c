#include "archive/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "archive/combine.h"
#include "archive/disk.h"
#include "archive/pack.h"
#include "archive/validate.h"
#include "core/error.h"

typedef struct {
    uint64_t size, checksum; /* of the body that follows */
} record_head;

static uint64_t checksum(uint64_t so_far, archive_bytes bytes) {
    return bytes.size ? crc32_z(so_far, (const Bytef *)bytes.data, bytes.size) : so_far;
}

static int append_record(const char *path, archive_bytes tables, archive_bytes runs) {
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) return -1;
    const off_t old_size = lseek(file, 0, SEEK_END);
    const record_head head = {tables.size + runs.size, checksum(checksum(0, tables), runs)};
    const bool written = old_size >= 0 && archive_write_all(file, &head, sizeof head) == 0 &&
                         archive_write_all(file, tables.data, tables.size) == 0 &&
                         archive_write_all(file, runs.data, runs.size) == 0;
    if (archive_sync_and_close(file, written ? 0 : -1) == 0) {
        if (old_size == 0) archive_sync_name(path);
        return 0;
    }
    /* Give the space back. Should that fail too, a replay ignores the torn record. */
    const int cause = errno;
    (void)!(old_size == 0 ? unlink(path) : truncate(path, old_size));
    errno = cause;
    return -1;
}

vb_status archive_journal_append(const char *path, const archive_results *results, size_t first_run,
                                 vb_error *error) {
    const size_t count = results->run_count - first_run;
    const archive_bytes runs = {count ? (char *)&results->runs[first_run] : NULL,
                                count * sizeof *results->runs};
    archive_bytes tables = {0};
    vb_status status = archive_pack(results, count, &tables, error);
    if (!status && append_record(path, tables, runs)) {
        status = VB_FAIL(error, VB_IO_ERROR, "cannot write the checkpoint %s: %s", path,
                         strerror(errno));
    }
    free(tables.data);
    return status;
}

/* Returns whether a sound record lies within the next `left` bytes. */
static bool read_record(FILE *file, size_t left, archive_bytes *body) {
    record_head head;
    if (left < sizeof head || fread(&head, sizeof head, 1, file) != 1) return false;
    if (head.size == 0 || head.size > left - sizeof head) return false;
    *body = (archive_bytes){archive_must(realloc(body->data, head.size)), head.size};
    return fread(body->data, body->size, 1, file) == 1 && checksum(0, *body) == head.checksum;
}

static vb_status absorb_record(archive_bytes body, archive_results *results, vb_error *error) {
    archive_results part = {0};
    vb_status status = archive_unpack(body, &part, error);
    if (!status) status = archive_validate_runs(&part, error);
    if (!status) status = archive_absorb(results, &part, error);
    archive_clear(&part);
    return status;
}

vb_status archive_journal_replay(const char *path, archive_results *results, int64_t *ignored_bytes,
                                 vb_error *error) {
    struct stat about;
    FILE *file = stat(path, &about) == 0 ? fopen(path, "rb") : NULL;
    if (!file) return VB_FAIL(error, VB_IO_ERROR, "cannot read %s: %s", path, strerror(errno));

    vb_status status = VB_OK;
    archive_bytes body = {0};
    size_t left = about.st_size;
    while (!status && read_record(file, left, &body)) {
        status = absorb_record(body, results, error);
        left -= sizeof(record_head) + body.size;
    }
    if (!status && ferror(file)) {
        status = VB_FAIL(error, VB_IO_ERROR, "cannot read %s: %s", path, strerror(errno));
    }
    *ignored_bytes += (int64_t)left;
    free(body.data);
    fclose(file);
    return status;
}
