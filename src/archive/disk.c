#include "archive/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

int archive_path(char path[PATH_MAX], const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(path, PATH_MAX, format, values);
    va_end(values);
    if (length < PATH_MAX) return 0;
    errno = ENAMETOOLONG;
    return -1;
}

int archive_write_all(int file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR) return -1;
        if (written > 0) done += written;
    }
    return 0;
}

int archive_sync_and_close(int file, int result) {
    if (result == 0 && fsync(file) == 0) return close(file);
    const int cause = errno;
    close(file);
    errno = cause;
    return -1;
}

void archive_sync_name(const char *path) {
    char copy[PATH_MAX];
    if (archive_path(copy, "%s", path)) return;
    const int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) archive_sync_and_close(folder, 0);
}
