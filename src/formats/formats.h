/* Reading and writing problem files. docs/formats.md describes what is accepted. */
#ifndef VB_FORMATS_FORMATS_H
#define VB_FORMATS_FORMATS_H

#include <stdio.h>

#include "vambench.h"

#pragma GCC visibility push(default)

/* ---- Problem files ---- */

typedef enum {
    VB_FORMAT_DETECT = 0,
    VB_FORMAT_CSV,       /* a tableau, or one route a row, with any separator */
    VB_FORMAT_PLAIN,     /* m n, the supplies, the demands, the costs */
    VB_FORMAT_DIMACS,    /* bipartite minimum-cost flow */
    VB_FORMAT_ASSIGNMENT /* OR-Library: n, then n x n costs; read only */
} vb_format;

/* Which of a tableau's lines have names. */
typedef enum {
    VB_LABELS_DETECT = 0,
    VB_LABELS_NONE,
    VB_LABELS_ROWS,
    VB_LABELS_COLUMNS,
    VB_LABELS_BOTH
} vb_labels;

/* The corner in which a tableau's row and column of amounts meet. */
typedef enum {
    VB_MARGINS_DETECT = 0,
    VB_MARGINS_BOTTOM_RIGHT,
    VB_MARGINS_TOP_LEFT,
    VB_MARGINS_TOP_RIGHT,
    VB_MARGINS_BOTTOM_LEFT
} vb_margins;

/* All zeros finds everything from the content. Where two readings are plausible, reading fails
 * with a message that names the field to set, as the program's option: "--decimal comma". */
typedef struct {
    vb_format format;
    const char *encoding; /* a name that iconv knows */
    char separator;       /* ',', ';', '\t', '|', or ' ' for runs of blanks */
    char decimal;         /* '.' or ',' */
    vb_labels labels;
    vb_margins margins;
} vb_read_options;

/* A problem as read from a file, with its labels. It owns all that its functions return. */
typedef struct vb_document vb_document;

/* Each makes a new document, in time and memory linear in the input, whatever the locale. `name`
 * stands for the input in messages, and `options` may be NULL. On failure *document is NULL. */
vb_status vb_read_path(const char *path, const vb_read_options *options, vb_document **document,
                       vb_error *error);
vb_status vb_read_stream(FILE *stream, const char *name, const vb_read_options *options,
                         vb_document **document, vb_error *error);
vb_status vb_read_buffer(const void *bytes, size_t size, const char *name,
                         const vb_read_options *options, vb_document **document, vb_error *error);

void vb_document_destroy(vb_document *document);

const vb_problem *vb_document_problem(const vb_document *document);

/* Labels are UTF-8, and may hold control characters. Lines without one are S1, S2, ... and D1,
 * D2, ... */
const char *vb_document_source(const vb_document *document, int32_t i);
const char *vb_document_destination(const vb_document *document, int32_t j);

/* One line on how the input was read: layout, size, totals, any dummy and forbidden routes. */
const char *vb_document_description(const vb_document *document);

/* The k-th warning, such as that numbers were rounded, or NULL past the last. */
const char *vb_document_warning(const vb_document *document, int k);

/* Writes a problem as CSV, plain or DIMACS text that reads back as the same problem. O(mn). */
vb_status vb_write_problem(FILE *stream, const vb_problem *problem, vb_format format,
                           vb_error *error);

#pragma GCC visibility pop

#endif
