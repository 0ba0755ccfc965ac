#!/usr/bin/env python3
"""Measures the inputs of the estimate in docs/clusters.md, and prints its two tables."""

import math
import statistics
from dataclasses import dataclass

import h5py
from growth import ROW_BYTES
from timing import Bench, bench_from_arguments

# Assumed, since one node cannot show them.
NETWORK_BYTES_PER_SECOND = 5e9
LATENCY = 5e-6
START_UP = {1: 0.3, 64: 1.0, 1024: 3.0}

BLOCK_RUNS = 4096


@dataclass
class Launch:
    runs: int
    file_bytes: int
    computing: float  # until rank 0 held every result
    storing: float  # from then on
    encoding: float  # the part of `storing` that ranks share
    rounds: int


def launch(bench: Bench, *options: object, ranks: int = 1) -> Launch:
    sweep = bench.sweep("a.h5", *options, launcher=f"mpirun -n {ranks}")
    path = bench.folder / "a.h5"
    with h5py.File(path) as file:
        computing = file["provenance/elapsed_ns"][0] / 1e9
        return Launch(
            sweep.runs,
            path.stat().st_size,
            computing,
            sweep.seconds - computing,
            sweep.encode_seconds,
            int(file["provenance/progress_rounds"][0]),
        )


def main(bench: Bench) -> None:
    many = ["--sizes", "5x5", "--instances", 200_000]
    empty, paper, large, stored_by_one, on_two_ranks = bench.interleaved(
        lambda: launch(bench, "--sizes", "2x2", "--instances", 1),
        lambda: launch(bench),
        lambda: launch(bench, "--suite", "scaling", "--sizes", "1000x1000", "--instances", 4),
        lambda: launch(bench, *many),
        lambda: launch(bench, ranks=2),
    )
    median = statistics.median
    fixed = median(each.computing + each.storing for each in empty)
    small_run, large_run = (
        median(each.computing / each.runs for each in kind) for kind in (paper, large)
    )
    shared = median(each.encoding / each.runs for each in stored_by_one)
    fixed_storing = median(each.storing for each in empty)
    serial = median((e.storing - e.encoding - fixed_storing) / e.runs for e in stored_by_one)
    rounds = median(each.rounds / each.computing for each in on_two_ranks)

    print("| Measured | Value |\n| --- | --- |")
    for name, value in {
        "a run of the paper suite, all included": f"{small_run * 1e6:.0f} µs",
        "a run at 1000x1000": f"{large_run * 1e3:.0f} ms",
        "a launch's own cost, without runs or MPI's start-up": f"{fixed * 1e3:.0f} ms",
        "hashing and compressing a run, which ranks share": f"{shared * 1e6:.2f} µs",
        "placing, copying and writing a run, on rank 0": f"{serial * 1e6:.2f} µs",
        "messages while computing": f"{rounds:.0f} all-reduces of 32 bytes a second",
        "bytes a run": f"{ROW_BYTES} to rank 0 and back, {paper[0].file_bytes / 24000:.0f} written",
    }.items():
        print(f"| {name} | {value} |")

    def seconds(instances: int, run: float, ranks: int) -> float:
        runs = 2 * instances
        computing = 2 * math.ceil(instances / ranks) * run
        encoding = min(runs, math.ceil(runs / BLOCK_RUNS / ranks) * BLOCK_RUNS) * shared
        moving = 2 * runs * ROW_BYTES / NETWORK_BYTES_PER_SECOND + 4 * ranks * LATENCY
        on_rank_0 = fixed + runs * serial + (moving if ranks > 1 else 0)
        return START_UP[ranks] + computing + encoding + on_rank_0

    print("\n| Sweep | 1 rank | 64 ranks | 1024 ranks |\n| --- | --- | --- | --- |")
    for name, instances, run in [
        ("the paper suite", 12_000, small_run),
        ("the paper suite, `--instances 1000000`", 12_000_000, small_run),
        ("100,000 instances of 1000x1000", 100_000, large_run),
    ]:
        alone = seconds(instances, run, 1)
        times = {ranks: seconds(instances, run, ranks) for ranks in (64, 1024)}
        cells = [f"{time:.1f} s ({alone / time / ranks:.0%})" for ranks, time in times.items()]
        print(f"| {name} | {alone:.1f} s | {' | '.join(cells)} |")


if __name__ == "__main__":
    with bench_from_arguments(__doc__, repeats=5) as bench:
        main(bench)
