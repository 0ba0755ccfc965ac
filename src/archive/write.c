/* Results to HDF5. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "archive/digest.h"
#include "archive/file.h"
#include "archive/hdf5_common.h"
#include "core/error.h"

static hid_t type_of(const archive_column *column, size_t width) {
    if (column->type == ARCHIVE_TEXT) return archive_hdf5_text_type(width);
    return H5Tcopy(column->type == ARCHIVE_INT32 ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64);
}

static bool write_attribute(hid_t owner, const archive_column *column, const void *row) {
    const size_t width = archive_column_width(column, row, 0, 1);
    void *value = archive_must(malloc(width));
    archive_copy_value(column, row, width, value);

    const hid_t type = type_of(column, width);
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(owner, column->name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, type, value) >= 0;
    archive_hdf5_close(attribute);
    archive_hdf5_close(space);
    archive_hdf5_close(type);
    free(value);
    return written;
}

static bool write_label(hid_t owner, const char *name, const char *text) {
    return write_attribute(owner, &(archive_column){.name = name, .type = ARCHIVE_TEXT}, &text);
}

/* Creation properties without timestamps, so that equal columns are equal objects. */
static hid_t timeless(hid_t kind) {
    const hid_t properties = H5Pcreate(kind);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

/* Returns a negative number on failure. */
static hid_t create_column(hid_t group, const archive_column *column, size_t width, size_t length) {
    const hid_t properties = timeless(H5P_DATASET_CREATE);
    if (length > 0) {
        H5Pset_chunk(properties, 1, &(hsize_t){archive_chunk_rows(length)});
        H5Pset_shuffle(properties);
        H5Pset_deflate(properties, 1);
        H5Pset_fletcher32(properties);
    }
    const hid_t type = type_of(column, width);
    const hid_t space = H5Screate_simple(1, &(hsize_t){length}, NULL);
    const hid_t dataset =
        H5Dcreate2(group, column->name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT);
    archive_hdf5_close(space);
    archive_hdf5_close(type);
    archive_hdf5_close(properties);
    if (write_label(dataset, "description", column->description) &&
        write_label(dataset, "unit", column->unit)) {
        return dataset;
    }
    archive_hdf5_close(dataset);
    return -1;
}

/* Gives the whole pages from `start` to `end` back to the system, and returns where they end. */
static char *release_pages(char *start, const char *end) {
    const uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    const size_t lead = -(uintptr_t)start % page;
    const size_t size = (size_t)(end - start);
    if (size < lead + page) return start;
    const size_t whole = (size - lead) / page * page;
    madvise(start + lead, whole, MADV_DONTNEED);
    return start + lead + whole;
}

/* Uses up the chunks, so that they and the growing file together take the memory of one. */
static bool write_chunks(const hid_t *datasets, size_t columns, size_t length, char *chunks) {
    const char *next = chunks;
    for (hsize_t first = 0; first < length; first += ARCHIVE_BLOCK_ROWS) {
        for (size_t k = 0; k < columns; k++) {
            uint32_t size = 0;
            memcpy(&size, next, sizeof size);
            next += sizeof size;
            if (H5Dwrite_chunk(datasets[k], H5P_DEFAULT, 0, &first, size, next) < 0) return false;
            next += size;
        }
        chunks = release_pages(chunks, next);
    }
    return true;
}

static bool write_table(hid_t file, const archive_table *table, const void *rows, size_t length,
                        archive_bytes chunks) {
    const hid_t properties = timeless(H5P_GROUP_CREATE);
    const hid_t group = H5Gcreate2(file, table->name, H5P_DEFAULT, properties, H5P_DEFAULT);
    bool written = write_label(group, "description", table->description);

    hid_t *datasets = NULL;
    size_t columns = 0;
    for (const archive_column *column = table->columns; written && column->name; column++) {
        const size_t width = archive_column_width(column, rows, table->row_size, length);
        const hid_t dataset = create_column(group, column, width, length);
        ARCHIVE_APPEND(datasets, columns, dataset);
        written = dataset >= 0;
    }
    written = written && write_chunks(datasets, columns, length, chunks.data);
    while (columns > 0) archive_hdf5_close(datasets[--columns]);
    free(datasets);
    archive_hdf5_close(group);
    archive_hdf5_close(properties);
    return written;
}

static bool write_tables(hid_t file, const archive_results *results, archive_bytes run_chunks) {
    bool written = true;
    for (int k = 0; written && k < ARCHIVE_TABLES; k++) {
        const archive_table *table = &archive_tables[k];
        const size_t length = archive_row_count(results, table);
        const void *rows = length ? archive_row(results, table, 0) : NULL;
        archive_bytes chunks = {0};
        if (k != ARCHIVE_RUNS)
            written = !archive_compress(table, rows, length, length, &chunks, NULL);
        written = written &&
                  write_table(file, table, rows, length, k == ARCHIVE_RUNS ? run_chunks : chunks);
        free(chunks.data);
    }
    return written;
}

/* ---- A file in memory ----
 *
 * These callbacks keep the buffer when HDF5 closes the file. The copy that H5Fget_file_image makes
 * of an open file has a wrong checksum in HDF5 1.10. */

static void *resize_image(void *buffer, size_t size, H5FD_file_image_op_t why, void *image) {
    (void)why;
    char *resized = realloc(buffer, size);
    if (resized) *(archive_bytes *)image = (archive_bytes){resized, size};
    return resized;
}

static herr_t keep_image(void *buffer, H5FD_file_image_op_t why, void *image) {
    (void)buffer, (void)why, (void)image;
    return 0;
}

static void *share_context(void *image) { return image; }
static herr_t keep_context(void *image) { return image ? 0 : -1; }

/* The format of HDF5 1.8 is the oldest whose metadata has checksums. */
static hid_t create_in_memory(archive_bytes *image) {
    const hid_t creation = timeless(H5P_FILE_CREATE);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_istore_k(creation, 4); /* most columns have one chunk, and need no wide index */
    H5Pset_fapl_core(access, 1 << 20, false);
    H5Pset_file_image_callbacks(access,
                                &(H5FD_file_image_callbacks_t){.image_realloc = resize_image,
                                                               .image_free = keep_image,
                                                               .udata_copy = share_context,
                                                               .udata_free = keep_context,
                                                               .udata = image});
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    /* HDF5 first tries to open the name on disk; nothing can have this one. */
    const hid_t file = H5Fcreate("/dev/null/results", H5F_ACC_TRUNC, creation, access);
    archive_hdf5_close(access);
    archive_hdf5_close(creation);
    return file;
}

/* Cuts the image, which grows in large steps, to the length that its superblock states. */
static bool close_in_memory(hid_t file, archive_bytes *image) {
    enum { END_OF_FILE_FIELD = 28 }; /* eight bytes, least significant first */
    if (H5Fclose(file) < 0 || !image->data) return false;
    size_t size = 0;
    for (int k = 7; k >= 0; k--) size = size << 8 | (uint8_t)image->data[END_OF_FILE_FIELD + k];
    if (size > image->size) return false;
    image->size = size;
    return true;
}

vb_status archive_encode(archive_results *results, const archive_blocks *runs, archive_bytes *image,
                         vb_error *error) {
    const archive_hash digest = archive_digest_of_blocks(results, runs->hashes);
    results->header.digest = archive_keep(results, digest.hex);

    archive_hdf5_start();
    const hid_t file = create_in_memory(image);
    bool written = true;
    for (const archive_column *column = archive_header_columns; column->name; column++) {
        written = written && write_attribute(file, column, &results->header);
    }
    written = written && write_tables(file, results, runs->chunks);
    if (close_in_memory(file, image) && written) return VB_OK;
    return VB_FAIL(error, VB_NO_MEMORY,
                   "HDF5 cannot build the result file: it is out of memory, or lacks deflate");
}
