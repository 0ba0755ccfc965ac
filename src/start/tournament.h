/* A tournament tree: the entrant of highest score, the lowest number on ties, as scores change. */
#ifndef VB_START_TOURNAMENT_H
#define VB_START_TOURNAMENT_H

#include "core/arena.h"
#include "vambench.h"

/* Below every real score. */
#define VB_WITHDRAWN (-((vb_total)1 << 126))

/* Node 1 is the final, and the children of node k are 2k and 2k + 1. Entrant e is leaf
 * `leaves` + e. */
typedef struct {
    vb_total *score;
    int32_t *winner;
    int32_t leaves;
} vb_tournament;

/* With every entrant withdrawn. */
vb_tournament vb_tournament_new(vb_arena *arena, int32_t entrants);

/* Sets a score, which counts from the next replay of that entrant or of all. */
static inline void vb_tournament_enter(const vb_tournament *tournament, int32_t entrant,
                                       vb_total score) {
    tournament->score[tournament->leaves + entrant] = score;
}

void vb_tournament_replay(const vb_tournament *tournament, int32_t entrant); /* O(log entrants) */
void vb_tournament_replay_all(const vb_tournament *tournament);              /* O(entrants) */

enum { VB_MOST_LEADERS = 3 };

/* Lists the first `wanted` <= VB_MOST_LEADERS entrants in order, and returns how many there were.
 */
int vb_tournament_leaders(const vb_tournament *tournament, int wanted, int32_t *leaders);

#endif
