/* Solves a small problem with the installed library.
 *
 *     cc solve.c $(pkg-config --cflags --libs vambench) -o solve && ./solve
 */
#include <stdio.h>

#include <vambench.h>

int main(void) {
    const int64_t cost[3][4] = {{8, 6, 10, 9}, {9, 12, 13, 7}, {14, 9, 16, 5}};
    const int64_t supply[] = {35, 50, 40};
    const int64_t demand[] = {45, 20, 30, 30};

    vb_problem *problem = NULL;
    vb_workspace *workspace = NULL;
    vb_solution solution;
    vb_error error;
    vb_status status =
        vb_problem_new(3, 4, (const int64_t *)cost, supply, demand, &problem, &error);
    if (!status) status = vb_workspace_new(&workspace, &error);
    if (!status) status = vb_solve(workspace, problem, NULL, &solution, &error);

    if (status) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        char text[VB_DECIMAL_SIZE];
        printf("optimal cost %s\n", vb_decimal(solution.optimal_cost, 0, text));
        for (int32_t k = 0; k < solution.plan_size; k++) {
            const vb_shipment cell = solution.plan[k];
            printf("%lld from source %d to destination %d\n", (long long)cell.amount, cell.from,
                   cell.to);
        }
    }
    vb_workspace_destroy(workspace);
    vb_problem_destroy(problem);
    return status ? 1 : 0;
}
