#include "core/workspace.h"

#include <stdlib.h>

#include "core/error.h"

vb_status vb_workspace_new(vb_workspace **workspace, vb_error *error) {
    *workspace = calloc(1, sizeof **workspace);
    if (!*workspace) return VB_FAIL(error, VB_NO_MEMORY, "not enough memory for a workspace");
    (*workspace)->isa = vb_pick_isa();
    return VB_OK;
}

void vb_workspace_destroy(vb_workspace *workspace) {
    if (!workspace) return;
    vb_arena_release(&workspace->solver);
    vb_arena_release(&workspace->certificate);
    free(workspace);
}
