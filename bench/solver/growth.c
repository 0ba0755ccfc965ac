/* Time and peak memory as the cells grow tenfold. Each run is a new process, with cold memory. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "measure.h"

typedef struct {
    const char *label, *method, *pivot;
    bool initial_only;
} route;

typedef struct {
    double ms, bytes_per_cell;
} footprint;

static double status_bytes(const char *field) {
    FILE *status = fopen("/proc/self/status", "r");
    require(status, "memory is measured through /proc/self/status, which is missing");
    double kilobytes = 0;
    for (char line[256]; fgets(line, sizeof line, status);) {
        if (strncmp(line, field, strlen(field)) == 0)
            kilobytes = strtod(line + strlen(field), NULL);
    }
    fclose(status);
    return 1024 * kilobytes;
}

/* The memory includes the problem itself. */
static footprint measure_here(const route *way, int32_t size) {
    malloc_trim(0); /* or it could use, unseen, what earlier benchmarks left resident */
    const double own = status_bytes("VmRSS:");
    const vb_options options = {way->method ? vb_method_named(way->method) : NULL,
                                vb_pivot_rule_named(way->pivot), .initial_only = way->initial_only};
    const vb_solution solution =
        solve(new_workspace(), square_instance("uniform", size, 0), options);
    return (footprint){ta_ms(&solution) + tb_ms(&solution),
                       (status_bytes("VmHWM:") - own) / size / size};
}

static footprint measure(const route *way, int32_t size) {
    int ends[2];
    footprint result = {0};
    require(pipe(ends) == 0, "cannot make a pipe");
    const pid_t child = fork();
    require(child >= 0, "cannot fork");
    if (child == 0) {
        result = measure_here(way, size);
        _exit(write(ends[1], &result, sizeof result) != sizeof result);
    }
    close(ends[1]);
    require(read(ends[0], &result, sizeof result) == sizeof result, "a measurement failed");
    close(ends[0]);
    waitpid(child, NULL, 0);
    return result;
}

static void compare_sizes(const route *way) {
    static const int32_t sizes[] = {1000, 3163};
    double times[2][REPEATS];
    double memory[2] = {0};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (int k = 0; k < 2; k++) {
            const footprint run = measure(way, sizes[k]);
            times[k][repeat] = run.ms;
            if (run.bytes_per_cell > memory[k]) memory[k] = run.bytes_per_cell;
        }
    }
    const double small = median(times[0], REPEATS);
    const double large = median(times[1], REPEATS);
    printf("%-18s%9.1f%9.1f%7.1fx%11.1f%9.1f\n", way->label, small, large, large / small, memory[0],
           memory[1]);
}

void bench_growth(void) {
    static const route routes[] = {{"default solve", NULL, "fast", false},
                                   {"vam start", "vam", "fast", true},
                                   {"vam-toc start", "vam-toc", "fast", true},
                                   {"ivam start", "ivam", "fast", true},
                                   {"vam-priced start", "vam-priced", "fast", true}};
    printf("uniform, costs to 1000%14s%28s\n%-18s%9s%9s%8s%11s%9s\n", "ms", "peak bytes a cell", "",
           "1000", "3163", "growth", "1000", "3163");
    for (size_t k = 0; k < sizeof routes / sizeof routes[0]; k++) compare_sizes(&routes[k]);

    const footprint study = measure(&(route){.method = "ivam", .pivot = "dantzig"}, 1000);
    printf("ivam and dantzig at 1000x1000: %.1f bytes a cell   target 32 %s\n",
           study.bytes_per_cell, verdict(study.bytes_per_cell <= 32));
    const footprint huge = measure(&routes[0], 10000);
    printf("default solve at 10000x10000, once: %.0f ms, %.1f bytes a cell\n", huge.ms,
           huge.bytes_per_cell);
}
