/* How fast problem files are read, beside `wc -w`, and how time and memory grow with the cells.
 *
 *     make bench/read.bench && bench/read.bench [SIDE]
 *
 * SIDE (default 3163, ten times the cells) is compared with 1000. Each figure is the median of
 * interleaved runs, and each run is a whole process on a cached file in $TMPDIR. wc runs in the C
 * locale, where it is fastest. Exits 1 if a target is missed.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/clock.h"
#include "vambench.h"

enum { REPEATS = 7, BASE_SIDE = 1000 };
static const double MOST_TIMES_WC = 3;
static const double MOST_GROWTH = 1.25; /* of time or memory a cell */

typedef enum { WHOLE, CENTS, DOUBLE, HALF_FORBIDDEN } notation;

typedef struct {
    const char *name;
    const char *separator, *line_end;
    notation notation;
    const char *before, *mark, *after; /* around CENTS */
} style;

static const style styles[] = {
    {"whole numbers", ",", "\n", WHOLE, "", "", ""},
    {"decimals", ",", "\n", CENTS, "", ".", ""},
    {"decimal commas, CRLF", ";", "\r\n", CENTS, "", ",", ""},
    {"all quoted", ",", "\r\n", CENTS, "\"", ".", "\""},
    {"currency", ",", "\r\n", CENTS, "$", ".", " "},
    {"NumPy's 19 digits", ",", "\n", DOUBLE, "", "", ""},
    {"half forbidden", ",", "\n", HALF_FORBIDDEN, "", "", ""},
};

static void write_cost(FILE *file, const style *how, int cost) {
    fputs(how->separator, file);
    if (how->notation == CENTS) {
        fprintf(file, "%s%d%s%02d%s", how->before, cost / 100, how->mark, cost % 100, how->after);
    } else if (how->notation == DOUBLE) {
        fprintf(file, "%.18e", cost / 7.0);
    } else if (how->notation == HALF_FORBIDDEN && cost % 2) {
        fputs("inf", file);
    } else {
        fprintf(file, "%d", cost);
    }
}

static void give_up(const char *what) {
    fprintf(stderr, "read.bench: %s failed\n", what);
    exit(2);
}

static void write_tableau(const char *path, const style *how, int32_t side) {
    const vb_recipe recipe = {"uniform", 1, side, side,
                              .cost_max = how->notation == CENTS ? 100000 : 1000};
    vb_problem *problem = NULL;
    FILE *file = fopen(path, "w");
    if (!file || vb_generate(&recipe, 0, &problem, NULL)) give_up("making a file");
    for (int32_t j = 0; j < side; j++) fprintf(file, "%sD%d", how->separator, j + 1);
    fprintf(file, "%ssupply%s", how->separator, how->line_end);
    for (int32_t i = 0; i < side; i++) {
        fprintf(file, "S%d", i + 1);
        for (int32_t j = 0; j < side; j++) {
            write_cost(file, how, (int)vb_problem_cost(problem, i, j));
        }
        fprintf(file, "%s%d%s", how->separator, (int)vb_problem_supply(problem)[i], how->line_end);
    }
    fputs("demand", file);
    for (int32_t j = 0; j < side; j++)
        fprintf(file, "%s%d", how->separator, (int)vb_problem_demand(problem)[j]);
    fputs(how->line_end, file);
    if (fclose(file) != 0) give_up("writing a file");
    vb_problem_destroy(problem);
}

/* In a process of its own, since children inherit their parent's peak memory. */
static void write_apart(const char *path, const style *how, int32_t side) {
    const pid_t child = fork();
    if (child == 0) {
        write_tableau(path, how, side);
        _exit(0);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) give_up("writing a file");
}

typedef struct {
    double seconds, bytes;
} usage;

static usage run(char *const command[]) {
    const int64_t start = vb_wall_ns();
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execvp(command[0], command);
        _exit(127);
    }
    int status = 0;
    struct rusage used;
    if (child < 0 || wait4(child, &status, 0, &used) < 0 || status != 0) give_up(command[0]);
    return (usage){(double)(vb_wall_ns() - start) / 1e9, 1024.0 * (double)used.ru_maxrss};
}

static int by_seconds(const void *a, const void *b) {
    const double difference = ((const usage *)a)->seconds - ((const usage *)b)->seconds;
    return (difference > 0) - (difference < 0);
}

/* Returns whether the targets are met. */
static bool measure(char *self, const style *how, int32_t side, char *small, char *large) {
    enum { WC, SMALL, LARGE, COMMANDS };
    char *const commands[COMMANDS][4] = {
        {"wc", "-w", small, NULL}, {self, "--read", small, NULL}, {self, "--read", large, NULL}};
    write_apart(small, how, BASE_SIDE);
    write_apart(large, how, side);
    usage runs[COMMANDS][REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (int k = 0; k < COMMANDS; k++) runs[k][repeat] = run(commands[k]);
    }
    usage median[COMMANDS];
    for (int k = 0; k < COMMANDS; k++) {
        qsort(runs[k], REPEATS, sizeof(usage), by_seconds);
        median[k] = runs[k][REPEATS / 2];
    }
    const double cells = (double)side * side / (BASE_SIDE * BASE_SIDE);
    const double times_wc = median[SMALL].seconds / median[WC].seconds;
    const double time_growth = median[LARGE].seconds / median[SMALL].seconds;
    const double memory_growth = median[LARGE].bytes / median[SMALL].bytes;
    const bool met = times_wc < MOST_TIMES_WC && time_growth < MOST_GROWTH * cells &&
                     memory_growth < MOST_GROWTH * cells;
    printf("%-21s %7.1f %7.1f %6.2f %9.1f %9.1f %10.1f  %s\n", how->name, 1e3 * median[WC].seconds,
           1e3 * median[SMALL].seconds, times_wc, time_growth, memory_growth,
           median[LARGE].bytes / side / side, met ? "met" : "MISSED");
    fflush(stdout);
    return met;
}

static int read_once(const char *path) {
    vb_document *document = NULL;
    vb_error error;
    if (vb_read_path(path, NULL, &document, &error)) give_up(error.message);
    vb_document_destroy(document);
    return 0;
}

int main(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "--read") == 0) return read_once(argv[2]);
    const int32_t side = argc > 1 ? (int32_t)strtol(argv[1], NULL, 10) : 3163;
    if (side < BASE_SIDE) give_up("taking a side of at least 1000");
    setenv("LC_ALL", "C", 1);
    char paths[2][4096];
    for (int k = 0; k < 2; k++) {
        const char *folder = getenv("TMPDIR");
        snprintf(paths[k], sizeof paths[k], "%s/vambench-XXXXXX", folder ? folder : "/tmp");
        if (close(mkstemp(paths[k])) != 0) give_up("making a file");
    }
    printf("Reading a %dx%d CSV (target: under %.0f times wc -w), and growth at %dx%d\n", BASE_SIDE,
           BASE_SIDE, MOST_TIMES_WC, side, side);
    printf("%-21s %7s %7s %6s %9s %9s %10s\n", "costs", "wc ms", "read ms", "ratio", "time x",
           "memory x", "bytes/cell");
    bool met = true;
    for (size_t k = 0; k < sizeof styles / sizeof *styles; k++) {
        met &= measure(argv[0], &styles[k], side, paths[0], paths[1]);
    }
    unlink(paths[0]);
    unlink(paths[1]);
    return !met;
}
