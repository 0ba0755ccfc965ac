#include "sweep/runner.h"

#include <inttypes.h>
#include <stdlib.h>

#include "archive/problems.h"
#include "core/clock.h"
#include "core/error.h"
#include "sweep/shell.h"
#include "sweep/stop.h"
#include "sweep/team.h"

enum {
    ROUND_GAP_NS = 50000000, /* from the end of one round of messages to the next */
    POLL_GAP_NS = 1000000,   /* between looks at a round that is under way */
    WARM_UP_NS = 100000000,  /* after this long, no further untimed run begins */
    WARM_UP_CELLS = 1 << 16  /* larger instances outgrow the caches; their starts map the memory */
};

typedef struct {
    sweep_job *job;
    vb_workspace *workspace;
    vb_problem *problem;
    int rank;
    int32_t warm_case;

    int32_t *order;           /* of the methods, on the present instance */
    size_t turn;              /* decides which goes first */
    unsigned short chance[3]; /* decides the rest */

    team_tally mine, all;
    int64_t all_runs, all_work;
    int64_t next_poll, next_checkpoint;
} runner;

/* ---- Keeping in touch ---- */

static void poll_team(runner *self, int64_t now) {
    self->next_poll = now + POLL_GAP_NS;
    if (!team_poll(&self->mine, &self->all)) return;
    self->next_poll = now + ROUND_GAP_NS;
    self->job->rounds++;
    if (self->rank != 0 || !self->job->voice->progress || self->all_work == 0) return;
    self->job->voice->progress(
        &(sweep_progress){.runs = self->all.runs,
                          .all_runs = self->all_runs,
                          .fraction = (double)self->all.work / (double)self->all_work,
                          .over = self->all.finished == team_size()});
}

static bool must_stop(const runner *self) { return self->all.stopping || sweep_stop_requested(); }

static vb_status checkpoint_if_due(runner *self, int64_t now, vb_error *error) {
    const sweep_job *job = self->job;
    if (!job->checkpoint || now < self->next_checkpoint) return VB_OK;
    const vb_status status = job->checkpoint(job->context, error);
    self->next_checkpoint = vb_wall_ns() + job->interval_ns;
    return status;
}

/* A rank that has finished still owes its checkpoints, and passes on a request to stop. */
static vb_status wait_for_the_rest(runner *self, vb_status status, vb_error *error) {
    self->mine.finished = 1;
    while (true) {
        if (sweep_stop_requested()) self->next_checkpoint = 0;
        if (!status) status = checkpoint_if_due(self, vb_wall_ns(), error);
        self->mine.stopping = status || sweep_stop_requested();
        poll_team(self, vb_wall_ns());
        if (self->all.finished == team_size()) return status;
        team_nap();
    }
}

/* ---- One instance ---- */

static void append_option(vb_error *error, const char *name, int64_t value) {
    if (value) vb_error_append(error, " --%s %" PRId64, name, value);
}

static void say_how_to_reproduce(const archive_results *results, const sweep_task *task,
                                 vb_error *error) {
    const archive_case *row = &results->cases[task->case_row];
    vb_error_prefix(error, "case %s, instance %d", row->name, task->instance);
    if (row->problem >= 0) {
        char *path = sweep_shell_words(&results->problems[row->problem].path, 1);
        vb_error_append(error, "; the instance is the file %s", path);
        free(path);
        return;
    }
    char *family = sweep_shell_words(&row->family, 1);
    vb_error_append(error, "; reproduce the instance with: vambench generate --size %dx%d", row->m,
                    row->n);
    vb_error_append(error, " --family %s", family);
    append_option(error, "cost-max", row->cost_max);
    append_option(error, "supply-ratio", row->supply_ratio);
    append_option(error, "cost-range", row->cost_range);
    vb_error_append(error, " --seed %" PRId64 " --index %d", results->header.seed, task->instance);
    free(family);
}

static vb_status solve(runner *self, size_t method, bool initial_only, vb_solution *solution,
                       vb_error *error) {
    vb_options options = self->job->options[method];
    options.initial_only = initial_only;
    const vb_status status = vb_solve(self->workspace, self->problem, &options, solution, error);
    if (status == VB_NOT_CERTIFIED) {
        vb_error_prefix(error, "the certificate failed for %s",
                        self->job->results->methods[method].name);
    }
    return status;
}

static vb_status warm_up(runner *self, const archive_case *row, vb_error *error) {
    const bool large = (int64_t)row->m * row->n > WARM_UP_CELLS;
    const int64_t deadline = vb_wall_ns() + WARM_UP_NS;
    vb_status status = VB_OK;
    for (size_t method = 0; !status && method < self->job->results->method_count; method++) {
        if (!self->job->options[method].cpu_times || vb_wall_ns() > deadline) break;
        vb_solution discarded;
        status = solve(self, method, large, &discarded, error);
    }
    return status;
}

/* Makes the instance, and returns in `run` what all its runs have in common. */
static vb_status prepare(runner *self, const sweep_task *task, archive_run *run, vb_error *error) {
    const archive_results *results = self->job->results;
    const archive_case *row = &results->cases[task->case_row];
    const int64_t before = vb_wall_ns();
    const vb_status status =
        archive_make_instance(results, row, task->instance, &self->problem, error);
    *run = (archive_run){.case_row = task->case_row,
                         .instance = task->instance,
                         .rank = self->rank,
                         .generate_ns = vb_wall_ns() - before};
    if (status || self->warm_case == task->case_row) return status;
    self->warm_case = task->case_row;
    return warm_up(self, row, error);
}

/* A method gains from following one like it, whose branches the processor has just learnt. So the
 * first place rotates, and the others are shuffled. */
static void order_methods(runner *self) {
    const size_t count = self->job->results->method_count;
    self->turn++;
    for (size_t k = 0; k < count; k++) {
        const size_t place = k ? 1 + nrand48(self->chance) % k : 0;
        self->order[k] = self->order[place];
        self->order[place] = (int32_t)((self->turn + k) % count);
    }
}

static vb_status run_task(runner *self, const sweep_task *task, vb_error *error) {
    archive_results *results = self->job->results;
    archive_run run;
    vb_status status = prepare(self, task, &run, error);
    order_methods(self);
    for (size_t k = 0; !status && k < results->method_count && !must_stop(self); k++) {
        run.method = self->order[k];
        if (!sweep_is_selected(self->job->selection, archive_slot(results, &run))) continue;
        vb_solution solution;
        if ((status = solve(self, run.method, false, &solution, error))) break;
        archive_record_solution(&run, &solution);
        results->runs[results->run_count++] = run;
        self->mine.runs++;
        self->mine.work += sweep_work(&results->cases[task->case_row]);

        const int64_t now = vb_wall_ns();
        if (now >= self->next_poll) poll_team(self, now);
        if (checkpoint_if_due(self, now, error)) return error->status;
    }
    if (status) say_how_to_reproduce(results, task, error);
    return status;
}

/* ---- All of a rank's instances ---- */

static sweep_dealer dealer_for(const sweep_job *job) {
    return (sweep_dealer){.experiment = job->results,
                          .selection = job->selection,
                          .rank = team_rank(),
                          .ranks = team_size()};
}

static vb_status make_room(runner *self, vb_error *error) {
    sweep_dealer dealer = dealer_for(self->job);
    int64_t my_runs = 0;
    for (sweep_task task; sweep_deal(&dealer, &task);) my_runs += task.runs;
    self->all_runs = dealer.runs_dealt;
    self->all_work = dealer.work_dealt;
    const vb_status status =
        archive_reserve_runs(self->job->results, self->rank ? my_runs : self->all_runs, error);
    return status ? status : vb_workspace_new(&self->workspace, error);
}

vb_status sweep_run(sweep_job *job, vb_error *error) {
    runner self = {.job = job,
                   .rank = team_rank(),
                   .warm_case = -1,
                   .order = archive_must(calloc(job->results->method_count, sizeof(int32_t))),
                   .turn = team_rank(),
                   .chance = {0, (unsigned short)team_rank()},
                   .next_checkpoint = vb_wall_ns() + job->interval_ns};
    vb_status status = make_room(&self, error);
    sweep_dealer dealer = dealer_for(job);
    for (sweep_task task; !status && !must_stop(&self) && sweep_deal(&dealer, &task);) {
        status = run_task(&self, &task, error);
    }
    free(self.order);
    vb_problem_destroy(self.problem);
    vb_workspace_destroy(self.workspace);
    return team_agree(wait_for_the_rest(&self, status, error), error);
}
