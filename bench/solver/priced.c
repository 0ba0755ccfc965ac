/* vam-priced against VAM and IVAM under Dantzig's rule, on seed 1 with each family's defaults. */
#include <stdio.h>
#include <stdlib.h>

#include "measure.h"

enum { METHODS = 3 };

static void compare(vb_workspace *workspace, const vb_recipe *recipe, int instances) {
    static const char *const names[METHODS] = {"vam", "ivam", "vam-priced"};
    double iterations[METHODS] = {0};
    double *times[METHODS];
    for (int k = 0; k < METHODS; k++) times[k] = allocated(instances, sizeof(double));
    vb_problem *problem = NULL;
    for (int index = 0; index < instances; index++) {
        require(!vb_generate(recipe, index, &problem, NULL), "out of memory");
        for (int turn = 0; turn < METHODS; turn++) {
            const int k = (index + turn) % METHODS;
            const vb_options options = {vb_method_named(names[k]),
                                        .pivot = vb_pivot_rule_named("dantzig")};
            const vb_solution solution = solve(workspace, problem, options);
            iterations[k] += (double)(solution.pivots + 1) / instances;
            times[k][index] = ta_ms(&solution) + tb_ms(&solution);
        }
    }
    const double priced = median(times[2], instances);
    printf("%-11s%5d%10d%9.1f%9.1f%9.1f%12.3f%8.2f%8.2f\n", recipe->family, recipe->m, instances,
           iterations[0], iterations[1], iterations[2], priced,
           priced / median(times[0], instances), priced / median(times[1], instances));
    for (int k = 0; k < METHODS; k++) free(times[k]);
    vb_problem_destroy(problem);
}

void bench_priced(void) {
    static const struct {
        int32_t size;
        int instances;
    } cases[] = {{10, 1000}, {100, 1000}, {300, 40}, {1000, 5}};
    vb_workspace *workspace = new_workspace();
    printf("%-26s%27s%28s\n", "", "mean iterations", "vam-priced's median Tc");
    printf("%-11s%5s%10s%9s%9s%9s%12s%8s%8s\n", "family", "size", "instances", "vam", "ivam",
           "priced", "ms", "/ vam", "/ ivam");
    for (int family = 0; vb_family_name(family); family++) {
        for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
            const int32_t size = cases[k].size;
            compare(workspace, &(vb_recipe){vb_family_name(family), 1, .m = size, .n = size},
                    cases[k].instances);
        }
    }
    vb_workspace_destroy(workspace);
}
