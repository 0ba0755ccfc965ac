/* The certificate accepts what is true, and names the flaw in anything else. */
#include <string.h>

#include "support.h"

/* Winston's Powerco problem with 10 more at source 2, and an optimal solution of it. */
typedef struct {
    int64_t cost[12], supply[3], demand[4];
    vb_shipment plan[6];
    int64_t u[3], v[4];
    vb_total optimum;
} claim;

static const claim powerco = {
    {8, 6, 10, 9, 9, 12, 13, 7, 14, 9, 16, 5},
    {35, 50, 50},
    {45, 20, 30, 30},
    {{0, 1, 10}, {0, 2, 25}, {1, 0, 45}, {1, 2, 5}, {2, 1, 10}, {2, 3, 30}},
    {-3, 0, 0},
    {9, 9, 13, 5},
    1020};

static void expect(void **state, const instance *data, const vb_solution *solution,
                   const char *flaw) {
    vb_problem *problem = problem_of(data);
    vb_error error = {0};
    const vb_status status = vb_certify(((workspaces *)*state)->at[0], problem, solution, &error);
    vb_problem_destroy(problem);
    assert_int_equal(status, flaw ? VB_NOT_CERTIFIED : VB_OK);
    if (flaw && !strstr(error.message, flaw))
        fail_msg("'%s' does not say '%s'", error.message, flaw);
}

static void expect_of(void **state, claim given, const char *flaw) {
    const vb_solution solution = {.optimal_cost = given.optimum,
                                  .plan = given.plan,
                                  .plan_size = 6,
                                  .u = given.u,
                                  .v = given.v};
    expect(state, &(instance){3, 4, given.cost, given.supply, given.demand}, &solution, flaw);
}

#define EXPECT_FLAW(change, flaw)                                                                  \
    do {                                                                                           \
        claim c = powerco;                                                                         \
        change;                                                                                    \
        expect_of(state, c, flaw);                                                                 \
    } while (0)

static void accepts_an_optimum(void **state) { expect_of(state, powerco, NULL); }

static void rejects_infeasible_plans(void **state) {
    EXPECT_FLAW(c.plan[0].to = 4, "outside the problem");
    EXPECT_FLAW(c.plan[0].from = -1, "outside the problem");
    EXPECT_FLAW(c.plan[0].amount = -1, "cannot supply");
    EXPECT_FLAW(c.plan[1].amount = 26, "cannot supply");
    EXPECT_FLAW(c.plan[5].amount = 29, "column 3 ships 29 instead of 30");
    EXPECT_FLAW(c.plan[5].amount = 31, "column 3 ships 31 instead of 30");
    EXPECT_FLAW(c.cost[1] = VB_FORBIDDEN, "forbidden route");
}

static void rejects_what_is_not_optimal(void **state) {
    EXPECT_FLAW(c.cost[8] = 8, "cell (2, 0) has a negative reduced cost");
    EXPECT_FLAW((c.plan[3].from = 2, c.optimum = 1035), "costs 1035, the dual objective is 1020");
    EXPECT_FLAW(c.v[3] = 4, "the dual objective is 990");
    EXPECT_FLAW(c.optimum = 1019, "the stated optimum 1019");
    EXPECT_FLAW(c.u[2] = 1, "may have a surplus");
    EXPECT_FLAW(c.v[0] = INT64_MAX, "too large");
}

static void checks_claims_of_infeasibility(void **state) {
    int64_t cost[] = {VB_FORBIDDEN, 1, VB_FORBIDDEN, VB_FORBIDDEN, 3, VB_FORBIDDEN, 2,
                      VB_FORBIDDEN, 3};
    int64_t supply[] = {1, 1, 1};
    int64_t demand[] = {1, 1, 1};
    const instance data = {3, 3, cost, supply, demand};
    int32_t lines[] = {0, 2};
    vb_solution solution = {.outcome = VB_INFEASIBLE, .stranded = lines, .stranded_count = 2};
    expect(state, &data, &solution, NULL);
    solution.stranded_are_sources = true;
    expect(state, &data, &solution, "can be served");
    lines[1] = 1;
    expect(state, &data, &solution, NULL);
    supply[0] = 2;
    expect(state, &data, &solution, "that side has a surplus");
    supply[0] = 1;
    lines[1] = 0;
    expect(state, &data, &solution, "out of range or order");
    solution.outcome = VB_START_ONLY;
    expect(state, &data, &solution, "neither optimal nor infeasible");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(accepts_an_optimum),
                                       cmocka_unit_test(rejects_infeasible_plans),
                                       cmocka_unit_test(rejects_what_is_not_optimal),
                                       cmocka_unit_test(checks_claims_of_infeasibility)};
    return cmocka_run_group_tests(tests, open_workspaces, close_workspaces);
}
