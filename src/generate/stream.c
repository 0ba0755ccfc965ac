#include "generate/stream.h"

__extension__ typedef unsigned __int128 uint128;

vb_stream vb_stream_new(const vb_recipe *recipe, int family_number, int64_t index) {
    const uint64_t size = (uint64_t)recipe->m << 32 | (uint64_t)recipe->n;
    const uint64_t parameters =
        (uint64_t)(recipe->cost_max | recipe->supply_ratio << 32 | recipe->cost_range);
    return (vb_stream){.key = {{(uint64_t)recipe->seed, (uint64_t)family_number}},
                       .counter = {{0, (uint64_t)index, size, parameters}},
                       .used = VB_STREAM_WORDS};
}

static void refill(vb_stream *stream) {
    for (uint32_t *word = stream->words; word < stream->words + VB_STREAM_WORDS;) {
        stream->counter.v[0]++;
        const philox4x64_ctr_t block = philox4x64(stream->counter, stream->key);
        for (int k = 0; k < 4; k++) {
            *word++ = (uint32_t)block.v[k];
            *word++ = (uint32_t)(block.v[k] >> 32);
        }
    }
    stream->used = 0;
}

static uint64_t next_word(vb_stream *stream) {
    if (stream->used == VB_STREAM_WORDS) refill(stream);
    return stream->words[stream->used++];
}

/* Both follow Lemire: the high half of word x range is uniform, once the few products whose low
 * half is below 2^bits mod range are thrown away. */

static void draw_by_words(vb_stream *stream, int64_t least, uint32_t range, int32_t count,
                          int64_t *values) {
    const uint32_t threshold = -range % range;
    for (int32_t done = 0; done < count;) {
        if (stream->used == VB_STREAM_WORDS) refill(stream);
        const uint32_t *words = stream->words + stream->used;
        const int32_t ready = VB_STREAM_WORDS - stream->used;
        int32_t taken = count - done < ready ? count - done : ready;
        uint32_t rejected = 0;
        for (int32_t k = 0; k < taken; k++) { /* a loop that vectorises, for the usual case */
            const uint64_t product = (uint64_t)words[k] * range;
            values[done + k] = least + (int64_t)(product >> 32);
            rejected |= (uint32_t)product < threshold;
        }
        if (rejected) {
            for (taken = 0; words[taken] * range >= threshold;) taken++;
        }
        done += taken;
        stream->used += taken + (int)rejected;
    }
}

static void draw_by_pairs(vb_stream *stream, int64_t least, uint64_t range, int32_t count,
                          int64_t *values) {
    const uint64_t threshold = -range % range;
    for (int32_t done = 0; done < count;) {
        const uint64_t low = next_word(stream);
        const uint128 product = (uint128)(next_word(stream) << 32 | low) * range;
        values[done] = least + (int64_t)(product >> 64);
        done += (uint64_t)product >= threshold;
    }
}

void vb_draw(vb_stream *stream, int64_t least, int64_t most, int32_t count, int64_t *values) {
    const uint64_t range = (uint64_t)(most - least) + 1;
    if (range <= UINT32_MAX) {
        draw_by_words(stream, least, (uint32_t)range, count, values);
    } else {
        draw_by_pairs(stream, least, range, count, values);
    }
}
