"""--explain shows the steps that the engine took."""

import re
from fractions import Fraction

from solving import HERE, ROOT, answer_of, method_names, vambench

EXAMPLE = ROOT / "examples" / "known" / "singh-example-1.csv"


def explained(path, *options, given=""):
    done = vambench("solve", path, "--explain", *options, given=given)
    assert done.returncode in (0, 3), done.stderr
    return done.stdout


def allocations(text):
    found = re.findall(r"Allocate (\S+) -> (\S+): (\S+) x", text)
    return sorted((source, to, Fraction(amount)) for source, to, amount in found)


def test_example_1_is_told_as_the_study_has_it():
    text = explained(EXAMPLE)
    assert (
        "Step 1\n"
        "           D1  D2  D3  D4  D5  Supply  Penalty\n"
        "  O1       68  35   4  74  15      18       11\n"
        "  O2       57  88  91   3   8      17        5\n"
        "  O3       91  60  75  45  60      19       15\n"
        "  O4       52  53  24   7  82      13       17\n"
        "  O5       51  18  82  13   7      15        6\n"
        "  Demand   16  18  20  14  14\n"
        "  Penalty   1  17  20   4   1\n"
        "  Largest penalty: 20, in column D3; best cell O1 -> D3.\n"
        "  Allocate O1 -> D3: 18 x 4 = 72. This closes row O1.\n"
    ) in text
    table_2 = [
        (1, 3, 18),
        (2, 4, 3),
        (2, 5, 14),
        (3, 1, 16),
        (3, 2, 3),
        (4, 3, 2),
        (4, 4, 11),
        (5, 2, 15),
    ]
    assert allocations(text) == [(f"O{i}", f"D{j}", amount) for i, j, amount in table_2]
    assert "The plan is degenerate" in text
    assert "Initial cost: 2224 (vam," in text
    assert re.search(r"Optimal cost: 2202 .* by the dantzig rule", text)


def test_each_pivot_follows_from_its_tableau():
    text = explained(EXAMPLE, "--method", "nwc")
    iterations = text[: text.index("Initial cost")].split("\nIteration ")[1:]
    costs = [int(re.search(r"cost of (\d+)", each)[1]) for each in iterations]
    assert (costs[0], costs[-1]) == (4284, 2202)
    for k, each in enumerate(iterations[:-1]):
        rows = [line.split() for line in each.splitlines()[2:7]]
        cells = {(row[0], f"D{j}"): row[j] for row in rows for j in range(1, 6)}
        entering, *others = cycle = re.findall(r"\([-+]\) (\w+) -> (\w+)", each)
        reduced = int(re.search(r"reduced cost (-\d+)", each)[1])
        moved = int(re.search(r"Move (\d+)", each)[1])
        assert (
            reduced == int(cells[entering]) == min(int(x) for x in cells.values() if "[" not in x)
        )
        assert all("[" in cells[cell] for cell in others)
        assert all(
            a[0] == b[0] or a[1] == b[1] for a, b in zip(cycle, [*others, entering], strict=True)
        )
        assert moved == min(int(cells[cell].strip("[]")) for cell in others[::2])
        assert costs[k + 1] == costs[k] + moved * reduced


def test_ivam_takes_the_cheapest_of_three_candidates():
    steps = explained(EXAMPLE, "--method", "ivam").split("\nStep ")[1:]
    assert len(re.findall(r"Candidate \d:", steps[0])) == 3
    for step in steps:
        costs = [int(cost) for cost in re.findall(r"Candidate \d:.* = (\d+)", step)]
        assert int(re.search(r"Allocate .* = (\d+)", step)[1]) == min(costs)


def test_every_method_shows_the_start_and_pivots_that_it_reports():
    path = HERE / "edge-cases" / "several-optima.csv"
    for method in method_names():
        options = ["--json", "--method", method, "--pivot", "dantzig"]
        start = answer_of(vambench("solve", path, *options, "--initial-only"))
        done = vambench("solve", path, *options, "--explain")
        shown = [each for each in allocations(done.stderr) if each[1] != "(dummy)" and each[2]]
        assert shown == [(x["from"], x["to"], x["amount"]) for x in start["plan"]], method
        assert done.stderr.count("Entering cell") == answer_of(done)["pivots"]


def test_a_forbidden_cost_shows_as_m():
    table = ",a,b,supply\nx,M,2.5,1\ny,3,4,1\ndemand,1,1,\n"
    assert re.search(r"x +M +2.5 +1 +M-2.5\n", explained("-", given=table))
    assert re.search(r"x +2M-5.5 ", explained("-", "--method", "vam-toc", given=table))
    text = explained("-", "--method", "nwc", given=table)
    assert "Allocate x -> a: 1 x M." in text
    assert text.index("with 1 on forbidden routes") < text.index("at a cost of 5.5")


def test_a_large_problem_gets_its_steps_without_tableaux():
    text = explained("-", given=vambench("generate", "--size", "4x40").stdout)
    assert "too large to draw" in text
    assert all(part in text for part in ("Penalties: S1 ", "  u: 0 ", "this plan is optimal"))


def test_the_manual_shows_real_output():
    page = (ROOT / "docs" / "solve.md").read_text(encoding="utf-8")
    sessions = re.findall(r"```\n\$ vambench (.*?)\n(.*?)```", page, re.DOTALL)
    assert len(sessions) == 2
    for command, shown in sessions:
        printed = vambench(*command.split(), cwd=ROOT).stdout
        assert all(part in printed for part in shown.split("...\n"))
