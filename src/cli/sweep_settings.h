/* The options of `sweep`. */
#ifndef VB_CLI_SWEEP_SETTINGS_H
#define VB_CLI_SWEEP_SETTINGS_H

#include "cli/method_set.h"
#include "sweep/suite.h"
#include "vambench.h"

typedef struct {
    int32_t index, count;
} cli_shard;

typedef struct {
    const char *output;
    cli_arguments arguments; /* the operands are problem files */
    vb_read_options reading;

    const char *suite_name;
    const sweep_suite *suite; /* NULL with problem files */
    sweep_changes changes;
    int64_t seed;

    const char *method_names;
    cli_method_set known;
    vb_options common;   /* pivot, scan and threads */
    vb_options *options; /* `common` with each chosen method */
    size_t method_count;

    cli_shard shard;
    int64_t checkpoint_ns;
    bool resume, force, quiet;
} cli_sweep_settings;

extern const cli_syntax cli_sweep_syntax;

/* Reads and checks a command line, and prints nothing. Close the settings, also after a failure. */
vb_status cli_sweep_settings_read(cli_sweep_settings *settings, int argc, char **argv,
                                  vb_error *error);
void cli_sweep_settings_close(cli_sweep_settings *settings);

#endif
