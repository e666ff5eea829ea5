"""The day in pictures: demand, people on duty and a metric by interval, and the rota as bars."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from simulator.model.model import Model
from simulator.model.week import MeasuredDay
from simulator.report.axes import clock_axis, metric_axis
from simulator.report.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    STYLES,
    Chart,
    both_widths,
    literal,
    tidy,
)
from simulator.report.week_charts import week
from simulator.stats.estimates import Interval, Part
from simulator.study.result import Result
from simulator.study.targets import Target
from simulator.study.wording import about, main_metric, shown
from simulator.text.times import WEEKDAYS

_MOST_BARS = 60


def _titled(axes: Axes, title: str, width: float) -> None:
    axes.set_title(literal(fill(title[0].upper() + title[1:], int(9 * width))), loc="left", size=10)
    axes.grid(color="#E6E6E6")
    tidy(axes)


def day(
    results: Mapping[str, Result], targets: Sequence[Target] = (), only: MeasuredDay | None = None
) -> Chart:
    """The first result has the band. A target's panel is about whoever it names.

    A week is drawn whole, unless ``only`` is one of its days.
    """
    first = next(iter(results.values()))
    model = first.model
    weeks = {label: result for label, result in results.items() if result.model.week}
    if weeks and not only:
        return week(weeks, targets)

    def chosen(part: Part) -> list[Interval]:
        return [one for one in part.intervals if not only or only.start <= one.start < only.end]

    def draw(width: float) -> Figure:
        panels: Sequence[Target | None] = targets or [None]
        figure = Figure(figsize=(width, 3.3 + 2.3 * len(panels)), layout="constrained")
        demand, duty, *lower = figure.subplots(
            2 + len(panels), height_ratios=[1, 1, *[1.7] * len(panels)], sharex=True
        )
        for (label, result), (colour, dashes) in zip(results.items(), cycle(STYLES)):
            style = {"color": colour, "linestyle": dashes, "linewidth": 1.8, "baseline": None}
            edges = (only or result.model.days[0]).interval_edges(result.model.step)
            hours = np.array([model.clock.hours(length) for length in np.diff(edges)])
            rates = [one.arrivals for one in chosen(result.parts[0])] / np.maximum(hours, 1e-300)
            if result is first:
                demand.stairs(rates, edges, fill=True, color=GREY)
            else:
                demand.stairs(rates, edges, **style)
            on_duty = [one.on_duty for one in chosen(result.parts[0])]
            duty.stairs(on_duty, edges, label=literal(label), **style)
            for axes, target in zip(lower, panels, strict=True):
                name = target.metric if target else main_metric(model)
                part = result.parts[target.subject.cell if target else 0]
                each = [one.metrics[name] for one in chosen(part)]
                mean, low, high = np.array(
                    [(e.mean, e.days.p10, e.days.p90) for e in each], float
                ).T
                axes.stairs(mean, edges, label="all days" if len(results) == 1 else None, **style)
                if result is first:
                    band = (np.append(side, side[-1]) for side in (low, high))
                    words = "8 days in 10"
                    axes.fill_between(
                        edges, *band, step="post", color=BLUE, alpha=0.15, lw=0, label=words
                    )
        per = "an hour" if model.clock.seconds else "in a unit of time"
        _titled(demand, f"Arrivals {per}", width)
        _titled(duty, "People on duty", width)
        duty.set_ylim(0, 1.15 * duty.get_ylim()[1] or 1)
        duty.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        if len(results) > 1:
            duty.legend(frameon=False, ncols=2, loc="lower center", fontsize=9)
        for axes, target in zip(lower, panels, strict=True):
            name = target.metric if target else main_metric(model)
            _titled(axes, about(name, model) + (target.subject.words if target else ""), width)
            if target:
                words = f"target {shown(name, target.value, model, bare=True)}"
                axes.axhline(target.value, color=INK, linestyle=":", label=words)
            metric_axis(axes.yaxis, name, model)
            axes.set_ylim(bottom=max(axes.get_ylim()[0], 0))
            axes.legend(
                frameon=False,
                ncols=3,
                fontsize=9,
                loc="upper left",
                bbox_to_anchor=(0, -0.16),
                borderaxespad=0,
                columnspacing=1,
                handlelength=1.4,
            )
        span = only or model.days[0]
        clock_axis(lower[-1], model.clock, span.start, span.end, width, with_days=not weeks)
        return figure

    caption = (
        "Each step is one interval. The band holds 8 days in 10: one day in ten is better, and one "
        "is worse." + f" It is that of {next(iter(results))}." * (len(results) > 1)
    )
    return both_widths(WEEKDAYS[only.weekday] if only and weeks else "The day", caption, draw)


def rota(model: Model) -> list[Chart]:
    """No chart for a week, if nobody works in shifts, or there are too many to read."""
    bars = [(team, shift) for team in model.teams if team.has_shifts for shift in team.shifts]
    if model.week or not 0 < len(bars) <= _MOST_BARS:
        return []
    end = max(team.every or shift.end for team, shift in bars)

    def draw(width: float) -> Figure:
        figure = Figure(figsize=(width, 0.6 + 0.27 * len(bars)), layout="constrained")
        axes = figure.subplots()
        for row, (team, shift) in enumerate(bars):
            for back in (0, team.every) if team.every else (0,):
                axes.barh(row, shift.end - shift.start, 0.72, shift.start - back, color=BLUE)
                for start, stop in shift.breaks:
                    axes.barh(
                        row, stop - start, 0.72, start - back, color=ORANGE, hatch="///", lw=0
                    )
        names = [f"{s.name or team.name} × {s.count}".removeprefix(" × ") for team, s in bars]
        axes.set_yticks(range(len(bars)), [literal(name[-24:]) for name in names])
        axes.set_ylim(len(bars) - 0.4, -0.6)
        axes.set_ylabel("people")
        axes.grid(axis="x", color="#E6E6E6")
        tidy(axes)
        clock_axis(axes, model.clock, 0, end, width)
        return figure

    breaks = " Breaks are hatched." * any(shift.breaks for _, shift in bars)
    return [
        both_widths("The shifts", f"A bar for each shift, with how many work it.{breaks}", draw)
    ]
