/* The state that every reader shares, and the readers themselves. */
#ifndef VB_FORMATS_READER_H
#define VB_FORMATS_READER_H

#include "formats/names.h"
#include "vambench.h"

typedef enum { VB_SOURCES, VB_DESTINATIONS } vb_side;

/* Each place that warns does so at most once, and there are fewer places than this. */
enum { VB_MOST_WARNINGS = 16, VB_NOTE_SIZE = 512 };

struct vb_document {
    vb_problem *problem;
    vb_names names[2]; /* by side */
    char description[VB_NOTE_SIZE + 4 * VB_DECIMAL_SIZE];
    char warnings[VB_MOST_WARNINGS][VB_NOTE_SIZE];
    int warning_count;
};

typedef struct {
    const char *name;
    vb_read_options options;
    char *text; /* UTF-8, in lines that all end in '\n'; the only NUL follows them */
    size_t size;
    const char *encoding; /* NULL for UTF-8 */
    char separator;       /* of a table, as the file has it; 0 in the other formats */
    vb_document *document;
    vb_error *error;
} vb_reader;

/* Sets the error, after the input's name and the line and column where they are not 0. */
__attribute__((format(printf, 4, 5))) void vb_complain(const vb_reader *reader, int64_t line,
                                                       int64_t column, const char *format, ...);

/* Macros, so that analysers see which status they give. */
#define VB_REFUSE(reader, ...) (vb_complain((reader), 0, 0, __VA_ARGS__), VB_BAD_INPUT)
#define VB_REFUSE_LINE(reader, line, ...)                                                          \
    (vb_complain((reader), (line), 0, __VA_ARGS__), VB_BAD_INPUT)
#define VB_REFUSE_CELL(reader, cell, ...)                                                          \
    (vb_complain((reader), (cell).line, (cell).column, __VA_ARGS__), VB_BAD_INPUT)
#define VB_OUT_OF_MEMORY(reader) (vb_complain_of_memory(reader), VB_NO_MEMORY)

void vb_complain_of_memory(const vb_reader *reader);

__attribute__((format(printf, 2, 3))) void vb_warn(const vb_reader *reader, const char *format,
                                                   ...);

/* Adds to the end of the document's description. */
__attribute__((format(printf, 2, 3))) void vb_describe(const vb_reader *reader, const char *format,
                                                       ...);

/* The bytes that the machine has, or that the process may map if that is less. */
uint64_t vb_memory_limit(void);

/* Refuses a size beyond the limits or the memory. `line` is where it was promised, or 0. */
vb_status vb_check_room(const vb_reader *reader, int64_t line, int64_t m, int64_t n);

/* The room that raw bytes keep behind them, for a last '\n' and the NUL. */
enum { VB_SPARE_BYTES = 2 };

/* text.c: fill in the text from raw bytes. */
vb_status vb_load_stream(vb_reader *reader, FILE *stream);
vb_status vb_load_buffer(vb_reader *reader, const void *bytes, size_t size);

/* encoding.c: turns the raw bytes into UTF-8. */
vb_status vb_decode(vb_reader *reader);

/* dimacs.c */
bool vb_looks_like_dimacs(const vb_reader *reader);
vb_status vb_read_dimacs(vb_reader *reader);

/* plain.c: the format that the first line announces, or VB_FORMAT_DETECT if it announces none. */
vb_format vb_announced_format(const vb_reader *reader);

/* The format whose first numbers account for exactly the rest, or VB_FORMAT_DETECT. */
vb_format vb_counted_format(const vb_reader *reader);

/* Reads VB_FORMAT_PLAIN or VB_FORMAT_ASSIGNMENT. */
vb_status vb_read_plain(vb_reader *reader, vb_format format);

/* separator.c: sets the separator, and blanks a "sep=" line. */
void vb_find_separator(vb_reader *reader);

/* aligned.c: replaces text in aligned columns by the same lines with a tab between fields. */
vb_status vb_tabulate(vb_reader *reader);

/* routes.c: reads a table with one route a row, if that is what it is. */
vb_status vb_read_routes(vb_reader *reader, bool *recognised);

/* tableau.c */
vb_status vb_read_tableau(vb_reader *reader);

#endif
