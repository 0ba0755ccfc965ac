/* What the round-trip test and the fuzz target share. */
#ifndef VB_TESTS_SAME_PROBLEM_H
#define VB_TESTS_SAME_PROBLEM_H

#include <stdlib.h>
#include <string.h>

#include "vambench.h"

/* By value, since 10 at one scale is 1 at another. */
static inline bool same_number(int64_t a, int a_exponent, int64_t b, int b_exponent) {
    if (a == VB_FORBIDDEN || b == VB_FORBIDDEN) return a == b;
    char a_text[VB_DECIMAL_SIZE];
    char b_text[VB_DECIMAL_SIZE];
    return strcmp(vb_decimal(a, a_exponent, a_text), vb_decimal(b, b_exponent, b_text)) == 0;
}

static inline bool same_problem(const vb_problem *a, const vb_problem *b) {
    const int32_t m = vb_problem_rows(a);
    const int32_t n = vb_problem_columns(a);
    const vb_scale x = vb_problem_scale(a);
    const vb_scale y = vb_problem_scale(b);
    bool same = m == vb_problem_rows(b) && n == vb_problem_columns(b);
    for (int32_t j = 0; same && j < n; j++) {
        same = same_number(vb_problem_demand(a)[j], x.amount_exponent, vb_problem_demand(b)[j],
                           y.amount_exponent);
    }
    for (int32_t i = 0; same && i < m; i++) {
        same = same_number(vb_problem_supply(a)[i], x.amount_exponent, vb_problem_supply(b)[i],
                           y.amount_exponent);
        for (int32_t j = 0; same && j < n; j++) {
            same = same_number(vb_problem_cost(a, i, j), x.cost_exponent, vb_problem_cost(b, i, j),
                               y.cost_exponent);
        }
    }
    return same;
}

/* Whether the problem, written in `format`, is recognised and read as itself. */
static inline bool reads_back(const vb_problem *problem, vb_format format, vb_error *error) {
    char *text = NULL;
    size_t size = 0;
    vb_document *document = NULL;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) return false;
    vb_status status = vb_write_problem(stream, problem, format, error);
    fclose(stream);
    if (!status) status = vb_read_buffer(text, size, "written", NULL, &document, error);
    const bool same = !status && same_problem(problem, vb_document_problem(document));
    vb_document_destroy(document);
    free(text);
    return same;
}

#endif
