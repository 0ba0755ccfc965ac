/* vambench sweep */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "archive/problems.h"
#include "archive/sha256.h"
#include "cli/command.h"
#include "cli/message.h"
#include "cli/parallel.h"
#include "cli/problem_file.h"
#include "cli/progress.h"
#include "cli/summary_table.h"
#include "cli/sweep_settings.h"
#include "core/clock.h"
#include "core/error.h"
#include "sweep/shell.h"
#include "sweep/stop.h"
#include "sweep/sweep.h"
#include "sweep/team.h"

/* ---- The experiment ---- */

static vb_status add_methods(archive_results *results, const cli_sweep_settings *settings,
                             vb_error *error) {
    for (size_t k = 0; k < settings->method_count; k++) {
        const vb_method *method = settings->options[k].method;
        const char *plugin = cli_method_path(&settings->known, method);
        archive_hash hash = {""};
        if (plugin && archive_hash_file(plugin, &hash, error)) return error->status;
        const archive_method row = {.name = archive_keep(results, method->name),
                                    .revision = method->revision,
                                    .plugin = archive_keep(results, plugin ? plugin : ""),
                                    .plugin_sha256 = archive_keep(results, hash.hex)};
        ARCHIVE_APPEND(results->methods, results->method_count, row);
    }
    return VB_OK;
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* A case has its file's name, or the path as given if another file has that name too. */
static const char *case_name(const cli_arguments *files, int k) {
    const char *name = file_name(files->operands[k]);
    for (int other = 0; other < files->operand_count; other++) {
        if (other != k && strcmp(name, file_name(files->operands[other])) == 0) {
            return files->operands[k];
        }
    }
    return name;
}

static vb_status add_file(archive_results *results, const cli_sweep_settings *settings, int k,
                          vb_error *error) {
    const char *path = settings->arguments.operands[k];
    const char *name = archive_keep(results, case_name(&settings->arguments, k));
    for (int earlier = 0; earlier < k; earlier++) {
        if (strcmp(name, results->cases[earlier].name) != 0) continue;
        return VB_FAIL(error, VB_BAD_INPUT, "the file %s is given twice", path);
    }
    vb_document *document = NULL;
    vb_status status = cli_load_problem(path, &settings->reading, &document, error);
    if (status) return status;
    cli_note_reading(path, document, settings->quiet);
    status = archive_add_problem(results, vb_document_problem(document), name, path, error);
    vb_document_destroy(document);
    return status;
}

static vb_status design_experiment(archive_results *results, const cli_sweep_settings *settings,
                                   vb_error *error) {
    results->header = (archive_header){.format = ARCHIVE_FORMAT,
                                       .format_version = ARCHIVE_VERSION,
                                       .seed = settings->seed,
                                       .pivot = settings->common.pivot->name,
                                       .pivot_revision = settings->common.pivot->revision,
                                       .scan = cli_scan_name(settings->common.scan)};
    vb_status status = add_methods(results, settings, error);
    if (!status && settings->suite) {
        status = sweep_add_cases(results, settings->suite, &settings->changes, error);
    }
    for (int k = 0; !status && k < settings->arguments.operand_count; k++) {
        status = add_file(results, settings, k, error);
    }
    return status ? status : archive_index(results, error);
}

/* ---- The launch ---- */

static void report(const sweep_request *request, const archive_results *results,
                   const sweep_outcome *outcome) {
    const char *verdict = results->header.complete ? "complete" : "shard";
    if (outcome->runs_left > 0) {
        verdict = "stopped";
        cli_note("stopped with %" PRId64 " runs left; run the same command with --resume%s",
                 outcome->runs_left,
                 request->mode == ARCHIVE_REPLACE ? " in place of --force" : "");
    } else {
        cli_print_summary(results, CLI_BY_WHAT_FITS);
    }
    const double seconds = (double)(vb_wall_ns() - request->started_ns) / 1e9;
    printf("verdict=%s runs=%zu digest=%s seconds=%.6f runs_per_second=%.1f", verdict,
           results->run_count, results->header.digest, seconds,
           (double)outcome->runs_made / seconds);
    printf(" checkpoint_seconds=%.6f encode_seconds=%.6f\n", (double)outcome->checkpoint_ns / 1e9,
           (double)outcome->encode_ns / 1e9);
}

static int launch(const cli_sweep_settings *settings, const char *command) {
    const sweep_voice voice = cli_voice(settings->quiet);
    const sweep_request request = {
        .output = settings->output,
        .mode = settings->resume ? ARCHIVE_RESUME
                                 : (settings->force ? ARCHIVE_REPLACE : ARCHIVE_CREATE),
        .inputs = settings->arguments.operands,
        .input_count = settings->arguments.operand_count,
        .launch = {.command = command,
                   .threads = settings->common.threads,
                   .scan = cli_scan_name(settings->common.scan),
                   .shard = settings->shard.index,
                   .shards = settings->shard.count},
        .options = settings->options,
        .checkpoint_ns = settings->checkpoint_ns,
        .started_ns = vb_wall_ns(),
        .voice = &voice,
    };
    archive_results results = {0};
    sweep_outcome outcome = {0};
    vb_error error;
    vb_status status = team_leads() ? design_experiment(&results, settings, &error) : VB_OK;
    if (!(status = team_agree(status, &error))) {
        status = sweep_launch(&request, &results, &outcome, &error);
    }
    if (team_leads() && !status) report(&request, &results, &outcome);
    archive_clear(&results);
    if (!status && outcome.runs_left > 0) return CLI_EXIT_RESUMABLE;
    return cli_team_exit_status(status, &error);
}

static char *command_line(int argc, char **argv) {
    char *words = sweep_shell_words((const char *const *)argv, argc);
    char *command = NULL;
    if (asprintf(&command, "vambench %s", words) < 0) command = NULL;
    free(words);
    return archive_must(command);
}

static int run(int argc, char **argv) {
    sweep_watch_signals();
    char *command = command_line(argc, argv);
    cli_sweep_settings settings;
    vb_error error;
    const vb_status status = cli_sweep_settings_read(&settings, argc, argv, &error);

    int exit_status = CLI_EXIT_DONE;
    if (!status && settings.arguments.help) {
        cli_print_help(&cli_sweep_syntax);
    } else {
        exit_status = cli_join_team(status, &error);
        if (exit_status == CLI_EXIT_DONE) exit_status = launch(&settings, command);
        team_end();
    }
    cli_sweep_settings_close(&settings);
    free(command);
    return exit_status;
}

const cli_command cli_sweep = {"sweep", "compare methods on many instances, over MPI ranks", run};
