/* The built-in methods, which are defined in methods/. */
#ifndef VB_START_METHODS_H
#define VB_START_METHODS_H

#include "vambench.h"

#define VB_RECONSTRUCTION "a reconstruction, not the authors' exact procedure"

extern const vb_method vb_vam, vb_vam_toc, vb_vam_toc_real, vb_ivam, vb_tom, vb_nwc, vb_least_cost,
    vb_row_min, vb_col_min, vb_mod_row_min, vb_russell, vb_goyal, vb_shimshak, vb_balakrishnan,
    vb_ramakrishnan, vb_tdm1, vb_tocm_mt, vb_dual_ascent, vb_vam_priced;

#endif
