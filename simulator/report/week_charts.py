"""A week in pictures: weekday against time of day."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from simulator.model.model import Model
from simulator.report.axes import clock_axis, metric_axis
from simulator.report.style import BLUE, INK, VERMILION, Chart, both_widths, literal
from simulator.stats.metrics import METRICS
from simulator.study.result import Result
from simulator.study.targets import Target
from simulator.study.wording import about, main_metric


class Panel(NamedTuple):
    """A value for each interval. Darker is more or, of a ``metric``, worse."""

    title: str
    model: Model
    values: Sequence[float | None]
    colour: str
    metric: str = ""
    misses: Sequence[bool] = ()


def week(results: Mapping[str, Result], targets: Sequence[Target] = ()) -> Chart:
    first = next(iter(results.values()))
    panels = [demand(first.model, [one.arrivals for one in first.intervals])]
    for label, result in results.items():
        model, whose = result.model, f": {label}" * (len(results) > 1)
        if any(team.has_shifts for team in model.teams):
            panels.append(
                Panel(f"People on duty{whose}", model, [i.on_duty for i in result.intervals], BLUE)
            )
        aimed = {(t.subject.cell, t.metric, t.subject.words) for t in targets}
        for cell, name, words in sorted(aimed) or [(0, main_metric(model), "")]:
            judged = [
                t
                for t in targets
                if (t.subject.cell, t.metric) == (cell, name) and t.every_interval
            ]
            values = [one.metrics[name].mean for one in result.parts[cell].intervals]
            misses = [any(v is not None and not t.holds(v) for t in judged) for v in values]
            title = about(name, model).capitalize() + words + whose
            panels.append(Panel(title, model, values, VERMILION, name, misses))
    marks = " A cross misses a target." * any(any(panel.misses) for panel in panels)
    return heat_maps(
        "The week", f"Each cell is one interval. Darker is more, or worse.{marks}", panels
    )


def demand(model: Model, arrivals: Sequence[float], title: str = "Arrivals an hour") -> Panel:
    hours = (model.clock.hours(end - start) for start, end in model.spans)
    return Panel(title, model, [n / h for n, h in zip(arrivals, hours, strict=True)], "#444444")


def heat_maps(title: str, caption: str, panels: Sequence[Panel]) -> Chart:
    def draw(width: float) -> Figure:
        heights = [0.75 + 0.2 * len(panel.model.days) for panel in panels]
        figure = Figure(figsize=(width, sum(heights)), layout="constrained")
        rows = figure.subplots(len(panels), height_ratios=heights, squeeze=False)[:, 0]
        for axes, panel in zip(rows, panels, strict=True):
            alike = [
                p.values for p in panels if (p.colour, p.metric) == (panel.colour, panel.metric)
            ]
            _draw(axes, panel, np.array([value for own in alike for value in own], float), width)
        return figure

    return both_widths(title, caption, draw)


def _draw(axes: Axes, panel: Panel, scale: np.ndarray, width: float) -> None:
    """Panels of one kind share a ``scale``, so that their colours compare."""
    model, known = panel.model, scale[~np.isnan(scale)]
    rises = bool(panel.metric and METRICS[panel.metric].rises)
    shades = LinearSegmentedColormap.from_list(
        "", ["#F7F7F7", panel.colour][:: -1 if rises else 1], 32
    )
    extent = (
        Normalize(min(known.min(initial=1), 0.9), 1)
        if rises
        else Normalize(0, known.max(initial=0) or 1)
    )
    rows = np.array([model.days.index(day) for day, _ in model.week_grid])
    starts, lengths = (
        np.array([start for _, start in model.week_grid]),
        np.diff(model.spans)[:, 0],
    )
    colours = shades(extent(np.ma.masked_invalid(np.array(panel.values, float))))
    axes.barh(rows, lengths, 0.92, starts, color=colours, linewidth=0)
    if any(missed := np.array(panel.misses, bool)):
        axes.plot((starts + lengths / 2)[missed], rows[missed], "x", color=INK, ms=3.5, mew=1)
    axes.set_yticks(range(len(model.days)), [day.key.title() for day in model.days], size=9)
    axes.set_ylim(len(model.days) - 0.5, -0.5)
    clock_axis(
        axes, model.clock, starts.min(), (starts + lengths).max(), width * 0.85, with_days=False
    )
    axes.set_title(literal(fill(panel.title, int(9 * width))), loc="left", size=10)
    axes.tick_params(length=0, labelsize=9)
    axes.spines[:].set_visible(False)
    key = axes.figure.colorbar(ScalarMappable(extent, shades), ax=axes, aspect=9, pad=0.015)
    key.ax.tick_params(labelsize=8)
    if key.solids:
        key.solids.set_rasterized(False)
        key.solids.set_edgecolor("face")
    if panel.metric:
        metric_axis(key.ax.yaxis, panel.metric, model, ticks=4)
