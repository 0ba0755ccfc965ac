#include "cli/explain.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cli/message.h"
#include "core/error.h"

const char *cli_explained_name(const cli_explainer *self, int32_t line) {
    if (line < vb_problem_rows(self->problem)) return vb_document_source(self->document, line);
    const int32_t j = line - self->m;
    const bool real = j >= 0 && j < vb_problem_columns(self->problem);
    return real ? vb_document_destination(self->document, j) : "(dummy)";
}

int64_t cli_explained_cost(const cli_explainer *self, int32_t i, int32_t j) {
    if (i == vb_problem_rows(self->problem) || j == vb_problem_columns(self->problem)) return 0;
    const int64_t cost = vb_problem_cost(self->problem, i, j);
    return cost == VB_FORBIDDEN ? self->big_m : cost;
}

const char *cli_amount_text(const cli_explainer *self, int64_t amount, cli_buffer *buffer) {
    return vb_decimal(amount, self->scale.amount_exponent, buffer->text);
}

const char *cli_cost_text(const cli_explainer *self, int64_t cost, cli_buffer *buffer) {
    const int64_t big_m = self->big_m;
    const int64_t times = big_m ? (cost + (cost < 0 ? -big_m : big_m) / 2) / big_m : 0;
    const int64_t rest = cost - times * big_m;
    char *end = buffer->text;
    if (times < 0) *end++ = '-';
    if (imaxabs(times) > 1) end += sprintf(end, "%jd", imaxabs(times));
    if (times) end += sprintf(end, rest > 0 ? "M+" : "M");
    if (rest || !times) vb_decimal(rest, self->scale.cost_exponent, end);
    return buffer->text;
}

static void put_name(const cli_explainer *self, int32_t line) {
    cli_put_text(self->stream, cli_explained_name(self, line));
}

void cli_put_route(const cli_explainer *self, int32_t i, int32_t j) {
    put_name(self, i);
    fputs(" -> ", self->stream);
    put_name(self, self->m + j);
}

static void put_line(const cli_explainer *self, int32_t line) {
    fputs(line < self->m ? "row " : "column ", self->stream);
    put_name(self, line);
}

/* The keys of some rows and columns, with what each has left, and perhaps its penalty. */
typedef struct {
    const cli_explainer *self;
    int32_t lines[2][CLI_MOST_DRAWN];
    int32_t count[2];
    const vb_trace_penalty *penalties;
    int32_t penalty_count;
} tableau;

/* What stands at the end of a line: first its amount, and then its penalty. */
static const char *margin_text(const tableau *view, int32_t line, int32_t margin,
                               cli_buffer *buffer) {
    if (margin == 0) return cli_amount_text(view->self, view->self->left[line], buffer);
    for (int32_t k = 0; k < view->penalty_count; k++) {
        if (view->penalties[k].line != line) continue;
        return cli_cost_text(view->self, view->penalties[k].penalty, buffer);
    }
    return "-";
}

static const char *tableau_cell(const void *context, int32_t row, int32_t column,
                                cli_buffer *buffer) {
    const tableau *view = context;
    const int32_t below = row - 1 - view->count[0];
    const int32_t beside = column - 1 - view->count[1];
    const int32_t i = row > 0 && below < 0 ? view->lines[0][row - 1] : -1;
    const int32_t line = column > 0 && beside < 0 ? view->lines[1][column - 1] : -1;
    if (i >= 0 && line >= 0) {
        return cli_cost_text(view->self, view->self->keys[i][line - view->self->m], buffer);
    }
    if (i >= 0)
        return column ? margin_text(view, i, beside, buffer) : cli_explained_name(view->self, i);
    if (line >= 0) {
        return row ? margin_text(view, line, below, buffer) : cli_explained_name(view->self, line);
    }
    if (row == 0 && column > 0) return beside ? "Penalty" : "Supply";
    if (column == 0 && row > 0) return below ? "Penalty" : "Demand";
    return "";
}

/* Without penalties, every line; with them, the open ones. */
static void draw(const cli_explainer *self, const vb_trace_penalty *penalties, int32_t count) {
    tableau view = {.self = self, .penalties = penalties, .penalty_count = count};
    for (int32_t line = 0; line < self->m + self->n; line++) {
        const bool column = line >= self->m;
        if (!penalties || self->left[line] > 0) view.lines[column][view.count[column]++] = line;
    }
    const int32_t around = penalties ? 3 : 2;
    cli_print_grid(self->stream, &(cli_grid){view.count[0] + around, view.count[1] + around, 1,
                                             tableau_cell, &view});
}

static void draw_keys(cli_explainer *self, const vb_matrix *keys) {
    for (int32_t i = 0; i < self->m; i++) {
        for (int32_t j = 0; j < self->n; j++) self->keys[i][j] = vb_matrix_get(keys, i, j);
    }
    draw(self, NULL, 0);
}

static void on_table(void *context, const vb_trace_table *table) {
    cli_explainer *self = context;
    self->m = table->cost->m;
    self->n = table->cost->n;
    self->big_m = table->big_m;
    self->drawn = self->m <= CLI_MOST_DRAWN && self->n <= CLI_MOST_DRAWN;
    for (int32_t i = 0; i < self->m; i++) self->left[i] = table->supply[i];
    for (int32_t j = 0; j < self->n; j++) self->left[self->m + j] = table->demand[j];

    fputs("The problem\n", self->stream);
    if (self->drawn) draw_keys(self, table->cost);
    if (!self->drawn)
        fprintf(self->stream, "  At %dx%d it is too large to draw.\n", self->m, self->n);
    if (table->dummy_row || table->dummy_column) {
        fprintf(self->stream, "  A dummy %s at no cost makes the totals equal.\n",
                table->dummy_row ? "source" : "destination");
    }
    if (self->big_m)
        fputs("  M, a cost beyond all others, marks a forbidden route.\n", self->stream);
    fputs("\nThe start, by ", self->stream);
    cli_put_text(self->stream, self->method->name);
    fputc('\n', self->stream);
}

static void on_keys(void *context, const vb_matrix *keys) {
    cli_explainer *self = context;
    fprintf(self->stream, "  It ranks cells by %s, not by their costs.\n",
            self->drawn ? "these keys" : "keys of its own");
    if (self->drawn) draw_keys(self, keys);
}

static void on_penalties(void *context, const vb_trace_penalty *lines, int32_t count) {
    cli_explainer *self = context;
    fprintf(self->stream, "\nStep %" PRId64 "\n", ++self->step);
    self->step_begun = true;
    if (self->drawn) {
        draw(self, lines, count);
        return;
    }
    cli_buffer buffer;
    for (int32_t k = 0; k < count; k++) {
        fputs(k ? ", " : "  Penalties: ", self->stream);
        put_name(self, lines[k].line);
        fprintf(self->stream, " %s", cli_cost_text(self, lines[k].penalty, &buffer));
    }
    fputc('\n', self->stream);
}

/* Prints "AMOUNT x COST = PRODUCT". */
static void put_product(const cli_explainer *self, int32_t i, int32_t j, int64_t amount) {
    const int64_t cost = cli_explained_cost(self, i, j);
    cli_buffer buffer;
    fprintf(self->stream, "%s x ", cli_amount_text(self, amount, &buffer));
    fputs(cli_cost_text(self, cost, &buffer), self->stream);
    if (self->big_m && cost == self->big_m) return;
    fprintf(self->stream, " = %s",
            vb_decimal((vb_total)amount * cost,
                       self->scale.cost_exponent + self->scale.amount_exponent, buffer.text));
}

static vb_total cost_of(const cli_explainer *self, const vb_trace_candidate *line) {
    return (vb_total)line->amount * cli_explained_cost(self, line->source.i, line->source.j);
}

static void on_candidates(void *context, const vb_trace_candidate *lines, int32_t count,
                          int32_t chosen) {
    const cli_explainer *self = context;
    cli_buffer buffer;
    for (int32_t k = 0; k < count; k++) {
        const vb_trace_penalty line = lines[k].source;
        if (count == 1) fputs("  Largest penalty: ", self->stream);
        if (count > 1) fprintf(self->stream, "  Candidate %d: penalty ", k + 1);
        fprintf(self->stream, "%s, in ", cli_cost_text(self, line.penalty, &buffer));
        put_line(self, line.line);
        fputs("; best cell ", self->stream);
        cli_put_route(self, line.i, line.j);
        if (count > 1) {
            fputs(", ", self->stream);
            put_product(self, line.i, line.j, lines[k].amount);
        }
        fputs(".\n", self->stream);
    }
    if (count == 1) return;
    bool tied = false;
    for (int32_t k = 0; k < count; k++) {
        tied |= k != chosen && cost_of(self, &lines[k]) == cost_of(self, &lines[chosen]);
    }
    fprintf(self->stream, "  Candidate %d costs least%s.\n", chosen + 1,
            tied ? ", and wins the tie" : "");
}

static void on_allocation(void *context, vb_shipment shipment) {
    cli_explainer *self = context;
    if (!self->step_begun) fprintf(self->stream, "\nStep %" PRId64 "\n", ++self->step);
    self->step_begun = false;
    fputs("  Allocate ", self->stream);
    cli_put_route(self, shipment.from, shipment.to);
    fputs(": ", self->stream);
    put_product(self, shipment.from, shipment.to, shipment.amount);

    const int32_t ends[] = {shipment.from, self->m + shipment.to};
    const char *joint = ". This closes ";
    for (int k = 0; k < 2; k++) {
        /* A plugin's plan is yet to be judged, and may ship any amount. */
        if (shipment.amount <= 0 || shipment.amount > self->left[ends[k]]) continue;
        if ((self->left[ends[k]] -= shipment.amount) > 0) continue;
        fputs(joint, self->stream);
        put_line(self, ends[k]);
        joint = " and ";
    }
    fputs(".\n", self->stream);
}

vb_status cli_explainer_open(cli_explainer *explainer, FILE *stream, const vb_document *document,
                             const vb_method *method, vb_error *error) {
    const vb_problem *problem = vb_document_problem(document);
    const size_t lines = (size_t)vb_problem_rows(problem) + (size_t)vb_problem_columns(problem) + 1;
    *explainer =
        (cli_explainer){.trace = {explainer, on_table, on_keys, on_penalties, on_candidates,
                                  on_allocation, cli_explain_phase, cli_explain_iteration},
                        .stream = stream,
                        .document = document,
                        .problem = problem,
                        .method = method,
                        .scale = vb_problem_scale(problem),
                        .left = calloc(lines, sizeof(int64_t))};
    return explainer->left ? VB_OK : VB_FAIL(error, VB_NO_MEMORY, "not enough memory to explain");
}

void cli_explainer_close(cli_explainer *explainer) { free(explainer->left); }
