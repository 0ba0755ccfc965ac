#include "archive/pack.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "archive/schema.h"
#include "core/error.h"

static void put_integer(FILE *stream, int64_t value) { fwrite(&value, sizeof value, 1, stream); }

static void put_row(FILE *stream, const archive_column *column, const void *row) {
    for (; column->name; column++) {
        if (column->type == ARCHIVE_TEXT) {
            const char *text = archive_text(row, column);
            put_integer(stream, (int64_t)strlen(text));
            fputs(text, stream);
        } else {
            put_integer(stream, archive_integer(row, column));
        }
    }
}

vb_status archive_pack(const archive_results *results, size_t run_count, archive_bytes *bytes,
                       vb_error *error) {
    FILE *stream = archive_must(open_memstream(&bytes->data, &bytes->size));
    put_row(stream, archive_header_columns, &results->header);
    for (int t = 0; t < ARCHIVE_SHORT_TABLES; t++) {
        const archive_table *table = &archive_tables[t];
        put_integer(stream, (int64_t)archive_row_count(results, table));
        for (size_t k = 0; k < archive_row_count(results, table); k++) {
            put_row(stream, table->columns, archive_row(results, table, k));
        }
    }
    put_integer(stream, (int64_t)run_count);
    if (fclose(stream) == 0) return VB_OK;
    return VB_FAIL(error, VB_NO_MEMORY, "not enough memory to copy the experiment");
}

/* Reads as zeros once it has run out. */
typedef struct {
    const char *next;
    size_t left;
    bool ran_out;
} source;

static const char *take(source *from, size_t size) {
    from->next += size;
    from->left -= size;
    return from->next - size;
}

static int64_t take_integer(source *from) {
    int64_t value = 0;
    from->ran_out |= from->left < sizeof value;
    if (!from->ran_out) memcpy(&value, take(from, sizeof value), sizeof value);
    return value;
}

/* A count of items that follow, each of at least `size` bytes. */
static size_t take_count(source *from, size_t size) {
    const size_t count = take_integer(from);
    from->ran_out |= count > from->left / size;
    return from->ran_out ? 0 : count;
}

static void take_row(source *from, archive_results *results, const archive_column *column,
                     void *row) {
    for (; column->name; column++) {
        if (column->type == ARCHIVE_TEXT) {
            const size_t length = take_count(from, 1);
            archive_set_text(row, column, archive_keep_bytes(results, take(from, length), length));
        } else {
            archive_set_integer(row, column, take_integer(from));
        }
    }
}

vb_status archive_unpack(archive_bytes bytes, archive_results *results, vb_error *error) {
    source from = {.next = bytes.data, .left = bytes.size};
    take_row(&from, results, archive_header_columns, &results->header);
    for (int t = 0; t < ARCHIVE_SHORT_TABLES; t++) {
        const archive_table *table = &archive_tables[t];
        const size_t count = take_count(&from, sizeof(int64_t));
        if (archive_allocate(results, table, count, error)) return VB_NO_MEMORY;
        for (size_t k = 0; k < count; k++) {
            take_row(&from, results, table->columns, archive_row(results, table, k));
        }
    }
    const size_t count = take_count(&from, sizeof *results->runs);
    if (from.ran_out || from.left != count * sizeof *results->runs) {
        return VB_FAIL(error, VB_BAD_INPUT, "it was written by another version or kind of machine");
    }
    if (archive_reserve_runs(results, count, error)) return VB_NO_MEMORY;
    if (count) memcpy(results->runs, from.next, from.left);
    results->run_count = count;
    return VB_OK;
}
