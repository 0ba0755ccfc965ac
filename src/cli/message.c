#include "cli/message.h"

#include <stdarg.h>

#include "cli/command.h"

/* U+0080 to U+009F, which terminals obey as they do ESC sequences. */
static bool starts_c1_control(const unsigned char *bytes) {
    return bytes[0] == 0xC2 && bytes[1] >= 0x80 && bytes[1] <= 0x9F;
}

void cli_put_text(FILE *stream, const char *text) {
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if (starts_c1_control(byte)) {
            fprintf(stream, "\\x%02x", *++byte);
        } else if (*byte < 0x20 || *byte == 0x7F) {
            fprintf(stream, "\\x%02x", *byte);
        } else {
            fputc(*byte, stream);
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
