#include "archive/combine.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "archive/schema.h"
#include "core/error.h"

/* ---- Is it the same experiment? ---- */

static vb_status same_row(const archive_column *column, const void *row, const void *other,
                          vb_error *error) {
    for (; column->name; column++) {
        if (!column->defining) continue;
        if (column->type == ARCHIVE_TEXT) {
            if (strcmp(archive_text(row, column), archive_text(other, column)) == 0) continue;
            return VB_FAIL(error, VB_BAD_INPUT, "%s is '%s', not '%s'", column->name,
                           archive_text(other, column), archive_text(row, column));
        }
        if (archive_integer(row, column) == archive_integer(other, column)) continue;
        return VB_FAIL(error, VB_BAD_INPUT, "%s is %" PRId64 ", not %" PRId64, column->name,
                       archive_integer(other, column), archive_integer(row, column));
    }
    return VB_OK;
}

/* The first column of each table that defines an experiment is a row's name. */
static const char *row_name(const archive_results *results, const archive_table *table, size_t k) {
    return archive_text(archive_row(results, table, k), &table->columns[0]);
}

static bool same_names(const archive_results *results, const archive_results *other,
                       const archive_table *table) {
    const size_t count = archive_row_count(results, table);
    if (count != archive_row_count(other, table)) return false;
    for (size_t k = 0; k < count && table->columns[0].defining; k++) {
        if (strcmp(row_name(results, table, k), row_name(other, table, k)) != 0) return false;
    }
    return true;
}

static void append_names(vb_error *error, const archive_results *results,
                         const archive_table *table) {
    enum { MOST_NAMES = 24 };
    const size_t count = archive_row_count(results, table);
    for (size_t k = 0; k < count && k < MOST_NAMES; k++) {
        vb_error_append(error, "%s%s", k ? "," : "", row_name(results, table, k));
    }
    if (count > MOST_NAMES) vb_error_append(error, ",... (%zu in all)", count);
}

static vb_status same_table(const archive_results *results, const archive_results *other,
                            const archive_table *table, vb_error *error) {
    if (!same_names(results, other, table)) {
        const bool sizes = table == &archive_tables[ARCHIVE_CASES] && !other->problem_count;
        vb_error_set(error, VB_BAD_INPUT, "its %s%s are ", table->name, sizes ? " (sizes)" : "");
        append_names(error, other, table);
        vb_error_append(error, ", not ");
        append_names(error, results, table);
        return VB_BAD_INPUT;
    }
    for (size_t k = 0; k < archive_row_count(results, table); k++) {
        const void *row = archive_row(results, table, k);
        if (same_row(table->columns, row, archive_row(other, table, k), error)) {
            vb_error_prefix(error, "%s", row_name(other, table, k));
            return VB_BAD_INPUT;
        }
    }
    return VB_OK;
}

/* Fails with VB_BAD_INPUT unless both are of one experiment, naming the first difference as
 * "WHAT is OTHER'S, not RESULTS'". */
static vb_status same_experiment(const archive_results *results, const archive_results *other,
                                 vb_error *error) {
    vb_status status = same_row(archive_header_columns, &results->header, &other->header, error);
    for (int k = ARCHIVE_CASES; !status && k <= ARCHIVE_PROBLEMS; k++) {
        status = same_table(results, other, &archive_tables[k], error);
    }
    if (status) vb_error_prefix(error, "a different experiment");
    return status;
}

/* ---- Absorbing a part ---- */

static archive_launch copy_launch(archive_results *results, archive_launch launch) {
    const archive_column *column = archive_tables[ARCHIVE_LAUNCHES].columns;
    for (; column->name; column++) {
        if (column->type != ARCHIVE_TEXT) continue;
        archive_set_text(&launch, column, archive_keep(results, archive_text(&launch, column)));
    }
    return launch;
}

static bool is_later_state(const archive_launch *launch, const archive_launch *held) {
    return !*held->finished && (*launch->finished || launch->elapsed_ns > held->elapsed_ns);
}

/* Returns the launch's row in `results`. */
static int32_t absorb_launch(archive_results *results, const archive_launch *launch) {
    for (size_t k = 0; k < results->launch_count; k++) {
        archive_launch *held = &results->launches[k];
        if (strcmp(held->id, launch->id) != 0) continue;
        if (is_later_state(launch, held)) *held = copy_launch(results, *launch);
        return (int32_t)k;
    }
    const archive_launch copy = copy_launch(results, *launch);
    ARCHIVE_APPEND(results->launches, results->launch_count, copy);
    return (int32_t)results->launch_count - 1;
}

vb_status archive_absorb(archive_results *results, const archive_results *part, vb_error *error) {
    vb_status status = same_experiment(results, part, error);
    if (!status) status = archive_reserve_runs(results, part->run_count, error);
    if (status) return status;

    int32_t *new_row = archive_must(calloc(part->launch_count + 1, sizeof *new_row));
    for (size_t k = 0; k < part->launch_count; k++) {
        new_row[k] = absorb_launch(results, &part->launches[k]);
    }
    for (size_t k = 0; k < part->run_count; k++) {
        archive_run *run = &results->runs[results->run_count++];
        *run = part->runs[k];
        run->launch = new_row[run->launch];
    }
    free(new_row);
    return VB_OK;
}

/* ---- Settling ---- */

typedef struct {
    archive_launch launch;
    size_t old_row;
} numbered_launch;

/* An id begins with its launch's start. */
static int earlier_launch_first(const void *left, const void *right) {
    return strcmp(((const numbered_launch *)left)->launch.id,
                  ((const numbered_launch *)right)->launch.id);
}

static void sort_launches(archive_results *results) {
    const size_t count = results->launch_count;
    if (count < 2) return;
    numbered_launch *order = archive_must(calloc(count, sizeof *order));
    int32_t *new_row = archive_must(calloc(count, sizeof *new_row));
    for (size_t k = 0; k < count; k++) order[k] = (numbered_launch){results->launches[k], k};
    qsort(order, count, sizeof *order, earlier_launch_first);
    for (size_t k = 0; k < count; k++) {
        results->launches[k] = order[k].launch;
        new_row[order[k].old_row] = (int32_t)k;
    }
    for (size_t k = 0; k < results->run_count; k++) {
        results->runs[k].launch = new_row[results->runs[k].launch];
    }
    free(order);
    free(new_row);
}

static vb_status drop_repeats(archive_results *results, vb_error *error) {
    archive_run *runs = results->runs;
    size_t last = 0;
    for (size_t k = 1; k < results->run_count; k++) {
        if (archive_slot(results, &runs[k]) != archive_slot(results, &runs[last])) {
            if (++last < k) runs[last] = runs[k];
        } else if (archive_compare_runs(results, &runs[k], &runs[last], false, error)) {
            vb_error_prefix(error, "two results conflict");
            return VB_NOT_CERTIFIED;
        }
    }
    results->run_count = last + 1;
    return VB_OK;
}

vb_status archive_settle(archive_results *results, vb_error *error) {
    sort_launches(results);
    archive_sort_runs(results);
    if (results->run_count > 0 && drop_repeats(results, error)) return VB_NOT_CERTIFIED;
    results->header.complete = (int64_t)results->run_count == archive_slot_count(results);
    return VB_OK;
}

/* ---- What is missing? ---- */

static void mark_lacking_shards(const archive_results *results, int32_t shards, bool *lacking) {
    const archive_run *run = results->runs;
    size_t runs_left = results->run_count;
    for (size_t row = 0; row < results->case_count; row++) {
        for (int64_t instance = 0; instance < results->cases[row].instances; instance++) {
            size_t held = 0;
            for (; runs_left && run->case_row == (int32_t)row && run->instance == instance; run++) {
                held++;
                runs_left--;
            }
            if (held == results->method_count) continue;
            lacking[archive_shard_of(&results->cases[row], instance, shards)] = true;
        }
    }
}

vb_status archive_check_complete(const archive_results *results, vb_error *error) {
    const int64_t missing = archive_slot_count(results) - (int64_t)results->run_count;
    if (missing == 0) return VB_OK;
    vb_error_set(error, VB_NOT_CERTIFIED, "incomplete: %" PRId64 " of %" PRId64 " runs are missing",
                 missing, archive_slot_count(results));

    const int32_t shards = results->launch_count ? results->launches[0].shards : 1;
    if (shards == 1) return VB_NOT_CERTIFIED;
    bool *lacking = archive_must(calloc(shards, sizeof *lacking));
    mark_lacking_shards(results, shards, lacking);
    enum { MOST_NAMED = 32 };
    int count = 0;
    for (int32_t shard = 0; shard < shards; shard++) {
        if (!lacking[shard] || ++count > MOST_NAMED) continue;
        vb_error_append(error, ", %s%d/%d", count == 1 ? "of shard " : "", shard, shards);
    }
    if (count > MOST_NAMED) vb_error_append(error, " and %d more", count - MOST_NAMED);
    free(lacking);
    return VB_NOT_CERTIFIED;
}
