/* Which of a file's rows make up a tableau's block of numbers. */
#include <stdlib.h>

#include "formats/frame.h"
#include "formats/words.h"

/* The limit, and room for titles and labels. */
enum { MOST_LINES = VB_MAX_LINES + 64 };

static vb_status index_rows(vb_frame *frame) {
    vb_fields fields = vb_fields_of(frame->reader);
    frame->separator = fields.separator;
    int64_t room = 0;
    for (vb_row row; vb_next_row(&fields, &row);) {
        if (frame->row_count == MOST_LINES || row.last >= MOST_LINES) {
            return VB_REFUSE_LINE(frame->reader, row.line,
                                  "the table is beyond the limit of %d rows or columns",
                                  VB_MAX_LINES);
        }
        if (frame->row_count == room) {
            room = 2 * room + 16;
            vb_row *rows = realloc(frame->rows, (size_t)room * sizeof *rows);
            if (!rows) return VB_OUT_OF_MEMORY(frame->reader);
            frame->rows = rows;
        }
        frame->rows[frame->row_count++] = row;
    }
    return VB_OK;
}

void vb_complain_of_shape(const vb_frame *frame) {
    const vb_row *row = frame->rows;
    const vb_cell cell =
        frame->row_count ? vb_row_cell(row, frame->separator, row->last) : (vb_cell){0};
    vb_complain(frame->reader, cell.line, 0,
                "found no table of costs with a column of supplies and a row of demands, "
                "nor a plain or DIMACS problem, in the text from '%s' on",
                vb_excerpt_of(cell.text).text);
}

/* A row with few numbers still belongs to the block that it touches, where it will be refused
 * rather than lost. */
static bool clings(const vb_frame *frame, const vb_row *row) {
    if (row->filled == 1 || *row->start == '#') return false;
    return row->values > 0 ||
           vb_is_missing_value(vb_row_cell(row, frame->separator, row->last).text);
}

/* Such as "Freight costs 2026" and a gap, above a table with a single column of costs. */
static bool is_title(const vb_frame *frame, const vb_row *row) {
    return row->values == 1 && row->filled > 1 && row[1].after_gap &&
           vb_is_value(vb_row_cell(row, frame->separator, row->last).text);
}

static vb_status find_body(vb_frame *frame) {
    const vb_row *rows = frame->rows;
    int64_t most = 0;
    for (int64_t k = 0; k < frame->row_count; k++) {
        if (rows[k].values > most) most = rows[k].values;
    }
    if (most < 2) return VB_REFUSE_SHAPE(frame);

    int64_t first = 0;
    int64_t last = frame->row_count - 1;
    while (2 * rows[first].values < most || (first < last && is_title(frame, &rows[first])))
        first++;
    while (2 * rows[last].values < most) last--;
    while (first > 0 && clings(frame, &rows[first - 1]) &&
           (!rows[first].after_gap || rows[first - 1].last >= rows[first].last)) {
        first--;
    }
    while (last + 1 < frame->row_count && clings(frame, &rows[last + 1]) &&
           !rows[last + 1].after_gap)
        last++;
    frame->body = rows + first;
    frame->size[VB_ROWS] = (int32_t)(last - first + 1);
    return first < last ? VB_OK : VB_REFUSE_SHAPE(frame);
}

vb_status vb_frame_find_rows(vb_frame *frame) {
    const vb_status status = index_rows(frame);
    return status ? status : find_body(frame);
}
