#include "support.h"

#include <stdlib.h>
#include <string.h>

int64_t draw(uint64_t *seed, int64_t least, int64_t most) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return least + (int64_t)(((vb_total)(*seed >> 4) * (most - least + 1)) >> 60);
}

instance_shape awkward_shape(uint64_t *seed, int32_t largest) {
    static const int64_t spans[] = {1, 2, 5, 20, 1000, 100000000, 100000000000};
    static const int64_t amounts[] = {1, 3, 8, 500, 1000000000000};
    instance_shape shape = {0};
    shape.m = (int32_t)draw(seed, 1, largest);
    shape.n = (int32_t)draw(seed, 1, largest);
    shape.kind = draw(seed, 0, 3) ? RANDOM_COSTS : (cost_kind)draw(seed, 0, COST_KINDS - 1);
    shape.most_cost = spans[draw(seed, 0, COUNT(spans) - 1)];
    shape.least_cost = draw(seed, 0, 3) ? 0 : -shape.most_cost;
    shape.most_amount = amounts[draw(seed, 0, COUNT(amounts) - 1)];
    shape.balanced = draw(seed, 0, 1);
    return shape;
}

instance instance_new(int32_t m, int32_t n) {
    const size_t cells = (size_t)m * (size_t)n;
    int64_t *numbers = calloc(cells + (size_t)m + (size_t)n, sizeof *numbers);
    if (!numbers) abort();
    return (instance){m, n, numbers, numbers + cells, numbers + cells + m};
}

instance instance_of(const vb_problem *problem) {
    const instance data = instance_new(vb_problem_rows(problem), vb_problem_columns(problem));
    memcpy(data.supply, vb_problem_supply(problem), (size_t)data.m * sizeof *data.supply);
    memcpy(data.demand, vb_problem_demand(problem), (size_t)data.n * sizeof *data.demand);
    for (int32_t at = 0; at < data.m * data.n; at++) {
        data.cost[at] = vb_problem_cost(problem, at / data.n, at % data.n);
    }
    return data;
}

void instance_destroy(instance *data) { free(data->cost); }

/* row and column are numbers drawn once for each line. */
static int64_t cost_at(uint64_t *seed, const instance_shape *shape, int32_t i, int32_t j,
                       int64_t row, int64_t column) {
    switch (shape->kind) {
    case EQUAL_COSTS:
        return shape->most_cost;
    case SUM_COSTS:
        return row / 2 + column / 2;
    case MONGE_COSTS:
        return shape->least_cost + (int64_t)(i - j) * (i - j);
    case CHEAP_COLUMN:
        return j ? draw(seed, shape->most_cost / 2, shape->most_cost) : shape->least_cost;
    default:
        return draw(seed, shape->least_cost, shape->most_cost);
    }
}

instance instance_random(uint64_t *seed, instance_shape shape) {
    const instance data = instance_new(shape.m, shape.n);
    int64_t *amounts = data.supply; /* the demands follow */
    for (int32_t line = 0; line < data.m + data.n; line++) {
        amounts[line] = draw(seed, shape.least_cost, shape.most_cost);
    }
    for (int32_t i = 0; i < data.m; i++) {
        for (int32_t j = 0; j < data.n; j++) {
            const int64_t cost = cost_at(seed, &shape, i, j, data.supply[i], data.demand[j]);
            data.cost[i * data.n + j] =
                draw(seed, 0, 99) < shape.forbidden_percent ? VB_FORBIDDEN : cost;
        }
    }
    int64_t surplus = 0;
    for (int32_t line = 0; line < data.m + data.n; line++) {
        amounts[line] = draw(seed, 0, 7) ? draw(seed, 1, shape.most_amount) : 0;
        surplus += line < data.m ? amounts[line] : -amounts[line];
    }
    if (shape.balanced && surplus > 0) data.demand[draw(seed, 0, data.n - 1)] += surplus;
    if (shape.balanced && surplus < 0) data.supply[draw(seed, 0, data.m - 1)] -= surplus;
    return data;
}

vb_problem *problem_of(const instance *data) {
    vb_problem *problem = NULL;
    vb_error error;
    if (vb_problem_new(data->m, data->n, data->cost, data->supply, data->demand, &problem,
                       &error)) {
        fail_msg("%s", error.message);
    }
    return problem;
}

int open_workspaces(void **state) {
    static workspaces all;
    *state = &all;
    setenv("VAMBENCH_ISA", "baseline", 1);
    if (vb_workspace_new(&all.at[all.count++], NULL)) return 1;
    unsetenv("VAMBENCH_ISA");
    if (strcmp(vb_instruction_set(), "baseline") == 0) return 0;
    return vb_workspace_new(&all.at[all.count++], NULL) != VB_OK;
}

int close_workspaces(void **state) {
    workspaces *all = *state;
    while (all->count > 0) vb_workspace_destroy(all->at[--all->count]);
    return 0;
}

vb_solution solved(vb_workspace *workspace, const vb_problem *problem, vb_options options) {
    vb_solution solution;
    vb_error error;
    if (vb_solve(workspace, problem, &options, &solution, &error)) {
        fail_msg("%dx%d, %s: %s", vb_problem_rows(problem), vb_problem_columns(problem),
                 options.method ? options.method->name : "default method", error.message);
    }
    return solution;
}
