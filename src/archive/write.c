/* Results to HDF5. */
#include <stdlib.h>
#include <string.h>

#include "archive/file.h"
#include "archive/hdf5_common.h"
#include "archive/schema.h"
#include "core/error.h"

/* A column's values in a table, or the one value of a root attribute. */
typedef struct {
    const archive_column *column;
    const char *rows;
    size_t row_size, count;
} column_view;

/* The bytes that one value takes. */
static size_t width_of(const column_view *view) {
    if (view->column->type == ARCHIVE_INT32) return sizeof(int32_t);
    if (view->column->type == ARCHIVE_INT64) return sizeof(int64_t);
    size_t width = 1;
    for (size_t k = 0; k < view->count; k++) {
        const size_t length = strlen(archive_text(view->rows + k * view->row_size, view->column));
        if (length > width) width = length;
    }
    return width;
}

static hid_t type_of(const archive_column *column, size_t width) {
    if (column->type == ARCHIVE_TEXT) return archive_hdf5_text_type(width);
    return H5Tcopy(column->type == ARCHIVE_INT32 ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64);
}

static void gather(const column_view *view, size_t first, size_t count, size_t width, void *to) {
    const archive_column *column = view->column;
    const char *row = view->rows + first * view->row_size;
    for (size_t k = 0; k < count; k++, row += view->row_size) {
        if (column->type == ARCHIVE_TEXT) {
            strncpy((char *)to + k * width, archive_text(row, column), width);
        } else if (column->type == ARCHIVE_INT32) {
            ((int32_t *)to)[k] = (int32_t)archive_integer(row, column);
        } else {
            ((int64_t *)to)[k] = archive_integer(row, column);
        }
    }
}

static bool write_attribute(hid_t owner, const archive_column *column, const void *row) {
    const column_view view = {.column = column, .rows = row, .count = 1};
    const size_t width = width_of(&view);
    void *value = archive_must(malloc(width));
    gather(&view, 0, 1, width, value);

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

/* Creation properties without timestamps, so that equal results make equal files. */
static hid_t timeless(hid_t kind) {
    const hid_t properties = H5Pcreate(kind);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

static hid_t create_column(hid_t group, const char *name, hid_t type, hid_t space, hsize_t chunk) {
    const hid_t properties = timeless(H5P_DATASET_CREATE);
    if (chunk > 0) {
        H5Pset_chunk(properties, 1, &chunk);
        H5Pset_shuffle(properties);
        H5Pset_deflate(properties, 1);
        H5Pset_fletcher32(properties);
    }
    const hid_t dataset =
        H5Dcreate2(group, name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT);
    archive_hdf5_close(properties);
    return dataset;
}

/* Equal chunks, since the last is compressed at full length however few rows it has. */
static size_t chunk_for(size_t count) {
    const size_t chunks = (count + ARCHIVE_CHUNK_ROWS - 1) / ARCHIVE_CHUNK_ROWS;
    return chunks ? (count + chunks - 1) / chunks : 0;
}

static bool write_column(hid_t group, const column_view *view) {
    const size_t width = width_of(view);
    const size_t chunk = chunk_for(view->count);
    const hid_t type = type_of(view->column, width);
    const hid_t space = H5Screate_simple(1, &(hsize_t){view->count}, NULL);
    const hid_t dataset = create_column(group, view->column->name, type, space, chunk);
    void *values = malloc((chunk + 1) * width);

    bool written = values && write_label(dataset, "description", view->column->description) &&
                   write_label(dataset, "unit", view->column->unit);
    for (size_t first = 0; written && first < view->count; first += chunk) {
        const size_t count = view->count - first < chunk ? view->count - first : chunk;
        gather(view, first, count, width, values);
        const hid_t memory = archive_hdf5_select(space, first, count);
        written = H5Dwrite(dataset, type, memory, space, H5P_DEFAULT, values) >= 0;
        archive_hdf5_close(memory);
    }
    free(values);
    archive_hdf5_close(space);
    archive_hdf5_close(type);
    return H5Dclose(dataset) >= 0 && written; /* closing compresses the last chunks */
}

static bool write_table(hid_t file, const archive_results *results, const archive_table *table) {
    const hid_t properties = timeless(H5P_GROUP_CREATE);
    const hid_t group = H5Gcreate2(file, table->name, H5P_DEFAULT, properties, H5P_DEFAULT);
    column_view view = {.row_size = table->row_size, .count = archive_row_count(results, table)};
    if (view.count) view.rows = archive_row(results, table, 0);

    bool written = write_label(group, "description", table->description);
    for (view.column = table->columns; written && view.column->name; view.column++) {
        written = write_column(group, &view);
    }
    archive_hdf5_close(group);
    archive_hdf5_close(properties);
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

vb_status archive_encode(const archive_results *results, archive_bytes *image, vb_error *error) {
    archive_hdf5_start();
    const hid_t file = create_in_memory(image);
    bool written = true;
    for (const archive_column *column = archive_header_columns; column->name; column++) {
        written = written && write_attribute(file, column, &results->header);
    }
    for (int k = 0; k < ARCHIVE_TABLES; k++) {
        written = written && write_table(file, results, &archive_tables[k]);
    }
    if (close_in_memory(file, image) && written) return VB_OK;
    return VB_FAIL(error, VB_NO_MEMORY,
                   "HDF5 cannot build the result file: it is out of memory, or lacks deflate");
}
