/* A sparse stand-in for Sinkhorn's kernel 2^(-slack / epsilon), with a few cells a line. */
#ifndef VB_START_PRICES_SAMPLE_H
#define VB_START_PRICES_SAMPLE_H

#include "start/slacks.h"

enum { VB_GROUP = 4 };

/* Cells of one row. Whole groups, filled up with zero weights, keep the loops over them free of
 * unpredictable branches. */
typedef struct {
    int32_t i;
    int32_t j[VB_GROUP];
    float weight[VB_GROUP];
} vb_group;

typedef struct {
    vb_group *groups;
    int32_t size;
    double per_line;
    int64_t *row_least; /* the cost plus offset from which each row's slacks count */
    vb_matrix noise, noisy_offsets;
} vb_sample;

/* With room for about `per_line` cells a line. */
vb_sample vb_sample_new(const vb_table *table, double per_line);

/* Takes each row's cells of least slack, which lie about `gap` apart. O(mn). */
void vb_sample_least(vb_sample *sample, const vb_slacks *slacks, double epsilon, double gap);

/* For a kernel that is `reach` cells wide, too many to keep: takes each cell with a chance in
 * proportion to its weight, and weights it to make up for that. O(mn). */
void vb_sample_at_random(vb_sample *sample, const vb_slacks *slacks, double epsilon, double reach);

#endif
