#include "start/tournament.h"

#include <string.h>

static int bits_for(int64_t largest) { return 64 - __builtin_clzll((uint64_t)largest | 1); }

vb_tournament vb_tournament_new(vb_arena *arena, int32_t lines, int64_t largest_key) {
    const int line_bits = bits_for(lines - 1);
    const int key_bits = bits_for(2 * largest_key); /* a penalty needs as many */
    const size_t nodes = (size_t)2 << line_bits;
    return (vb_tournament){
        .ticket = memset(VB_TAKE(arena, int64_t, nodes), VB_WITHDRAWN, nodes * sizeof(int64_t)),
        .leaves = 1 << line_bits,
        .line_bits = line_bits,
        .key_bits = key_bits,
        .largest_key = largest_key,
        .score = 2 * key_bits + line_bits < 64 ? NULL : VB_TAKE(arena, vb_total, lines)};
}

static inline int32_t line_of(const vb_tournament *tournament, int64_t ticket) {
    return (int32_t)(~ticket & (tournament->leaves - 1));
}

static inline int64_t winner(const vb_tournament *tournament, int64_t a, int64_t b) {
    if (tournament->score && a != VB_WITHDRAWN && b != VB_WITHDRAWN) {
        const vb_total a_score = tournament->score[line_of(tournament, a)];
        const vb_total b_score = tournament->score[line_of(tournament, b)];
        if (a_score != b_score) return a_score > b_score ? a : b;
    }
    return a > b ? a : b;
}

static inline void replay_line(const vb_tournament *tournament, int32_t line) {
    int64_t *ticket = tournament->ticket;
    size_t node = (size_t)tournament->leaves + (size_t)line;
    for (int64_t best = ticket[node]; node > 1;) {
        best = winner(tournament, best, ticket[node ^ 1]);
        node /= 2;
        ticket[node] = best;
    }
}

void vb_tournament_replay_all(const vb_tournament *tournament) {
    const vb_tournament tree = *tournament; /* a copy, which stores to tickets cannot alias */
    for (size_t node = (size_t)tree.leaves - 1; node > 0; node--) {
        tree.ticket[node] = winner(&tree, tree.ticket[2 * node], tree.ticket[2 * node + 1]);
    }
}

void vb_tournament_replay(const vb_tournament *tournament, const int32_t *lines, int32_t count) {
    const vb_tournament tree = *tournament;
    if (count * tree.line_bits > tree.leaves) {
        vb_tournament_replay_all(tournament);
        return;
    }
    for (int32_t k = 0; k < count; k++) replay_line(&tree, lines[k]);
}

int vb_tournament_leaders(const vb_tournament *tournament, int wanted, int32_t *leaders) {
    const vb_tournament tree = *tournament;
    int64_t taken[VB_MOST_LEADERS];
    int count = 0;
    while (count < wanted && tree.ticket[1] != VB_WITHDRAWN) {
        taken[count] = tree.ticket[1];
        leaders[count] = line_of(&tree, taken[count]);
        if (++count == wanted) break;
        vb_tournament_withdraw(&tree, leaders[count - 1]);
        replay_line(&tree, leaders[count - 1]);
    }
    for (int k = 0; k < count && k < wanted - 1; k++) {
        tree.ticket[tree.leaves + leaders[k]] = taken[k];
        replay_line(&tree, leaders[k]);
    }
    return count;
}
