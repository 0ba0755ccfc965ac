#include "sweep/team.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/clock.h"
#include "core/error.h"

/* MPI leaks as it starts and ends. LeakSanitizer skips the start, and looks before the end,
 * and ignores PMIx's own thread. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define LEAK_SANITIZER(action) __lsan_##action()
#pragma GCC visibility push(default)
const char *__lsan_default_suppressions(void) { return "leak:libpmix"; }
const char *__lsan_default_options(void) { return "print_suppressions=0"; }
#pragma GCC visibility pop
#else
#define LEAK_SANITIZER(action)
#endif

enum { MOST_BYTES = 1 << 30 }; /* in one message, whose count is an int */

/* How many tasks the nearest launcher says that it started. */
static long launched_tasks(void) {
    static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const char *value = getenv(names[k]);
        if (value) return strtol(value, NULL, 10);
    }
    return 1;
}

vb_status team_start(vb_error *error) {
    /* Without mpirun, Open MPI would start a daemon that only MPI_Comm_spawn needs. */
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    const long tasks = launched_tasks();
    int provided = 0;
    LEAK_SANITIZER(disable);
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    LEAK_SANITIZER(enable);
    if (tasks <= 1 || team_size() > 1) return VB_OK;
    return VB_FAIL(error, VB_BAD_INPUT,
                   "%ld tasks were launched, but each started as a separate one-rank job: use the "
                   "mpirun of the MPI that vambench was built with, or srun with its plugin, such "
                   "as --mpi=pmix ('srun --mpi=list' names them)",
                   tasks);
}

void team_end(void) {
    fflush(stdout); /* once one rank has exited with a failure, the launcher kills the rest */
    team_agree(VB_OK, &(vb_error){0});
    LEAK_SANITIZER(do_leak_check);
    MPI_Finalize();
}

int team_rank(void) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int team_size(void) {
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size;
}

const char *team_mpi_version(archive_results *keeper) {
    char text[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(text, &length);
    for (char *tab = text; (tab = strchr(tab, '\t'));) *tab = ' ';
    return archive_keep_bytes(keeper, text, strcspn(text, ",\n"));
}

void team_nap(void) { nanosleep(&(struct timespec){.tv_nsec = 250000}, NULL); }

/* MPI_Wait would spin for as long as rank 0 reads or writes. */
static void sleep_until_done(MPI_Request request) {
    const int64_t spin_until = vb_wall_ns() + 200000;
    for (int done = 0; MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE), !done;) {
        if (vb_wall_ns() > spin_until) team_nap();
    }
}

vb_status team_agree(vb_status status, vb_error *error) {
    const int mine = status ? team_rank() : INT_MAX;
    int first = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(&mine, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (first == INT_MAX) return VB_OK;
    error->status = status;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first, MPI_COMM_WORLD);
    return error->status;
}

void team_share(void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += MOST_BYTES) {
        const size_t piece = size - done < MOST_BYTES ? size - done : MOST_BYTES;
        MPI_Bcast((char *)bytes + done, (int)piece, MPI_BYTE, 0, MPI_COMM_WORLD);
    }
}

void *team_gather(const void *item, size_t size) {
    void *items = team_leads() ? archive_must(calloc(team_size(), size)) : NULL;
    MPI_Gather(item, (int)size, MPI_BYTE, items, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
    return items;
}

/* Sends to rank 0, or on rank 0 receives from `peer`. */
static void pass_bytes(char *bytes, size_t size, int peer) {
    for (size_t done = 0; done < size; done += MOST_BYTES) {
        const int piece = (int)(size - done < MOST_BYTES ? size - done : MOST_BYTES);
        if (peer == 0) {
            MPI_Send(bytes + done, piece, MPI_BYTE, peer, 0, MPI_COMM_WORLD);
        } else {
            MPI_Recv(bytes + done, piece, MPI_BYTE, peer, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        }
    }
}

vb_status team_join_bytes(archive_bytes *bytes, vb_error *error) {
    size_t *sizes = team_gather(&bytes->size, sizeof bytes->size);
    size_t total = 0;
    for (int rank = 0; sizes && rank < team_size(); rank++) total += sizes[rank];
    char *joined = sizes ? realloc(bytes->data, total + 1) : bytes->data;
    if (joined) bytes->data = joined;
    const vb_status status = team_agree(
        joined ? VB_OK : VB_FAIL(error, VB_NO_MEMORY, "not enough memory to join the runs"), error);

    if (!status && !sizes) pass_bytes(bytes->data, bytes->size, 0);
    for (int rank = 1; !status && sizes && rank < team_size(); rank++) {
        pass_bytes(bytes->data + bytes->size, sizes[rank], rank);
        bytes->size += sizes[rank];
    }
    free(sizes);
    return status;
}

bool team_poll(const team_tally *mine, team_tally *sum) {
    static MPI_Request request;
    static team_tally tally;
    static bool under_way;
    if (!under_way) {
        tally = *mine;
        MPI_Iallreduce(MPI_IN_PLACE, &tally, sizeof tally / sizeof(int64_t), MPI_INT64_T, MPI_SUM,
                       MPI_COMM_WORLD, &request);
    }
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    under_way = !done;
    if (done) *sum = tally;
    return done;
}
