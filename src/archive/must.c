#include "archive/must.h"

#include <stdio.h>

void *archive_must(void *block) {
    if (block) return block;
    fputs("vambench: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}
