"""What a chart's own code places, measured as Matplotlib draws it."""

from itertools import combinations

import pandas as pd

from vambench.charts.style import chart_style
from vambench.charts.tradeoff import quality_against_time


def test_the_labels_of_points_that_coincide_stay_apart_and_within_the_panel():
    points = {f"method-{k}": pd.DataFrame({"tc": [10.0], "gap": [0.0]}) for k in range(6)}
    points["far"] = pd.DataFrame({"tc": [500.0], "gap": [40.0]})
    with chart_style():
        figure = quality_against_time(points)
        figure.draw_without_rendering()
        (panel,) = figure.axes
        boxes = {text.get_text(): text.get_window_extent() for text in panel.texts}
    assert boxes.keys() == points.keys()
    assert not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))
    assert all(panel.bbox.contains(*corner) for box in boxes.values() for corner in box.corners())
