#include "simplex/pricer.h"

#include "core/matrices.h"
#include "core/parallel.h"

vb_pricer vb_pricer_new(const vb_table *table, const vb_tree *tree) {
    return (vb_pricer){table, tree, vb_offsets_new(table, table->n, table->n), 0};
}

typedef struct {
    const vb_pricer *pricer;
    const int32_t *rows;
    int64_t *minima;
} pricing;

static void price_some(void *job, int32_t begin, int32_t end) {
    const pricing work = *(const pricing *)job;
    const vb_table *table = work.pricer->table;
    const int64_t *u = work.pricer->tree->potential;
    const int64_t base = work.pricer->base;
    table->kernels->row_minima(&table->cost, work.rows + begin, end - begin,
                               work.pricer->offsets.cells, work.minima + begin);
    for (int32_t k = begin; k < end; k++) work.minima[k] += base - u[work.rows[k]];
}

void vb_price_rows(const vb_pricer *pricer, const int32_t *rows, int32_t count, int64_t *minima) {
    vb_parallel_for(pricer->table->threads, count, pricer->table->n, price_some,
                    &(pricing){pricer, rows, minima});
}
