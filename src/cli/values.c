#include "cli/values.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "core/error.h"
#include "core/problem.h"

enum { MOST_THREADS = 1024 };

/* Returns the end of the digits at `text`, or NULL if there are none or too many. */
static const char *read_digits(const char *text, int64_t *value) {
    if (!isdigit((unsigned char)*text)) return NULL;
    char *end = NULL;
    errno = 0;
    *value = strtoimax(text, &end, 10);
    return errno ? NULL : end;
}

vb_status cli_integer(const char *text, int64_t least, int64_t most, int64_t *value,
                      vb_error *error) {
    const char *end = read_digits(text, value);
    if (end && !*end && *value >= least && *value <= most) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT,
                   "expected a whole number from %" PRId64 " to %" PRId64 ", not '%s'", least, most,
                   text);
}

vb_status cli_choose(const char *text, const cli_choice *choices, int *value, vb_error *error) {
    for (const cli_choice *each = choices; (*value = each->value); each++) {
        if (strcmp(text, each->name) == 0) return VB_OK;
    }
    vb_error_set(error, VB_BAD_INPUT, "expected %s", choices->name);
    for (const cli_choice *each = choices + 1; each->name; each++) {
        vb_error_append(error, "%s %s", each[1].name ? "," : " or", each->name);
    }
    vb_error_append(error, ", not '%s'", text);
    return VB_BAD_INPUT;
}

vb_status cli_flag(const char *text, void *field, vb_error *error) {
    (void)text, (void)error;
    *(bool *)field = true;
    return VB_OK;
}

vb_status cli_text(const char *text, void *field, vb_error *error) {
    if (!*text) return VB_FAIL(error, VB_BAD_INPUT, "the value is empty");
    *(const char **)field = text;
    return VB_OK;
}

vb_status cli_natural(const char *text, void *field, vb_error *error) {
    return cli_integer(text, 0, INT64_MAX, field, error);
}

vb_status cli_positive(const char *text, void *field, vb_error *error) {
    return cli_integer(text, 1, INT64_MAX, field, error);
}

vb_status cli_threads(const char *text, void *field, vb_error *error) {
    int64_t threads = 0;
    const vb_status status = cli_integer(text, 1, MOST_THREADS, &threads, error);
    *(int *)field = (int)threads;
    return status;
}

vb_status cli_matrix_size(const char *text, void *field, vb_error *error) {
    int64_t m = 0;
    int64_t n = 0;
    const char *cross = read_digits(text, &m);
    const char *end =
        cross && tolower((unsigned char)*cross) == 'x' ? read_digits(cross + 1, &n) : NULL;
    if (!end || *end) {
        return VB_FAIL(error, VB_BAD_INPUT, "malformed size '%s': expected MxN, such as 10x20",
                       text);
    }
    *(cli_size *)field = (cli_size){(int32_t)m, (int32_t)n};
    return vb_check_size(m, n, error);
}

const char *cli_scan_name(vb_scan scan) { return scan == VB_SCAN_FULL ? "full" : "incremental"; }

vb_status cli_scan(const char *text, void *field, vb_error *error) {
    for (vb_scan scan = VB_SCAN_INCREMENTAL; scan <= VB_SCAN_FULL; scan++) {
        *(vb_scan *)field = scan;
        if (strcmp(text, cli_scan_name(scan)) == 0) return VB_OK;
    }
    return VB_FAIL(error, VB_BAD_INPUT, "unknown scan '%s': expected incremental or full", text);
}

vb_status cli_pivot_rule(const char *text, void *field, vb_error *error) {
    const vb_pivot_rule *rule = vb_pivot_rule_named(text);
    *(const vb_pivot_rule **)field = rule;
    if (rule) return VB_OK;
    vb_error_set(error, VB_BAD_INPUT, "unknown pivot rule '%s': expected", text);
    for (int k = 0; vb_pivot_rule_at(k); k++) {
        vb_error_append(error, "%s %s", k ? " or" : "", vb_pivot_rule_at(k)->name);
    }
    return VB_BAD_INPUT;
}
