"""The charts of each study's page. They are small, so that their text is readable on a phone."""

from collections.abc import Callable, Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, PercentFormatter

from simulator.messages.phrases import counted
from simulator.replication.sample import merged_bins
from simulator.report.axes import metric_axis
from simulator.report.day_charts import day, rota
from simulator.report.style import BLUE, INK, STYLES, Chart, literal, new_axes
from simulator.report.tables import main_columns
from simulator.rota.schedule import Schedule
from simulator.stats.confidence import quantile
from simulator.study.result import Result
from simulator.study.sizing import bottleneck, whose
from simulator.study.staffing import Staffing
from simulator.study.sweep import Sweep
from simulator.study.targets import Target
from simulator.study.wording import about, main_metric, shown

_SHOWN_SHARE = 0.99


def waits(results: Mapping[str, Result]) -> Chart:
    model = next(iter(results.values())).model
    figure, axes = new_axes("wait", "waited no longer")
    histograms = {label: merged_bins(result.sample.fine[0]) for label, result in results.items()}
    ends = [quantile(bins, _SHOWN_SHARE)[0] for bins in histograms.values()]
    longest = 1.05 * np.nanmax([1.2 * model.within, *ends]) or 1
    for (label, bins), (colour, dashes) in zip(histograms.items(), cycle(STYLES)):
        seen = np.union1d([0], np.flatnonzero(bins["count"]))
        shares = bins["count"].cumsum()[seen] / max(bins["count"].sum(), 1)
        points = (
            np.append(bins["high"][seen], bins["high"].max() + longest),
            np.append(shares, shares[-1]),
        )
        axes.step(*points, where="post", color=colour, linestyle=dashes, label=literal(label))
    axes.set(xlim=(0, longest), ylim=(0, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    metric_axis(axes.xaxis, "mean_wait", model, ticks=5)
    if len(results) > 1:
        axes.legend(frameon=False, loc="lower right")
    caption = "Of all who were served, the share who waited no longer than each time."
    return Chart("How long people wait", caption, lambda: figure)


def staffing_curve(
    results: Mapping[int, Result], marked: int | None, where: str, target: Target | None = None
) -> Chart:
    model = next(iter(results.values())).model
    metric, cell = (target.metric, target.subject.cell) if target else (main_metric(model), 0)
    figure, axes = new_axes(f"servers{where}", "")
    words = about(metric, model) + (target.subject.words if target else "")
    if target and target.every_interval:
        worst = (target.worst(result.parts[cell]) for result in results.values())
        mean = low = high = np.array([one.value if one else None for one in worst], float)
        caption = f"The {words}, in the worst interval."
    else:
        estimates = [result.parts[cell].metrics[metric] for result in results.values()]
        mean, low, high = np.array([(e.mean, e.low, e.high) for e in estimates], float).T
        caption = f"The {words}, with 95% intervals."
    errors = np.abs([mean - low, high - mean])
    axes.errorbar(list(results), mean, errors, color=BLUE, fmt="o-", capsize=3)
    if marked and marked in results:
        place = marked, mean[list(results).index(marked)]
        label = "the answer" if target else "this scenario"
        axes.plot(*place, "o", ms=14, mfc="none", mec=INK, label=label)
    if target:
        label = f"target {shown(metric, target.value, model, bare=True)}"
        axes.axhline(target.value, color=INK, linestyle=":", label=label)
    axes.margins(0.1)
    if (
        target and np.nanmax([*mean, 0]) > 8 * target.value > 0
    ):  # An overload would flatten the rest.
        axes.set_ylim(0, 4 * target.value)
    metric_axis(axes.yaxis, metric, model)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if target or marked in results:
        axes.legend(frameon=False)
    return Chart("What another server buys", caption, lambda: figure)


def of_run(result: Result, curve: Mapping[int, Result]) -> list[Chart]:
    return [day({"": result}), *rota(result.model), waits({"": result}), *_around(result, curve)]


def of_comparison(
    named: Mapping[str, Result], curve_around: Callable[[Result], Mapping[int, Result]]
) -> list[Chart]:
    own = [
        chart._replace(title=f"{chart.title} in {name}")
        for name, result in named.items()
        for chart in (*rota(result.model), *_around(result, curve_around(result)))
    ]
    return [day(named), *own, waits(named)]


def of_staffing(staffing: Staffing) -> list[Chart]:
    if not (chosen := staffing.chosen):
        return []
    results = staffing.results
    servers = next(count for count, result in results.items() if result is chosen)
    named = {counted(n, "server"): results[n] for n in (servers, servers - 1) if n in results}
    where = whose(staffing.teams[0])
    curves = (
        staffing_curve(results, staffing.answer, where, one)
        for one in staffing.targets
        if len(staffing.teams) == 1
    )
    return [day({"": chosen}, staffing.targets), *rota(chosen.model), *curves, waits(named)]


def of_schedule(found: Schedule) -> list[Chart]:
    if not found.result:
        return []
    named = {"this rota": found.result}
    named |= {"Erlang C": found.erlang_c.result} if found.erlang_c else {}
    return [
        day({"": found.result} if found.result.model.week else named, found.targets),
        *rota(found.result.model),
        waits(named),
    ]


def _around(result: Result, curve: Mapping[int, Result]) -> list[Chart]:
    team = bottleneck(result.model)
    return [staffing_curve(curve, team.count, whose(team))] if curve and team else []


def of_sweep(sweep: Sweep) -> list[Chart]:
    names = dict.fromkeys(
        n for one in sweep.results.values() for n in main_columns(one, "utilisation")
    )
    return [_against_varied(sweep, name) for name in names]


def _against_varied(sweep: Sweep, metric: str) -> Chart:
    """The key with the most values goes across, and each mix of the others has a line."""
    across = max(sweep.varied, key=lambda key: len(sweep.varied[key]))
    values, model = sweep.varied[across], next(iter(sweep.results.values())).model
    are_numbers = all(isinstance(v, int | float) and not isinstance(v, bool) for v in values)
    lines: dict[str, list[tuple[object, ...]]] = {}
    for point in sweep.points:
        if point.result and (one := point.result.metrics[metric]):
            label = ", ".join(
                f"{key} = {value}" for key, value in point.set.items() if key != across
            )
            place = point.set[across] if are_numbers else values.index(point.set[across])
            lines.setdefault(label, []).append((place, one.mean, one.low, one.high))
    figure, axes = new_axes(across, "")
    styles = cycle(zip(STYLES * 3, [marker for marker in "os^" for _ in STYLES], strict=True))
    for (label, points), ((colour, dashes), marker) in zip(lines.items(), styles, strict=False):
        at, mean, low, high = np.array(sorted(points, key=lambda p: p[:1]), float).T
        style: dict[str, Any] = {
            "color": colour,
            "linestyle": dashes,
            "marker": marker,
            "markersize": 4,
        }
        axes.errorbar(
            at, mean, np.abs([mean - low, high - mean]), capsize=3, label=literal(label), **style
        )
    if not are_numbers:
        axes.set_xticks(range(len(values)), [literal(str(value)[:20]) for value in values])
    elif all(isinstance(value, int) for value in values):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    metric_axis(axes.yaxis, metric, model)
    if 1 < len(lines) <= 12:
        axes.legend(frameon=False, fontsize=8)
    words = about(metric, model)
    return Chart(
        words.capitalize(), f"The {words} against {across}, with 95% intervals.", lambda: figure
    )
