#include "cli/grid.h"

#include <locale.h>
#include <string.h>
#include <wchar.h>

#include "cli/message.h"

/* One long name pushes its own row aside, not every row. */
enum { WIDEST = 40, GAP = 2, ESCAPE_WIDTH = sizeof "\\x00" - 1 };

int cli_text_width(const char *text) {
    static locale_t utf8; /* made once; without it, the thread's own locale stays */
    if (!utf8) utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    int width = 0;
    mbstate_t state = {0};
    for (size_t left = strlen(text); left > 0;) {
        wchar_t character = L'?';
        size_t length = mbrtowc(&character, text, left, &state);
        if (length > left) length = 1;
        const bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
        const int cells = control ? ESCAPE_WIDTH : wcwidth(character);
        width += cells < 0 ? 1 : cells;
        text += length;
        left -= length;
    }
    uselocale(before);
    return width;
}

static int width_of(const char *text) {
    const int width = cli_text_width(text);
    return width < WIDEST ? width : WIDEST;
}

static void print_row(FILE *stream, const cli_grid *grid, int32_t row, const int *widths) {
    cli_buffer buffer;
    int owed = 0; /* blanks wait for text, so that no line ends in them */
    for (int32_t column = 0; column < grid->columns; column++) {
        const char *text = grid->cell(grid->context, row, column, &buffer);
        const int padding = widths[column] - width_of(text);
        const bool left = column < grid->name_columns;
        owed += GAP + (left ? 0 : padding);
        if (*text) {
            fprintf(stream, "%*s", owed, "");
            cli_put_text(stream, text);
            owed = 0;
        }
        owed += left ? padding : 0;
    }
    fputc('\n', stream);
}

void cli_print_grid(FILE *stream, const cli_grid *grid) {
    int widths[CLI_MOST_COLUMNS] = {0};
    cli_buffer buffer;
    for (int32_t row = 0; row < grid->rows; row++) {
        for (int32_t column = 0; column < grid->columns; column++) {
            const int width = width_of(grid->cell(grid->context, row, column, &buffer));
            if (width > widths[column]) widths[column] = width;
        }
    }
    for (int32_t row = 0; row < grid->rows; row++) print_row(stream, grid, row, widths);
}
