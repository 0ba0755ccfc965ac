#include "formats/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/error.h"
#include "core/problem.h"

void vb_complain(const vb_reader *reader, int64_t line, int64_t column, const char *format, ...) {
    char cause[sizeof reader->error->message];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);

    /* The end of a long path, so that the cause is never cut off. */
    const char *name = reader->name;
    const size_t length = strlen(name);
    if (length > 400) name += length - 400;
    while (name > reader->name && (*name & 0xC0) == 0x80) name++;
    vb_error_set(reader->error, VB_BAD_INPUT, "%s%s", name > reader->name ? "..." : "", name);
    if (line) vb_error_append(reader->error, ", line %" PRId64, line);
    if (column) vb_error_append(reader->error, ", column %" PRId64, column);
    vb_error_append(reader->error, ": %s", cause);
}

void vb_complain_of_memory(const vb_reader *reader) {
    vb_complain(reader, 0, 0, "not enough memory to read it");
    if (reader->error) reader->error->status = VB_NO_MEMORY;
}

void vb_warn(const vb_reader *reader, const char *format, ...) {
    vb_document *document = reader->document;
    if (document->warning_count == VB_MOST_WARNINGS) return;
    va_list values;
    va_start(values, format);
    vsnprintf(document->warnings[document->warning_count++], VB_NOTE_SIZE, format, values);
    va_end(values);
}

void vb_describe(const vb_reader *reader, const char *format, ...) {
    char *description = reader->document->description;
    const size_t used = strlen(description);
    va_list values;
    va_start(values, format);
    vsnprintf(description + used, sizeof reader->document->description - used, format, values);
    va_end(values);
}

uint64_t vb_memory_limit(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t bytes = pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : UINT64_MAX;
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur < bytes) bytes = cap.rlim_cur;
    return bytes;
}

vb_status vb_check_room(const vb_reader *reader, int64_t line, int64_t m, int64_t n) {
    vb_error cause;
    if (vb_check_size(m, n, &cause)) return VB_REFUSE_LINE(reader, line, "%s", cause.message);

    const vb_matrix narrowest = vb_matrix_for((int32_t)m, (int32_t)n, 0);
    const uint64_t needed = vb_matrix_bytes(&narrowest) + reader->size;
    const uint64_t limit = vb_memory_limit();
    if (needed <= limit) return VB_OK;
    return VB_REFUSE_LINE(reader, line,
                          "a %" PRId64 "x%" PRId64 " problem needs at least %" PRIu64
                          " MiB of memory, and there are %" PRIu64,
                          m, n, needed >> 20, limit >> 20);
}
