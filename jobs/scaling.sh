#!/usr/bin/env bash
# Usage: [REPEATS=3] [INSTANCES_PER_RANK=2] jobs/scaling.sh [SWEEP-OPTION...]
# Measures strong and weak scaling on this machine, on sizes up to 1000x1000, for ranks x threads up
# to its cores. Draws the report in a new folder under results/. Keep the machine otherwise idle.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=jobs/scaling-study.sh
source "$root/jobs/scaling-study.sh"

launch() { mpirun -n "$1" --map-by "slot:PE=$2" "${@:3}"; }

help_if_asked "$@"
set_up

scaling_study "$(new_results_folder scaling)" 1 "$(core_count)" "$@"
