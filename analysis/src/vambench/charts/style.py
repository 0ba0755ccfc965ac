"""The look that all charts share."""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from vambench.charts.font import font_families
from vambench.prose import printable

WIDTH = 9.0  # inches
DPI = 160

# Okabe and Ito's palette. Marks differ in shape too, so that no chart depends on colour.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
DASHES = ("-", "--", "-.", ":")
INK, MUTED, LEADER, FAINT = "#1c2430", "#586274", "#aab2c0", "#d9dee6"

_SETTINGS = {
    "font.size": 9,
    "text.parse_math": False,
    "text.color": INK,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8ebf0",
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "figure.labelsize": 9,
    "legend.frameon": False,
    "lines.markersize": 5,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
}


@contextmanager
def chart_style() -> Iterator[None]:
    """Charts are drawn inside this, whatever the user's own settings."""
    settings = {**_SETTINGS, "font.family": font_families()}
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def panels(
    height: float, columns: int = 1, rows: int = 1, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(WIDTH, height), dpi=DPI, layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def panel_for_each(methods: Sequence[str], x_label: str, y_label: str) -> tuple[Figure, list[Axes]]:
    """Small multiples on shared axes."""
    columns = min(len(methods), 4)
    rows = math.ceil(len(methods) / columns)
    figure, axes = panels(max(3.4, 0.7 + 1.6 * rows), columns, rows, sharex=True, sharey=True)
    for spare in axes[len(methods) :]:
        spare.remove()
    for panel, method in zip(axes, methods, strict=False):
        panel.set_title(label(method))
    for lowest in axes[len(methods) - columns : len(methods)]:
        lowest.tick_params(labelbottom=True)
    figure.supxlabel(x_label)
    figure.supylabel(y_label)
    return figure, axes[: len(methods)]


def mark(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def label(text: object, most: int = 32) -> str:
    shown = printable(str(text))
    return shown if len(shown) <= most else f"{shown[: most // 2]}…{shown[1 - most // 2 :]}"


def legend(figure: Figure, entries: Sequence[tuple[Artist, str]], columns: int = 6) -> None:
    handles, names = zip(*entries, strict=True)
    drawn = figure.legend(handles, ["."] * len(names), loc="outside upper left", ncols=columns)
    for text, name in zip(drawn.get_texts(), names, strict=True):
        text.set_text(name)  # passed directly, a name with a leading _ would be dropped


def name_rows(panel: Axes, names: Sequence[object]) -> None:
    """Categories down the vertical axis, the first on top."""
    panel.set_yticks(range(len(names)), [label(name) for name in names])
    panel.set_ylim(len(names) - 0.5, -0.5)


def frame_matrix(panel: Axes, rows: Sequence[object], columns: Sequence[object]) -> None:
    name_rows(panel, rows)
    names = [label(column) for column in columns]
    crowded = len(names) * max(map(len, names)) > 120 * panel.get_position().width
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
    panel.set_xticks(range(len(names)), names, **(slant if crowded else {}))
    panel.tick_params(length=0)
    panel.spines[:].set_visible(False)
    panel.grid(False)


def plain_log_ticks(axis: Axis, most: int = 6) -> None:
    """Labels a log axis with ordinary numbers. Call it once the data are drawn."""
    low, high = axis.get_view_interval()
    decades = math.log10(high / low)
    if decades < 0.7:
        axis.set_major_locator(MaxNLocator(most - 1, steps=[1, 2, 5, 10]))
    else:
        steps = (1, 2, 5) if 3 * decades <= most else (1, 3) if 2 * decades <= most else (1,)
        axis.set_major_locator(LogLocator(subs=steps, numticks=most + 2))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: _short(value)))


def _short(value: float) -> str:
    if value >= 1e6:
        return f"{value / 1e6:g}M"
    return f"{value / 1e3:g}k" if value >= 1e4 else f"{value:g}"
