/* Messages to the user, on standard error. */
#ifndef VB_CLI_MESSAGE_H
#define VB_CLI_MESSAGE_H

#include <stdio.h>

#include "vambench.h"

/* Moves past a control character at the start of UTF-8 text that is not empty, and returns its
 * code, or 0 if there is none. U+0080 to U+009F count too: terminals obey them as they do ESC. */
int cli_take_control(const char **text);

/* Writes UTF-8 `text` with control characters as \xNN, so that a terminal shows and never obeys
 * them. */
void cli_put_text(FILE *stream, const char *text);

/* Prints "vambench: MESSAGE" as one line, through cli_put_text. */
__attribute__((format(printf, 1, 2))) void cli_note(const char *format, ...);

int cli_exit_status(vb_status status);

/* Prints a failure, and returns its exit status. */
int cli_fail(const vb_error *error);

#endif
