#include "start/tournament.h"

vb_tournament vb_tournament_new(vb_arena *arena, int32_t entrants) {
    int32_t leaves = 1;
    while (leaves < entrants) leaves *= 2;
    const vb_tournament tournament = {VB_TAKE(arena, vb_total, 2 * leaves),
                                      VB_TAKE(arena, int32_t, 2 * leaves), leaves};
    for (int32_t entrant = 0; entrant < leaves; entrant++) {
        tournament.score[leaves + entrant] = VB_WITHDRAWN;
        tournament.winner[leaves + entrant] = entrant;
    }
    return tournament;
}

static inline void play(const vb_tournament *tournament, int32_t node) {
    const int32_t left = 2 * node;
    const int32_t child = left + (tournament->score[left + 1] > tournament->score[left]);
    tournament->score[node] = tournament->score[child];
    tournament->winner[node] = tournament->winner[child];
}

void vb_tournament_replay(const vb_tournament *tournament, int32_t entrant) {
    const vb_tournament tree = *tournament;
    for (int32_t node = (tree.leaves + entrant) / 2; node > 0; node /= 2) play(&tree, node);
}

void vb_tournament_replay_all(const vb_tournament *tournament) {
    const vb_tournament tree = *tournament;
    for (int32_t node = tree.leaves - 1; node > 0; node--) play(&tree, node);
}

int vb_tournament_leaders(const vb_tournament *tournament, int wanted, int32_t *leaders) {
    vb_total scores[VB_MOST_LEADERS];
    int count = 0;
    while (count < wanted && tournament->score[1] != VB_WITHDRAWN) {
        scores[count] = tournament->score[1];
        leaders[count++] = tournament->winner[1];
        if (count == wanted) break;
        vb_tournament_enter(tournament, leaders[count - 1], VB_WITHDRAWN);
        vb_tournament_replay(tournament, leaders[count - 1]);
    }
    for (int k = 0; k < count && k < wanted - 1; k++) {
        vb_tournament_enter(tournament, leaders[k], scores[k]);
        vb_tournament_replay(tournament, leaders[k]);
    }
    return count;
}
