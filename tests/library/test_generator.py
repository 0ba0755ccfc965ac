"""A seed keeps generating the same instances, and they are those that docs/methods.md specifies."""

import hashlib
import itertools
import math
import os
import subprocess

import numpy as np
import pytest

FAMILIES = ["uniform", "euclidean", "squared", "assignment", "unbalanced"]


def generated(family, m, n, seed, index, **parameters):
    command = [os.environ["VAMBENCH"], "generate", "--format", "plain", "--size", f"{m}x{n}"]
    for name, value in {"family": family, "seed": seed, "index": index, **parameters}.items():
        command += [f"--{name.replace('_', '-')}", str(value)]
    return [int(word) for word in subprocess.check_output(command).split()[2:]]


def words(family, m, n, seed, index, parameters):
    """NumPy's Philox is the same 4x64-10 generator, and also counts before each block."""
    philox = np.random.Philox(
        key=np.array([seed, FAMILIES.index(family)], np.uint64),
        counter=np.array([0, index, m << 32 | n, parameters], np.uint64),
    )
    while True:
        high, low = divmod(int(philox.random_raw()), 2**32)
        yield from (low, high)


def draw(stream, least, most, count):
    size = most - least + 1
    bits = 32 if size < 2**32 else 64
    values = []
    while len(values) < count:
        word = next(stream) if bits == 32 else next(stream) | next(stream) << 32
        high, low = divmod(word * size, 2**bits)
        if low >= 2**bits % size:
            values.append(least + high)
    return values


def scaled(amounts, total):
    ends = [running * total // sum(amounts) for running in itertools.accumulate(amounts, initial=0)]
    return [after - before for before, after in itertools.pairwise(ends)]


def specified(family, m, n, seed, index, cost_max=0, supply_ratio=0, cost_range=0):
    stream = words(family, m, n, seed, index, cost_max | supply_ratio << 32 | cost_range)
    if family == "assignment":
        return [1] * (m + n) + draw(stream, 1, cost_max, m * n)
    if family == "unbalanced":
        least = -(-75 * supply_ratio * n // m)
        supply = draw(stream, least, max(least, 125 * supply_ratio * n // m), m)
        demand = draw(stream, 75, 125, n)
        return supply + demand + draw(stream, 500 - cost_range // 2, 500 + cost_range // 2, m * n)

    supply, demand = draw(stream, 1, 500, m), draw(stream, 1, 500, n)
    total = max(sum(supply), sum(demand))
    amounts = scaled(supply, total) + scaled(demand, total)
    if family == "uniform":
        return amounts + draw(stream, 1, cost_max, m * n)
    points = np.reshape(draw(stream, 0, 999, 2 * (m + n)), (-1, 2))
    squares = ((points[:m, None] - points[m:]) ** 2).sum(axis=2).ravel().tolist()
    return amounts + (squares if family == "squared" else [round(math.sqrt(s)) for s in squares])


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("uniform", {"cost_max": 100}),
        ("uniform", {"cost_max": 3 * 2**30}),  # a quarter of the words are thrown away
        ("uniform", {"cost_max": 10**15}),
        ("euclidean", {}),
        ("squared", {}),
        ("assignment", {"cost_max": 7}),
        ("unbalanced", {"supply_ratio": 5, "cost_range": 501}),
    ],
)
@pytest.mark.parametrize("shape", [(7, 300, 1, 0), (400, 1, 2**63 - 1, 2**40)])
def test_instances_follow_the_specification(family, parameters, shape):
    assert generated(family, *shape, **parameters) == specified(family, *shape, **parameters)


@pytest.mark.parametrize(
    ("family", "checksum"),
    [
        ("uniform", "fd51fc189cb17d14"),
        ("euclidean", "de0369c6d71ccb70"),
        ("squared", "0d7cad9e98e9541c"),
        ("assignment", "c6dda20df148ba8b"),
        ("unbalanced", "c7b9842e02ff4d8a"),
    ],
)
def test_instances_are_pinned(family, checksum):
    numbers = [generated(family, m, n, 1, 999) for m, n in [(5, 5), (10, 100), (100, 100)]]
    assert hashlib.sha256(repr(numbers).encode()).hexdigest()[:16] == checksum
