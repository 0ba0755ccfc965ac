/* What a launch records about itself. */
#ifndef VB_SWEEP_PROVENANCE_H
#define VB_SWEEP_PROVENANCE_H

#include "sweep/runner.h"

/* On rank 0, fills in the rest of `launch` and adds it to `results`, and warns of threads that
 * lack CPUs. The caller sets its command, threads, scan and shard. All ranks call. */
void sweep_add_launch(archive_results *results, archive_launch launch, const sweep_voice *voice);

/* The present time in ISO 8601. */
const char *sweep_date(archive_results *keeper);

#endif
