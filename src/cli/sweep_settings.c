#include "cli/sweep_settings.h"

#include <stdlib.h>
#include <string.h>

#include "archive/must.h"
#include "cli/family_options.h"
#include "cli/problem_file.h"
#include "cli/values.h"
#include "core/error.h"

enum { NO_SEED = -1, DEFAULT_SEED = 1, DEFAULT_CHECKPOINT_SECONDS = 60 };

/* ---- Values ---- */

/* Gives each item of a comma-separated list to `parse`. */
static vb_status parse_list(const char *text, cli_parser *parse, void *field, vb_error *error) {
    char *copy = archive_must(strdup(text));
    vb_status status = VB_OK;
    for (char *rest = copy; rest && !status;) {
        char *item = strsep(&rest, ",");
        status = parse(item + strspn(item, " "), field, error);
    }
    free(copy);
    return status;
}

static vb_status add_size(const char *text, void *field, vb_error *error) {
    sweep_size **sizes = field;
    cli_size size;
    if (cli_matrix_size(text, &size, error)) return VB_BAD_INPUT;
    size_t count = 0;
    while (*sizes && (*sizes)[count].m) count++;
    *sizes = archive_must(realloc(*sizes, (count + 2) * sizeof **sizes));
    (*sizes)[count] = (sweep_size){size.m, size.n};
    (*sizes)[count + 1] = (sweep_size){0};
    return VB_OK;
}

/* As with other options, the last one given holds. */
static vb_status parse_sizes(const char *text, void *field, vb_error *error) {
    sweep_size **sizes = field;
    free(*sizes);
    *sizes = NULL;
    return parse_list(text, add_size, sizes, error);
}

static vb_status parse_shard(const char *text, void *field, vb_error *error) {
    char *index_text = archive_must(strdup(text));
    char *count_text = index_text;
    strsep(&count_text, "/");
    int64_t index = 0;
    int64_t count = 0;
    const bool valid = count_text &&
                       !cli_integer(count_text, 1, ARCHIVE_MOST_SHARDS, &count, NULL) &&
                       !cli_integer(index_text, 0, count - 1, &index, NULL);
    free(index_text);
    *(cli_shard *)field = (cli_shard){(int32_t)index, (int32_t)count};
    if (valid) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT,
                   "expected I/N with I from 0 to N - 1 and N up to %d, such as 0/4, not '%s'",
                   ARCHIVE_MOST_SHARDS, text);
}

static vb_status parse_seconds(const char *text, void *field, vb_error *error) {
    char *end = NULL;
    const double seconds = strtod(text, &end);
    if (end == text || *end || !(seconds >= 0 && seconds <= 1e9)) {
        return VB_FAIL(error, VB_BAD_INPUT, "expected seconds, such as 60 or 0.5, not '%s'", text);
    }
    *(int64_t *)field = (int64_t)(seconds * 1e9);
    return VB_OK;
}

/* ---- Syntax ---- */

#define AT(field) offsetof(cli_sweep_settings, field)

static const cli_option options[] = {
    {"output", 'o', "FILE", cli_text, AT(output), "the result file to write (required)"},
    {"suite", 0, "NAME", cli_text, AT(suite_name),
     "paper (the default), unbalanced or scaling; the\nnext options change it"},
    {"sizes", 0, "MxN,...", parse_sizes, AT(changes.sizes), "the sizes"},
    {"instances", 0, "N", cli_positive, AT(changes.instances), "the instances of each case"},
    CLI_FAMILY_OPTIONS(sweep_changes, AT(changes)),
    {"seed", 0, "S", cli_natural, AT(seed), "the generator's seed (default 1)"},
    {"methods", 0, "NAME,...", cli_text, AT(method_names),
     "starting methods, or all (default: the suite's;\nall for problem files)"},
    {"plugin", 0, "LIB.so", cli_plugin, AT(known), "add a method of your own; may be repeated"},
    {"pivot", 0, "RULE", cli_pivot_rule, AT(common.pivot), "dantzig (the default) or fast"},
    {"scan", 0, "S", cli_scan, AT(common.scan),
     "incremental (the default), or full as in the study"},
    {"threads", 0, "T", cli_threads, AT(common.threads),
     "threads a rank (default: OMP_NUM_THREADS, or 1)"},
    {"shard", 0, "I/N", parse_shard, AT(shard), "run only part I of N, counting from 0"},
    {"checkpoint-every", 0, "S", parse_seconds, AT(checkpoint_ns),
     "seconds between checkpoints (default 60)"},
    {"resume", 0, NULL, cli_flag, AT(resume), "carry on from what is stored, if anything is"},
    {"force", 0, NULL, cli_flag, AT(force), "replace an existing result file or checkpoint"},
    {"quiet", 'q', NULL, cli_flag, AT(quiet), "show no progress"},
    CLI_READ_OPTIONS(AT(reading)),
    {0},
};

const cli_syntax cli_sweep_syntax = {
    .usage = "sweep [FILE...] -o RESULTS.h5 [OPTION...]",
    .description = "Run starting methods and the simplex on generated instances, or on problem "
                   "files, and store\nevery run. Works alone, or under mpirun or srun. USR1, TERM "
                   "and INT save and exit 75.",
    .options = options,
    .examples = "  vambench sweep -o paper.h5\n"
                "  mpirun vambench sweep --methods all --sizes 20x20,100x100 -o all.h5\n"
                "  vambench sweep --suite scaling --scan full --threads 4 --resume -o big.h5\n"
                "  vambench sweep --plugin ./mine.so --methods vam -o mine.h5\n"
                "  vambench sweep problems/*.csv -o problems.h5\n",
};

/* ---- Methods ---- */

/* Returns false if the method was chosen already. */
static bool choose(cli_sweep_settings *settings, const vb_method *method) {
    for (size_t k = 0; k < settings->method_count; k++) {
        if (settings->options[k].method == method) return false;
    }
    vb_options chosen = settings->common;
    chosen.method = method;
    ARCHIVE_APPEND(settings->options, settings->method_count, chosen);
    return true;
}

static vb_status choose_named(const char *name, void *field, vb_error *error) {
    cli_sweep_settings *settings = field;
    const vb_method *method = NULL;
    if (strcmp(name, "all") == 0) {
        for (int k = 0; (method = vb_method_at(k)); k++) choose(settings, method);
        return VB_OK;
    }
    if (cli_method_named(&settings->known, name, &method, error)) return VB_BAD_INPUT;
    if (choose(settings, method) || cli_method_path(&settings->known, method)) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT, "the method '%s' is given twice", name);
}

/* Every plugin takes part, whether or not --methods names it. */
static vb_status choose_methods(cli_sweep_settings *settings, vb_error *error) {
    const char *names = settings->method_names;
    if (!names) names = settings->suite ? settings->suite->methods : "all";
    if (parse_list(names, choose_named, settings, error)) {
        vb_error_prefix(error, "--methods");
        return VB_BAD_INPUT;
    }
    for (int k = 0; k < settings->known.plugin_count; k++) {
        choose(settings, settings->known.plugins[k].method);
    }
    return VB_OK;
}

/* ---- The whole command line ---- */

/* OpenMP's own default is every core, which each unbound rank would take. */
static int default_threads(void) {
    const char *text = getenv("OMP_NUM_THREADS");
    int threads = 0;
    return text && cli_threads(text, &threads, NULL) == VB_OK ? threads : 1;
}

static const char *generator_option_given(const cli_sweep_settings *settings) {
    const sweep_changes *changes = &settings->changes;
    if (settings->suite_name) return "suite";
    if (changes->sizes) return "sizes";
    if (changes->instances) return "instances";
    if (changes->family) return "family";
    if (changes->cost_max) return "cost-max";
    if (changes->supply_ratio) return "supply-ratio";
    if (changes->cost_range) return "cost-range";
    return settings->seed != NO_SEED ? "seed" : NULL;
}

static vb_status choose_instances(cli_sweep_settings *settings, vb_error *error) {
    const char *option = generator_option_given(settings);
    if (settings->seed == NO_SEED) settings->seed = DEFAULT_SEED;
    if (settings->arguments.operand_count == 0) {
        return sweep_suite_named(settings->suite_name, &settings->suite, error);
    }
    if (!option) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT,
                   "--%s is for generated instances, but '%s' was given as a problem file", option,
                   settings->arguments.operands[0]);
}

vb_status cli_sweep_settings_read(cli_sweep_settings *settings, int argc, char **argv,
                                  vb_error *error) {
    *settings = (cli_sweep_settings){
        .seed = NO_SEED,
        .common = {.pivot = vb_pivot_rule_named("dantzig"),
                   .threads = default_threads(),
                   .cpu_times = true},
        .shard = {0, 1},
        .checkpoint_ns = DEFAULT_CHECKPOINT_SECONDS * INT64_C(1000000000),
    };
    vb_status status =
        cli_parse(&cli_sweep_syntax, argc, argv, settings, &settings->arguments, error);
    if (status || settings->arguments.help) return status;
    if ((status = choose_instances(settings, error))) return status;
    if ((status = choose_methods(settings, error))) return status;
    if (settings->resume && settings->force) {
        return VB_FAIL(error, VB_BAD_INPUT,
                       "--resume keeps what is stored and --force drops it: give one of them");
    }
    if (settings->output) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT, "name the result file with -o, such as '-o results.h5'");
}

void cli_sweep_settings_close(cli_sweep_settings *settings) {
    free(settings->changes.sizes);
    free(settings->options);
    cli_method_set_close(&settings->known);
}
