#!/usr/bin/env python3
"""Times the report of the paper suite, and of ten times its instances.

Usage: bench/report.py [--repeats N]
Needs the program (VAMBENCH, or vambench on the PATH) and vambench-report (on the PATH, or beside
this Python). Exits 1 if a target is missed.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

INSTANCES = (1000, 10000)
MOST_SECONDS = 15
MOST_GROWTH = 2
MOST_MEGABYTES = 1000


def memory_kilobytes(process: int) -> int:
    """Of a process and its children. Pss shares out the pages that they have in common."""
    try:
        rollup = Path(f"/proc/{process}/smaps_rollup").read_text().split()
        own = int(rollup[rollup.index("Pss:") + 1])
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    except (OSError, ValueError):  # it has just ended
        return 0
    return own + sum(memory_kilobytes(int(child)) for child in children)


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def peak_megabytes(command: list[str]) -> float:
    """In a run of its own, since sampling costs time."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    sampled = 0
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        sampled = max(sampled, memory_kilobytes(process.pid))
        time.sleep(0.05)
    _, status, usage = ended
    if status:
        sys.exit(f"{command[0]} failed")
    return max(sampled, usage.ru_maxrss) * 1024 / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    program = shutil.which(os.environ.get("VAMBENCH", "vambench"))
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    report = shutil.which("vambench-report", path=search)
    if not program or not report:
        sys.exit(__doc__)
    # The first, untimed runs must be able to leave bytecode, as an ordinary installation has it.
    # Otherwise every run compiles pandas, SciPy and Matplotlib anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

    with tempfile.TemporaryDirectory() as folder:
        commands = {}
        for instances in INSTANCES:
            file = f"{folder}/{instances}.h5"
            seconds([program, "sweep", "--instances", str(instances), "--quiet", "-o", file])
            commands[instances] = [report, file, "-o", f"{folder}/{instances}"]
        megabytes = {instances: peak_megabytes(command) for instances, command in commands.items()}
        times: dict[int, list[float]] = {instances: [] for instances in INSTANCES}
        for _ in range(repeats):
            for instances, command in commands.items():
                times[instances].append(seconds(command))

    print(f"{len(os.sched_getaffinity(0))} CPUs; medians of {repeats} interleaved repeats")
    for instances, own in times.items():
        print(
            f"{instances:6} instances a size: {statistics.median(own):5.1f} s "
            f"({min(own):.1f} to {max(own):.1f}), {megabytes[instances]:.0f} MB"
        )
    paper, tenfold = (statistics.median(times[instances]) for instances in INSTANCES)
    targets = [
        ("the paper suite's seconds", paper, MOST_SECONDS),
        ("ten times the instances, as a multiple of that", tenfold / paper, MOST_GROWTH),
        ("ten times the instances, in MB", megabytes[INSTANCES[1]], MOST_MEGABYTES),
    ]
    for name, value, limit in targets:
        print(f"{'met' if value < limit else 'MISSED':6} {name}: {value:.2f}, target under {limit}")
    return int(any(value >= limit for _, value, limit in targets))


if __name__ == "__main__":
    sys.exit(main())
