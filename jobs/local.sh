#!/usr/bin/env bash
# Usage: jobs/local.sh [SWEEP-OPTION...]
# Installs what is missing, builds, runs the study's experiment on every core, and draws its report
# in a new folder under results/. Options change the experiment: see 'vambench sweep --help'.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

help_if_asked "$@"
set_up
ranks=$(core_count)
folder=$(new_results_folder sweep)
trap 'rmdir "$folder" 2>/dev/null || true' EXIT

say "Sweeping on $ranks ranks"
mpirun -n "$ranks" "$VAMBENCH" sweep "$@" -o "$folder/results.h5"

say "Drawing the report"
vambench-report "$folder/results.h5" -o "$folder/report" >/dev/null
echo "Results: $folder/results.h5"
echo "Report:  $folder/report/index.html"
