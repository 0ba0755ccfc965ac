#include "measure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

double median(double *samples, int count) {
    qsort(samples, (size_t)count, sizeof *samples, compare);
    return (samples[(count - 1) / 2] + samples[count / 2]) / 2;
}

void require(bool condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "solver.bench: %s\n", what);
    exit(EXIT_FAILURE);
}

void *allocated(size_t count, size_t size) {
    void *memory = calloc(count, size);
    require(memory, "out of memory");
    return memory;
}

vb_workspace *new_workspace(void) {
    vb_workspace *workspace = NULL;
    require(!vb_workspace_new(&workspace, NULL), "out of memory");
    return workspace;
}

vb_problem *square_instance(const char *family, int32_t size, int64_t index) {
    const bool has_limit = strcmp(family, "uniform") == 0 || strcmp(family, "assignment") == 0;
    const vb_recipe recipe = {family, 1, size, size, .cost_max = has_limit ? 1000 : 0};
    vb_problem *problem = NULL;
    vb_error error;
    require(!vb_generate(&recipe, index, &problem, &error), error.message);
    return problem;
}

vb_solution solve(vb_workspace *workspace, const vb_problem *problem, vb_options options) {
    vb_solution solution;
    vb_error error;
    require(!vb_solve(workspace, problem, &options, &solution, &error), error.message);
    return solution;
}

const char *verdict(bool met) { return met ? "met" : "MISSED"; }
