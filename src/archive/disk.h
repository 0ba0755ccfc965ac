/* Writing that lasts through a crash. A result is 0, or -1 with errno set. */
#ifndef VB_ARCHIVE_DISK_H
#define VB_ARCHIVE_DISK_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

static inline bool archive_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

__attribute__((format(printf, 2, 3))) int archive_path(char path[PATH_MAX], const char *format,
                                                       ...);

int archive_write_all(int file, const void *bytes, size_t size);

/* Syncs and closes, also after a failed write, whose `result` and errno it passes on. */
int archive_sync_and_close(int file, int result);

/* Makes the name of `path` durable, where the file system can sync a folder. */
void archive_sync_name(const char *path);

#endif
