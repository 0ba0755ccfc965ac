/* An instance's own stream of random numbers. docs/methods.md specifies it bit for bit: a change
 * here would change what every seed generates. */
#ifndef VB_GENERATE_STREAM_H
#define VB_GENERATE_STREAM_H

#include <Random123/philox.h>

#include "vambench.h"

enum { VB_STREAM_WORDS = 64 };

typedef struct {
    philox4x64_key_t key;
    philox4x64_ctr_t counter;
    uint32_t words[VB_STREAM_WORDS];
    int used;
} vb_stream;

vb_stream vb_stream_new(const vb_recipe *recipe, int family_number, int64_t index);

/* Draws `count` integers, each of least..most with equal chance. */
void vb_draw(vb_stream *stream, int64_t least, int64_t most, int32_t count, int64_t *values);

#endif
