/* The public readers: load the text, recognise its format, and hand it to that format's reader. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "formats/reader.h"

static vb_status read_table(vb_reader *reader) {
    vb_status status = reader->separator == ' ' ? vb_tabulate(reader) : VB_OK;
    bool routes = false;
    if (!status) status = vb_read_routes(reader, &routes);
    return status || routes ? status : vb_read_tableau(reader);
}

/* Forgets a reading that failed. */
static void start_again(vb_document *document, int warning_count) {
    vb_problem_destroy(document->problem);
    vb_names_free(&document->names[VB_SOURCES]);
    vb_names_free(&document->names[VB_DESTINATIONS]);
    document->problem = NULL;
    document->description[0] = '\0';
    document->warning_count = warning_count;
}

/* Bare numbers whose first line is not a size alone, yet whose count fits one. */
static vb_status read_table_or(vb_reader *reader, vb_format format) {
    const char *name = format == VB_FORMAT_PLAIN ? "plain" : "assignment";
    const int warning_count = reader->document->warning_count;
    const vb_status status = read_table(reader);
    if (!status) {
        vb_warn(reader, "its first numbers could also be a size; if so, use --input-format %s",
                name);
    }
    if (status != VB_BAD_INPUT) return status;

    start_again(reader->document, warning_count);
    reader->separator = 0;
    vb_warn(reader,
            "its first numbers were taken for a size; for a tableau, use --input-format csv");
    return vb_read_plain(reader, format);
}

static vb_status read_text(vb_reader *reader) {
    const vb_read_options *options = &reader->options;
    vb_format format = options->format;
    if (!format && vb_looks_like_dimacs(reader)) format = VB_FORMAT_DIMACS;
    if (!format && (options->separator || options->labels || options->margins)) {
        format = VB_FORMAT_CSV;
    }
    if (!format) format = vb_announced_format(reader);

    if (format == VB_FORMAT_DIMACS) return vb_read_dimacs(reader);
    if (format && format != VB_FORMAT_CSV) return vb_read_plain(reader, format);
    vb_find_separator(reader);
    if (format || reader->separator != ' ') return read_table(reader);
    format = vb_counted_format(reader);
    return format ? read_table_or(reader, format) : read_table(reader);
}

static bool are_valid(const vb_read_options *options) {
    return (unsigned)options->format <= VB_FORMAT_ASSIGNMENT &&
           (unsigned)options->labels <= VB_LABELS_BOTH &&
           (unsigned)options->margins <= VB_MARGINS_BOTTOM_LEFT &&
           strchr(",;\t| ", options->separator) && strchr(".,", options->decimal);
}

/* Reads `stream`, or `bytes` if that is NULL. */
static vb_status read_document(FILE *stream, vb_span bytes, const char *name,
                               const vb_read_options *options, vb_document **document,
                               vb_error *error) {
    *document = NULL;
    vb_reader reader = {.name = name ? name : "input", .error = error};
    if (options) reader.options = *options;
    if (!are_valid(&reader.options)) return VB_REFUSE(&reader, "a reading option is out of range");
    reader.document = calloc(1, sizeof *reader.document);
    if (!reader.document) return VB_OUT_OF_MEMORY(&reader);

    vb_status status = stream ? vb_load_stream(&reader, stream)
                              : vb_load_buffer(&reader, bytes.start, bytes.length);
    if (!status) status = read_text(&reader);
    free(reader.text);
    if (status) {
        vb_document_destroy(reader.document);
        return status;
    }
    *document = reader.document;
    return VB_OK;
}

vb_status vb_read_buffer(const void *bytes, size_t size, const char *name,
                         const vb_read_options *options, vb_document **document, vb_error *error) {
    return read_document(NULL, (vb_span){bytes, size}, name, options, document, error);
}

vb_status vb_read_stream(FILE *stream, const char *name, const vb_read_options *options,
                         vb_document **document, vb_error *error) {
    return read_document(stream, (vb_span){0}, name, options, document, error);
}

vb_status vb_read_path(const char *path, const vb_read_options *options, vb_document **document,
                       vb_error *error) {
    *document = NULL;
    FILE *stream = fopen(path, "rbe");
    if (!stream) return VB_FAIL(error, VB_IO_ERROR, "cannot open %s: %s", path, strerror(errno));
    const vb_status status = vb_read_stream(stream, path, options, document, error);
    fclose(stream);
    return status;
}

void vb_document_destroy(vb_document *document) {
    if (document) start_again(document, 0);
    free(document);
}

const vb_problem *vb_document_problem(const vb_document *document) { return document->problem; }
const char *vb_document_description(const vb_document *document) { return document->description; }

const char *vb_document_source(const vb_document *document, int32_t i) {
    return vb_name(&document->names[VB_SOURCES], i);
}

const char *vb_document_destination(const vb_document *document, int32_t j) {
    return vb_name(&document->names[VB_DESTINATIONS], j);
}

const char *vb_document_warning(const vb_document *document, int k) {
    return k >= 0 && k < document->warning_count ? document->warnings[k] : NULL;
}
