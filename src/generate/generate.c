/* From a recipe to an instance. */
#include <inttypes.h>
#include <string.h>

#include "core/error.h"
#include "core/problem.h"
#include "generate/families.h"

enum { LARGEST_SUPPLY_RATIO = 1000000, LARGEST_COST_RANGE = 1000 };

const char *vb_family_name(int k) { return vb_family_at(k) ? vb_family_at(k)->name : NULL; }

static vb_status find_family(const char *name, int *number, vb_error *error) {
    for (*number = 0; name && vb_family_name(*number); ++*number) {
        if (strcmp(vb_family_name(*number), name) == 0) return VB_OK;
    }
    vb_error_set(error, VB_BAD_INPUT, "unknown family '%s'; the families are", name ? name : "");
    for (int k = 0; vb_family_name(k); k++) {
        vb_error_append(error, "%s %s", k ? "," : "", vb_family_name(k));
    }
    return VB_BAD_INPUT;
}

static vb_status resolve_parameter(const char *family, const char *name, int64_t *value,
                                   int64_t by_default, int64_t most, vb_error *error) {
    if (*value && !by_default) {
        return VB_FAIL(error, VB_BAD_INPUT, "the family %s takes no %s", family, name);
    }
    if (*value < 0 || *value > most) {
        return VB_FAIL(error, VB_BAD_INPUT, "%s must be from 1 to %" PRId64 ", not %" PRId64, name,
                       most, *value);
    }
    if (!*value) *value = by_default;
    return VB_OK;
}

static vb_status resolve(vb_recipe *recipe, int *number, vb_error *error) {
    vb_status status = find_family(recipe->family, number, error);
    if (!status) status = vb_check_size(recipe->m, recipe->n, error);
    if (status) return status;
    if (recipe->seed < 0) {
        return VB_FAIL(error, VB_BAD_INPUT, "the seed %" PRId64 " is negative", recipe->seed);
    }
    const vb_family *family = vb_family_at(*number);
    recipe->family = family->name;
    status =
        resolve_parameter(family->name, "cost-max", &recipe->cost_max, family->defaults.cost_max,
                          vb_cost_limit(recipe->m, recipe->n), error);
    if (status) return status;
    status = resolve_parameter(family->name, "supply-ratio", &recipe->supply_ratio,
                               family->defaults.supply_ratio, LARGEST_SUPPLY_RATIO, error);
    if (status) return status;
    return resolve_parameter(family->name, "cost-range", &recipe->cost_range,
                             family->defaults.cost_range, LARGEST_COST_RANGE, error);
}

vb_status vb_recipe_resolve(vb_recipe *recipe, vb_error *error) {
    int number = 0;
    return resolve(recipe, &number, error);
}

vb_status vb_generate(const vb_recipe *recipe, int64_t index, vb_problem **problem,
                      vb_error *error) {
    vb_recipe resolved = *recipe;
    int number = 0;
    vb_status status = resolve(&resolved, &number, error);
    if (status) return status;
    if (index < 0) return VB_FAIL(error, VB_BAD_INPUT, "the index %" PRId64 " is negative", index);

    const vb_family *family = vb_family_at(number);
    const int64_t largest_cost = resolved.cost_max ? resolved.cost_max : family->largest_cost;
    status = vb_problem_reshape(problem, resolved.m, resolved.n, largest_cost, error);
    if (status) return status;

    vb_stream stream = vb_stream_new(&resolved, number, index);
    family->amounts(&resolved, &stream, *problem);
    if (family->costs(&resolved, &stream, *problem)) return VB_OK;
    return VB_FAIL(error, VB_NO_MEMORY, "not enough memory to generate a %dx%d problem", resolved.m,
                   resolved.n);
}
