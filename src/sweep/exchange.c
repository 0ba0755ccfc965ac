#include "sweep/exchange.h"

#include <limits.h>
#include <mpi.h>
#include <stdlib.h>

#include "archive/pack.h"
#include "sweep/team.h"

_Static_assert(ARCHIVE_MOST_RUNS <= INT_MAX, "MPI counts the runs in an int");

static vb_status share_table(archive_results *results, const archive_table *table,
                             vb_error *error) {
    size_t count = archive_row_count(results, table);
    team_share(&count, sizeof count);
    if (count == 0) return VB_OK;
    const vb_status status =
        team_agree(team_leads() ? VB_OK : archive_allocate(results, table, count, error), error);
    if (!status) team_share(archive_row(results, table, 0), count * table->row_size);
    return status;
}

vb_status sweep_share_experiment(archive_results *results, vb_error *error) {
    const bool leads = team_leads();
    archive_bytes bytes = {0};
    vb_status status = leads ? archive_pack(results, 0, &bytes, error) : VB_OK;
    if (!(status = team_agree(status, error))) {
        team_share(&bytes.size, sizeof bytes.size);
        if (!leads) bytes.data = archive_must(malloc(bytes.size + 1));
        team_share(bytes.data, bytes.size);
        if (!leads) status = archive_unpack(bytes, results, error);
        if (!leads && !status) status = archive_index(results, error);
        status = team_agree(status, error);
    }
    free(bytes.data);
    if (!status) status = share_table(results, &archive_tables[ARCHIVE_CELLS], error);
    if (!status) status = share_table(results, &archive_tables[ARCHIVE_AMOUNTS], error);
    return status;
}

static MPI_Datatype new_run_type(void) {
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(sizeof(archive_run), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    return type;
}

void sweep_gather_runs(archive_results *results) {
    MPI_Datatype row = new_run_type();
    const int mine = (int)results->run_count;
    int *counts = team_gather(&mine, sizeof mine);
    if (counts) {
        const int ranks = team_size();
        int *starts = archive_must(calloc(ranks, sizeof *starts));
        for (int rank = 1; rank < ranks; rank++) {
            starts[rank] = (int)results->run_count;
            results->run_count += counts[rank];
        }
        MPI_Gatherv(MPI_IN_PLACE, 0, row, results->runs, counts, starts, row, 0, MPI_COMM_WORLD);
        free(starts);
        free(counts);
    } else {
        MPI_Gatherv(results->runs, mine, row, NULL, NULL, NULL, row, 0, MPI_COMM_WORLD);
    }
    MPI_Type_free(&row);
}

/* Where a rank's part of `length` runs begins: at the start of a block, or at the end. */
static size_t part_start(size_t length, int rank) {
    const size_t blocks = (length + ARCHIVE_BLOCK_ROWS - 1) / ARCHIVE_BLOCK_ROWS;
    const size_t start = blocks * rank / team_size() * ARCHIVE_BLOCK_ROWS;
    return start < length ? start : length;
}

static size_t part_size(size_t length, int rank) {
    return part_start(length, rank + 1) - part_start(length, rank);
}

/* Rank 0's own part is the first, and stays where it is. */
static void scatter_runs(archive_run *runs, size_t length) {
    MPI_Datatype row = new_run_type();
    const int ranks = team_size();
    int *counts = archive_must(calloc(2 * (size_t)ranks, sizeof *counts));
    int *starts = counts + ranks;
    for (int rank = 0; rank < ranks; rank++) {
        counts[rank] = (int)part_size(length, rank);
        starts[rank] = (int)part_start(length, rank);
    }
    MPI_Scatterv(runs, counts, starts, row, team_leads() ? MPI_IN_PLACE : runs, counts[team_rank()],
                 row, 0, MPI_COMM_WORLD);
    free(counts);
    MPI_Type_free(&row);
}

vb_status sweep_encode_runs(archive_results *results, archive_blocks *blocks, vb_error *error) {
    size_t length = results->run_count;
    team_share(&length, sizeof length);
    const size_t count = part_size(length, team_rank());
    if (!team_leads()) results->run_count = 0;
    vb_status status =
        team_agree(team_leads() ? VB_OK : archive_reserve_runs(results, count, error), error);
    if (status) return status;

    scatter_runs(results->runs, length);
    status = team_agree(archive_encode_runs(results->runs, count, length, blocks, error), error);
    if (!status) status = team_join_bytes(&blocks->hashes, error);
    return status ? status : team_join_bytes(&blocks->chunks, error);
}
