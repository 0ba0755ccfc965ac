#include "start/slacks.h"

#include "core/matrices.h"
#include "start/arithmetic.h"

enum { PROBES = 8, ROWS_AT_ONCE = 4 };

static void mask_empty_columns(const vb_slacks *slacks) {
    const vb_table *table = slacks->table;
    for (int32_t j = 0; j < table->n; j++) {
        if (table->amount[table->m + j] > 0) continue;
        vb_matrix_set(&slacks->offsets, 0, j, vb_matrix_mask(&slacks->offsets));
    }
}

vb_slacks vb_slacks_new(const vb_table *table) {
    const vb_slacks slacks = {table, vb_offsets_new(table, table->n, table->n),
                              VB_TAKE(table->arena, int32_t, table->cost.stride + VB_LANES),
                              VB_TAKE(table->arena, int64_t, table->n)};
    mask_empty_columns(&slacks);
    return slacks;
}

int64_t vb_slacks_row_least(const vb_slacks *slacks, int32_t i) {
    int64_t least = 0;
    slacks->table->kernels->row_minima(&slacks->table->cost, &i, 1, slacks->offsets.cells, &least);
    return least;
}

void vb_slacks_set_offsets(const vb_slacks *slacks, const int64_t *minus_prices) {
    const vb_table *table = slacks->table;
    for (int32_t j = 0; j < table->n; j++) {
        slacks->scratch[j] = table->amount[table->m + j] ? minus_prices[j] : VB_WIDE_COST_BOUND * 8;
    }
    table->kernels->offsets_from(slacks->offsets.cells, slacks->scratch, table->n,
                                 2 * table->largest_cost);
    mask_empty_columns(slacks);
}

static void lower_prices(const vb_slacks *slacks, const int32_t *rows, int32_t count,
                         const double *u, const vb_matrix *prices) {
    const vb_table *table = slacks->table;
    const int64_t largest = table->largest_cost;
    int64_t shifts[ROWS_AT_ONCE] = {0};
    if (!u) table->kernels->row_minima(&table->cost, rows, count, slacks->offsets.cells, shifts);
    for (int32_t k = 0; k < count; k++) {
        shifts[k] = u ? -vb_round_within(u[rows[k]], -2 * largest, 4 * largest) : -shifts[k];
    }
    table->kernels->column_minima(&table->cost, rows, count, shifts, prices->cells);
}

/* From the last row up, since the passes before and after go down, and leave their end in the
 * cache. */
void vb_slacks_price_columns(const vb_slacks *slacks, const double *u) {
    const vb_table *table = slacks->table;
    const vb_matrix prices = vb_offsets_new(table, table->n, 0);
    int32_t rows[ROWS_AT_ONCE];
    for (int32_t i = table->m - 1, count = 0; i >= 0; i--) {
        if (table->amount[i] > 0) rows[count++] = i;
        if (count < ROWS_AT_ONCE && i > 0) continue;
        lower_prices(slacks, rows, count, u, &prices);
        count = 0;
    }
    for (int32_t j = 0; j < table->n; j++) slacks->scratch[j] = -vb_matrix_get(&prices, 0, j);
    vb_slacks_set_offsets(slacks, slacks->scratch);
}

int32_t vb_slacks_select(const vb_slacks *slacks, int32_t i, const vb_matrix *offsets,
                         int64_t limit) {
    const vb_table *table = slacks->table;
    const int64_t highest = 4 * table->largest_cost + 1; /* of any cell that is not masked */
    return table->kernels->select(vb_matrix_row(&table->cost, i), offsets->cells, offsets->stride,
                                  limit < highest ? limit : highest, slacks->found);
}

int32_t vb_slacks_thin_out(const vb_slacks *slacks, int32_t i, int32_t count, int32_t most) {
    if (count <= most) return count;
    const int64_t phase = vb_scrambled((uint32_t)i) % (uint32_t)count;
    for (int64_t k = 0; k < most; k++) slacks->found[k] = slacks->found[(k * count + phase) / most];
    return most;
}

int32_t vb_cells_per_row(const vb_table *table, double per_line) {
    return (int32_t)vb_round_within(per_line * vb_lines(table) / (2.0 * table->m), 1, table->n);
}

/* Rows spread evenly over the table, with their least sums. */
typedef struct {
    int32_t rows[PROBES];
    int64_t least[PROBES];
} probes;

static probes probes_of(const vb_slacks *slacks) {
    const vb_table *table = slacks->table;
    probes probe;
    for (int k = 0; k < PROBES; k++) probe.rows[k] = (2 * k + 1) * table->m / (2 * PROBES);
    table->kernels->row_minima(&table->cost, probe.rows, PROBES, slacks->offsets.cells,
                               probe.least);
    return probe;
}

static int32_t count_within(const vb_slacks *slacks, const probes *probe, int64_t slack) {
    int32_t count = 0;
    for (int k = 0; k < PROBES; k++) {
        count +=
            vb_slacks_select(slacks, probe->rows[k], &slacks->offsets, probe->least[k] + slack);
    }
    return count;
}

double vb_slacks_gap(const vb_slacks *slacks, double per_line) {
    const vb_table *table = slacks->table;
    const probes probe = probes_of(slacks);
    /* At most half of a row, so that a few prohibitive costs do not set the scale. */
    const int32_t per_row = vb_cells_per_row(table, per_line);
    const int32_t wanted = PROBES * (2 * per_row < table->n ? per_row : table->n / 2 + 1);

    int64_t low = 0;
    int64_t high = 4 * table->largest_allowed_cost;
    while (low + low / 8 < high) {
        const int64_t middle = high / 8 > low ? high / 4 : low + (high - low) / 2;
        if (count_within(slacks, &probe, middle) >= wanted) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    const double found_per_row = (double)count_within(slacks, &probe, high) / PROBES;
    return ((double)high + 0.5) / (found_per_row * 2 * table->m / vb_lines(table));
}

/* The real row other than i that is cheapest in column j. */
static int32_t neighbour_of(const vb_table *table, int32_t i, int32_t j) {
    int32_t best = i;
    int64_t least = INT64_MAX;
    for (int32_t other = 0; other < table->m - table->dummy_row; other++) {
        const int64_t cost = vb_cost(table, other, j);
        if (other == i || cost >= least) continue;
        best = other;
        least = cost;
    }
    return best;
}

bool vb_slacks_are_local(const vb_slacks *slacks, double per_line, double gap) {
    const vb_table *table = slacks->table;
    const probes probe = probes_of(slacks);
    const int64_t slack = vb_round_within(per_line * gap, 0, 4 * table->largest_cost);
    int64_t favourites = 0;
    int64_t shared = 0;
    for (int k = 0; k < PROBES; k++) {
        const int32_t i = probe.rows[k];
        const int32_t count = vb_slacks_select(slacks, i, &slacks->offsets, probe.least[k] + slack);
        if (count == 0) continue;
        const int32_t neighbour = neighbour_of(table, i, slacks->found[count / 2]);
        const int64_t limit = vb_slacks_row_least(slacks, neighbour) + slack;
        for (const int32_t *j = slacks->found; j < slacks->found + count; j++) {
            shared +=
                vb_cost(table, neighbour, *j) + vb_matrix_get(&slacks->offsets, 0, *j) <= limit;
        }
        favourites += count;
    }
    /* By chance they would share one column, and a fraction favourites / cells of the others. */
    const double by_chance = (double)favourites / ((double)PROBES * table->n);
    return (double)(shared - PROBES) > (by_chance + 0.15) * (double)(favourites - PROBES);
}
