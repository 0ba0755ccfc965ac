/* Messages to the user, on standard error. */
#ifndef VB_CLI_MESSAGE_H
#define VB_CLI_MESSAGE_H

#include <stdio.h>

#include "vambench.h"

/* Writes UTF-8 `text` with control characters as \xNN, so that a terminal shows and never obeys
 * them. */
void cli_put_text(FILE *stream, const char *text);

/* Prints "vambench: MESSAGE" as one line, through cli_put_text. */
__attribute__((format(printf, 1, 2))) void cli_note(const char *format, ...);

int cli_exit_status(vb_status status);

/* Prints a failure, and returns its exit status. */
int cli_fail(const vb_error *error);

#endif
