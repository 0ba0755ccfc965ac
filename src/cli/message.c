#include "cli/message.h"

#include <stdarg.h>

#include "cli/command.h"

int cli_take_control(const char **text) {
    const unsigned char *bytes = (const unsigned char *)*text;
    const bool beyond_ascii = bytes[0] == 0xC2 && bytes[1] >= 0x80 && bytes[1] <= 0x9F;
    if (!beyond_ascii && bytes[0] >= 0x20 && bytes[0] != 0x7F) return 0;
    *text += 1 + beyond_ascii;
    return bytes[beyond_ascii];
}

void cli_put_text(FILE *stream, const char *text) {
    while (*text) {
        const int control = cli_take_control(&text);
        if (control) {
            fprintf(stream, "\\x%02x", control);
        } else {
            fputc(*text++, stream);
        }
    }
}

void cli_note(const char *format, ...) {
    char message[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    fputs("vambench: ", stderr);
    cli_put_text(stderr, message);
    fputc('\n', stderr);
}

int cli_exit_status(vb_status status) {
    if (status == VB_OK) return CLI_EXIT_DONE;
    return status == VB_BAD_INPUT ? CLI_EXIT_BAD_INPUT : CLI_EXIT_FAILED;
}

int cli_fail(const vb_error *error) {
    cli_note("%s", error->message);
    return cli_exit_status(error->status);
}
