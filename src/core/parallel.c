#include "core/parallel.h"

/* About ten microseconds of scanning, against one or two to fork and join. */
enum { CELLS_PER_THREAD = 32768 };

void vb_parallel_for(int threads, int32_t count, int32_t cells, vb_task *task, void *job) {
    const int64_t worthwhile = (int64_t)count * cells / CELLS_PER_THREAD;
    const int parts = worthwhile < threads ? (int)worthwhile : threads;
    if (parts <= 1) {
        task(job, 0, count);
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for num_threads(parts) schedule(static)
#endif
    for (int64_t part = 0; part < parts; part++) {
        task(job, (int32_t)(count * part / parts), (int32_t)(count * (part + 1) / parts));
    }
}
