"""A chart of a metric against a team's head count, which shows what another server buys."""

from collections.abc import Mapping

import numpy as np

from simulator.model.teams import Team
from simulator.report.charts.axes import metric_axis, whole_number_axis
from simulator.report.charts.style import BLUE, INK, Chart, small_figure
from simulator.report.tables.selection import Indicator, main_indicators
from simulator.report.words.figures import metric_cell
from simulator.study.result import RunResult
from simulator.study.staffing.teams import bottleneck, workplace
from simulator.study.targets.standing import worst_for
from simulator.study.targets.target import Target

# An overloaded count would flatten all the others. So if a value is over the first of these times
# the target, the axis ends at the second.
_FAR_ABOVE_TARGET = 8
_SHOWN_ABOVE_TARGET = 4


def neighbour_charts(result: RunResult, neighbours: Mapping[int, RunResult]) -> list[Chart]:
    """Return charts of the head counts around a result's bottleneck, if any were simulated."""
    team = bottleneck(result.model)
    if not neighbours or not team:
        return []
    return [_chart(neighbours, team.count, team, one) for one in main_indicators(result.model)]


def head_count_chart(
    results: Mapping[int, RunResult], ringed: int | None, team: Team, target: Target
) -> Chart:
    """Return a chart of a target's metric, with a ring round one count."""
    return _chart(results, ringed, team, Indicator.of_target(target), target)


def _chart(
    results: Mapping[int, RunResult],
    ringed: int | None,
    team: Team,
    indicator: Indicator,
    target: Target | None = None,
) -> Chart:
    model = next(iter(results.values())).model
    if target and target.every_interval:
        worsts = (worst_for(result, target) for result in results.values())
        mean = low = high = np.array([worst.value if worst else None for worst in worsts], float)
        caption = f"The {indicator.name(model)}, in the worst interval."
    else:
        estimates = map(indicator.estimate, results.values())
        mean, low, high = np.array([(one.mean, one.low, one.high) for one in estimates], float).T
        caption = f"The {indicator.name(model)}, with 95% intervals."

    figure, axes = small_figure(f"servers{workplace(team)}", "")
    counts = list(results)
    axes.errorbar(counts, mean, np.abs([mean - low, high - mean]), color=BLUE, fmt="o-", capsize=3)
    if ringed and ringed in results:
        label = "the answer" if target else "this scenario"
        axes.plot(ringed, mean[counts.index(ringed)], "o", ms=14, mfc="none", mec=INK, label=label)
    if target:
        label = f"target {metric_cell(target.metric, target.value, model)}"
        axes.axhline(target.value, color=INK, linestyle=":", label=label)
    axes.margins(0.1)
    if target and np.nanmax([*mean, 0]) > _FAR_ABOVE_TARGET * target.value > 0:
        axes.set_ylim(0, _SHOWN_ABOVE_TARGET * target.value)
    metric_axis(axes.yaxis, indicator.metric, model)
    whole_number_axis(axes.xaxis)
    if target or ringed in results:
        axes.legend(frameon=False)
    return Chart("What another server buys", caption, lambda: figure)
