"""Charts of a week as heat maps, with a row for each weekday and a cell for each interval."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from simulator.model.model import Model
from simulator.report.charts.axes import clock_axis, metric_axis
from simulator.report.charts.style import (
    BLUE,
    INK,
    VERMILION,
    Chart,
    in_both_widths,
    set_panel_title,
)
from simulator.report.tables.selection import main_indicators, targeted
from simulator.report.words.figures import with_capital
from simulator.stats.metrics import METRICS
from simulator.study.result import RunResult
from simulator.study.targets.target import Target

_PALEST = "#F7F7F7"
_DARK_GREY = "#444444"
_SHADES = 32
_HIGHEST_DARK_END = 0.9  # A scale of service levels reaches down at least this far.


class HeatMap(NamedTuple):
    """One panel, with a value for each interval. Darker is more or, for a ``metric``, worse."""

    title: str
    model: Model
    values: Sequence[float | None]
    colour: str
    metric: str = ""
    misses: Sequence[bool] = ()  # Whether each interval gets a cross.


def week_chart(results: Mapping[str, RunResult], targets: Sequence[Target] = ()) -> Chart:
    """Return heat maps of the arrivals, and of each named result's shifts and targeted metrics."""
    first = next(iter(results.values()))
    panels = [arrivals_map(first.model, [interval.arrivals for interval in first.intervals])]
    for name, result in results.items():
        model = result.model
        suffix = f": {name}" if len(results) > 1 else ""
        if any(team.has_shifts for team in model.teams):
            on_duty = [interval.on_duty for interval in result.intervals]
            panels.append(HeatMap(f"People on duty{suffix}", model, on_duty, BLUE))
        for one in sorted(targeted(targets)) or main_indicators(model):
            title = with_capital(one.name(model)) + suffix
            values, misses = one.by_interval(result), one.misses(result, targets)
            panels.append(HeatMap(title, model, values, VERMILION, one.metric, misses))
    caption = "Each cell is one interval. Darker is more, or worse."
    if any(any(panel.misses) for panel in panels):
        caption += " A cross misses a target."
    return heat_map_chart("The week", caption, panels)


def arrivals_map(
    model: Model, arrivals: Sequence[float], title: str = "Arrivals an hour"
) -> HeatMap:
    """Return a panel of hourly rates, given the number who arrive in each interval."""
    by_interval = zip(arrivals, model.spans, strict=True)
    rates = [count / model.clock.hours(end - start) for count, (start, end) in by_interval]
    return HeatMap(title, model, rates, _DARK_GREY)


def heat_map_chart(title: str, caption: str, panels: Sequence[HeatMap]) -> Chart:
    """Return a chart with some heat maps, one above another."""
    return in_both_widths(title, caption, partial(_draw_panels, panels))


def _draw_panels(panels: Sequence[HeatMap], width: float) -> Figure:
    heights = [0.75 + 0.2 * len(panel.model.days) for panel in panels]
    figure = Figure(figsize=(width, sum(heights)), layout="constrained")
    rows = figure.subplots(len(panels), height_ratios=heights, squeeze=False)[:, 0]
    for axes, panel in zip(rows, panels, strict=True):
        scale = _colour_scale(panel, panels)
        _draw_cells(axes, panel, scale, width)
        _draw_colour_key(axes, panel, scale)
    return figure


def _colour_scale(panel: HeatMap, panels: Sequence[HeatMap]) -> ScalarMappable:
    """Return a panel's scale. Panels of one kind get the same, so that their colours compare."""
    alike = (one for one in panels if (one.colour, one.metric) == (panel.colour, panel.metric))
    values = np.array([value for one in alike for value in one.values], float)
    values = values[~np.isnan(values)]
    if panel.metric and METRICS[panel.metric].rises:
        colours = [panel.colour, _PALEST]
        extent = Normalize(min(values.min(initial=1), _HIGHEST_DARK_END), 1)
    else:
        colours = [_PALEST, panel.colour]
        extent = Normalize(0, values.max(initial=0) or 1)
    return ScalarMappable(extent, LinearSegmentedColormap.from_list("", colours, _SHADES))


def _draw_cells(axes: Axes, panel: HeatMap, scale: ScalarMappable, width: float) -> None:
    model = panel.model
    rows = np.array([model.days.index(day) for day, _ in model.week_grid])
    starts = np.array([start for _, start in model.week_grid])
    lengths = np.diff(model.spans)[:, 0]
    colours = scale.to_rgba(np.ma.masked_invalid(np.array(panel.values, float)))
    axes.barh(rows, lengths, 0.92, starts, color=colours, linewidth=0)
    if any(panel.misses):
        missed = np.array(panel.misses, bool)
        axes.plot((starts + lengths / 2)[missed], rows[missed], "x", color=INK, ms=3.5, mew=1)
    axes.set_yticks(range(len(model.days)), [day.key.title() for day in model.days], size=9)
    axes.set_ylim(len(model.days) - 0.5, -0.5)  # Monday is at the top.
    width_beside_key = width * 0.85
    last_end = (starts + lengths).max()
    clock_axis(axes, model.clock, starts.min(), last_end, width_beside_key, with_days=False)
    set_panel_title(axes, panel.title, width)
    axes.tick_params(length=0, labelsize=9)
    axes.spines[:].set_visible(False)


def _draw_colour_key(axes: Axes, panel: HeatMap, scale: ScalarMappable) -> None:
    key = axes.figure.colorbar(scale, ax=axes, aspect=9, pad=0.015)
    key.ax.tick_params(labelsize=8)
    if key.solids:  # It is drawn as shapes with no seams, so that the page embeds no image.
        key.solids.set_rasterized(False)
        key.solids.set_edgecolor("face")
    if panel.metric:
        metric_axis(key.ax.yaxis, panel.metric, panel.model, ticks=4)
