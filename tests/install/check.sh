#!/usr/bin/env bash
# Uses what `make install` has installed. `make installcheck` runs it, and names the folders.
set -euo pipefail
: "${VERSION:?}" "${bindir:?}" "${libdir:?}" "${mandir:?}" "${jobsdir:?}" "${examplesdir:?}" \
    "${completionsdir:?}"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export PKG_CONFIG_PATH=$libdir/pkgconfig PATH=$bindir:$PATH
read -ra cc <<<"$CC"
read -ra cxx <<<"${CXX:-c++}"
read -ra cflags <<<"$("$PKG_CONFIG" --cflags vambench)"
read -ra libs <<<"$("$PKG_CONFIG" --libs vambench)"
read -ra static_libs <<<"$("$PKG_CONFIG" --libs --static vambench)"

# expect WHAT WANTED FOUND
expect() {
    [[ $3 == "$2" ]] && echo "ok: $1" && return
    echo "FAILED: $1: wanted '$2', found '$3'" >&2
    exit 1
}

needed() { objdump -p "$1" | awk '$1 == "NEEDED" { print $2 }'; }
# Prints the symbols that are not ours, or says that there is none of ours.
foreign_names() {
    awk 'NF == 3 { if ($3 ~ /^vb_/) ours++; else print $3 } END { if (!ours) print "no vb_ name" }'
}
first_line() { "$@" | sed -n 1p; }

check_shared_library() {
    local library=$libdir/libvambench.so
    expect "it exports only vb_ names" "" "$(nm -D --defined-only "$library" | foreign_names)"
    expect "it needs neither MPI nor HDF5" "" "$(needed "$library" | grep -E 'mpi|hdf5')"
    "${cc[@]}" "${cflags[@]}" "$examplesdir/solve.c" "${libs[@]}" -Wl,-rpath,"$libdir" -o shared
    expect "the example needs a versioned library" 1 "$(needed shared | grep -c 'vambench\.so\.[0-9]')"
    expect "the example runs" "optimal cost 1020" "$(first_line ./shared)"
}

check_static_library() {
    local library=$libdir/libvambench.a
    expect "the archive defines only vb_ names" "" "$(nm -g --defined-only "$library" | foreign_names)"
    "${cc[@]}" "${cflags[@]}" "$examplesdir/solve.c" "${static_libs[@]/#-lvambench/$library}" -o static
    expect "the static example needs no library of ours" "" "$(needed static | grep -E 'vambench|mpi|hdf5')"
    expect "the static example runs" "optimal cost 1020" "$(first_line ./static)"
}

check_header_in_cxx() {
    printf '%s\n' '#include <vambench.h>' '#include <cstdio>' \
        'int main() { std::puts(vb_version()); }' >version.cpp
    "${cxx[@]}" -std=c++11 -Wall -Wextra -Wpedantic -Werror "${cflags[@]}" version.cpp \
        "${static_libs[@]}" -Wl,-rpath,"$libdir" -o version
    expect "C++ calls the library" "$VERSION" "$(./version)"
}

check_program() {
    expect "the program knows its version" "$VERSION" "$(vambench --version | cut -d' ' -f2)"
    "${cc[@]}" -shared -fPIC "${cflags[@]}" "$examplesdir/plugin.c" -o plugin.so
    expect "it sweeps with the example plugin" verdict=complete \
        "$(vambench sweep --instances 2 --plugin ./plugin.so -q -o small.h5 | grep -o '^verdict=[a-z]*')"
    expect "the man page names the jobs' folder" 1 "$(grep -cF "$jobsdir" "$mandir/man1/vambench.1")"
    expect "the completion loads" "complete -o default -F _vambench vambench" \
        "$(bash -c 'source "$0" && complete -p vambench' "$completionsdir/vambench.bash")"
}

# Runs the jobs here and now, with stand-ins for SLURM and the report: tests/sweep/ has a real SLURM.
check_jobs() {
    mkdir slurm
    cat >slurm/srun <<'SCRIPT'
#!/usr/bin/env bash
while [[ $1 == -* ]]; do shift; done
exec "$@"
SCRIPT
    sed 's/^exec /exec bash /' slurm/srun >slurm/sbatch
    chmod +x slurm/*
    local job
    for job in "sweep job.h5" "shards 1 shards" "scaling scaling"; do
        # shellcheck disable=SC2086 # the job's words
        PATH=$work/slurm:$PATH VAMBENCH=vambench VAMBENCH_REPORT=true REPEATS=1 SLURM_JOB_ID=1 \
            SLURM_ARRAY_TASK_ID=0 SLURM_JOB_NUM_NODES=1 SLURM_CPUS_ON_NODE=1 \
            "$jobsdir/submit.sh" $job --sizes 5x5 --instances 2 --quiet >/dev/null
        echo "ok: submit.sh $job"
    done
    expect "the jobs wrote their files" 4 "$(find job.h5 shards scaling -name '*.h5' | wc -l)"
}

expect "pkg-config knows the version" "$VERSION" "$("$PKG_CONFIG" --modversion vambench)"
[[ $SHARED != yes ]] || check_shared_library
[[ $STATIC != yes ]] || check_static_library
check_header_in_cxx
if [[ $PROGRAM == yes ]]; then
    check_program
    check_jobs
fi
