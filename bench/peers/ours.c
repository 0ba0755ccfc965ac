/* Our side of compare.py, with arguments plain enough for ctypes. */
#include "core/clock.h"
#include "vambench.h"

void ours_copy_costs(const vb_problem *problem, int64_t *cost);
int64_t ours_run(int32_t m, int32_t n, const int64_t *cost, const int64_t *supply,
                 const int64_t *demand, int64_t *optimum);
vb_problem *ours_generate(const char *family, int32_t m, int32_t n, int64_t cost_max,
                          int64_t index);

vb_problem *ours_generate(const char *family, int32_t m, int32_t n, int64_t cost_max,
                          int64_t index) {
    vb_problem *problem = NULL;
    if (!vb_generate(&(vb_recipe){family, 1, m, n, .cost_max = cost_max}, index, &problem, NULL))
        return problem;
    vb_problem_destroy(problem);
    return NULL;
}

void ours_copy_costs(const vb_problem *problem, int64_t *cost) {
    for (int32_t i = 0; i < vb_problem_rows(problem); i++) {
        for (int32_t j = 0; j < vb_problem_columns(problem); j++)
            *cost++ = vb_problem_cost(problem, i, j);
    }
}

/* Nanoseconds from the parsed problem to the optimal plan, by a clock outside the library and with
 * a new workspace, as `vambench solve` has. Only the certificate is left out. */
int64_t ours_run(int32_t m, int32_t n, const int64_t *cost, const int64_t *supply,
                 const int64_t *demand, int64_t *optimum) {
    vb_problem *problem = NULL;
    vb_workspace *workspace = NULL;
    vb_solution solution = {0};
    vb_status status = vb_problem_new(m, n, cost, supply, demand, &problem, NULL);
    const int64_t begin = vb_wall_ns();
    if (!status) status = vb_workspace_new(&workspace, NULL);
    if (!status) status = vb_solve(workspace, problem, NULL, &solution, NULL);
    const int64_t time = vb_wall_ns() - begin - solution.times.certify;
    *optimum = status ? INT64_MIN : (int64_t)solution.optimal_cost;
    vb_workspace_destroy(workspace);
    vb_problem_destroy(problem);
    return time;
}
