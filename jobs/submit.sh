#!/usr/bin/env bash
# Submits a job with the settings of site.sh, and prints the id of each job that it submits.
set -euo pipefail
VAMBENCH_JOBS=$(cd "$(dirname "$0")" && pwd)
export VAMBENCH_JOBS # a job runs from a copy of its script, and finds the others through this
# shellcheck source=jobs/site.sh
source "$VAMBENCH_JOBS/site.sh"

usage() {
    cat <<USAGE
Usage: $0 [--SBATCH-OPTION=VALUE...] JOB [SWEEP-OPTION...]
  sweep FILE.h5         one sweep, which requeues itself until it is done
  shards COUNT FOLDER   an array of shards, then a job that merges, verifies and reports
  scaling FOLDER        strong and weak scaling over ranks and threads, and its report
USAGE
    exit "$1"
}

resources=()
while [[ ${1:-} == -* ]]; do
    [[ $1 != --help && $1 != -h ]] || usage 0
    resources+=("$1")
    shift
done
(($# >= 2)) || usage 2 >&2
for program in "$VAMBENCH" "$VAMBENCH_REPORT"; do
    command -v "$program" >/dev/null && continue
    echo "$0: cannot find $program; set its path in $VAMBENCH_JOBS/site.sh" >&2
    exit 2
done

job=$1
shift
case $job in
sweep | scaling)
    sbatch --parsable "${resources[@]}" "$VAMBENCH_JOBS/$job.sbatch" "$@"
    ;;
shards)
    [[ $1 =~ ^[1-9][0-9]*$ && $# -ge 2 ]] || usage 2 >&2
    mkdir -p "$2"
    # A later --array among the options wins, which runs only some shards again.
    array=$(sbatch --parsable --array="0-$(($1 - 1))" "${resources[@]}" \
        "$VAMBENCH_JOBS/shard.sbatch" "$@")
    echo "$array"
    for k in "${!resources[@]}"; do [[ ${resources[k]} != --array=* ]] || unset 'resources[k]'; done
    # After any outcome: if a shard has failed, the merge names it.
    sbatch --parsable "${resources[@]}" --dependency="afterany:${array%;*}" \
        "$VAMBENCH_JOBS/merge.sbatch" "$@"
    ;;
*) usage 2 >&2 ;;
esac
