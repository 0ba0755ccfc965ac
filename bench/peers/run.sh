#!/usr/bin/env bash
# Usage: bench/peers/run.sh [PATTERN] [--public FOLDER]
# Installs LEMON, POT, OR-Tools and SciPy, and times them and the default build of vambench on the
# cases that match PATTERN, or on all. The public files are looked for in ../shared/data/public.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=jobs/setup.sh
source "$here/../../jobs/setup.sh"

help_if_asked "$@"
install_packages "${build_packages[@]}" liblemon-dev
build_program local

export PEERS_BUILD=$root/build/peers
say "Installing the peers in $PEERS_BUILD"
logged peers.log python3 -m venv "$PEERS_BUILD"
logged peers.log "$PEERS_BUILD/bin/pip" install --upgrade pot ortools scipy
logged peers.log c++ -O3 -march=native -DNDEBUG -shared -fPIC -fno-semantic-interposition \
    -fvisibility-inlines-hidden "$here/lemon.cpp" -o "$PEERS_BUILD/lemon.so"
logged peers.log cc -O2 -shared -fPIC -I"$root/src" "$here/ours.c" -o "$PEERS_BUILD/ours.so" \
    -L"$build/.libs" -Wl,-rpath,"$build/.libs" -lvambench

export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
"$PEERS_BUILD/bin/python" "$here/compare.py" --public "$root/../shared/data/public" "$@"
