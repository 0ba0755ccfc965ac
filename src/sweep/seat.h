/* Where a rank runs. */
#ifndef VB_SWEEP_SEAT_H
#define VB_SWEEP_SEAT_H

#include <sched.h>

#include "sweep/runner.h"

typedef struct {
    char host[256], cpu[128], isa[16];
    char binding[256]; /* `allowed` as text, such as 0-3,8 */
    cpu_set_t allowed; /* empty if unknown */
} sweep_seat;

sweep_seat sweep_find_seat(void);

/* Warns, once, if a rank or a host has more threads than CPUs. */
void sweep_check_seats(const sweep_seat *seats, int ranks, int threads, const sweep_voice *voice);

#endif
