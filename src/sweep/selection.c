#include "sweep/selection.h"

#include <stdlib.h>

#include "core/error.h"

vb_status sweep_select_none(sweep_selection *selection, const archive_results *experiment,
                            vb_error *error) {
    selection->size = archive_slot_count(experiment) / 8 + 1;
    selection->bits = calloc(selection->size, 1);
    if (selection->bits) return VB_OK;
    return VB_FAIL(error, VB_NO_MEMORY, "not enough memory to keep track of the runs");
}

static void select_slot(sweep_selection *selection, int64_t slot, bool wanted) {
    const unsigned char bit = (unsigned char)(1 << slot % 8);
    if (sweep_is_selected(selection, slot) != wanted) selection->bits[slot / 8] ^= bit;
}

int64_t sweep_select_pending(sweep_selection *selection, const archive_results *stored,
                             int32_t shard, int32_t shards) {
    const int64_t methods = (int64_t)stored->method_count;
    int64_t pending = 0;
    for (const archive_case *row = stored->cases; row < stored->cases + stored->case_count; row++) {
        const int64_t first = (shard - archive_shard_of(row, 0, shards) + shards) % shards;
        for (int64_t instance = first; instance < row->instances; instance += shards) {
            const int64_t slot = (row->first_by_row + instance) * methods;
            for (int64_t k = 0; k < methods; k++) select_slot(selection, slot + k, true);
            pending += methods;
        }
    }
    for (size_t k = 0; k < stored->run_count; k++) {
        const int64_t slot = archive_slot(stored, &stored->runs[k]);
        pending -= sweep_is_selected(selection, slot);
        select_slot(selection, slot, false);
    }
    return pending;
}

void sweep_select_sample(sweep_selection *selection, const archive_results *stored, int64_t count,
                         int64_t seed) {
    unsigned short state[3] = {(unsigned short)(seed >> 32), (unsigned short)(seed >> 16),
                               (unsigned short)seed};
    const int64_t held = (int64_t)stored->run_count;
    for (int64_t k = 0; k < count; k++) {
        const int64_t first = k * held / count;
        const int64_t length = (k + 1) * held / count - first;
        const archive_run *run = &stored->runs[first + (int64_t)(erand48(state) * (double)length)];
        select_slot(selection, archive_slot(stored, run), true);
    }
}

static int32_t selected_runs(const sweep_dealer *dealer, const sweep_task *task) {
    const archive_run first = {.case_row = task->case_row, .instance = task->instance};
    const int64_t slot = archive_slot(dealer->experiment, &first);
    int32_t runs = 0;
    for (int64_t k = 0; k < (int64_t)dealer->experiment->method_count; k++) {
        runs += sweep_is_selected(dealer->selection, slot + k);
    }
    return runs;
}

bool sweep_deal(sweep_dealer *dealer, sweep_task *task) {
    const archive_results *experiment = dealer->experiment;
    for (; dealer->cases_done < experiment->case_count; dealer->cases_done++) {
        task->case_row = experiment->by_size[dealer->cases_done];
        const archive_case *row = &experiment->cases[task->case_row];
        while (dealer->next_instance < row->instances) {
            task->instance = dealer->next_instance++;
            task->runs = selected_runs(dealer, task);
            if (task->runs == 0) continue;
            dealer->runs_dealt += task->runs;
            dealer->work_dealt += task->runs * sweep_work(row);
            const bool mine = dealer->next_rank == dealer->rank;
            if (++dealer->next_rank == dealer->ranks) dealer->next_rank = 0;
            if (mine) return true;
        }
        dealer->next_instance = 0;
    }
    return false;
}
