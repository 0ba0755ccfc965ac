/* The starting methods against the textbook VAM at 1000x1000, preparation included. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "measure.h"
#include "textbook.h"

enum { SIZE = 1000, MOST_METHODS = 32 };

static double time_start(vb_workspace *workspace, const vb_problem *problem,
                         const vb_method *method, vb_total textbook_cost) {
    const vb_solution start = solve(workspace, problem, (vb_options){method, .initial_only = true});
    require(strcmp(method->name, "vam") != 0 || start.initial_cost == textbook_cost,
            "vam and the textbook disagree");
    return ta_ms(&start);
}

/* 0 for the two methods of our own design. */
static int target_of(const char *name) {
    if (!strcmp(name, "vam")) return 300;
    if (!strcmp(name, "russell") || !strcmp(name, "tdm1") || !strcmp(name, "tocm-mt")) return 10;
    return strcmp(name, "dual-ascent") != 0 && strcmp(name, "vam-priced") != 0 ? 30 : 0;
}

void bench_starts(void) {
    vb_workspace *workspace = new_workspace();
    double textbook[REPEATS];
    double ours[MOST_METHODS][REPEATS] = {0};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        vb_problem *problem = square_instance("uniform", SIZE, repeat);
        vb_total cost = 0;
        textbook[repeat] = textbook_vam(problem, &cost);
        for (int k = 0; vb_method_at(k); k++)
            ours[k][repeat] = time_start(workspace, problem, vb_method_at(k), cost);
        vb_problem_destroy(problem);
    }
    const double baseline = median(textbook, REPEATS);
    printf("uniform 1000x1000, costs to 1000\n%-14s%9.2f ms\n", "textbook VAM", baseline);
    for (int k = 0; vb_method_at(k); k++) {
        const double time = median(ours[k], REPEATS);
        const int target = target_of(vb_method_at(k)->name);
        printf("%-14s%9.2f ms %8.0fx", vb_method_at(k)->name, time, baseline / time);
        if (target) printf("   target %dx %s", target, verdict(baseline / time >= target));
        putchar('\n');
    }
    vb_workspace_destroy(workspace);
}

typedef enum { EQUAL, SUM, MONGE, CHEAP_COLUMN, STRUCTURES } structure;

/* Built from a uniform instance, whose amounts it keeps. */
static vb_problem *structured(structure kind, int64_t index) {
    vb_problem *random = square_instance("uniform", SIZE, index);
    int64_t *cost = allocated((size_t)SIZE * SIZE, sizeof *cost);
    for (int32_t i = 0; i < SIZE; i++) {
        for (int32_t j = 0; j < SIZE; j++) {
            const int64_t costs[] = {[EQUAL] = 7,
                                     [SUM] = vb_problem_cost(random, i, 0) +
                                             vb_problem_cost(random, 0, j),
                                     [MONGE] = (int64_t)(i - j) * (i - j),
                                     [CHEAP_COLUMN] = j ? 1000 + vb_problem_cost(random, i, j) : 1};
            cost[i * SIZE + j] = costs[kind];
        }
    }
    vb_problem *problem = NULL;
    require(!vb_problem_new(SIZE, SIZE, cost, vb_problem_supply(random), vb_problem_demand(random),
                            &problem, NULL),
            "out of memory");
    free(cost);
    vb_problem_destroy(random);
    return problem;
}

void bench_structured(void) {
    static const char *const names[] = {"all equal", "c = u + v", "Monge", "one cheap column"};
    enum { TEXTBOOK, VAM, DANTZIG, DANTZIG_PIVOTS, DEFAULT, DEFAULT_PIVOTS, FIGURES, RUNS = 3 };
    const vb_method *vam = vb_method_named("vam");
    vb_workspace *workspace = new_workspace();
    printf("1000x1000          textbook ms  vam ms  ratio  30x   dantzig: ms pivots   default "
           "solve: ms pivots\n");
    for (structure kind = EQUAL; kind < STRUCTURES; kind++) {
        double samples[FIGURES][RUNS];
        for (int run = 0; run < RUNS; run++) {
            vb_problem *problem = structured(kind, run);
            vb_total cost = 0;
            samples[TEXTBOOK][run] = textbook_vam(problem, &cost);
            samples[VAM][run] = time_start(workspace, problem, vam, cost);
            const vb_solution slow = solve(
                workspace, problem, (vb_options){vam, .pivot = vb_pivot_rule_named("dantzig")});
            const vb_solution fast = solve(workspace, problem, (vb_options){0});
            samples[DANTZIG][run] = tb_ms(&slow);
            samples[DANTZIG_PIVOTS][run] = (double)slow.pivots;
            samples[DEFAULT][run] = ta_ms(&fast) + tb_ms(&fast);
            samples[DEFAULT_PIVOTS][run] = (double)fast.pivots;
            vb_problem_destroy(problem);
        }
        double at[FIGURES];
        for (int figure = 0; figure < FIGURES; figure++) at[figure] = median(samples[figure], RUNS);
        printf("%-18s%12.0f%8.1f%6.0fx  %-6s%11.1f%7.0f%20.1f%7.0f\n", names[kind], at[TEXTBOOK],
               at[VAM], at[TEXTBOOK] / at[VAM], verdict(at[TEXTBOOK] >= 30 * at[VAM]), at[DANTZIG],
               at[DANTZIG_PIVOTS], at[DEFAULT], at[DEFAULT_PIVOTS]);
    }
    vb_workspace_destroy(workspace);
}
