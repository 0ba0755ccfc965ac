/* The options that choose a family of instances, and its parameters. */
#ifndef VB_CLI_FAMILY_OPTIONS_H
#define VB_CLI_FAMILY_OPTIONS_H

#include "cli/values.h"

/* Rows of an option table, for settings that hold a `type` at `offset`. It has these fields of a
 * vb_recipe. */
// clang-format off
#define CLI_FAMILY_OPTIONS(type, offset)                                                           \
    {"family", 0, "F", cli_text, (offset) + offsetof(type, family),                                \
     "uniform, euclidean, squared, assignment or\nunbalanced"},                                    \
    {"cost-max", 0, "N", cli_positive, (offset) + offsetof(type, cost_max),                        \
     "uniform, assignment: costs are 1 to N"},                                                     \
    {"supply-ratio", 0, "K", cli_positive, (offset) + offsetof(type, supply_ratio),                \
     "unbalanced: supply is about K times demand"},                                                \
    {"cost-range", 0, "R", cli_positive, (offset) + offsetof(type, cost_range),                    \
     "unbalanced: costs are 500 +- R/2"}
// clang-format on

#endif
