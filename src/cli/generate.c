/* vambench generate */
#include "cli/command.h"
#include "cli/family_options.h"
#include "cli/message.h"
#include "cli/output_file.h"
#include "cli/values.h"
#include "core/error.h"

typedef struct {
    cli_size size;
    vb_recipe recipe;
    int64_t index;
    vb_format format;
    const char *output;
} settings;

static CLI_CHOICE_PARSER(parse_format, vb_format, {"csv", VB_FORMAT_CSV},
                         {"plain", VB_FORMAT_PLAIN}, {"dimacs", VB_FORMAT_DIMACS});

#define AT(field) offsetof(settings, field)

static const cli_option options[] = {
    {"size", 0, "MxN", cli_matrix_size, AT(size), "sources x destinations (required)"},
    CLI_FAMILY_OPTIONS(vb_recipe, AT(recipe)),
    {"seed", 0, "S", cli_natural, AT(recipe.seed), "the seed (default 1)"},
    {"index", 0, "K", cli_natural, AT(index), "which instance of that seed (default 0)"},
    {"format", 0, "F", parse_format, AT(format), "csv (default), plain or dimacs"},
    {"output", 'o', "FILE", cli_text, AT(output), "where to write (default: standard output)"},
    {0},
};

static const cli_syntax syntax = {
    .usage = "generate --size MxN [OPTION...]",
    .description = "Write the instance that a sweep with the same settings solves at that index.\n"
                   "By default it is uniform, with costs from 1 to 100.",
    .options = options,
    .examples =
        "  vambench generate --size 5x5\n"
        "  vambench generate --size 100x100 --seed 7 --index 42 -o problem.csv\n"
        "  vambench generate --size 1000x1000 --family euclidean --format dimacs -o e.min\n",
};

typedef struct {
    vb_problem *problem;
    vb_format format;
} problem_file;

static vb_status write_problem(FILE *stream, const void *content, vb_error *error) {
    const problem_file *file = content;
    return vb_write_problem(stream, file->problem, file->format, error);
}

static vb_status generate(settings *asked, const cli_arguments *arguments, vb_error *error) {
    if (arguments->operand_count > 0) {
        return VB_FAIL(error, VB_BAD_INPUT,
                       "unexpected argument '%s'; see 'vambench generate --help'",
                       arguments->operands[0]);
    }
    if (asked->size.m == 0) {
        return VB_FAIL(error, VB_BAD_INPUT, "generate needs a size, such as --size 10x20");
    }
    asked->recipe.m = asked->size.m;
    asked->recipe.n = asked->size.n;
    problem_file file = {NULL, asked->format};
    vb_status status = vb_recipe_resolve(&asked->recipe, error);
    if (!status) status = cli_check_output(asked->output, NULL, error);
    if (!status) status = vb_generate(&asked->recipe, asked->index, &file.problem, error);
    if (!status) status = cli_write_output(asked->output, write_problem, &file, error);
    vb_problem_destroy(file.problem);
    return status;
}

static int run(int argc, char **argv) {
    settings asked = {.recipe = {.family = "uniform", .seed = 1}, .format = VB_FORMAT_CSV};
    cli_arguments arguments;
    vb_error error;
    vb_status status = cli_parse(&syntax, argc, argv, &asked, &arguments, &error);
    if (!status && arguments.help) cli_print_help(&syntax);
    if (!status && !arguments.help) status = generate(&asked, &arguments, &error);
    return status ? cli_fail(&error) : CLI_EXIT_DONE;
}

const cli_command cli_generate = {"generate", "write one generated instance", run};
