#include "generate/families.h"

#include <math.h>
#include <stdlib.h>

#include "core/problem.h"

enum { GRID = 1000, MEAN_COST = 500, BATCH = 256 };

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

/* Rounds the running totals down, so that the rounding errors never add up. */
static void scale_up(int64_t *amounts, int32_t count, int64_t total, int64_t wanted) {
    int64_t running = 0;
    int64_t scaled = 0;
    for (int32_t k = 0; k < count; k++) {
        running += amounts[k];
        amounts[k] = (int64_t)((vb_total)running * wanted / total) - scaled;
        scaled += amounts[k];
    }
}

static void balanced_amounts(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    vb_draw(stream, 1, 500, recipe->m, problem->supply);
    vb_draw(stream, 1, 500, recipe->n, problem->demand);
    const int64_t supply = vb_total_amount(problem->supply, recipe->m);
    const int64_t demand = vb_total_amount(problem->demand, recipe->n);
    if (supply < demand) scale_up(problem->supply, recipe->m, supply, demand);
    if (demand < supply) scale_up(problem->demand, recipe->n, demand, supply);
}

static void unit_amounts(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    (void)stream;
    for (int32_t i = 0; i < recipe->m; i++) problem->supply[i] = 1;
    for (int32_t j = 0; j < recipe->n; j++) problem->demand[j] = 1;
}

static void surplus_amounts(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    const int64_t share = recipe->supply_ratio * recipe->n;
    const int64_t least = (75 * share + recipe->m - 1) / recipe->m;
    const int64_t most = 125 * share / recipe->m;
    vb_draw(stream, least, most > least ? most : least, recipe->m, problem->supply);
    vb_draw(stream, 75, 125, recipe->n, problem->demand);
}

static void draw_costs(vb_stream *stream, int64_t least, int64_t most, vb_problem *problem) {
    int64_t largest = 0;
    const vb_matrix cost = problem->cost;
    int64_t values[BATCH];
    for (int32_t i = 0; i < cost.m; i++) {
        for (int32_t first = 0; first < cost.n; first += BATCH) {
            const int32_t count = cost.n - first < BATCH ? cost.n - first : BATCH;
            vb_draw(stream, least, most, count, values);
            for (int32_t k = 0; k < count; k++) vb_matrix_set(&cost, i, first + k, values[k]);
            for (int32_t k = 0; largest < most && k < count; k++)
                largest = larger(largest, values[k]);
        }
        vb_matrix_pad_row(&cost, i);
    }
    problem->largest_cost = largest;
}

static bool costs_to_max(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    draw_costs(stream, 1, recipe->cost_max, problem);
    return true;
}

static bool costs_in_range(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    const int64_t half = recipe->cost_range / 2;
    draw_costs(stream, MEAN_COST - half, MEAN_COST + half, problem);
    return true;
}

/* IEEE square roots are exact to the last bit, and none of a whole number is near a half. */
static bool distances(vb_stream *stream, vb_problem *problem, bool squared) {
    int64_t largest = 0;
    const vb_matrix cost = problem->cost;
    int64_t *points = malloc(2 * ((size_t)cost.m + (size_t)cost.n) * sizeof *points);
    if (!points) return false;
    vb_draw(stream, 0, GRID - 1, 2 * (cost.m + cost.n), points);
    const int64_t *source = points;
    for (int32_t i = 0; i < cost.m; i++, source += 2) {
        const int64_t *destination = points + 2 * (ptrdiff_t)cost.m;
        for (int32_t j = 0; j < cost.n; j++, destination += 2) {
            const int64_t across = source[0] - destination[0];
            const int64_t down = source[1] - destination[1];
            const int64_t square = across * across + down * down;
            const int64_t value = squared ? square : lround(sqrt((double)square));
            vb_matrix_set(&cost, i, j, value);
            largest = larger(largest, value);
        }
        vb_matrix_pad_row(&cost, i);
    }
    problem->largest_cost = largest;
    free(points);
    return true;
}

static bool rounded_distances(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    (void)recipe;
    return distances(stream, problem, false);
}

static bool squared_distances(const vb_recipe *recipe, vb_stream *stream, vb_problem *problem) {
    (void)recipe;
    return distances(stream, problem, true);
}

static const vb_family families[] = {
    {"uniform", {.cost_max = 100}, 0, balanced_amounts, costs_to_max},
    {"euclidean", {0}, 3 * GRID / 2, balanced_amounts, rounded_distances},
    {"squared", {0}, INT64_C(2) * GRID *GRID, balanced_amounts, squared_distances},
    {"assignment", {.cost_max = 100}, 0, unit_amounts, costs_to_max},
    {"unbalanced",
     {.supply_ratio = 2, .cost_range = 100},
     INT64_C(2) * MEAN_COST,
     surplus_amounts,
     costs_in_range},
};

const vb_family *vb_family_at(int k) {
    return k >= 0 && (size_t)k < sizeof families / sizeof families[0] ? &families[k] : NULL;
}
