#include "sweep/sweep.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "archive/combine.h"
#include "archive/digest.h"
#include "archive/disk.h"
#include "archive/journal.h"
#include "archive/pack.h"
#include "core/clock.h"
#include "core/error.h"
#include "sweep/exchange.h"
#include "sweep/provenance.h"
#include "sweep/team.h"

typedef struct {
    const sweep_request *request;
    archive_results *results; /* the experiment, this launch alone, and its runs */
    sweep_selection pending;
    char journal[PATH_MAX];
    size_t runs_saved;
    int64_t checkpoint_ns;

    /* On rank 0 alone. */
    archive_output output;
    archive_results stored; /* what earlier launches left */

    /* Decided by rank 0. */
    struct {
        int64_t pending;
        bool file_is_final;
        char folder[PATH_MAX];
    } plan;
} launch_state;

/* ---- Before the runs, on rank 0 ---- */

static vb_status copy_experiment(const archive_results *from, archive_results *to,
                                 vb_error *error) {
    archive_bytes bytes = {0};
    vb_status status = archive_pack(from, 0, &bytes, error);
    if (!status) status = archive_unpack(bytes, to, error);
    free(bytes.data);
    return status ? status : archive_index(to, error);
}

/* Merged shards that make up the whole count as the whole. */
static vb_status same_shard(const archive_results *stored, const archive_launch *asked,
                            vb_error *error) {
    if (stored->header.complete && asked->shards == 1) return VB_OK;
    for (size_t k = 0; k < stored->launch_count; k++) {
        const archive_launch *earlier = &stored->launches[k];
        if (earlier->shard == asked->shard && earlier->shards == asked->shards) continue;
        return VB_FAIL(error, VB_BAD_INPUT, "its shard is %d/%d, not %d/%d", earlier->shard,
                       earlier->shards, asked->shard, asked->shards);
    }
    return VB_OK;
}

static vb_status recover(launch_state *self, archive_recovery *recovery, vb_error *error) {
    const sweep_request *request = self->request;
    vb_status status = archive_output_recover(&self->output, &self->stored, recovery, error);
    if (!status) status = same_shard(&self->stored, &request->launch, error);
    if (status) {
        vb_error_prefix(error, "cannot resume %s", request->output);
    } else if (recovery->ignored_bytes) {
        request->voice->note("warning: ignored %" PRId64
                             " torn or damaged bytes of the checkpoint; "
                             "their runs will be made again",
                             recovery->ignored_bytes);
    }
    return status;
}

static vb_status make_plan(launch_state *self, vb_error *error) {
    const sweep_request *request = self->request;
    archive_recovery recovery = {0};
    const int64_t share = archive_slot_count(self->results) / request->launch.shards;
    vb_status status = archive_reserve_runs(self->results, share, error); /* to fail at once */
    if (!status) status = copy_experiment(self->results, &self->stored, error);
    if (!status) status = sweep_select_none(&self->pending, self->results, error);
    if (!status) {
        status = archive_output_claim(&self->output, request->output, request->mode,
                                      request->inputs, request->input_count, error);
    }
    if (!status && request->mode == ARCHIVE_RESUME) status = recover(self, &recovery, error);
    if (status) return status;

    self->plan.pending = sweep_select_pending(&self->pending, &self->stored, request->launch.shard,
                                              request->launch.shards);
    self->plan.file_is_final = self->plan.pending == 0 && recovery.has_file &&
                               recovery.runs_in_file == self->stored.run_count;
    archive_path(self->plan.folder, "%s", self->output.folder);
    if (!self->output.locked) {
        request->voice->note("warning: this file system has no locks, so nothing keeps a second "
                             "sweep away from %s",
                             request->output);
    }
    if (self->stored.run_count > 0 && request->voice->progress) {
        request->voice->note("%s %s: %zu runs are stored, and %" PRId64 " are left",
                             self->plan.file_is_final ? "nothing to do for" : "resuming",
                             request->output, self->stored.run_count, self->plan.pending);
    }
    return archive_reserve_runs(self->results, self->plan.pending + self->stored.run_count, error);
}

/* ---- On every rank ---- */

static vb_status name_journal(launch_state *self, vb_error *error) {
    if (archive_path(self->journal, "%s/%s-%d" ARCHIVE_JOURNAL_SUFFIX, self->plan.folder,
                     self->results->launches[0].id, team_rank()) == 0 &&
        access(self->plan.folder, W_OK) == 0) {
        return VB_OK;
    }
    return VB_FAIL(error, VB_BAD_INPUT,
                   "rank %d cannot write checkpoints in %s: %s; put the output on a file system "
                   "that all ranks share",
                   team_rank(), self->plan.folder, strerror(errno));
}

static vb_status share_plan(launch_state *self, vb_error *error) {
    sweep_add_launch(self->results, self->request->launch, self->request->voice);
    vb_status status = sweep_share_experiment(self->results, error);
    if (status) return status;

    status = team_leads() ? archive_output_announce(&self->output, self->results, error)
                          : sweep_select_none(&self->pending, self->results, error);
    if (!status) status = name_journal(self, error);
    if ((status = team_agree(status, error))) return status;
    team_share(self->pending.bits, self->pending.size);
    return VB_OK;
}

static vb_status save_checkpoint(void *context, vb_error *error) {
    launch_state *self = context;
    archive_results *results = self->results;
    if (self->runs_saved == results->run_count) return VB_OK;
    const int64_t before = vb_wall_ns();
    results->launches[0].elapsed_ns = before - self->request->started_ns;
    const vb_status status =
        archive_journal_append(self->journal, results, self->runs_saved, error);
    if (!status) self->runs_saved = results->run_count;
    self->checkpoint_ns += vb_wall_ns() - before;
    return status;
}

/* ---- After the runs ---- */

/* On rank 0, which holds this launch's runs. */
static vb_status settle(launch_state *self, int64_t rounds, vb_error *error) {
    archive_results *results = self->results;
    results->launches[0].elapsed_ns = vb_wall_ns() - self->request->started_ns;
    results->launches[0].finished = sweep_date(results);
    results->launches[0].progress_rounds = rounds;
    const vb_status status = archive_absorb(results, &self->stored, error);
    archive_clear(&self->stored);
    return status ? status : archive_settle(results, error);
}

/* On rank 0. An unfinished sweep does not take an older file's place: it waits in a journal. */
static vb_status store(launch_state *self, const archive_blocks *blocks, bool finished,
                       vb_error *error) {
    archive_results *results = self->results;
    if (!finished && archive_output_is_replacing(&self->output)) {
        const archive_hash digest = archive_digest_of_blocks(results, blocks->hashes);
        results->header.digest = archive_keep(results, digest.hex);
        return archive_journal_append(self->journal, results, 0, error);
    }
    const vb_status status = archive_output_publish(&self->output, results, blocks, error);
    if (status) {
        vb_error_append(error, archive_journal_append(self->journal, results, 0, NULL)
                                   ? "; only what was checkpointed is kept for --resume"
                                   : "; the runs are kept in the checkpoint for --resume");
    }
    return status;
}

static vb_status compute_and_store(launch_state *self, sweep_outcome *outcome, vb_error *error) {
    const sweep_request *request = self->request;
    sweep_job job = {.results = self->results,
                     .selection = &self->pending,
                     .options = request->options,
                     .voice = request->voice,
                     .checkpoint = save_checkpoint,
                     .context = self,
                     .interval_ns = request->checkpoint_ns};
    vb_status status = share_plan(self, error);
    if (!status) status = sweep_run(&job, error);
    if (status) return status;

    sweep_gather_runs(self->results);
    outcome->runs_made = (int64_t)self->results->run_count;
    outcome->runs_left = self->plan.pending - outcome->runs_made;
    team_share(outcome, sizeof *outcome);
    status = team_agree(team_leads() ? settle(self, job.rounds, error) : VB_OK, error);

    archive_blocks blocks = {0};
    const int64_t before = vb_wall_ns();
    if (!status) status = sweep_encode_runs(self->results, &blocks, error);
    outcome->encode_ns = vb_wall_ns() - before;
    outcome->checkpoint_ns = self->checkpoint_ns;
    if (!status && team_leads()) status = store(self, &blocks, outcome->runs_left == 0, error);
    archive_blocks_free(&blocks);
    return team_agree(status, error);
}

vb_status sweep_launch(const sweep_request *request, archive_results *results,
                       sweep_outcome *outcome, vb_error *error) {
    launch_state self = {.request = request, .results = results};
    *outcome = (sweep_outcome){0};
    vb_status status = team_agree(team_leads() ? make_plan(&self, error) : VB_OK, error);
    if (!status) team_share(&self.plan, sizeof self.plan);

    if (!status && !self.plan.file_is_final) {
        status = compute_and_store(&self, outcome, error);
    } else if (!status && team_leads()) {
        archive_output_drop_journals(&self.output);
        const archive_results experiment = *results;
        *results = self.stored;
        self.stored = experiment;
    }
    archive_output_release(&self.output);
    archive_clear(&self.stored);
    free(self.pending.bits);
    return status;
}
