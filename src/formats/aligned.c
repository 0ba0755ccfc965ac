/* Text in aligned columns, where a blank may part two fields or two words of a name.
 *
 * One space is a narrow gap, and anything more is a wide one. Numbers are fields whatever the gap.
 * The words before a row's first number are one name, unless a wide gap parts them.
 */
#include <stdlib.h>
#include <string.h>

#include "formats/number.h"
#include "formats/reader.h"

typedef struct {
    vb_span text; /* empty at the end of the line */
    bool wide;    /* the gap before it */
} word;

/* What the rows of numbers have in common. Places are in characters from the start of a line. */
typedef struct {
    size_t values_start; /* the least place of a first number that a wide gap parts from a name */
    size_t first_end; /* the place where the first field ends, in the first of the fullest rows */
    int64_t width;    /* the fields in that row */
} columns;

static const char *end_of(vb_span text) { return text.start + text.length; }

static word word_at(const char *at) {
    const char *start = at;
    while (vb_is_blank(*start)) start++;
    const char *end = start;
    if (*start == '"') {
        const char *close = start + 1 + strcspn(start + 1, "\"\t\n");
        if (*close == '"') end = close;
    }
    while (!vb_is_blank(*end) && *end != '\n') end++;
    return (word){vb_span_between(start, end), start - at > 1 || *at == '\t'};
}

/* A currency sign that stands alone belongs to the number beside it. */
static word next_word(const char *at) {
    word first = word_at(at);
    if (first.text.length == 0) return first;
    const word second = word_at(end_of(first.text));
    const bool before = vb_is_currency(first.text) && vb_is_value(second.text);
    const bool after = !second.wide && vb_is_currency(second.text) && *second.text.start != '$' &&
                       vb_is_value(first.text);
    if (before || after) first.text = vb_span_between(first.text.start, end_of(second.text));
    return first;
}

static size_t place_of(const char *line, const char *at) {
    return vb_span_characters(vb_span_between(line, at));
}

static bool is_text(word each) { return each.text.length > 0 && !vb_is_value(each.text); }

/* The first word after the line's leading text. */
static word first_value(const char *line) {
    word each = next_word(line);
    while (is_text(each)) each = next_word(end_of(each.text));
    return each;
}

typedef enum {
    AT_EVERY_GAP,
    AT_WIDE_GAPS,
    AS_A_ROW /* at every gap but those within the leading name */
} splitting;

/* Whether `each` goes on with a leading name, as the 1 of "Plant 1" does left of all numbers. */
static bool continues_name(const char *line, word each, const columns *table) {
    if (each.wide) return false;
    if (is_text(each)) return *each.text.start != '"';
    return place_of(line, end_of(each.text)) < table->values_start &&
           next_word(end_of(each.text)).wide;
}

/* Returns the number of fields. Unless `out` is NULL, writes them at *out with tabs between. */
static int64_t split(const char *line, splitting how, const columns *table, char **out) {
    int64_t count = 0;
    bool in_name = false;
    for (word each = next_word(line); each.text.length > 0; each = next_word(end_of(each.text))) {
        const bool joins =
            count > 0 &&
            (how == AT_WIDE_GAPS ? !each.wide : in_name && continues_name(line, each, table));
        in_name = how == AS_A_ROW && (count == 0 || in_name) && is_text(each);
        if (out && count > 0) *(*out)++ = joins ? ' ' : '\t';
        for (size_t k = 0; out && k < each.text.length; k++) {
            *(*out)++ = (char)(each.text.start[k] == '\t' ? ' ' : each.text.start[k]);
        }
        count += !joins;
    }
    return count;
}

/* A row of numbers, or a header of numbers that ends in a name. Not "City 1  City 2". */
static bool is_row(const char *line) {
    word each = first_value(line);
    if (each.text.length == 0) return false;
    int64_t balance = 0;
    for (; each.text.length > 0; each = next_word(end_of(each.text))) {
        balance += is_text(each) ? -2 : 1;
        if (balance > 16) break;
    }
    return balance > 0;
}

static const char *next_line(const char *line) { return strchr(line, '\n') + 1; }

static columns measure(const char *text) {
    enum { SAMPLE_ROWS = 16 };
    columns table = {0};
    for (const char *line = text; *line; line = next_line(line)) {
        const word value = first_value(line);
        if (!value.wide || !is_text(next_word(line)) || !is_row(line)) continue;
        const size_t place = place_of(line, value.text.start);
        if (!table.values_start || place < table.values_start) table.values_start = place;
    }
    int rows = 0;
    for (const char *line = text; *line && rows < SAMPLE_ROWS; line = next_line(line)) {
        if (!is_row(line)) continue;
        rows++;
        const int64_t width = split(line, AS_A_ROW, &table, NULL);
        if (width <= table.width) continue;
        table.width = width;
        table.first_end = place_of(line, end_of(next_word(line).text));
    }
    return table;
}

/* A header lacks at most its two corners. Other text is a title, and stays in one piece. */
static splitting splitting_of(const char *line, const columns *table) {
    if (is_row(line)) return AS_A_ROW;
    const int64_t at_wide = split(line, AT_WIDE_GAPS, table, NULL);
    const int64_t at_every = split(line, AT_EVERY_GAP, table, NULL);
    const bool every_fits = at_every >= table->width - 2 && at_every <= table->width;
    if (at_wide > 1 && at_wide >= table->width - 1) return AT_WIDE_GAPS;
    /* One route a row has two names where a tableau's row has one. */
    return every_fits || (at_wide == 1 && at_every == table->width + 1) ? AT_EVERY_GAP
                                                                        : AT_WIDE_GAPS;
}

vb_status vb_tabulate(vb_reader *reader) {
    /* No line grows, since the tab of an empty first field replaces an indent. */
    char *text = malloc(reader->size + 1);
    if (!text) return VB_OUT_OF_MEMORY(reader);
    const columns table = measure(reader->text);
    char *out = text;
    for (const char *line = reader->text; *line; line = next_line(line)) {
        const splitting how = splitting_of(line, &table);
        const size_t indent = strspn(line, " \t");
        const bool indented = indent > 0 && (indent >= table.first_end || *line == '\t');
        if (indented && split(line, how, &table, NULL) < table.width) *out++ = '\t';
        split(line, how, &table, &out);
        *out++ = '\n';
    }
    *out = '\0';
    free(reader->text);
    reader->text = text;
    reader->size = (size_t)(out - text);
    return VB_OK;
}
