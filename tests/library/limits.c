/* Numbers at the limits are exact, and those beyond them are refused by name. */
#include <string.h>

#include "support.h"

static void expect_refusal(vb_status status, const vb_error *error, const char *cause) {
    assert_int_equal(status, VB_BAD_INPUT);
    if (!strstr(error->message, cause)) fail_msg("'%s' does not say '%s'", error->message, cause);
}

static void expect_bad_problem(instance data, const char *cause) {
    vb_problem *problem = NULL;
    vb_error error;
    expect_refusal(
        vb_problem_new(data.m, data.n, data.cost, data.supply, data.demand, &problem, &error),
        &error, cause);
    assert_null(problem);
}

static void bad_problems_are_refused(void **state) {
    (void)state;
    int64_t ones[] = {1, 1};
    int64_t negative[] = {1, -4};
    int64_t huge[] = {1, VB_MAX_AMOUNT};
    expect_bad_problem((instance){0, 2, ones, ones, ones}, "at least one row");
    expect_bad_problem((instance){50000, 50000, ones, ones, ones},
                       "50000x50000 is beyond the limit");
    expect_bad_problem((instance){2, 1, ones, negative, ones}, "supply[1] is negative: -4");
    expect_bad_problem((instance){1, 2, ones, ones, huge}, "total demand is beyond the limit");
    expect_bad_problem((instance){1, 2, huge, ones, ones}, "cost[0][1]");
}

static void expect_bad_recipe(vb_recipe recipe, const char *cause) {
    vb_error error;
    expect_refusal(vb_recipe_resolve(&recipe, &error), &error, cause);
}

static void bad_recipes_are_refused(void **state) {
    (void)state;
    expect_bad_recipe((vb_recipe){"gauss", 1, .m = 2, .n = 2}, "unknown family 'gauss'");
    expect_bad_recipe((vb_recipe){"uniform", -1, .m = 2, .n = 2}, "negative");
    expect_bad_recipe((vb_recipe){"squared", 1, 2, 2, .cost_max = 9}, "takes no cost-max");
    expect_bad_recipe((vb_recipe){"uniform", 1, 2, 2, .cost_max = INT64_MAX}, "cost-max must be");
    expect_bad_recipe((vb_recipe){"unbalanced", 1, 2, 2, .cost_range = 1001}, "cost-range must be");
}

static void the_largest_numbers_stay_exact(void **state) {
    const int64_t limit = vb_cost_limit(2, 3);
    const int64_t half = VB_MAX_AMOUNT / 2;
    int64_t cost[] = {-limit, limit, VB_FORBIDDEN, VB_FORBIDDEN, -limit + 1, limit};
    int64_t supply[] = {half, half};
    int64_t demand[] = {half - 1, half, 1};
    vb_problem *problem = problem_of(&(instance){2, 3, cost, supply, demand});
    const vb_total optimum = (vb_total)(half - 1) * (1 - 2 * limit) + 2 * (vb_total)limit;
    for (int k = 0; vb_method_at(k); k++) {
        const vb_options options = {.method = vb_method_at(k)};
        assert_true(solved(((workspaces *)*state)->at[0], problem, options).optimal_cost ==
                    optimum);
    }
    vb_problem_destroy(problem);
    assert_true(vb_cost_limit(44721, 44721) > 6000000000000);
}

static void decimals_are_written_exactly(void **state) {
    (void)state;
    char text[VB_DECIMAL_SIZE];
    assert_string_equal(vb_decimal(0, -3, text), "0");
    assert_string_equal(vb_decimal(17075, -1, text), "1707.5");
    assert_string_equal(vb_decimal(-500, -4, text), "-0.05");
    assert_string_equal(vb_decimal(1200, -2, text), "12");
    assert_string_equal(vb_decimal(12, 3, text), "12000");
    assert_string_equal(vb_decimal(-((vb_total)1 << 126) * 2, 0, text),
                        "-170141183460469231731687303715884105728");
    assert_int_equal(strlen(vb_decimal(-((vb_total)1 << 126) * 2, 2 * VB_MAX_EXPONENT, text)), 840);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bad_problems_are_refused),
                                       cmocka_unit_test(bad_recipes_are_refused),
                                       cmocka_unit_test(the_largest_numbers_stay_exact),
                                       cmocka_unit_test(decimals_are_written_exactly)};
    return cmocka_run_group_tests(tests, open_workspaces, close_workspaces);
}
