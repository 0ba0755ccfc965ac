#include "cli/method_set.h"

#include <string.h>

#include "core/error.h"

vb_status cli_plugin(const char *text, void *field, vb_error *error) {
    cli_method_set *set = field;
    if (set->plugin_count == CLI_MOST_PLUGINS) {
        return VB_FAIL(error, VB_BAD_INPUT, "at most %d plugins can be loaded", CLI_MOST_PLUGINS);
    }
    vb_method *method = NULL;
    const vb_status status = vb_plugin_new(text, &method, error);
    if (status) return status;

    const vb_method *namesake = NULL;
    if (cli_method_named(set, method->name, &namesake, NULL) == VB_OK) {
        vb_error_set(error, VB_BAD_INPUT, "%s repeats the name '%s', which %s already has", text,
                     method->name, cli_method_path(set, namesake));
        vb_plugin_destroy(method);
        return VB_BAD_INPUT;
    }
    set->plugins[set->plugin_count].path = text;
    set->plugins[set->plugin_count++].method = method;
    return VB_OK;
}

const vb_method *cli_method_at(const cli_method_set *set, int k) {
    int built_in = 0;
    while (vb_method_at(built_in)) built_in++;
    if (k < built_in) return vb_method_at(k);
    return k - built_in < set->plugin_count ? set->plugins[k - built_in].method : NULL;
}

vb_status cli_method_named(const cli_method_set *set, const char *name, const vb_method **method,
                           vb_error *error) {
    for (int k = 0; (*method = cli_method_at(set, k)); k++) {
        if (strcmp((*method)->name, name) == 0) return VB_OK;
    }
    vb_error_set(error, VB_BAD_INPUT, "unknown method '%s'; the methods are", name);
    for (int k = 0; cli_method_at(set, k); k++) {
        vb_error_append(error, "%s %s", k ? "," : "", cli_method_at(set, k)->name);
    }
    return VB_BAD_INPUT;
}

const char *cli_method_path(const cli_method_set *set, const vb_method *method) {
    for (int k = 0; k < set->plugin_count; k++) {
        if (set->plugins[k].method == method) return set->plugins[k].path;
    }
    return NULL;
}

void cli_method_set_close(cli_method_set *set) {
    while (set->plugin_count > 0) vb_plugin_destroy(set->plugins[--set->plugin_count].method);
}
