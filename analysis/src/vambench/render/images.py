"""Charts as PNG and PDF."""

import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from vambench.charts.style import chart_style
from vambench.document import Chart

# A cluster's login node has many cores, and many users.
_MOST_WORKERS = 4


class Images(NamedTuple):
    png: bytes
    pdf: bytes


def draw_all(charts: Sequence[Chart]) -> dict[str, Images]:
    """Drawing is most of a report's time, so it is shared among processes where forking is safe."""
    can_fork = sys.platform == "linux" and not multiprocessing.current_process().daemon
    workers = min(len(os.sched_getaffinity(0)), len(charts), _MOST_WORKERS) if can_fork else 1
    with chart_style():
        if workers > 1:
            with ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) as pool:
                drawn = list(pool.map(_draw, charts))
        else:
            drawn = list(map(_draw, charts))
    return {chart.name: images for chart, images in zip(charts, drawn, strict=True)}


def _draw(chart: Chart) -> Images:
    png, pdf = io.BytesIO(), io.BytesIO()
    figure = chart.draw()
    # Laid out once here, since saving would otherwise draw each format twice.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    figure.savefig(png, format="png")
    figure.savefig(pdf, format="pdf", metadata={"Title": chart.title, "CreationDate": None})
    return Images(png.getvalue(), pdf.getvalue())
