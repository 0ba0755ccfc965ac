#include "start/methods.h"

#include <string.h>

static const vb_method *const methods[] = {
    &vb_vam,     &vb_vam_toc,    &vb_vam_toc_real, &vb_ivam,         &vb_tom,
    &vb_nwc,     &vb_least_cost, &vb_row_min,      &vb_col_min,      &vb_mod_row_min,
    &vb_russell, &vb_goyal,      &vb_shimshak,     &vb_balakrishnan, &vb_ramakrishnan,
    &vb_tdm1,    &vb_tocm_mt,    &vb_dual_ascent,  &vb_vam_priced,
};

const vb_method *vb_method_at(int k) {
    return k >= 0 && (size_t)k < sizeof methods / sizeof methods[0] ? methods[k] : NULL;
}

const vb_method *vb_method_named(const char *name) {
    for (int k = 0; vb_method_at(k); k++) {
        if (strcmp(methods[k]->name, name) == 0) return methods[k];
    }
    return NULL;
}
