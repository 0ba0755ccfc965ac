"""Where the time goes, and how it grows."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from vambench.charts import style
from vambench.prose import significant
from vambench.statistics import fit_power_law

_PHASE_COLOURS = ("#9ccbeb", "#0072b2", "#f2c078", "#b84a00")


def time_by_phase(phases: pd.DataFrame) -> Figure:
    """A bar for each row, with a part for each of four columns of microseconds."""
    figure, (panel,) = style.panels(1.1 + 0.19 * max(len(phases), 3))
    totals = phases.sum(axis=1)
    shares = 100 * phases.div(totals, axis=0).fillna(0)
    rows, start = np.arange(len(phases)), np.zeros(len(phases))
    entries: list[tuple[Artist, str]] = []
    for phase, colour in zip(shares.columns, _PHASE_COLOURS, strict=True):
        bars = panel.barh(rows, shares[phase], 0.76, start, color=colour, edgecolor="white", lw=0.4)
        entries.append((bars[0], phase))
        start = start + shares[phase].to_numpy()
    for row, total in enumerate(totals):
        panel.text(101, row, f"{significant(total)} µs", va="center", size=8)
    style.name_rows(panel, phases.index.tolist())
    panel.set(xlim=(0, 100), xlabel="Share of the mean total time Tc (%)")
    panel.grid(False)
    style.legend(figure, entries)
    return figure


def time_against_size(times: Mapping[str, pd.DataFrame]) -> Figure:
    """Each grid has a row for each size, indexed by its cells, and a column a method."""
    methods = next(iter(times.values())).columns.tolist()
    figure, axes = style.panel_for_each(
        methods, "Cells m × n, log scale", "Mean time (µs), log scale"
    )
    axes[0].set(xscale="log", yscale="log")
    for panel, method in zip(axes, methods, strict=True):
        for k, (name, grid) in enumerate(times.items()):
            own = grid[method].dropna()
            cells = own.index.to_numpy(float)
            fit = fit_power_law(cells, own.to_numpy(float))
            slope = f"{name}: exponent {fit.exponent:.2f}" if np.isfinite(fit.exponent) else name
            panel.plot(cells, own, linestyle="", markersize=3.5, label=slope, **style.mark(k + 2))
            panel.plot(
                cells, fit.factor * cells**fit.exponent, c=style.COLOURS[k + 2], linewidth=0.9
            )
        panel.legend(loc="upper left", fontsize=7.5, handletextpad=0, borderpad=0, reverse=True)
    low, high = axes[0].get_ylim()
    axes[0].set_ylim(low, high * (high / low) ** 0.2)
    style.plain_log_ticks(axes[0].xaxis, 5)
    style.plain_log_ticks(axes[0].yaxis)
    return figure
