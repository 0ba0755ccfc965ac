/* The full scan on two threads, beside the most that the machine gives two independent runs. */
#include <pthread.h>
#include <stdio.h>

#include "core/clock.h"
#include "measure.h"

typedef struct {
    vb_workspace *workspace;
    vb_problem *problem;
    int threads;
} job;

static void *run(void *argument) {
    const job *work = argument;
    solve(work->workspace, work->problem,
          (vb_options){vb_method_named("vam"), .scan = VB_SCAN_FULL, work->threads, true});
    return NULL;
}

static double time_jobs(job *first, int threads, job *second) {
    const int64_t begin = vb_wall_ns();
    pthread_t other = {0};
    require(!second || !pthread_create(&other, NULL, run, second), "cannot start a thread");
    first->threads = threads;
    run(first);
    if (second) pthread_join(other, NULL);
    return (double)(vb_wall_ns() - begin) / 1e6;
}

void bench_threads(void) {
    job jobs[2];
    for (int k = 0; k < 2; k++)
        jobs[k] = (job){new_workspace(), square_instance("uniform", 1000, 0), 1};
    double one[REPEATS];
    double two[REPEATS];
    double pair[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        one[repeat] = time_jobs(&jobs[0], 1, NULL);
        pair[repeat] = time_jobs(&jobs[0], 1, &jobs[1]);
        two[repeat] = time_jobs(&jobs[0], 2, NULL);
    }
    const double alone = median(one, REPEATS);
    const double speedup = alone / median(two, REPEATS);
    printf("vam with the full scan, uniform 1000x1000: %.0f ms on one thread\n"
           "two threads           %.2fx   target 1.6x %s\n"
           "two independent runs  %.2fx\n",
           alone, speedup, verdict(speedup >= 1.6), 2 * alone / median(pair, REPEATS));
    for (int k = 0; k < 2; k++) {
        vb_workspace_destroy(jobs[k].workspace);
        vb_problem_destroy(jobs[k].problem);
    }
}
