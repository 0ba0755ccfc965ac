/* One pivot on the tree. Side 0 is the entering row's, and side 1 its column's. On both paths the
 * cells at even places lose what those at odd places gain. */
#include "simplex/tree.h"

/* The constant in the potentials drifts, and is kept within this. */
#define LARGEST_DRIFT (INT64_C(1) << 60)

/* Climbs from the end with the smaller subtree, which cannot be the apex. Written without
 * branches, since which end that is cannot be predicted. */
static void climb_to_apex(vb_tree *tree, int32_t row, int32_t column) {
    const int32_t *restrict parent = tree->parent;
    const int32_t *restrict size = tree->size;
    int32_t *restrict row_path = tree->path[0];
    int32_t *restrict column_path = tree->path[1];
    while (row != column) {
        const int32_t row_climbs = size[row] < size[column];
        const int32_t row_mask = -row_climbs;
        *row_path = row;
        *column_path = column;
        row_path += row_climbs;
        column_path += 1 - row_climbs;
        row ^= (row ^ parent[row]) & row_mask;
        column ^= (column ^ parent[column]) & ~row_mask;
    }
    tree->path_size[0] = (int32_t)(row_path - tree->path[0]);
    tree->path_size[1] = (int32_t)(column_path - tree->path[1]);
}

vb_shipment vb_tree_find_cycle(vb_tree *tree, vb_entering entering) {
    climb_to_apex(tree, entering.i, tree->m + entering.j);
    vb_total least = (vb_total)1 << 126;
    int32_t leaving = 0; /* 2 x place + side */
    for (int side = 0; side < 2; side++) {
        for (int32_t place = 0; place < tree->path_size[side]; place += 2) {
            const vb_total flow = tree->flow[tree->path[side][place]];
            const bool leaves = side ? flow <= least : flow < least;
            leaving = leaves ? 2 * place + side : leaving;
            least = leaves ? flow : least;
        }
    }
    tree->leaving_side = leaving % 2;
    tree->leaving_place = leaving / 2;
    return vb_tree_cell(tree, tree->path[leaving % 2][leaving / 2]);
}

static void send_round_cycle(const vb_tree *tree, vb_total step) {
    for (int side = 0; side < 2; side++) {
        vb_total change = -step;
        for (int32_t place = 0; place < tree->path_size[side]; place++, change = -change) {
            tree->flow[tree->path[side][place]] += change;
        }
    }
}

static void link(const vb_tree *tree, int32_t first, int32_t second) {
    tree->next[first] = second;
    tree->prev[second] = first;
}

/* Moves the end of every subtree, from `line` upwards, that ended at `old_end`. */
static void move_ends(const vb_tree *tree, int32_t line, int32_t old_end, int32_t new_end) {
    for (; line >= 0 && tree->last[line] == old_end; line = tree->parent[line]) {
        tree->last[line] = new_end;
    }
}

/* Takes the subtree of stem[top] out of the ring, and puts it in preorder as seen from stem[0]:
 * each stem line follows the one below it, with its other descendants. Returns the last line. */
static int32_t cut_and_reroot(const vb_tree *tree, const int32_t *stem, int32_t top) {
    int32_t tail = tree->last[stem[0]];
    int32_t before = tree->prev[stem[0]]; /* the old neighbours of the stretch done so far */
    int32_t after = tree->next[tail];
    for (int32_t k = 1; k <= top; k++) {
        const int32_t line = stem[k];
        const int32_t before_line = tree->prev[line];
        link(tree, tail, line);
        tail = before;
        before = before_line;
        if (tree->last[line] != tree->last[stem[k - 1]]) {
            link(tree, tail, after);
            tail = tree->last[line];
            after = tree->next[tail];
        }
    }
    link(tree, before, after);
    move_ends(tree, tree->parent[stem[top]], tree->last[stem[top]], before);
    return tail;
}

/* Turns the stem upside down, and hangs it from `anchor` by a cell that carries `flow`. */
static void hang(const vb_tree *tree, const int32_t *stem, int32_t top, int32_t anchor,
                 vb_total flow) {
    const int32_t tail = cut_and_reroot(tree, stem, top);
    const int32_t size = tree->size[stem[top]];
    for (int32_t k = top; k > 0; k--) {
        tree->parent[stem[k]] = stem[k - 1];
        tree->flow[stem[k]] = tree->flow[stem[k - 1]];
        tree->size[stem[k]] = size - tree->size[stem[k - 1]];
        tree->last[stem[k]] = tail;
    }
    tree->parent[stem[0]] = anchor;
    tree->flow[stem[0]] = flow;
    tree->size[stem[0]] = size;
    tree->last[stem[0]] = tail;
    link(tree, tail, tree->next[anchor]);
    link(tree, anchor, stem[0]);
    move_ends(tree, anchor, anchor, tail);
}

/* Walks from both ends, since each step must wait for the one before. */
static void shift_stretch(const vb_tree *tree, int32_t first, int32_t last, int32_t count,
                          int64_t shift) {
    int64_t *restrict potential = tree->potential;
    const int32_t *restrict next = tree->next;
    const int32_t *restrict prev = tree->prev;
    int32_t *restrict moved = tree->moved;
    for (; count > 1; count -= 2, first = next[first], last = prev[last]) {
        potential[first] += shift;
        potential[last] += shift;
        *moved++ = first;
        *moved++ = last;
    }
    if (count) potential[ *moved = first] += shift;
}

/* Raises the subtree of `top` by `shift` against the rest, by moving whichever is smaller. */
static void shift_potentials(vb_tree *tree, int32_t top, int64_t shift) {
    const int32_t size = tree->size[top];
    const int64_t drift = tree->potential[0] - shift;
    const bool moves_rest =
        2 * size > tree->lines && drift < LARGEST_DRIFT && drift > -LARGEST_DRIFT;
    tree->moved_count = moves_rest ? tree->lines - size : size;
    tree->moved_has_entering_row = (top < tree->m) != moves_rest;
    shift_stretch(tree, moves_rest ? tree->next[tree->last[top]] : top,
                  moves_rest ? tree->prev[top] : tree->last[top], tree->moved_count,
                  moves_rest ? -shift : shift);
}

void vb_tree_pivot(vb_tree *tree, vb_entering entering) {
    const int side = tree->leaving_side;
    const int32_t *stem = tree->path[side];
    const int32_t top = tree->leaving_place;
    const vb_total step = tree->flow[stem[top]];
    send_round_cycle(tree, step);

    const int32_t size = tree->size[stem[top]];
    for (int32_t k = top + 1; k < tree->path_size[side]; k++) tree->size[stem[k]] -= size;
    for (int32_t k = 0; k < tree->path_size[!side]; k++) tree->size[tree->path[!side][k]] += size;
    hang(tree, stem, top, side ? entering.i : tree->m + entering.j, step);
    shift_potentials(tree, stem[0], side ? -entering.reduced_cost : entering.reduced_cost);
}
