"""Charts that set all methods against each other."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from vambench.charts import style
from vambench.problemset import FEW_METHODS
from vambench.statistics import Floats, performance_profile


def cliques(ranks: Floats, critical_difference: float) -> list[tuple[int, int]]:
    """The first and last index of each longest run of sorted ranks that do not differ."""
    ends = np.searchsorted(ranks, ranks + critical_difference, side="right") - 1
    longest = [(k, int(end)) for k, end in enumerate(ends) if k == 0 or end > ends[k - 1]]
    return [(first, last) for first, last in longest if last > first]


def critical_difference_diagram(mean_ranks: "pd.Series[float]", difference: float) -> Figure:
    """After Demšar (2006)."""
    ranks = mean_ranks.sort_values(kind="stable")
    k, half = len(ranks), math.ceil(len(ranks) / 2)
    joined = cliques(np.asarray(ranks, float), difference)
    first_name = 0.9 + 0.45 * len(joined)
    depth = first_name + half
    figure, (panel,) = style.panels(0.7 + 0.21 * depth)
    margin = 0.03 * (k - 1)
    for place, (method, rank) in enumerate(ranks.items()):
        left = place < half
        x, y = (1 - margin if left else k + margin), first_name + (place if left else k - 1 - place)
        panel.plot([rank, rank, x], [0, y, y], color=style.MUTED, linewidth=0.8)
        name = style.label(method)
        text = f"{name}  {rank:.2f} " if left else f" {rank:.2f}  {name}"
        panel.text(x, y, text, ha="right" if left else "left", va="center")
    for level, (first, last) in enumerate(joined):
        ends = [ranks.iloc[first] - margin / 8, ranks.iloc[last] + margin / 8]
        panel.plot(ends, [0.55 + 0.45 * level] * 2, color=style.COLOURS[0], linewidth=3.5)
    panel.set(xlim=(1 - margin, k + margin), ylim=(depth - 0.5, 0), yticks=[])
    panel.set_xticks(range(1, k + 1))
    panel.set_xlabel(f"Mean rank (1 is best). Critical difference: {difference:.3g}")
    panel.xaxis.tick_top()
    panel.xaxis.set_label_position("top")
    panel.spines[["left", "bottom"]].set_visible(False)
    panel.spines["top"].set_visible(True)
    panel.grid(False)
    return figure


def dominance_matrix(tests: pd.DataFrame, methods: Sequence[str]) -> Figure:
    """Each pair's effect size and, as a triangle, its verdict. Rows are read against columns."""
    place = {method: k for k, method in enumerate(methods)}
    a, b = (tests[side].map(place).to_numpy(int) for side in "ab")
    effect = np.full((len(methods), len(methods)), np.nan)
    effect[b, a] = tests["rank_biserial"].fillna(0)
    effect[a, b] = -effect[b, a]
    figure, (panel,) = style.panels(1.6 + 0.2 * len(methods))
    edges = np.arange(len(methods) + 1) - 0.5
    mesh = panel.pcolormesh(
        edges, edges, effect, cmap="RdBu", vmin=-2, vmax=2, edgecolor="white", linewidth=0.6
    )
    scale = figure.colorbar(mesh, ticks=[-1, -0.5, 0, 0.5, 1], aspect=35, pad=0.02)
    scale.ax.set_ylim(-1, 1)
    scale.set_label("Effect size r, in the row’s favour")

    decided, a_won = (tests["better"] != "").to_numpy(), (tests["better"] == tests["a"]).to_numpy()
    winner, loser = np.where(a_won, a, b)[decided], np.where(a_won, b, a)[decided]
    (better,) = panel.plot(loser, winner, "^", color=style.INK)
    (worse,) = panel.plot(winner, loser, "v", color=style.INK, fillstyle="none", mew=0.7)
    style.frame_matrix(panel, methods, methods)
    style.legend(figure, [(better, "the row’s method is better"), (worse, "it is worse")])
    return figure


def performance_profiles(grid: pd.DataFrame, measure: str) -> Figure:
    """`grid` has a row an instance and a column a method, without gaps."""
    table = grid.to_numpy(float)
    worst = (table.max(axis=1) / np.maximum(table.min(axis=1), 1e-3)).clip(min=1.1)
    factors = np.geomspace(1, 1.02 * np.quantile(worst, 0.99, method="higher"), 300)
    shares = 100 * performance_profile(table, factors)
    x_label = f"{measure}, as a multiple of the instance’s least (log scale)"
    y_label = "Instances within it (%)"

    if len(grid.columns) <= FEW_METHODS:
        figure, axes = style.panels(3.0)
        entries: list[tuple[Artist, str]] = []
        for k, (method, share) in enumerate(zip(grid.columns, shares, strict=True)):
            (line,) = axes[0].step(
                factors, share, style.DASHES[k], where="post", c=style.COLOURS[k]
            )
            entries.append((line, style.label(method)))
        axes[0].set(xlabel=x_label, ylabel=y_label)
        style.legend(figure, entries)
    else:
        figure, axes = style.panel_for_each(grid.columns.tolist(), x_label, y_label)
        curves = [np.column_stack([factors, share]) for share in shares]
        for panel, share in zip(axes, shares, strict=True):
            panel.add_collection(LineCollection(curves, colors=style.FAINT, linewidths=0.6))
            panel.step(factors, share, where="post", color=style.COLOURS[0], linewidth=1.8)
    axes[0].set(xscale="log", xlim=(1, factors[-1]), ylim=(0, 102))
    style.plain_log_ticks(axes[0].xaxis, 8 if len(axes) == 1 else 5)
    return figure


def quality_against_time(points: Mapping[str, pd.DataFrame]) -> Figure:
    """Each method's frame has a `tc` and a `gap` for each case. A single point gets a label."""
    single = all(len(own) == 1 for own in points.values())
    figure, (panel,) = style.panels(max(3.8, 1.0 + 0.21 * len(points)))
    both = pd.concat(points.values())
    panel.set(xscale="log", xlabel="Mean total time Tc (µs), log scale")
    panel.set_ylabel("Mean gap of the start (%)")
    if both["gap"].min() > 0 and both["gap"].max() > 20 * both["gap"].min():
        panel.set(yscale="log", ylabel="Mean gap of the start (%), log scale")

    entries: list[tuple[Artist, str]] = []
    for k, (method, own) in enumerate(points.items()):
        look = style.mark(0 if single else k)
        (line,) = panel.plot(own["tc"], own["gap"], linestyle="", clip_on=False, **look)
        entries.append((line, style.label(method)))
    if panel.get_yscale() == "log":
        style.plain_log_ticks(panel.yaxis)
    else:
        panel.set_ylim(0, 1.1 * both["gap"].max() or 1)
    style.plain_log_ticks(panel.xaxis, 9)
    if single:
        _label_at_the_side(panel, both.set_axis(list(points)))
    else:
        _join_cases(panel, both)
        style.legend(figure, entries)
    return figure


def _label_at_the_side(panel: Axes, points: pd.DataFrame) -> None:
    """Methods often coincide, so their names are spread apart, to the right of nearby points."""
    ordered = points.sort_values(["gap", "tc"], kind="stable")
    x, y = (
        (panel.transScale + panel.transLimits).transform(ordered[["tc", "gap"]].to_numpy(float)).T
    )
    lines = np.arange(len(y)) * min(0.045, 0.9 / len(y))
    pushed_up = np.maximum.accumulate(y - lines)
    pushed_down = np.minimum.accumulate((y - lines)[::-1])[::-1]
    heights = lines + np.clip((pushed_up + pushed_down) / 2, 0.03, 0.97 - lines[-1])
    for k, method in enumerate(ordered.index):
        in_the_way = (abs(y - heights[k]) < 0.04) & (x < x[k] + 0.3)
        left = max([x[k], *x[in_the_way]]) + 0.02 + 0.5 * abs(heights[k] - y[k])
        leader = {"arrowstyle": "-", "color": style.LEADER, "lw": 0.6, "relpos": (0, 0.5)}
        panel.annotate(
            style.label(method),
            (x[k], y[k]),
            (left, heights[k]),
            xycoords="axes fraction",
            va="center",
            size=8,
            arrowprops=leader,
            zorder=1,
        )
    panel.grid(False)


def _join_cases(panel: Axes, points: pd.DataFrame) -> None:
    placed: list[Floats] = []
    to_fraction = panel.transScale + panel.transLimits
    for case, own in points.groupby(level=0, sort=False):
        panel.plot(own["tc"], own["gap"], color=style.LEADER, linewidth=0.7, zorder=1)
        top = own.iloc[int(own["gap"].argmax())]
        place = to_fraction.transform(top[["tc", "gap"]].to_numpy(float))
        crowded = any((abs(place - other) < (0.05, 0.045)).all() for other in placed)
        placed.append(place)
        anchor = own.iloc[int(own["gap"].argmin())] if crowded else top
        panel.annotate(
            style.label(case),
            (anchor["tc"], anchor["gap"]),
            (0, -11 if crowded else 5),
            textcoords="offset points",
            ha="center",
            size=7.5,
            color=style.MUTED,
        )
