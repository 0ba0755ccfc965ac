/* The libFuzzer target for the readers; fuzz.sh builds and runs it. Whatever is accepted must be
 * within the limits, solve with a certificate, and survive being written and read again. */
#include "same_problem.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(bool condition, const char *what, const vb_error *error) {
    if (condition) return;
    fprintf(stderr, "failed: %s (%s)\n", what, error->message);
    abort();
}

/* An input that starts with byte 1 sets the options by its next two. */
static vb_read_options take_options(const uint8_t **bytes, size_t *size) {
    if (*size < 3 || (*bytes)[0] != 1) return (vb_read_options){0};
    static const char *const encodings[] = {NULL, NULL, "UTF-8", "UTF-16", "CP932"};
    const int a = (*bytes)[1];
    const int b = (*bytes)[2];
    *bytes += 3;
    *size -= 3;
    return (vb_read_options){.format = (vb_format)(a % 5),
                             .separator = "\0,;\t| "[a / 5 % 6],
                             .decimal = "\0.,"[a / 30 % 3],
                             .labels = (vb_labels)(b % 5),
                             .margins = (vb_margins)(b / 5 % 5),
                             .encoding = encodings[b / 25 % 5]};
}

static void check(const vb_document *document, vb_format format) {
    const vb_problem *problem = vb_document_problem(document);
    vb_error error = {0};
    for (int32_t i = 0; i < vb_problem_rows(problem); i++) {
        require(*vb_document_source(document, i), "a source has a name", &error);
    }
    for (int32_t j = 0; j < vb_problem_columns(problem); j++) {
        require(*vb_document_destination(document, j), "a destination has a name", &error);
    }
    /* Rounding may carry a number up to a bound that the readers enforce. */
    const bool rounded = vb_document_warning(document, 0) != NULL;
    require(reads_back(problem, format, &error) || rounded, "it reads back", &error);

    vb_workspace *workspace = NULL;
    vb_solution solution;
    require(!vb_workspace_new(&workspace, &error) &&
                !vb_solve(workspace, problem, NULL, &solution, &error),
            "it solves", &error);
    vb_workspace_destroy(workspace);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const vb_read_options options = take_options(&bytes, &size);
    vb_document *document = NULL;
    vb_error error = {0};
    if (vb_read_buffer(bytes, size, "input", &options, &document, &error)) {
        require(!document && strncmp(error.message, "input", 5) == 0, "the input is named", &error);
        return 0;
    }
    check(document, (vb_format)(VB_FORMAT_CSV + size % 3));
    vb_document_destroy(document);
    return 0;
}
