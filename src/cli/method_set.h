/* The methods that a command knows: the built-in ones, then those of its --plugin options. */
#ifndef VB_CLI_METHOD_SET_H
#define VB_CLI_METHOD_SET_H

#include "cli/options.h"

enum { CLI_MOST_PLUGINS = 64 };

/* All zeros is the set of built-in methods. */
typedef struct {
    struct {
        const char *path;
        vb_method *method;
    } plugins[CLI_MOST_PLUGINS];
    int plugin_count;
} cli_method_set;

/* Loads a plugin into a cli_method_set. A repeated name is refused. */
cli_parser cli_plugin;

/* The k-th method, or NULL past the last. */
const vb_method *cli_method_at(const cli_method_set *set, int k);

/* A failure lists the names that exist. */
vb_status cli_method_named(const cli_method_set *set, const char *name, const vb_method **method,
                           vb_error *error);

/* The file that a method came from, or NULL if it is built in. */
const char *cli_method_path(const cli_method_set *set, const vb_method *method);

void cli_method_set_close(cli_method_set *set);

#endif
