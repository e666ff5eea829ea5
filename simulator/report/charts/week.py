"""Charts of a week as heat maps, with a row for each weekday and a cell for each interval.

A metric with a target for each interval is coloured by its distance from that target: blue where it
is met, and orange where it is missed. Nothing else is drawn in a warm colour. A miss also has a
cross, so that it can be seen without colour.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap, ListedColormap, Normalize
from matplotlib.figure import Figure

from simulator.model.model import Model
from simulator.report.charts.axes import clock_axis, metric_axis
from simulator.report.charts.style import (
    BLUE,
    INK,
    VERMILION,
    Chart,
    in_both_widths,
    literal,
    set_panel_title,
)
from simulator.report.tables.selection import Indicator, main_indicators, targeted
from simulator.report.words.figures import metric_text, with_capital
from simulator.stats.metrics import METRICS
from simulator.study.result import RunResult
from simulator.study.targets.target import Target

_PALEST = "#F7F7F7"
_DARK_GREY = "#444444"
_VIOLET = "#5E4FA2"  # For a metric that has no target for each interval.
_SHADES = 32
# Each of these runs from at the target to far from it. Even the narrowest miss is plainly orange.
_MET = LinearSegmentedColormap.from_list("met", ["#E4F1F9", "#82C3EA"], _SHADES)
_MISSED = LinearSegmentedColormap.from_list("missed", ["#F7B267", VERMILION], _SHADES)
_MOST_MARGINS = 3  # How far a scale follows the values past a target. See ``_TargetScale``.
_LEAST_TICK_GAP = 0.18  # As a share of the key's height.
_HIGHEST_DARK_END = 0.9  # A scale of service levels reaches down at least this far.


class HeatMap(NamedTuple):
    """One panel, with a value for each interval.

    Darker is more or, for a ``metric``, worse. With ``targets``, it is further from the nearest.
    """

    title: str
    model: Model
    values: Sequence[float | None]
    colour: str
    metric: str = ""
    misses: Sequence[bool] = ()  # Whether each interval gets a cross.
    targets: Sequence[Target] = ()  # Those that this metric must meet in each interval.


class _TargetScale(NamedTuple):
    """The colours of a metric that has targets, between two values. Any beyond are the darkest.

    A target's *margin* is its distance from the nearest value that the metric cannot pass, such as
    100%. The scale covers a margin on both sides, and up to three if the values go that far. So a
    narrow miss never looks grave, and one dreadful interval does not squeeze the rest together.
    """

    limits: Sequence[float]
    low: float
    high: float

    def colour(self, value: float | None, misses: bool) -> tuple[float, float, float, float]:
        """Return the colour of a value, which is transparent if there is no estimate."""
        if value is None:
            return (0, 0, 0, 0)
        limit = min(self.limits, key=lambda one: abs(value - one))
        room = self.high - limit if value > limit else limit - self.low
        distance = min(abs(value - limit) / room, 1.0) if room else 0.0
        return (_MISSED if misses else _MET)(float(distance))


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
            own = [
                target
                for target in targets
                if target.every_interval and Indicator.of_target(target) == one
            ]
            panels.append(HeatMap(title, model, values, _VIOLET, one.metric, misses, own))
    caption = "Each cell is one interval. Darker is more, or worse."
    if any(panel.targets for panel in panels):
        caption = (
            "Each cell is one interval. Beside a target, blue meets it and orange with a cross "
            "misses it, and darker is further from it. Elsewhere darker is more, or worse."
        )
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
        if panel.targets:
            target_scale = _target_scale(panel, panels)
            colours = np.array(list(map(target_scale.colour, panel.values, panel.misses)))
            _draw_cells(axes, panel, colours, width)
            _draw_target_key(axes, panel, target_scale)
        else:
            scale = _colour_scale(panel, panels)
            colours = scale.to_rgba(np.ma.masked_invalid(np.array(panel.values, float)))
            _draw_cells(axes, panel, colours, width)
            key = _draw_key(axes, scale)
            if panel.metric:
                metric_axis(key.yaxis, panel.metric, panel.model, ticks=4)
    return figure


def _target_scale(panel: HeatMap, panels: Sequence[HeatMap]) -> _TargetScale:
    """Return the scale of a panel with targets. Panels with the same targets get the same."""
    alike = (one for one in panels if one.targets == panel.targets)
    limits = sorted({target.value for target in panel.targets})
    values = [*limits, *(value for one in alike for value in one.values if value is not None)]
    ceiling = 1.0 if METRICS[panel.metric].is_share else np.inf
    margin = max(min(limit, ceiling - limit) for limit in limits)
    if margin <= 0:  # The target is at the very end of the metric's range.
        margin = max(values) - min(values) or 1.0
    low = np.clip(min(values), limits[0] - _MOST_MARGINS * margin, limits[0] - margin)
    high = np.clip(max(values), limits[-1] + margin, limits[-1] + _MOST_MARGINS * margin)
    return _TargetScale(limits, max(float(low), 0.0), min(float(high), ceiling))


def _colour_scale(panel: HeatMap, panels: Sequence[HeatMap]) -> ScalarMappable:
    """Return a panel's scale. Panels of one kind get the same, so that their colours compare."""
    kind = panel.colour, panel.metric
    alike = (one for one in panels if (one.colour, one.metric) == kind and not one.targets)
    values = np.array([value for one in alike for value in one.values], float)
    values = values[~np.isnan(values)]
    if panel.metric and METRICS[panel.metric].rises:
        colours = [panel.colour, _PALEST]
        extent = Normalize(min(values.min(initial=1), _HIGHEST_DARK_END), 1)
    else:
        colours = [_PALEST, panel.colour]
        extent = Normalize(0, values.max(initial=0) or 1)
    return ScalarMappable(extent, LinearSegmentedColormap.from_list("", colours, _SHADES))


def _draw_cells(axes: Axes, panel: HeatMap, colours: np.ndarray, width: float) -> None:
    model = panel.model
    rows = np.array([model.days.index(day) for day, _ in model.week_grid])
    starts = np.array([start for _, start in model.week_grid])
    lengths = np.diff(model.spans)[:, 0]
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


def _draw_key(axes: Axes, scale: ScalarMappable) -> Axes:
    """Draw a scale's colours beside a panel, and return the axes that they are on."""
    key = axes.figure.colorbar(scale, ax=axes, aspect=9, pad=0.015, spacing="proportional")
    key.ax.tick_params(labelsize=8)
    key.minorticks_off()
    if key.solids:  # It is drawn as shapes with no seams, so that the page embeds no image.
        key.solids.set_rasterized(False)
        key.solids.set_edgecolor("face")
    return key.ax


def _draw_target_key(axes: Axes, panel: HeatMap, scale: _TargetScale) -> None:
    """Draw the key of a panel with targets, with a labelled line at each."""
    edges = np.unique([*np.linspace(scale.low, scale.high, _SHADES + 1), *scale.limits])
    colours = [
        scale.colour(middle, not all(target.holds(middle) for target in panel.targets))
        for middle in (edges[:-1] + edges[1:]) / 2
    ]
    bands = ScalarMappable(BoundaryNorm(edges, len(colours)), ListedColormap(colours))
    key = _draw_key(axes, bands)
    key.hlines(scale.limits, 0, 1, color=INK, linewidth=1.5)

    def text(value: float) -> str:
        return literal(metric_text(panel.metric, value, panel.model))

    labels = {limit: f"{text(limit)}\ntarget" for limit in scale.limits}
    values = [value for value in panel.values if value is not None]
    ends = {
        scale.low: "≤" if any(value < scale.low for value in values) else "",
        scale.high: "≥" if any(value > scale.high for value in values) else "",
    }
    least_gap = _LEAST_TICK_GAP * (scale.high - scale.low)
    for end, sign in ends.items():
        if all(abs(end - limit) > least_gap for limit in scale.limits):
            labels[end] = sign + text(end)
    key.set_yticks(list(labels), list(labels.values()))
    for label in key.get_yticklabels()[: len(scale.limits)]:
        label.set_fontweight("bold")
