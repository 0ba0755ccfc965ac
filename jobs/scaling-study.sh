# shellcheck shell=bash
# The scaling study, sourced by scaling.sh and scaling.sbatch. They define
#   launch RANKS THREADS COMMAND...

# 1, 2, 4, ... and the limit itself.
counts_up_to() {
    local count
    for ((count = 1; count < $1; count *= 2)); do echo "$count"; done
    echo "$1"
}

# measure FILE RANKS THREADS INSTANCES [SWEEP-OPTION...]: a point must come from one launch, so an
# interrupted one starts again. Only the full scan gives threads their work.
measure() {
    local file=$1 ranks=$2 threads=$3 instances=$4
    shift 4
    [[ -f $file.log ]] && grep -q '^verdict=complete' "$file.log" && return
    echo "$ranks ranks x $threads threads, $instances instances of each size: $file.h5" >&2
    launch "$ranks" "$threads" "$VAMBENCH" sweep --suite scaling --scan full "$@" \
        --instances "$instances" --threads "$threads" --quiet --force -o "$file.h5" >"$file.log"
}

# scaling_study FOLDER NODES CORES-A-NODE [SWEEP-OPTION...]
scaling_study() {
    local folder=$1 nodes=$2 node_cores=$3 cores=$(($2 * $3))
    local per_rank=${INSTANCES_PER_RANK:-2} repeat ranks threads
    shift 3
    mkdir -p "$folder"
    for repeat in $(seq "${REPEATS:-3}"); do
        for threads in $(counts_up_to "$node_cores"); do
            for ranks in $(counts_up_to $((nodes * (node_cores / threads)))); do
                measure "$folder/strong-${ranks}x$threads-$repeat" "$ranks" "$threads" \
                    $((per_rank * cores)) "$@"
                # Weak scaling ends in the last point of strong scaling.
                ((threads > 1 || ranks == cores)) ||
                    measure "$folder/weak-${ranks}x1-$repeat" "$ranks" 1 $((per_rank * ranks)) "$@"
            done
        done
    done
    "${VAMBENCH_REPORT:-vambench-report}" "$folder"/*.h5 -o "$folder/report" >/dev/null
    echo "Report: $folder/report/index.html"
}
