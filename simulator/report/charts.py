"""The charts of a study's page. They are small, so that their text is readable on a phone."""

from collections.abc import Callable, Mapping
from itertools import cycle
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from simulator.replication.metrics import METRICS
from simulator.replication.sample import merged_bins
from simulator.report.findings import shop_of
from simulator.report.style import BLUE, GREEN, GREY, INK, VERMILION, tidy
from simulator.study.result import Result
from simulator.study.staffing import Staffing
from simulator.study.targets import Target
from simulator.text.columns import counted
from simulator.text.console import printable

STYLES = ((BLUE, "-"), (VERMILION, "--"), (GREEN, "-."), (INK, ":"))

_SHOWN_SHARE = 0.995


class Chart(NamedTuple):
    title: str
    caption: str
    figure: Figure


def new_axes(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(4.6, 3.1), layout="constrained")
    axes = figure.subplots()
    axes.set_xlabel(printable(x_label), parse_math=False)
    axes.set_ylabel(printable(y_label), parse_math=False)
    axes.grid(color="#E6E6E6")
    tidy(axes)
    return figure, axes


def waits(results: Mapping[str, Result]) -> Chart:
    scenario = next(iter(results.values())).scenario
    figure, axes = new_axes(f"wait ({scenario.clock.unit})", "waited no longer")
    longest = 1.2 * scenario.within
    for (label, result), (colour, dashes) in zip(results.items(), cycle(STYLES)):
        bins = merged_bins(result.sample.fine[0])
        counts, middles = bins["count"], bins["high"]
        seen = np.union1d([0], np.flatnonzero(counts))
        shares = counts.cumsum()[seen] / max(int(counts.sum()), 1)
        longest = max(
            longest, middles[seen][min(int(shares.searchsorted(_SHOWN_SHARE)), len(seen) - 1)]
        )
        ends = np.append(middles[seen], 1e300), np.append(shares, shares[-1])
        axes.step(*ends, where="post", color=colour, linestyle=dashes, label=label)
    if scenario.within:
        axes.axvline(scenario.within, color=INK, linewidth=0.8, linestyle=":", label="threshold")
    axes.set(xlim=(0, 1.05 * longest or 1), ylim=(0, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(frameon=False, loc="lower right")
    caption = "Of all who were served, the share who waited no longer than each time."
    return Chart("How long people wait", caption, figure)


def line_length(results: Mapping[str, Result]) -> Chart:
    scenario = next(iter(results.values())).scenario
    figure, axes = new_axes(f"time ({scenario.clock.unit})", "people waiting")
    for (label, result), (colour, dashes) in zip(results.items(), cycle(STYLES)):
        points = (
            [(one.start + one.end) / 2 for one in result.intervals],
            [one.metrics["queue_length"].mean or 0 for one in result.intervals],
        )
        axes.plot(*points, color=colour, linestyle=dashes, label=label)
    if scenario.warmup:
        axes.axvspan(0, scenario.warmup, color=GREY, alpha=0.35, linewidth=0, label="warm-up")
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.2 * max(axes.get_ylim()[1], 0.01))
    axes.legend(frameon=False, loc="upper right", ncols=3)
    caption = "People waiting in all lines, as a mean over the replications. A bad day has more."
    return Chart("The line through the day", caption, figure)


def staffing_curve(
    results: Mapping[int, Result], metric: str, marked: int | None, target: Target | None = None
) -> Chart:
    scenario = next(iter(results.values())).scenario
    is_time = METRICS[metric].is_time
    figure, axes = new_axes("servers", metric + f" ({scenario.clock.unit})" * is_time)
    estimates = [result.metrics[metric] for result in results.values()]
    mean, low, high = np.array([(e.mean, e.low, e.high) for e in estimates], float).T
    axes.errorbar(list(results), mean, [mean - low, high - mean], color=BLUE, fmt="o-", capsize=3)
    if marked and marked in results:
        place = marked, mean[list(results).index(marked)]
        label = "the answer" if target else "this scenario"
        axes.plot(*place, "o", ms=14, mfc="none", mec=INK, label=label)
    if target:
        axes.axhline(
            target.value, color=VERMILION, linestyle="--", label=f"target {target.value:g}"
        )
    if np.nanmax([*mean, 0]) > 50 * np.nanmin([*mean, np.inf]) > 0 and is_time:
        axes.set_yscale("log")
    axes.margins(0.1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if target or marked in results:
        axes.legend(frameon=False)
    about = METRICS[metric].about.format(within=f"{scenario.within:g} {scenario.clock.unit}")
    return Chart("What another server buys", f"The {about}, with 95% intervals.", figure)


def of_run(result: Result, curve: Mapping[int, Result]) -> list[Chart]:
    named = {shop_of(result.scenario): result}
    return [waits(named), line_length(named), *_curve_around(result, curve)]


def of_comparison(
    named: Mapping[str, Result], curve_around: Callable[[Result], Mapping[int, Result]]
) -> list[Chart]:
    curves = [
        chart._replace(title=f"{chart.title} in {name}")
        for name, result in named.items()
        for chart in _curve_around(result, curve_around(result))
    ]
    return [waits(named), line_length(named), *curves]


def of_staffing(staffing: Staffing) -> list[Chart]:
    if staffing.chosen is None:
        return []
    servers, results = staffing.servers or max(staffing.results), staffing.results
    named = {counted(n, "server"): results[n] for n in (servers, servers - 1) if n in results}
    curves = (staffing_curve(results, t.metric, staffing.servers, t) for t in staffing.targets)
    return [*curves, waits(named), line_length(named)]


def _curve_around(result: Result, curve: Mapping[int, Result]) -> list[Chart]:
    return (
        [
            staffing_curve(
                curve, "service_level", next(n for n, one in curve.items() if one is result)
            )
        ]
        if curve
        else []
    )
