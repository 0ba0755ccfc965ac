#!/usr/bin/env python3
"""What checkpoints cost, and whether that grows with what is stored.

At the default interval the cost is far below the noise. So sweeps checkpoint very often, and their
time outside the solver is set against that of sweeps that never do.
"""

import statistics
from pathlib import Path

import h5py
from timing import Bench, bench_from_arguments, judge

DEFAULT_INTERVAL = 60
NEVER = 10**6
# The smallest instances make the most rows a second, which is the worst case.
SIZES = "5x5"


def time_outside_the_solver(path: Path) -> tuple[float, float]:
    """Seconds that one rank spent between runs, and on them."""
    with h5py.File(path) as file:
        runs = file["runs"]
        solving = sum(runs[name][:].sum() for name in ("ta_ns", "tb_ns", "certify_ns"))
        return (file["provenance/elapsed_ns"][0] - solving) / 1e9, solving / 1e9


def cost(bench: Bench, instances: int, interval: float) -> float:
    """The share of a sweep's time that goes into checkpoints."""

    def trial(every: float) -> tuple[float, float]:
        options = ["--sizes", SIZES, "--instances", instances, "--checkpoint-every", every]
        bench.sweep("a.h5", *options)
        return time_outside_the_solver(bench.folder / "a.h5")

    never, often = bench.interleaved(lambda: trial(NEVER), lambda: trial(interval))
    # As multiples of the solver's time, which takes out changes in the machine's speed.
    without, with_them = (
        statistics.median(1 + between / solving for between, solving in each)
        for each in (never, often)
    )
    share = with_them / without - 1
    print(f"  {2 * instances:8} runs, a checkpoint every {interval:5} s: {share:+7.2%}")
    return share


def main(bench: Bench) -> bool:
    print("Growth: ten times the runs, so ten times as much is stored at the average checkpoint")
    short, long = cost(bench, 30_000, 0.005), cost(bench, 300_000, 0.005)
    level = judge(
        f"the cost's share is {long / short:.2f}x (target: under 1.5x)", long < 1.5 * short
    )

    print(f"Cost: {DEFAULT_INTERVAL} s between checkpoints writes the same rows with fewer syncs")
    worst = cost(bench, 300_000, 1)
    return level & judge(f"at most {worst:.2%} on {SIZES} (target: under 2%)", worst < 0.02)


if __name__ == "__main__":
    with bench_from_arguments(__doc__, repeats=5) as bench:
        raise SystemExit(not main(bench))
