/* What the library's tests share: cmocka, and seeded instances that are hard on ties. */
#ifndef VB_TESTS_SUPPORT_H
#define VB_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "vambench.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef struct {
    int32_t m, n;
    int64_t *cost, *supply, *demand;
} instance;

typedef enum {
    RANDOM_COSTS,
    EQUAL_COSTS,
    SUM_COSTS,
    MONGE_COSTS,
    CHEAP_COLUMN,
    COST_KINDS
} cost_kind;

typedef struct {
    int32_t m, n;
    cost_kind kind;
    int64_t least_cost, most_cost, most_amount;
    int forbidden_percent;
    bool balanced;
} instance_shape;

/* A number from least to most. */
int64_t draw(uint64_t *seed, int64_t least, int64_t most);

/* Up to `largest` lines a side, 1 x n and m x 1 included, with few distinct costs and amounts,
 * empty lines, and sometimes negative or huge numbers. No route is forbidden. */
instance_shape awkward_shape(uint64_t *seed, int32_t largest);

instance instance_new(int32_t m, int32_t n);
instance instance_random(uint64_t *seed, instance_shape shape);
instance instance_of(const vb_problem *problem);
void instance_destroy(instance *data);
vb_problem *problem_of(const instance *data);

/* One workspace for each instruction set that this machine has, as a cmocka group's state. */
typedef struct {
    vb_workspace *at[2];
    int count;
} workspaces;

int open_workspaces(void **state);
int close_workspaces(void **state);

/* Fails the test, with the library's message, unless the solve succeeds. */
vb_solution solved(vb_workspace *workspace, const vb_problem *problem, vb_options options);

#endif
