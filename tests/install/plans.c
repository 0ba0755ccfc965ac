/* Prints a checksum of each instance, and of every start and optimum on it. Builds for any
 * compiler or processor must print the same text. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "vambench.h"

static const uint64_t FNV_OFFSET = 14695981039346656037U, FNV_PRIME = 1099511628211U;

static uint64_t mix(uint64_t sum, int64_t value) { return (sum ^ (uint64_t)value) * FNV_PRIME; }

static void require(vb_status status, const vb_error *error) {
    if (!status) return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

static uint64_t problem_sum(const vb_problem *problem) {
    const int32_t m = vb_problem_rows(problem), n = vb_problem_columns(problem);
    uint64_t sum = FNV_OFFSET;
    for (int32_t i = 0; i < m; i++) sum = mix(sum, vb_problem_supply(problem)[i]);
    for (int32_t j = 0; j < n; j++) sum = mix(sum, vb_problem_demand(problem)[j]);
    for (int32_t at = 0; at < m * n; at++) sum = mix(sum, vb_problem_cost(problem, at / n, at % n));
    return sum;
}

static void print_plan(vb_workspace *workspace, const vb_problem *problem, vb_options options) {
    vb_solution solution;
    vb_error error;
    require(vb_solve(workspace, problem, &options, &solution, &error), &error);
    uint64_t sum = FNV_OFFSET;
    for (int32_t k = 0; k < solution.plan_size; k++) {
        const vb_shipment cell = solution.plan[k];
        sum = mix(mix(mix(sum, cell.from), cell.to), cell.amount);
    }
    printf("  %s %s pivots=%" PRId64 " plan=%016" PRIx64 "\n", options.method->name,
           options.initial_only ? "start" : options.pivot->name, solution.pivots, sum);
}

static void print_instance(vb_workspace *workspace, const vb_recipe *recipe, int64_t index) {
    vb_problem *problem = NULL;
    vb_error error;
    require(vb_generate(recipe, index, &problem, &error), &error);
    printf("%s %" PRId32 "x%" PRId32 " index=%" PRId64 " instance=%016" PRIx64 "\n", recipe->family,
           recipe->m, recipe->n, index, problem_sum(problem));
    for (int k = 0; vb_method_at(k); k++) {
        const vb_method *method = vb_method_at(k);
        print_plan(workspace, problem, (vb_options){.method = method, .initial_only = true});
        for (int rule = 0; vb_pivot_rule_at(rule); rule++) {
            print_plan(workspace, problem,
                       (vb_options){.method = method, .pivot = vb_pivot_rule_at(rule)});
        }
    }
    vb_problem_destroy(problem);
}

int main(void) {
    static const struct { int32_t lines, instances; } sizes[] = {{5, 10}, {37, 3}, {150, 1}};
    vb_workspace *workspace = NULL;
    vb_error error;
    require(vb_workspace_new(&workspace, &error), &error);
    for (int family = 0; vb_family_name(family); family++) {
        for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
            const vb_recipe recipe = {.family = vb_family_name(family),
                                      .seed = 1,
                                      .m = sizes[k].lines,
                                      .n = sizes[k].lines};
            for (int64_t index = 0; index < sizes[k].instances; index++) {
                print_instance(workspace, &recipe, index);
            }
        }
    }
    vb_workspace_destroy(workspace);
    return EXIT_SUCCESS;
}
