"""A chart of the distribution of waits: the share of customers who waited no longer than a time."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.ticker import PercentFormatter

from simulator.replication.sample import merged_bins
from simulator.report.charts.axes import metric_axis
from simulator.report.charts.style import LINE_STYLES, Chart, literal, small_figure
from simulator.report.words.classes import headline_classes, of_class
from simulator.stats.percentiles import quantile
from simulator.study.result import RunResult

_SHOWN_SHARE = 0.99  # The longest waits would squeeze all the others against the axis.


def waits_charts(results: Mapping[str, RunResult]) -> list[Chart]:
    """Return a chart of everyone's waits, or one for each of some unlike classes."""
    names = headline_classes(*(result.model for result in results.values()))
    return [waits_chart(results, name) for name in names]


def waits_chart(results: Mapping[str, RunResult], class_name: str = "") -> Chart:
    """Return a chart of everyone's or one class's waits, with a line for each named result."""
    model = next(iter(results.values())).model
    figure, axes = small_figure("wait", "waited no longer")
    histograms = {
        name: merged_bins(result.sample.fine[result.model.cell_of_class(class_name)])
        for name, result in results.items()
    }
    long_waits = [quantile(histogram, _SHOWN_SHARE).wait for histogram in histograms.values()]
    # The axis goes a little beyond both those waits and the service level's threshold.
    threshold = max(model.thresholds(model.cell_of_class(class_name)))
    axis_end = 1.05 * np.nanmax([1.2 * threshold, *long_waits]) or 1
    for (name, histogram), (colour, dashes) in zip(histograms.items(), cycle(LINE_STYLES)):
        counts = histogram["count"]
        bins = np.union1d([0], np.flatnonzero(counts))
        shares = counts.cumsum()[bins] / max(counts.sum(), 1)
        axes.step(  # A last point carries the line on past the end of the axis.
            np.append(histogram["high"][bins], histogram["high"].max() + axis_end),
            np.append(shares, shares[-1]),
            where="post",
            color=colour,
            linestyle=dashes,
            label=literal(name),
        )
    axes.set(xlim=(0, axis_end), ylim=(0, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    metric_axis(axes.xaxis, "mean_wait", model, ticks=5)
    if len(results) > 1:
        axes.legend(frameon=False, loc="lower right")
    caption = "Of all who were served, the share who waited no longer than each time."
    title = f"The waits{of_class(class_name)}" if class_name else "How long people wait"
    return Chart(title, caption, lambda: figure)
