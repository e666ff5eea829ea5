"""A chart of one metric against the values that a sweep varied."""

from collections import defaultdict
from itertools import cycle, product

import numpy as np

from simulator.report.charts.axes import metric_axis, whole_number_axis
from simulator.report.charts.style import LINE_STYLES, Chart, literal, small_figure
from simulator.report.tables.selection import Indicator
from simulator.report.words.figures import with_capital
from simulator.study.sweep import SweepResult, label_of

_MARKERS = ("o", "s", "^")
_MOST_IN_LEGEND = len(_MARKERS) * len(LINE_STYLES)  # With more lines, some would look alike.
_LONGEST_TICK_LABEL = 20


def sweep_chart(sweep: SweepResult, indicator: Indicator) -> Chart:
    """Return a chart with the key that has the most values along the bottom.

    Each combination of the other keys' values has a line of its own, with a gap wherever a point
    has no estimate.
    """
    across = max(sweep.varied, key=lambda key: len(sweep.varied[key]))
    values = sweep.varied[across]
    models = [point.totals.model for point in sweep.points if point.totals]
    are_numbers = all(isinstance(one, int | float) and not isinstance(one, bool) for one in values)

    lines: dict[str, list[tuple[object, ...]]] = defaultdict(list)
    for point in sweep.points:
        others = {key: value for key, value in point.settings.items() if key != across}
        x = point.settings[across] if are_numbers else values.index(point.settings[across])
        estimate = indicator.estimate(point.totals) if point.totals else None
        figures = (estimate.mean, estimate.low, estimate.high) if estimate else (None, None, None)
        lines[label_of(others)].append((x, *figures))
    lines = {
        label: points
        for label, points in lines.items()
        if any(mean is not None for _, mean, _, _ in points)
    }

    figure, axes = small_figure(across, "")
    styles = cycle(product(_MARKERS, LINE_STYLES))
    for (label, points), (marker, (colour, dashes)) in zip(lines.items(), styles, strict=False):
        xs, mean, low, high = np.array(sorted(points, key=lambda point: point[:1]), float).T
        axes.errorbar(
            xs,
            mean,
            np.abs([mean - low, high - mean]),
            capsize=3,
            label=literal(label),
            color=colour,
            linestyle=dashes,
            marker=marker,
            markersize=4,
        )
    if not are_numbers:
        labels = [literal(str(value)[:_LONGEST_TICK_LABEL]) for value in values]
        axes.set_xticks(range(len(values)), labels)
    elif all(isinstance(value, int) for value in values):
        whole_number_axis(axes.xaxis)
    metric_axis(axes.yaxis, indicator.metric, models[0])
    if 1 < len(lines) <= _MOST_IN_LEGEND:
        axes.legend(frameon=False, fontsize=8)
    name = indicator.name_among(models)
    caption = f"The {name} against {across}, with 95% intervals."
    return Chart(with_capital(name), caption, lambda: figure)
