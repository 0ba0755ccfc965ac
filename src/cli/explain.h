/* --explain: prints what the engine's trace reports, as a textbook would. It decides nothing. */
#ifndef VB_CLI_EXPLAIN_H
#define VB_CLI_EXPLAIN_H

#include "cli/grid.h"
#include "core/trace.h"
#include "vambench.h"

/* A table with more rows or columns than this gets its steps without the tableaux. */
enum { CLI_MOST_DRAWN = CLI_MOST_COLUMNS - 3 };

/* Lines are those of the balanced table: column j is line m + j. */
typedef struct {
    vb_trace trace; /* for vb_options */
    FILE *stream;
    const vb_document *document;
    const vb_problem *problem;
    const vb_method *method;
    vb_scale scale;

    int32_t m, n;
    int64_t big_m;
    bool drawn;
    int64_t keys[CLI_MOST_DRAWN][CLI_MOST_DRAWN]; /* if drawn */
    int64_t *left;                                /* for each line */

    int64_t step;
    bool step_begun; /* its heading is printed */
    vb_phase phase;
    int64_t pivots;
} cli_explainer;

/* The caller closes the explainer, also after a failure, and does not move it. */
vb_status cli_explainer_open(cli_explainer *explainer, FILE *stream, const vb_document *document,
                             const vb_method *method, vb_error *error);
void cli_explainer_close(cli_explainer *explainer);

/* ---- Shared by explain.c, which tells the start, and explain_simplex.c ---- */

const char *cli_explained_name(const cli_explainer *self, int32_t line);

/* 0 on the dummy, and big_m on a forbidden route. */
int64_t cli_explained_cost(const cli_explainer *self, int32_t i, int32_t j);

const char *cli_amount_text(const cli_explainer *self, int64_t amount, cli_buffer *buffer);

/* A cost, key or penalty, with its multiples of M shown as such: "2M-7". */
const char *cli_cost_text(const cli_explainer *self, int64_t cost, cli_buffer *buffer);

/* Prints "S1 -> D2". */
void cli_put_route(const cli_explainer *self, int32_t i, int32_t j);

void cli_explain_phase(void *context, vb_phase phase, const vb_shipment *added, int32_t count);
void cli_explain_iteration(void *context, const vb_trace_iteration *iteration);

#endif
