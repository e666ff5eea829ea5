"""A chart of a day by interval, with panels for arrivals, people on duty and each target."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from simulator.model.week import MeasuredDay
from simulator.report.charts.axes import clock_axis, metric_axis
from simulator.report.charts.style import (
    BLUE,
    GREY,
    GRID,
    INK,
    LINE_STYLES,
    Chart,
    in_both_widths,
    literal,
    set_panel_title,
    tidy,
)
from simulator.report.charts.week import week_chart
from simulator.report.tables.selection import Indicator, main_indicators
from simulator.report.words.figures import metric_cell, with_capital
from simulator.stats.estimates import Interval
from simulator.study.result import RunResult
from simulator.study.targets.target import Target
from simulator.text.times import WEEKDAYS


def time_chart(
    results: Mapping[str, RunResult],
    targets: Sequence[Target] = (),
    only: MeasuredDay | None = None,
) -> Chart:
    """Return the chart that follows some named results through time.

    A week is drawn whole, as heat maps, unless ``only`` picks one of its days.
    """
    weeks = {name: result for name, result in results.items() if result.model.week}
    if weeks and not only:
        return week_chart(weeks, targets)
    caption = (
        "Each step is one interval. The band holds 8 days in 10: one day in ten is better, and one "
        "is worse."
    )
    if len(results) > 1:
        caption += f" It is that of {next(iter(results))}."
    title = WEEKDAYS[only.weekday] if only and weeks else "The day"
    return in_both_widths(title, caption, _DayFigure(results, targets, only).draw)


class _Series(NamedTuple):
    """One result as it is drawn: the edges of its intervals, and the style of its lines."""

    name: str
    result: RunResult
    edges: list[float]
    style: dict[str, Any]


class _DayFigure:
    """Draws the panels of one day. The first result has the bands, and sets the clock."""

    def __init__(
        self, results: Mapping[str, RunResult], targets: Sequence[Target], only: MeasuredDay | None
    ) -> None:
        self._targets = targets
        self._only = only
        self._series = []
        for (name, result), (colour, dashes) in zip(results.items(), cycle(LINE_STYLES)):
            edges = (only or result.model.days[0]).interval_edges(result.model.step)
            style = {"color": colour, "linestyle": dashes, "linewidth": 1.8, "baseline": None}
            self._series.append(_Series(name, result, edges, style))
        self._first = self._series[0].result
        self._model = self._first.model

    def draw(self, width: float) -> Figure:
        """Return the figure, at a width in inches."""
        panels: list[tuple[Indicator, Target | None]]
        if self._targets:
            panels = [(Indicator.of_target(target), target) for target in self._targets]
        else:
            models = (series.result.model for series in self._series)
            panels = [(indicator, None) for indicator in main_indicators(*models)]
        figure = Figure(figsize=(width, 3.3 + 2.3 * len(panels)), layout="constrained")
        heights = [1, 1, *(1.7 for _ in panels)]
        arrivals, on_duty, *metrics = figure.subplots(
            len(heights), height_ratios=heights, sharex=True
        )
        self._draw_arrivals(arrivals, width)
        self._draw_on_duty(on_duty, width)
        for axes, (indicator, target) in zip(metrics, panels, strict=True):
            self._draw_metric(axes, indicator, target, width)
        day = self._only or self._model.days[0]
        is_of_week = any(series.result.model.week for series in self._series)
        clock_axis(
            metrics[-1], self._model.clock, day.start, day.end, width, with_days=not is_of_week
        )
        return figure

    def _intervals(self, series: _Series, cell: int = 0) -> list[Interval]:
        """Return those of a cell's intervals that lie in the day that is shown."""
        only = self._only
        intervals = series.result.parts[cell].intervals
        return [one for one in intervals if not only or only.start <= one.start < only.end]

    def _draw_arrivals(self, axes: Axes, width: float) -> None:
        clock = self._model.clock
        for series in self._series:
            hours = np.array([clock.hours(length) for length in np.diff(series.edges)])
            rates = [one.arrivals for one in self._intervals(series)] / np.maximum(hours, 1e-300)
            if series.result is self._first:
                axes.stairs(rates, series.edges, fill=True, color=GREY)
            else:
                axes.stairs(rates, series.edges, **series.style)
        _frame(axes, "Arrivals an hour" if clock.seconds else "Arrivals in a unit of time", width)

    def _draw_on_duty(self, axes: Axes, width: float) -> None:
        for series in self._series:
            on_duty = [interval.on_duty for interval in self._intervals(series)]
            axes.stairs(on_duty, series.edges, label=literal(series.name), **series.style)
        _frame(axes, "People on duty", width)
        axes.set_ylim(0, 1.15 * axes.get_ylim()[1] or 1)
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        if len(self._series) > 1:
            axes.legend(frameon=False, ncols=2, loc="lower center", fontsize=9)

    def _draw_metric(
        self, axes: Axes, indicator: Indicator, target: Target | None, width: float
    ) -> None:
        """Draw an indicator, with the limit of its target if it has one."""
        model = self._model
        label = "all days" if len(self._series) == 1 else None
        for series in self._series:
            intervals = self._intervals(series, indicator.for_model(series.result.model).cell)
            estimates = [interval.metrics[indicator.metric] for interval in intervals]
            figures = [(one.mean, one.days.p10, one.days.p90) for one in estimates]
            mean, low, high = np.array(figures, float).T
            axes.stairs(mean, series.edges, label=label, **series.style)
            if series.result is self._first:
                axes.fill_between(
                    series.edges,
                    np.append(low, low[-1]),
                    np.append(high, high[-1]),
                    step="post",
                    color=BLUE,
                    alpha=0.15,
                    lw=0,
                    label="8 days in 10",
                )
        _frame(axes, with_capital(indicator.name(model)), width)
        if target:
            limit = f"target {metric_cell(target.metric, target.value, model)}"
            axes.axhline(target.value, color=INK, linestyle=":", label=limit)
        metric_axis(axes.yaxis, indicator.metric, model)
        axes.set_ylim(bottom=max(axes.get_ylim()[0], 0))
        axes.legend(  # In one row, below the panel.
            frameon=False,
            ncols=3,
            fontsize=9,
            loc="upper left",
            bbox_to_anchor=(0, -0.16),
            borderaxespad=0,
            columnspacing=1,
            handlelength=1.4,
        )


def _frame(axes: Axes, title: str, width: float) -> None:
    """Give a panel its title and its grid."""
    set_panel_title(axes, title, width)
    axes.grid(color=GRID)
    tidy(axes)
