"""The quality of the start against total time."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from vambench.charts import style
from vambench.statistics import Floats

# In inches: a label's height, one of its characters, and the room kept around a mark.
_LINE, _CHARACTER, _MARK = 0.14, 0.066, 0.05


def quality_against_time(points: Mapping[str, pd.DataFrame]) -> Figure:
    """Each method's frame has a `tc` and a `gap` for each case.

    With one case the points are labelled by method, and else by case.
    """
    single = all(len(own) == 1 for own in points.values())
    figure, (panel,) = style.panels(max(3.8, 1.0 + 0.21 * len(points)))
    entries: list[tuple[Artist, str]] = []
    for k, (method, own) in enumerate(points.items()):
        look = style.mark(0 if single else k)
        (line,) = panel.plot(own["tc"], own["gap"], linestyle="", clip_on=False, **look)
        entries.append((line, style.label(method)))
    everything = pd.concat(points.values())[["tc", "gap"]]
    _scale_axes(panel, everything["gap"])

    if single:
        _label_points(panel, everything.set_axis(list(points)), everything)
        return figure
    for _, own in everything.groupby(level=0):
        panel.plot(own["tc"], own["gap"], color=style.LEADER, linewidth=0.7, zorder=1)
    _label_points(panel, everything[~everything.index.duplicated(keep="last")], everything)
    style.legend(figure, entries)
    return figure


def _scale_axes(panel: Axes, gaps: "pd.Series[float]") -> None:
    panel.set(xscale="log", xlabel="Mean total time Tc (µs), log scale")
    panel.margins(x=0.1)
    style.plain_log_ticks(panel.xaxis, 9)
    if gaps.max() > 20 * max(gaps.min(), 0.1):
        panel.set_yscale("symlog", linthresh=1, linscale=0.5)
        ticks = [0, *(step * 10**power for power in range(12) for step in (1, 3))]
        panel.set_yticks(ticks, [f"{tick:,}" for tick in ticks])
        panel.set(ylim=(0, 1.5 * gaps.max()), ylabel="Mean gap of the start (%), log scale above 1")
    else:
        panel.set(ylim=(0, 1.1 * gaps.max() or 1), ylabel="Mean gap of the start (%)")


def _label_points(panel: Axes, named: pd.DataFrame, everything: pd.DataFrame) -> None:
    """Points often coincide, so each label takes the nearest place that is still free."""
    inches = np.array([style.WIDTH - 0.8, panel.figure.bbox.height / style.DPI - 0.7])
    frame = Bbox.from_bounds(0, 0, *inches)
    to_fraction = panel.transScale + panel.transLimits
    marks = to_fraction.transform(everything.to_numpy(float)) * inches
    taken = [Bbox([mark - _MARK, mark + _MARK]) for mark in marks]
    for name, point in zip(named.index, named.to_numpy(float), strict=True):
        text = style.label(name)
        boxes = _places(to_fraction.transform(point) * inches, len(text) * _CHARACTER)
        inside = [
            box
            for box in boxes
            if frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
        ]
        box = min(inside, key=lambda box: box.count_overlaps(taken))
        taken.append(box)
        panel.annotate(
            text,
            tuple(point),
            tuple(box.get_points().mean(axis=0) / inches),
            textcoords="axes fraction",
            ha="center",
            va="center",
            size=8,
            arrowprops={"arrowstyle": "-", "color": style.LEADER, "lw": 0.6, "shrinkA": 0},
            zorder=1.5,
        )


def _places(point: Floats, width: float) -> Iterator[Bbox]:
    """Boxes around a point, the nearest first."""
    half = np.array([width, _LINE]) / 2
    for distance in np.arange(_MARK + 0.03, 1.3, 0.11):
        for degrees in (0, 180, 90, 270, 45, 135, 315, 225, 20, 160, 340, 200):
            direction = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
            centre = point + direction * distance + np.sign(direction.round(6)) * half
            yield Bbox([centre - half, centre + half])
