"""Running the program, and an exact solver to judge it by."""

import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
CLEAN = HERE / "layouts" / "clean.csv"


def vambench(*arguments, given=b"", **options):
    done = subprocess.run(
        [os.environ["VAMBENCH"], *map(str, arguments)],
        input=given.encode() if isinstance(given, str) else given,
        capture_output=True,
        timeout=120,
        **options,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def answer_of(done):
    """The JSON object, with exact numbers."""
    assert done.returncode in (0, 3), done.stderr
    answer = json.loads(done.stdout, parse_float=Fraction)
    assert (done.returncode == 3) == (answer["status"] == "infeasible")
    return answer


def solve(text, *options):
    return answer_of(vambench("solve", "-", "--json", *options, given=text))


def refusal(text, *options):
    done = vambench("solve", "-", *options, given=text)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert len(done.stderr.splitlines()) == 1
    return done.stderr


def method_names():
    lines = vambench("methods").stdout.splitlines()
    return [line.split()[0] for line in lines if line and not line.startswith(" ")]


def is_sanitized():
    return b"__asan_init" in Path(os.environ["VAMBENCH"]).read_bytes()


def exact_optimum(cost, supply, demand):
    """By successive shortest paths, in fractions. None forbids a route, and means infeasible."""
    m, n = len(supply), len(demand)
    left = [*supply, *demand]
    routes = [(i, m + j, cost[i][j]) for i in range(m) for j in range(n) if cost[i][j] is not None]
    flow = {(i, j): 0 for i, j, _ in routes}
    total = 0
    while any(left[:m]) and any(left[m:]):
        arcs = routes + [(j, i, -price) for i, j, price in routes if flow[i, j]]
        best = {i: (0, [i]) for i in range(m) if left[i]}
        for _ in range(m + n):
            for a, b, price in arcs:
                if a in best and (b not in best or best[a][0] + price < best[b][0]):
                    best[b] = (best[a][0] + price, [*best[a][1], b])
        ends = [best[j] for j in range(m, m + n) if left[j] and j in best]
        if not ends:
            return None
        length, path = min(ends)
        forward = list(zip(path[::2], path[1::2], strict=True))
        backward = list(zip(path[2::2], path[1::2], strict=False))
        amount = min(left[path[0]], left[path[-1]], *(flow[route] for route in backward))
        for route in forward:
            flow[route] += amount
        for route in backward:
            flow[route] -= amount
        left[path[0]] -= amount
        left[path[-1]] -= amount
        total += amount * length
    return total
