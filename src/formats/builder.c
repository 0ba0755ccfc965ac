#include "formats/builder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"

static const char *const amount_names[] = {"supply", "demand"};

static vb_excerpt label(const vb_builder *builder, vb_side side, int32_t k) {
    return vb_excerpt_of(vb_span_of(vb_name(&builder->reader->document->names[side], k)));
}

static bool in_range(vb_number number) {
    return number.digits == 0 || abs(vb_number_order(number)) <= VB_MOST_ORDER;
}

/* Ends a message that has named the cell, and has yet to say what is wrong with it. */
static vb_status refuse_value(const vb_builder *builder, const vb_cell *cell, vb_kind kind,
                              const char *expected) {
    vb_error *error = builder->reader->error;
    if (kind == VB_EMPTY) {
        vb_error_append(error, " is empty; expected %s", expected);
    } else if (vb_kind_of(cell->text) == VB_NUMBER && kind == VB_TEXT) {
        vb_error_append(error, " is '%s'; expected a number", vb_excerpt_of(cell->text).text);
        vb_explain_mark(builder->reader, &builder->notation);
    } else {
        vb_error_append(error, " is '%s'; expected %s", vb_excerpt_of(cell->text).text, expected);
    }
    return VB_BAD_INPUT;
}

static const char within_range[] = "0 or a magnitude from 1e-350 to 1e350";

vb_status vb_put_cost(vb_builder *builder, int32_t i, int32_t j, const vb_cell *cell) {
    vb_number cost = {0};
    const vb_kind kind = vb_interpret(&builder->notation, cell, &cost);
    const bool huge = kind == VB_NUMBER && !cost.negative && vb_number_order(cost) > VB_BAN_POWER;
    if (kind == VB_BAN || huge) {
        if (!builder->storing) return VB_OK;
        builder->bans++;
        builder->huge_costs += huge;
        if (!builder->sparse) vb_matrix_set(&builder->cost, i, j, vb_matrix_mask(&builder->cost));
        return VB_OK;
    }
    if (kind == VB_NUMBER && in_range(cost)) {
        vb_put_number(builder, i, j, cost);
        return VB_OK;
    }
    vb_complain(builder->reader, cell->line, cell->column, "the cost from %s to %s",
                label(builder, VB_SOURCES, i).text, label(builder, VB_DESTINATIONS, j).text);
    return refuse_value(builder, cell, kind,
                        kind == VB_NUMBER ? within_range
                                          : "a number, or inf, M, x or - for a forbidden route");
}

vb_status vb_put_amount(vb_builder *builder, vb_side side, int32_t k, const vb_cell *cell) {
    const int32_t place = side == VB_SOURCES ? k : builder->m + k;
    vb_number amount = {0};
    const vb_kind kind = vb_interpret(&builder->notation, cell, &amount);
    const char *expected = NULL;
    if (kind != VB_NUMBER) {
        expected = "a number";
    } else if (amount.negative && amount.digits) {
        expected = "a number that is not negative";
    } else if (!in_range(amount)) {
        expected = within_range;
    } else if (builder->storing && builder->stated[place] &&
               vb_number_compare(amount, builder->amounts[place]) != 0) {
        expected = "the same as on its earlier lines";
    }
    if (expected) {
        vb_complain(builder->reader, cell->line, cell->column, "the %s of %s", amount_names[side],
                    label(builder, side, k).text);
        return refuse_value(builder, cell, kind, expected);
    }
    builder->amounts[place] = amount;
    builder->stated[place] = builder->storing;
    return VB_OK;
}

static vb_status survey(vb_builder *builder, vb_walk *walk, void *context) {
    vb_status status = walk(builder, context);
    if (status || !builder->notation.doubt.line) return status;
    if (!builder->notation.mark) status = vb_settle_mark(builder->reader, &builder->notation);
    memset(&builder->range, 0, sizeof builder->range);
    return status ? status : walk(builder, context);
}

/* Zeroes the padding, and forbids every route of a sparse problem. */
static void clear_costs(const vb_matrix cost, bool sparse) {
    for (int32_t i = 0; i < cost.m; i++) {
        for (int32_t j = 0; sparse && j < cost.n; j++) {
            vb_matrix_set(&cost, i, j, vb_matrix_mask(&cost));
        }
        for (int32_t j = cost.n; j < cost.stride; j++) vb_matrix_set(&cost, i, j, 0);
    }
}

static int64_t count_forbidden(const vb_matrix cost) {
    int64_t count = 0;
    for (int32_t i = 0; i < cost.m; i++) {
        for (int32_t j = 0; j < cost.n; j++) {
            count += vb_matrix_get(&cost, i, j) == vb_matrix_mask(&cost);
        }
    }
    return count;
}

static vb_status store(vb_builder *builder, vb_walk *walk, void *context) {
    vb_problem **problem = &builder->reader->document->problem;
    const int32_t m = builder->m;
    int64_t largest = 0;
    builder->exponent = vb_cost_exponent(&builder->range, vb_cost_limit(m, builder->n), &largest);
    if (vb_problem_reshape(problem, m, builder->n, largest, NULL)) {
        return VB_OUT_OF_MEMORY(builder->reader);
    }
    builder->cost = (*problem)->cost;
    builder->storing = true;
    clear_costs(builder->cost, builder->sparse);
    const vb_status status = walk(builder, context);
    if (status) return status;

    for (int32_t place = 0; place < m + builder->n; place++) {
        if (builder->stated[place]) continue;
        const vb_side side = place < m ? VB_SOURCES : VB_DESTINATIONS;
        return VB_REFUSE(builder->reader, "no line gives the %s of %s", amount_names[side],
                         label(builder, side, place < m ? place : place - m).text);
    }
    if (builder->sparse) builder->bans = count_forbidden(builder->cost);
    (*problem)->has_forbidden = builder->bans > 0;
    (*problem)->scale.cost_exponent = builder->exponent;
    return VB_OK;
}

static const char *plural(int64_t count) { return count == 1 ? "" : "s"; }

static void describe(const vb_builder *builder, const vb_problem *problem) {
    const vb_reader *reader = builder->reader;
    if (reader->encoding) vb_describe(reader, ", %s", reader->encoding);
    if (builder->notation.mark == ',') vb_describe(reader, ", decimal commas");
    vb_describe(reader, "; %d source%s x %d destination%s", builder->m, plural(builder->m),
                builder->n, plural(builder->n));

    char text[VB_DECIMAL_SIZE];
    const int exponent = problem->scale.amount_exponent;
    const int64_t supply = vb_total_amount(problem->supply, builder->m);
    const int64_t demand = vb_total_amount(problem->demand, builder->n);
    vb_describe(reader, "; supply %s", vb_decimal(supply, exponent, text));
    vb_describe(reader, ", demand %s", vb_decimal(demand, exponent, text));
    if (supply != demand) {
        vb_describe(reader, "; a dummy %s %s",
                    supply > demand ? "destination takes" : "source gives",
                    vb_decimal(imaxabs(supply - demand), exponent, text));
    }
    if (!builder->bans) return;
    vb_describe(reader, "; %" PRId64 " forbidden route%s", builder->bans, plural(builder->bans));
    if (builder->huge_costs) {
        vb_describe(reader, " (%" PRId64 " by a cost of 1e20 or more)", builder->huge_costs);
    }
}

static void warn(const vb_builder *builder, const vb_problem *problem, double amount_change) {
    for (vb_side side = VB_SOURCES; side <= VB_DESTINATIONS; side++) {
        const int32_t repeated = builder->reader->document->names[side].repeated;
        if (!repeated) continue;
        vb_warn(builder->reader, "more than one %s is named '%s'; they are kept apart",
                side == VB_SOURCES ? "source" : "destination", label(builder, side, repeated).text);
    }
    if (!builder->rounded && amount_change == 0) return;

    char costs[48] = "";
    char amounts[48] = "";
    if (builder->rounded)
        snprintf(costs, sizeof costs, "costs to units of 1e%d", builder->exponent);
    if (amount_change > 0) {
        snprintf(amounts, sizeof amounts, "%samounts to units of 1e%d", *costs ? " and " : "",
                 problem->scale.amount_exponent);
    }
    vb_warn(
        builder->reader,
        "too many digits to hold exactly: rounded %s%s; the optimal cost is off by at most %s%s",
        costs, amounts, vb_error_bound(problem, builder->rounded, amount_change).text,
        *amounts && problem->has_forbidden
            ? "; where forbidden routes leave no slack, rounding can decide whether a plan exists"
            : "");
}

vb_status vb_build(vb_reader *reader, bool sparse, vb_walk *walk, void *context) {
    vb_builder builder = {.reader = reader,
                          .notation.mark = reader->options.decimal,
                          .sparse = sparse,
                          .m = reader->document->names[VB_SOURCES].count,
                          .n = reader->document->names[VB_DESTINATIONS].count};
    const size_t lines = (size_t)builder.m + (size_t)builder.n;
    builder.amounts = calloc(lines, sizeof *builder.amounts);
    builder.stated = calloc(lines, sizeof *builder.stated);

    vb_status status = builder.amounts && builder.stated ? VB_OK : VB_OUT_OF_MEMORY(reader);
    if (!status) status = survey(&builder, walk, context);
    if (!status) status = store(&builder, walk, context);
    if (!status) {
        vb_problem *problem = reader->document->problem;
        warn(&builder, problem, vb_scale_amounts(builder.amounts, problem));
        describe(&builder, problem);
    }
    free(builder.amounts);
    free(builder.stated);
    return status;
}
