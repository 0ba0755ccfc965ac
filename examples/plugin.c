/* A method of your own: fill the largest open demand from its cheapest open source.
 *
 *     cc -O2 -shared -fPIC -Isrc examples/plugin.c -o mine.so
 *     vambench sweep --plugin ./mine.so --methods all -o mine.h5
 */
#include <vambench.h>

static int32_t start(const vb_plugin_problem *problem, vb_shipment *plan) {
    const int64_t *cost = problem->cost;
    int64_t *supply = problem->supply;
    int64_t *demand = problem->demand;
    for (int32_t size = 0;; size++) {
        int32_t j = 0;
        for (int32_t column = 1; column < problem->n; column++) {
            if (demand[column] > demand[j]) j = column;
        }
        int32_t i = -1;
        int64_t least = INT64_MAX;
        for (int32_t row = 0; row < problem->m; row++) {
            const int64_t price = cost[(int64_t)row * problem->n + j];
            if (supply[row] > 0 && price < least) i = row, least = price;
        }
        if (i < 0) return size;

        plan[size] = (vb_shipment){i, j, supply[i] < demand[j] ? supply[i] : demand[j]};
        supply[i] -= plan[size].amount;
        demand[j] -= plan[size].amount;
    }
}

const vb_plugin vambench_plugin = {VB_PLUGIN_VERSION, "largest-demand", 1,
                                   "the cheapest open cell of the largest open demand", start};
