/* vambench merge */
#include "archive/combine.h"
#include "archive/file.h"
#include "archive/output.h"
#include "cli/command.h"
#include "cli/message.h"
#include "cli/values.h"
#include "core/error.h"

typedef struct {
    const char *output;
    bool partial, force;
} merge_settings;

static const cli_option options[] = {
    {"output", 'o', "FILE", cli_text, offsetof(merge_settings, output),
     "the result file to write (required)"},
    {"partial", 0, NULL, cli_flag, offsetof(merge_settings, partial),
     "write it even if runs are missing"},
    {"force", 0, NULL, cli_flag, offsetof(merge_settings, force), "replace an existing file"},
    {0},
};

static const cli_syntax syntax = {
    .usage = "merge SHARD.h5... -o RESULTS.h5 [OPTION...]",
    .description = "Put the shards of one experiment together, in any order. The inputs stay as "
                   "they are.",
    .options = options,
    .examples = "  vambench merge shard-*.h5 -o all.h5\n"
                "  vambench merge shard-0.h5 shard-2.h5 --partial -o so-far.h5\n",
};

static vb_status add_input(archive_results *results, char *const *paths, int k, vb_error *error) {
    archive_results part = {0};
    vb_status status = archive_load(paths[k], &part, error);
    if (!status && (status = archive_absorb(results, &part, error))) {
        vb_error_prefix(error, "cannot merge %s with %s", paths[k], paths[0]);
    }
    archive_clear(&part);
    return status;
}

static vb_status combine(const cli_arguments *inputs, bool partial, archive_results *results,
                         vb_error *error) {
    vb_status status = archive_load(inputs->operands[0], results, error);
    for (int k = 1; !status && k < inputs->operand_count; k++) {
        status = add_input(results, inputs->operands, k, error);
    }
    if (status) return status;
    if (archive_settle(results, error)) return error->status = VB_BAD_INPUT;

    if ((status = archive_check_complete(results, error)) && partial) {
        cli_note("warning: %s", error->message);
        return VB_OK;
    }
    if (status) vb_error_append(error, "; pass --partial to merge what there is");
    return status;
}

static vb_status publish(const archive_output *output, archive_results *results, vb_error *error) {
    archive_blocks blocks = {0};
    const size_t count = results->run_count;
    vb_status status = archive_encode_runs(results->runs, count, count, &blocks, error);
    if (!status) status = archive_output_publish(output, results, &blocks, error);
    archive_blocks_free(&blocks);
    return status;
}

static int run(int argc, char **argv) {
    merge_settings settings = {0};
    cli_arguments inputs;
    vb_error error;
    if (cli_parse(&syntax, argc, argv, &settings, &inputs, &error)) return cli_fail(&error);
    if (inputs.help) {
        cli_print_help(&syntax);
        return CLI_EXIT_DONE;
    }
    if (inputs.operand_count == 0 || !settings.output) {
        cli_note("merge takes result files and an output, as in 'merge a.h5 b.h5 -o all.h5'");
        return CLI_EXIT_BAD_INPUT;
    }

    archive_output output;
    archive_results results = {0};
    vb_status status = archive_output_claim(&output, settings.output,
                                            settings.force ? ARCHIVE_REPLACE : ARCHIVE_CREATE,
                                            inputs.operands, inputs.operand_count, &error);
    if (!status) status = combine(&inputs, settings.partial, &results, &error);
    if (!status) status = publish(&output, &results, &error);
    if (!status) {
        printf("verdict=%s runs=%zu digest=%s launches=%zu\n",
               results.header.complete ? "complete" : "partial", results.run_count,
               results.header.digest, results.launch_count);
    }
    archive_output_release(&output);
    archive_clear(&results);
    return status ? cli_fail(&error) : CLI_EXIT_DONE;
}

const cli_command cli_merge = {"merge", "put the shards of a sweep together", run};
