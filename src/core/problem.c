#include "core/problem.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/arena.h"
#include "core/error.h"

int64_t vb_cost_limit(int32_t m, int32_t n) {
    return (VB_WIDE_COST_BOUND - 1) / vb_big_m(m, n, 0) - 1;
}

vb_status vb_check_size(int64_t m, int64_t n, vb_error *error) {
    if (m < 1 || n < 1) {
        return VB_FAIL(error, VB_BAD_INPUT,
                       "size %" PRId64 "x%" PRId64 " needs at least one row and one column", m, n);
    }
    if (m > VB_MAX_LINES || n > VB_MAX_LINES || m * n > VB_MAX_CELLS) {
        return VB_FAIL(error, VB_BAD_INPUT,
                       "size %" PRId64 "x%" PRId64 " is beyond the limit of %d rows or columns "
                       "and %" PRId64 " cells",
                       m, n, VB_MAX_LINES, VB_MAX_CELLS);
    }
    return VB_OK;
}

vb_status vb_problem_reshape(vb_problem **problem, int32_t m, int32_t n, int64_t largest_cost,
                             vb_error *error) {
    vb_problem shaped = {.cost = vb_matrix_for(m, n, largest_cost), .largest_cost = largest_cost};
    const size_t cost_bytes = vb_matrix_bytes(&shaped.cost);
    shaped.capacity = cost_bytes + ((size_t)m + (size_t)n) * sizeof(int64_t);

    vb_problem *target = *problem ? *problem : calloc(1, sizeof *target);
    if (target && target->cost.cells && target->capacity >= shaped.capacity) {
        shaped.cost.cells = target->cost.cells;
        shaped.capacity = target->capacity;
    } else if (target && (shaped.cost.cells = vb_allocate_block(&shaped.capacity))) {
        free(target->cost.cells);
    } else {
        if (target != *problem) free(target);
        return VB_FAIL(error, VB_NO_MEMORY, "not enough memory for a %dx%d problem (%zu MiB)", m, n,
                       shaped.capacity >> 20);
    }
    shaped.supply = (int64_t *)((char *)shaped.cost.cells + cost_bytes);
    shaped.demand = shaped.supply + m;
    *target = shaped;
    *problem = target;
    return VB_OK;
}

static vb_status check_amounts(const int64_t *amounts, int32_t count, const char *kind,
                               vb_error *error) {
    int64_t total = 0;
    for (int32_t k = 0; k < count; k++) {
        if (amounts[k] < 0) {
            return VB_FAIL(error, VB_BAD_INPUT, "%s[%d] is negative: %" PRId64, kind, k,
                           amounts[k]);
        }
        if (amounts[k] > VB_MAX_AMOUNT - total) {
            return VB_FAIL(error, VB_BAD_INPUT, "total %s is beyond the limit of %" PRId64, kind,
                           VB_MAX_AMOUNT);
        }
        total += amounts[k];
    }
    return VB_OK;
}

static vb_status find_largest_cost(int32_t m, int32_t n, const int64_t *cost, int64_t *largest,
                                   vb_error *error) {
    const int64_t limit = vb_cost_limit(m, n);
    int64_t magnitude = 0;
    for (int64_t cell = 0; cell < (int64_t)m * n; cell++) {
        if (cost[cell] == VB_FORBIDDEN) continue;
        if (cost[cell] > limit || cost[cell] < -limit) {
            return VB_FAIL(error, VB_BAD_INPUT,
                           "cost[%" PRId64 "][%" PRId64 "] is %" PRId64
                           ", beyond the limit of +-%" PRId64 " for a %dx%d problem",
                           cell / n, cell % n, cost[cell], limit, m, n);
        }
        if (imaxabs(cost[cell]) > magnitude) magnitude = imaxabs(cost[cell]);
    }
    *largest = magnitude;
    return VB_OK;
}

static void copy_costs(vb_problem *problem, const int64_t *cost) {
    const vb_matrix matrix = problem->cost;
    for (int32_t i = 0; i < matrix.m; i++, cost += matrix.n) {
        vb_matrix_set_row(&matrix, i, cost);
        for (int32_t j = 0; j < matrix.n; j++) {
            if (cost[j] != VB_FORBIDDEN) continue;
            vb_matrix_set(&matrix, i, j, vb_matrix_mask(&matrix));
            problem->has_forbidden = true;
        }
    }
}

vb_status vb_problem_new(int32_t m, int32_t n, const int64_t *cost, const int64_t *supply,
                         const int64_t *demand, vb_problem **problem, vb_error *error) {
    *problem = NULL;
    int64_t largest = 0;
    vb_status status = vb_check_size(m, n, error);
    if (!status) status = check_amounts(supply, m, "supply", error);
    if (!status) status = check_amounts(demand, n, "demand", error);
    if (!status) status = find_largest_cost(m, n, cost, &largest, error);
    if (!status) status = vb_problem_reshape(problem, m, n, largest, error);
    if (status) return status;

    copy_costs(*problem, cost);
    memcpy((*problem)->supply, supply, (size_t)m * sizeof *supply);
    memcpy((*problem)->demand, demand, (size_t)n * sizeof *demand);
    return VB_OK;
}

void vb_problem_destroy(vb_problem *problem) {
    if (problem) free(problem->cost.cells);
    free(problem);
}

int32_t vb_problem_rows(const vb_problem *problem) { return problem->cost.m; }
int32_t vb_problem_columns(const vb_problem *problem) { return problem->cost.n; }
const int64_t *vb_problem_supply(const vb_problem *problem) { return problem->supply; }
const int64_t *vb_problem_demand(const vb_problem *problem) { return problem->demand; }
vb_scale vb_problem_scale(const vb_problem *problem) { return problem->scale; }

int64_t vb_problem_cost(const vb_problem *problem, int32_t i, int32_t j) {
    return vb_problem_cell(problem, i, j);
}

static bool is_exponent(int exponent) {
    return exponent >= -VB_MAX_EXPONENT && exponent <= VB_MAX_EXPONENT;
}

vb_status vb_problem_set_scale(vb_problem *problem, vb_scale scale, vb_error *error) {
    if (!is_exponent(scale.cost_exponent) || !is_exponent(scale.amount_exponent)) {
        return VB_FAIL(error, VB_BAD_INPUT, "the exponents %d and %d must lie within +-%d",
                       scale.cost_exponent, scale.amount_exponent, VB_MAX_EXPONENT);
    }
    problem->scale = scale;
    return VB_OK;
}
