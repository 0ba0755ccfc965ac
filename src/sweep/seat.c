#include "sweep/seat.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#ifdef _OPENMP
#include <omp.h>
#endif

static void find_cpu_model(sweep_seat *seat) {
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (!file) return;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (sscanf(line, "model name : %127[^\n]", seat->cpu) == 1) break;
    }
    fclose(file);
}

static void find_allowed_cpus(cpu_set_t *allowed) {
    if (sched_getaffinity(0, sizeof *allowed, allowed) != 0) CPU_ZERO(allowed);
#ifdef _OPENMP
    /* With OMP_PLACES or OMP_PROC_BIND, this thread is already confined to the first place. */
    for (int place = 0; place < omp_get_num_places(); place++) {
        const int count = omp_get_place_num_procs(place);
        int *cpus = archive_must(calloc(count + 1, sizeof *cpus));
        omp_get_place_proc_ids(place, cpus);
        for (int k = 0; k < count; k++) CPU_SET(cpus[k], allowed);
        free(cpus);
    }
#endif
}

static void describe_binding(sweep_seat *seat) {
    FILE *stream = archive_must(fmemopen(seat->binding, sizeof seat->binding - 1, "w"));
    const char *separator = "";
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (!CPU_ISSET(cpu, &seat->allowed)) continue;
        const int first = cpu;
        while (cpu + 1 < CPU_SETSIZE && CPU_ISSET(cpu + 1, &seat->allowed)) cpu++;
        fprintf(stream, "%s%d", separator, first);
        if (cpu > first) fprintf(stream, "-%d", cpu);
        separator = ",";
    }
    fclose(stream);
}

sweep_seat sweep_find_seat(void) {
    sweep_seat seat = {0};
    struct utsname system = {0};
    uname(&system);
    snprintf(seat.host, sizeof seat.host, "%s", system.nodename);
    snprintf(seat.cpu, sizeof seat.cpu, "%s", system.machine);
    snprintf(seat.isa, sizeof seat.isa, "%s", vb_instruction_set());
    find_cpu_model(&seat);
    find_allowed_cpus(&seat.allowed);
    describe_binding(&seat);
    return seat;
}

static bool warn_of_rank(const sweep_seat *seat, int rank, int threads, const sweep_voice *voice) {
    const int cpus = CPU_COUNT(&seat->allowed);
    if (cpus == 0 || threads <= cpus) return false;
    voice->note("warning: rank %d has %d threads but may use only %d CPU%s (%s), which distorts "
                "the times; lower --threads, or fix the binding with 'mpirun --map-by slot:PE=%d', "
                "'mpirun --bind-to none' or 'srun --cpus-per-task=%d'",
                rank, threads, cpus, cpus == 1 ? "" : "s", seat->binding, threads, threads);
    return true;
}

/* Looks at the host of seats[0], whose other ranks are among the `count` seats. */
static bool warn_of_host(const sweep_seat *seats, int count, int threads,
                         const sweep_voice *voice) {
    cpu_set_t shared = seats[0].allowed;
    int ranks = 0;
    for (int k = 0; k < count; k++) {
        if (strcmp(seats[k].host, seats[0].host) != 0) continue;
        CPU_OR(&shared, &shared, &seats[k].allowed);
        ranks++;
    }
    const int cpus = CPU_COUNT(&shared);
    if (cpus == 0 || ranks * threads <= cpus) return false;
    voice->note("warning: %d ranks with %d threads in all share %d CPU%s on %s, which distorts the "
                "times; use fewer ranks or threads",
                ranks, ranks * threads, cpus, cpus == 1 ? "" : "s", seats[0].host);
    return true;
}

void sweep_check_seats(const sweep_seat *seats, int ranks, int threads, const sweep_voice *voice) {
    for (int rank = 0; rank < ranks; rank++) {
        if (warn_of_rank(&seats[rank], rank, threads, voice)) return;
        const bool new_host = rank == 0 || strcmp(seats[rank].host, seats[rank - 1].host) != 0;
        if (new_host && warn_of_host(&seats[rank], ranks - rank, threads, voice)) return;
    }
}
