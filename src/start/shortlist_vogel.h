/* Vogel's method on the keys scale x c - u - v, mostly without making them.
 *
 * While many lines are open, their best cells are found in a sorted shortlist of all keys below a
 * threshold. Once that runs dry, the keys of the few open lines are made, and the usual engine
 * finishes. The plan is that of Vogel's method on the whole key matrix.
 */
#ifndef VB_START_SHORTLIST_VOGEL_H
#define VB_START_SHORTLIST_VOGEL_H

#include "start/shortlist.h"
#include "start/start.h"

/* The shortlist must be complete. */
void vb_shortlist_vogel_allocate(vb_start *start, const vb_priced_keys *keys,
                                 const vb_shortlist *shortlist);

#endif
