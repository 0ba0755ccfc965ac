#include "core/workspace.h"

#include <stdlib.h>

#include "core/error.h"

vb_status vb_workspace_new(vb_workspace **workspace, vb_error *error) {
    vb_workspace *made = *workspace = calloc(1, sizeof *made);
    if (made && vb_arena_open(&made->solver) && vb_arena_open(&made->certificate)) {
        made->isa = vb_pick_isa();
        return VB_OK;
    }
    vb_workspace_destroy(made);
    *workspace = NULL;
    return VB_FAIL(error, VB_NO_MEMORY, "not enough memory for a workspace");
}

void vb_workspace_destroy(vb_workspace *workspace) {
    if (!workspace) return;
    vb_arena_close(&workspace->solver);
    vb_arena_close(&workspace->certificate);
    free(workspace);
}
