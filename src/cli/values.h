/* Parsers for the option values that several commands take. Each names its field's type. */
#ifndef VB_CLI_VALUES_H
#define VB_CLI_VALUES_H

#include "cli/options.h"

typedef struct {
    int32_t m, n;
} cli_size;

cli_parser cli_flag;        /* bool */
cli_parser cli_text;        /* const char *, not empty */
cli_parser cli_natural;     /* int64_t, from 0 */
cli_parser cli_positive;    /* int64_t, from 1 */
cli_parser cli_threads;     /* int */
cli_parser cli_matrix_size; /* cli_size, written MxN */
cli_parser cli_scan;        /* vb_scan */
cli_parser cli_pivot_rule;  /* const vb_pivot_rule * */

/* Reads a whole number from `least` to `most`. */
vb_status cli_integer(const char *text, int64_t least, int64_t most, int64_t *value,
                      vb_error *error);

const char *cli_scan_name(vb_scan scan);

#endif
