/* Every method and rule reaches the optimum of GLPK's rational simplex, or agrees that there is
 * none. */
#include <glpk.h>

#include "support.h"

static glp_prob *linear_program(const instance *data) {
    int64_t surplus = 0;
    for (int32_t i = 0; i < data->m; i++) surplus += data->supply[i];
    for (int32_t j = 0; j < data->n; j++) surplus -= data->demand[j];

    glp_prob *lp = glp_create_prob();
    glp_add_rows(lp, data->m + data->n);
    for (int32_t line = 0; line < data->m + data->n; line++) {
        const bool slack = line < data->m ? surplus > 0 : surplus < 0;
        const double amount = (double)data->supply[line]; /* the demands follow */
        glp_set_row_bnds(lp, line + 1, slack ? GLP_UP : GLP_FX, amount, amount);
    }
    glp_add_cols(lp, data->m * data->n);
    for (int32_t at = 0; at < data->m * data->n; at++) {
        const bool forbidden = data->cost[at] == VB_FORBIDDEN;
        const int rows[] = {0, 1 + at / data->n, 1 + data->m + at % data->n};
        glp_set_mat_col(lp, at + 1, 2, rows, (const double[]){0, 1, 1});
        glp_set_col_bnds(lp, at + 1, forbidden ? GLP_FX : GLP_LO, 0, 0);
        glp_set_obj_coef(lp, at + 1, forbidden ? 0 : (double)data->cost[at]);
    }
    return lp;
}

/* The amounts are whole and below 2^53, so the total is exact. */
static bool lp_optimum(const instance *data, vb_total *optimum) {
    glp_prob *lp = linear_program(data);
    assert_int_equal(glp_exact(lp, NULL), 0);
    const bool feasible = glp_get_status(lp) == GLP_OPT;
    *optimum = 0;
    for (int32_t at = 0; feasible && at < data->m * data->n; at++) {
        *optimum += (vb_total)(int64_t)glp_get_col_prim(lp, at + 1) * data->cost[at];
    }
    glp_delete_prob(lp);
    return feasible;
}

typedef struct {
    int infeasible, forbidden_starts;
} seen;

static void compare(const workspaces *all, const instance *data, seen *kinds) {
    vb_total optimum = 0;
    const bool feasible = lp_optimum(data, &optimum);
    vb_problem *problem = problem_of(data);
    vb_options options = {0};
    for (int k = 0; k == 0 || options.method; k++) { /* the last round takes the default method */
        options.method = vb_method_at(k);
        for (int rule = 0; (options.pivot = vb_pivot_rule_at(rule)); rule++) {
            const vb_solution solution = solved(all->at[k % all->count], problem, options);
            assert_int_equal(solution.outcome, feasible ? VB_OPTIMAL : VB_INFEASIBLE);
            assert_true(solution.optimal_cost == optimum);
            assert_true(solution.start_forbidden ? solution.initial_cost == 0
                                                 : feasible && solution.initial_cost >= optimum);
            kinds->forbidden_starts += feasible && solution.start_forbidden;
        }
    }
    kinds->infeasible += !feasible;
    vb_problem_destroy(problem);
}

static seen compare_many(const workspaces *all, uint64_t seed, int most_forbidden_percent) {
    seen kinds = {0};
    for (int round = 0; round < 500; round++) {
        instance_shape shape = awkward_shape(&seed, round % 25 ? 8 : 24);
        shape.forbidden_percent = (int)draw(&seed, 0, most_forbidden_percent);
        instance data = instance_random(&seed, shape);
        compare(all, &data, &kinds);
        instance_destroy(&data);
    }
    return kinds;
}

static void all_routes_allowed(void **state) {
    assert_int_equal(compare_many(*state, 5, 0).infeasible, 0);
}

static void forbidden_routes(void **state) {
    const seen kinds = compare_many(*state, 6, 70);
    assert_true(kinds.infeasible > 50 && kinds.forbidden_starts > 500);
}

int main(void) {
    glp_term_out(GLP_OFF);
    const struct CMUnitTest tests[] = {cmocka_unit_test(all_routes_allowed),
                                       cmocka_unit_test(forbidden_routes)};
    const int failures = cmocka_run_group_tests(tests, open_workspaces, close_workspaces);
    glp_free_env();
    return failures;
}
