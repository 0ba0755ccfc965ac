#include "sweep/provenance.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "archive/file.h"
#include "archive/sha256.h"
#include "commit.h"
#include "core/clock.h"
#include "sweep/seat.h"
#include "sweep/team.h"

const char *sweep_date(archive_results *keeper) {
    const time_t now = time(NULL);
    struct tm parts;
    char text[32] = "";
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return archive_keep(keeper, text);
}

/* The time, so that ids sort as their launches began, then a mark of the host and process. */
static const char *new_id(archive_results *keeper, const sweep_seat *seat) {
    char text[sizeof seat->host + 32];
    snprintf(text, sizeof text, "%s %d", seat->host, (int)getpid());
    const archive_hash origin = archive_hash_bytes(text, strlen(text));
    snprintf(text, sizeof text, "%016" PRIx64 "%.16s", (uint64_t)vb_clock_ns(CLOCK_REALTIME),
             origin.hex);
    return archive_keep(keeper, text);
}

/* The distinct values of the text at `offset` in each rank's seat. */
static const char *distinct(archive_results *keeper, const sweep_seat *seats, size_t offset) {
    char *joined = NULL;
    size_t size = 0;
    FILE *stream = archive_must(open_memstream(&joined, &size));
    const int ranks = team_size();
    for (int rank = 0; rank < ranks; rank++) {
        const char *text = (const char *)&seats[rank] + offset;
        int earlier = rank - 1;
        while (earlier >= 0 && strcmp((const char *)&seats[earlier] + offset, text) != 0) earlier--;
        if (earlier < 0) fprintf(stream, "%s%s", rank ? "; " : "", text);
    }
    fclose(stream);
    const char *kept = archive_keep(keeper, archive_must(joined));
    free(joined);
    return kept;
}

void sweep_add_launch(archive_results *results, archive_launch launch, const sweep_voice *voice) {
    const sweep_seat mine = sweep_find_seat();
    sweep_seat *seats = team_gather(&mine, sizeof mine);
    if (!seats) return;
    sweep_check_seats(seats, team_size(), launch.threads, voice);

    struct timespec resolution = {0};
    clock_getres(CLOCK_MONOTONIC, &resolution);
    const char *job = getenv("SLURM_JOB_ID");

    launch.id = new_id(results, &mine);
    launch.version = vb_version();
    launch.commit = VB_BUILD_COMMIT;
    launch.command = archive_keep(results, launch.command);
    launch.compiler = VB_BUILD_COMPILER;
    launch.flags = VB_BUILD_FLAGS;
    launch.mpi = team_mpi_version(results);
    launch.hdf5 = archive_hdf5_version(results);
    launch.hosts = distinct(results, seats, offsetof(sweep_seat, host));
    launch.cpu = distinct(results, seats, offsetof(sweep_seat, cpu));
    launch.isa = distinct(results, seats, offsetof(sweep_seat, isa));
    launch.binding = distinct(results, seats, offsetof(sweep_seat, binding));
    launch.ranks = team_size();
    launch.slurm_job = archive_keep(results, job ? job : "");
    launch.started = sweep_date(results);
    launch.finished = "";
    launch.timer_resolution_ns = (int64_t)resolution.tv_sec * 1000000000 + resolution.tv_nsec;
    ARCHIVE_APPEND(results->launches, results->launch_count, launch);
    free(seats);
}
