#include "textbook.h"

#include <stdlib.h>
#include <string.h>

#include "core/clock.h"
#include "measure.h"

/* The rows, or the columns. */
typedef struct {
    int32_t *open, count;
    int64_t *left;
    ptrdiff_t step; /* cells from one line to the next */
} side;

typedef struct {
    int32_t penalty, cost;
    int32_t place[2]; /* of the cell, among the open rows and the open columns */
} choice;

static void scan(const int32_t *cost, const side sides[2], int kind, choice *best) {
    const side lines = sides[kind];
    const side crossing = sides[!kind];
    for (int32_t k = 0; k < lines.count; k++) {
        const int32_t *line = cost + lines.open[k] * lines.step;
        int32_t least = INT32_MAX;
        int32_t second = INT32_MAX;
        int32_t place = 0;
        for (int32_t at = 0; at < crossing.count; at++) {
            const int32_t value = line[crossing.open[at] * crossing.step];
            if (value >= second) continue;
            second = value < least ? least : value;
            if (value < least) least = value, place = at;
        }
        const int32_t penalty = crossing.count > 1 ? second - least : 0;
        if (penalty < best->penalty || (penalty == best->penalty && least >= best->cost)) continue;
        *best = (choice){penalty, least, {kind ? place : k, kind ? k : place}};
    }
}

static side side_new(const int64_t *amounts, int32_t count, ptrdiff_t step) {
    side lines = {allocated(count, sizeof(int32_t)), 0, allocated(count, sizeof(int64_t)), step};
    for (int32_t k = 0; k < count; k++) {
        lines.left[k] = amounts[k];
        if (amounts[k] > 0) lines.open[lines.count++] = k;
    }
    return lines;
}

static void take(side *lines, int32_t place, int64_t amount) {
    if ((lines->left[lines->open[place]] -= amount) > 0) return;
    lines->count--;
    memmove(lines->open + place, lines->open + place + 1,
            (size_t)(lines->count - place) * sizeof *lines->open);
}

double textbook_vam(const vb_problem *problem, vb_total *plan_cost) {
    const int32_t m = vb_problem_rows(problem);
    const int32_t n = vb_problem_columns(problem);
    int32_t *cost = allocated((size_t)m * (size_t)n, sizeof *cost);
    for (int32_t at = 0; at < m * n; at++)
        cost[at] = (int32_t)vb_problem_cost(problem, at / n, at % n);
    side sides[] = {side_new(vb_problem_supply(problem), m, n),
                    side_new(vb_problem_demand(problem), n, 1)};

    const int64_t begin = vb_wall_ns();
    for (*plan_cost = 0; sides[0].count > 0 && sides[1].count > 0;) {
        choice best = {.penalty = -1};
        scan(cost, sides, 0, &best);
        scan(cost, sides, 1, &best);
        const int64_t supply = sides[0].left[sides[0].open[best.place[0]]];
        const int64_t demand = sides[1].left[sides[1].open[best.place[1]]];
        const int64_t amount = supply < demand ? supply : demand;
        *plan_cost += (vb_total)amount * best.cost;
        for (int kind = 0; kind < 2; kind++) take(&sides[kind], best.place[kind], amount);
    }
    const double time = (double)(vb_wall_ns() - begin) / 1e6;

    for (int kind = 0; kind < 2; kind++) free(sides[kind].open), free(sides[kind].left);
    free(cost);
    return time;
}
