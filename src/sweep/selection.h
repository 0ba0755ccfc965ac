/* Which of an experiment's runs to make, and which rank makes each. */
#ifndef VB_SWEEP_SELECTION_H
#define VB_SWEEP_SELECTION_H

#include "archive/results.h"

/* A bit for each slot of an experiment. The owner frees `bits`. */
typedef struct {
    unsigned char *bits;
    size_t size;
} sweep_selection;

vb_status sweep_select_none(sweep_selection *selection, const archive_results *experiment,
                            vb_error *error);

static inline bool sweep_is_selected(const sweep_selection *selection, int64_t slot) {
    return selection->bits[slot / 8] >> slot % 8 & 1;
}

/* Selects the runs of one shard that `stored` lacks, and returns how many they are. */
int64_t sweep_select_pending(sweep_selection *selection, const archive_results *stored,
                             int32_t shard, int32_t shards);

/* Selects `count` of the stored runs: one at random from each of as many equal stretches. */
void sweep_select_sample(sweep_selection *selection, const archive_results *stored, int64_t count,
                         int64_t seed);

/* Deals the instances that have a selected run round the ranks, largest case first, so that every
 * rank gets the same mix without a message. Set the first four fields, and zero the rest. */
typedef struct {
    const archive_results *experiment;
    const sweep_selection *selection;
    int rank, ranks;

    size_t cases_done;
    int32_t next_instance;
    int next_rank;
    int64_t runs_dealt, work_dealt; /* to all ranks */
} sweep_dealer;

typedef struct {
    int32_t case_row, instance;
    int32_t runs; /* that are selected */
} sweep_task;

/* Finds this rank's next instance, if there is one. */
bool sweep_deal(sweep_dealer *dealer, sweep_task *task);

/* A rough cost of one run of a case, for telling the time left. */
static inline int64_t sweep_work(const archive_case *row) { return (int64_t)row->m * row->n + 64; }

#endif
