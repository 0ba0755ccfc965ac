/* What is written reads back as the same problem, and the public reading functions keep their
 * contracts. */
#include "../library/support.h"

#include <locale.h>

#include "same_problem.h"

static void assert_reads_back(const vb_problem *problem, int trial) {
    for (vb_format format = VB_FORMAT_CSV; format <= VB_FORMAT_DIMACS; format++) {
        vb_error error = {0};
        if (reads_back(problem, format, &error)) continue;
        vb_write_problem(stderr, problem, format, NULL);
        fail_msg("trial %d read back as another problem. %s", trial, error.message);
    }
}

static void awkward_problems_read_back(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        instance_shape shape = awkward_shape(&seed, 9);
        shape.forbidden_percent = trial % 3 ? 0 : (int)draw(&seed, 0, 100);
        instance data = instance_random(&seed, shape);
        vb_problem *problem = problem_of(&data);
        const int least = trial % 5 ? -4 : -300;
        const vb_scale scale = {(int)draw(&seed, least, 2), (int)draw(&seed, least, -least)};
        if (trial % 2) assert_int_equal(vb_problem_set_scale(problem, scale, NULL), VB_OK);
        assert_reads_back(problem, trial);
        vb_problem_destroy(problem);
        instance_destroy(&data);
    }
}

static void every_family_reads_back(void **state) {
    (void)state;
    uint64_t seed = 2;
    vb_problem *problem = NULL;
    for (int family = 0; vb_family_name(family); family++) {
        for (int trial = 0; trial < 100; trial++) {
            const int64_t most = trial % 10 ? 4 : 60;
            const vb_recipe recipe = {.family = vb_family_name(family),
                                      .seed = 1,
                                      .m = (int32_t)draw(&seed, 1, most),
                                      .n = (int32_t)draw(&seed, 1, most)};
            assert_int_equal(vb_generate(&recipe, trial, &problem, NULL), VB_OK);
            assert_reads_back(problem, trial);
        }
    }
    vb_problem_destroy(problem);
}

static vb_document *read_text(const char *text) {
    vb_document *document = NULL;
    vb_error error;
    if (vb_read_buffer(text, strlen(text), "text", NULL, &document, &error))
        fail_msg("%s", error.message);
    return document;
}

/* Archives hash the integers, so one problem must have one scale however it was saved. */
static void the_scale_depends_on_the_values_alone(void **state) {
    (void)state;
    static const char *const texts[] = {"1 2\n100\n40 60\n2.5 300\n",
                                        ";a;b;supply\nx;2,500;3,0E+02;100,00\ndemand;4e1;60;\n"};
    for (int k = 0; k < COUNT(texts); k++) {
        vb_document *document = read_text(texts[k]);
        const vb_problem *problem = vb_document_problem(document);
        assert_int_equal(vb_problem_scale(problem).cost_exponent, -1);
        assert_int_equal(vb_problem_scale(problem).amount_exponent, 0);
        assert_int_equal(vb_problem_cost(problem, 0, 1), 3000);
        assert_int_equal(vb_problem_supply(problem)[0], 100);
        vb_document_destroy(document);
    }
}

/* Turkish has a decimal comma, and its capital I is not the capital of i. */
static void the_locale_changes_nothing(void **state) {
    (void)state;
    if (!setlocale(LC_ALL, "tr_TR.UTF-8") && !setlocale(LC_ALL, "de_DE.UTF-8")) skip();
    vb_document *document = read_text("1 2\n1\n0.5 0.5\n2.5 INF\n");
    const vb_problem *problem = vb_document_problem(document);
    assert_int_equal(vb_problem_cost(problem, 0, 0), 25);
    assert_int_equal(vb_problem_cost(problem, 0, 1), VB_FORBIDDEN);
    assert_reads_back(problem, 0);
    vb_document_destroy(document);
    setlocale(LC_ALL, "C");
}

static void failures_are_typed_and_leave_no_document(void **state) {
    (void)state;
    vb_error error;
    vb_document *document = (vb_document *)&error;
    assert_int_equal(vb_read_path("no/such/file", NULL, &document, &error), VB_IO_ERROR);
    assert_null(document);
    assert_int_equal(vb_read_path(".", NULL, &document, NULL), VB_IO_ERROR);
    assert_int_equal(vb_read_buffer(NULL, 0, "none", NULL, &document, NULL), VB_BAD_INPUT);
    assert_int_equal(vb_read_buffer("1 1 1 1 z", 9, "bad", NULL, &document, NULL), VB_BAD_INPUT);
    const vb_read_options options = {.separator = '?'};
    assert_int_equal(vb_read_buffer("1\n1\n", 4, "odd", &options, &document, &error), VB_BAD_INPUT);
    assert_string_equal(error.message, "odd: a reading option is out of range");
}

static void what_cannot_read_back_is_not_written(void **state) {
    (void)state;
    const int64_t one = 1;
    vb_problem *problem = NULL;
    assert_int_equal(vb_problem_new(1, 1, &one, &one, &one, &problem, NULL), VB_OK);
    assert_int_equal(vb_write_problem(stderr, problem, VB_FORMAT_ASSIGNMENT, NULL), VB_BAD_INPUT);
    assert_int_equal(vb_problem_set_scale(problem, (vb_scale){19, 0}, NULL), VB_OK);
    assert_reads_back(problem, 0);
    assert_int_equal(vb_problem_set_scale(problem, (vb_scale){20, 0}, NULL), VB_OK);
    assert_int_equal(vb_write_problem(stderr, problem, VB_FORMAT_CSV, NULL), VB_BAD_INPUT);
    vb_problem_destroy(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_problems_read_back),
        cmocka_unit_test(every_family_reads_back),
        cmocka_unit_test(the_scale_depends_on_the_values_alone),
        cmocka_unit_test(the_locale_changes_nothing),
        cmocka_unit_test(failures_are_typed_and_leave_no_document),
        cmocka_unit_test(what_cannot_read_back_is_not_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
