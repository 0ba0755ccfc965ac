#!/usr/bin/env python3
"""What checkpoints cost, and whether that grows with what is stored.

Sweeps here checkpoint every second or more often. The default of 60 s writes the same rows with
fewer syncs, and so costs no more.
"""

import statistics
from collections.abc import Callable

from timing import Bench, bench_from_arguments, judge


def shares(bench: Bench, *sweeps: str) -> list[float]:
    """For each list of options, the median share of the sweep's time that checkpoints took."""

    def trial(options: str) -> Callable[[], float]:
        def share() -> float:
            sweep = bench.sweep("a.h5", *options.split())
            return sweep.checkpoint_seconds / sweep.seconds

        return share

    medians = [statistics.median(each) for each in bench.interleaved(*map(trial, sweeps))]
    for options, median in zip(sweeps, medians, strict=True):
        print(f"  {options:60} {median:6.2%}")
    return medians


def main(bench: Bench) -> bool:
    print("The share of a sweep's time that goes into checkpoints")
    paper, smallest = shares(
        bench,
        "--instances 3000 --checkpoint-every 1",
        "--sizes 5x5 --instances 200000 --checkpoint-every 1",
    )
    met = judge(f"{paper:.2%} on the paper suite (target: under 2%)", paper < 0.02)
    met &= judge(f"{smallest:.2%} on its smallest size alone, the worst case", smallest < 0.02)

    print("With ten times as much stored at the average checkpoint")
    often = "--sizes 10x10 --checkpoint-every 0.02 --instances"
    short, long = shares(bench, f"{often} 10000", f"{often} 100000")
    return met & judge(f"the share is {long / short:.2f}x (target: about 1x)", long < 1.5 * short)


if __name__ == "__main__":
    with bench_from_arguments(__doc__, repeats=5) as bench:
        raise SystemExit(not main(bench))
