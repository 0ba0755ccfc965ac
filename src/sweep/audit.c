#include "sweep/audit.h"

#include <stdlib.h>

#include "sweep/exchange.h"
#include "sweep/team.h"

enum { MOST_NAMED = 10 };

static void compare(const sweep_audit_request *request, const archive_results *stored,
                    archive_results *fresh, sweep_audit_outcome *outcome) {
    archive_sort_runs(fresh);
    const archive_run *claim = stored->runs;
    for (size_t k = 0; k < fresh->run_count; k++) {
        const archive_run *run = &fresh->runs[k];
        while (archive_slot(stored, claim) < archive_slot(stored, run)) claim++;
        const bool optimum_only = !request->options[run->method].method;
        outcome->checked++;
        outcome->optimum_only += optimum_only;

        vb_error difference;
        if (archive_compare_runs(stored, claim, run, optimum_only, &difference) &&
            ++outcome->different <= MOST_NAMED) {
            request->voice->note("%s as solved again", difference.message);
        }
    }
}

vb_status sweep_audit(const sweep_audit_request *request, const archive_results *stored,
                      sweep_audit_outcome *outcome, vb_error *error) {
    *outcome = (sweep_audit_outcome){0};
    archive_results fresh = *stored; /* borrows all but the runs */
    fresh.runs = NULL;
    fresh.run_count = fresh.run_capacity = 0;

    sweep_selection selection = {0};
    vb_status status = team_agree(sweep_select_none(&selection, stored, error), error);
    if (!status) {
        const int64_t held = (int64_t)stored->run_count;
        const bool sampled = request->sample > 0 && request->sample < held;
        sweep_select_sample(&selection, stored, sampled ? request->sample : held, request->seed);
        team_share(selection.bits, selection.size);
        status = sweep_run(&(sweep_job){.results = &fresh,
                                        .selection = &selection,
                                        .options = request->options,
                                        .voice = request->voice},
                           error);
    }
    if (!status) sweep_gather_runs(&fresh);
    if (!status && team_leads()) compare(request, stored, &fresh, outcome);
    free(selection.bits);
    free(fresh.runs);
    return status;
}
