/* Rows to compressed HDF5 chunks, without HDF5, so that any rank can make some of a file's. */
#ifndef VB_ARCHIVE_CHUNKS_H
#define VB_ARCHIVE_CHUNKS_H

#include "archive/schema.h"

enum { ARCHIVE_CHECKSUM_SIZE = 4 }; /* the bytes that end each chunk */

/* The rows in each chunk of a table of `length` rows. */
static inline size_t archive_chunk_rows(size_t length) {
    return length < ARCHIVE_BLOCK_ROWS ? length : ARCHIVE_BLOCK_ROWS;
}

/* The bytes that each of a column's values takes: for text, those of the longest. */
size_t archive_column_width(const archive_column *column, const void *rows, size_t row_size,
                            size_t count);

/* Copies a value into `width` bytes. */
void archive_copy_value(const archive_column *column, const void *row, size_t width, void *to);

/* Compresses `count` rows, from the start of a block, of a table of `length` rows. The result is
 * a uint32_t size and that many bytes for each column of each block, as HDF5's shuffle, deflate
 * and Fletcher32 filters leave them. A table with text must be given whole. */
vb_status archive_compress(const archive_table *table, const void *rows, size_t count,
                           size_t length, archive_bytes *chunks, vb_error *error);

/* The costly part of writing some consecutive blocks of runs. The parts of a file join end to end.
 */
typedef struct {
    archive_bytes hashes; /* an archive_hash a block */
    archive_bytes chunks;
} archive_blocks;

vb_status archive_encode_runs(const archive_run *runs, size_t count, size_t length,
                              archive_blocks *blocks, vb_error *error);
void archive_blocks_free(archive_blocks *blocks);

#endif
