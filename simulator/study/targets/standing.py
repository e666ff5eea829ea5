"""Where a result's estimates miss a target, and how the target fares on single days.

This is the one place that decides whether an interval misses a target, for tables, charts,
workbooks and sentences alike. A target can be missed only in the periods of its own scope. So a bad
interval is no miss of a target that is for the day as a whole.
"""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from simulator.stats.daily import whole_day_values
from simulator.stats.estimates import Interval, Part
from simulator.study.result import RunResult, Worst, worst_interval
from simulator.study.targets.target import Period, Target


@frozen
class Standing:
    """A target's worst interval, and the share of single days whose own figure misses it."""

    target: str
    worst: Worst | None
    days_missed: float | None


def standings(result: RunResult, targets: Sequence[Target]) -> tuple[Standing, ...]:
    """Return how a result stands against each target."""
    return tuple(
        Standing(str(target), worst_for(result, target), _share_of_days_missed(result, target))
        for target in targets
    )


def worst_for(result: RunResult, target: Target) -> Worst | None:
    """Return the interval that is worst for a target, or None if none has an estimate."""
    part = result.parts[target.subject.cell]
    return worst_interval(part, target.metric, high_is_bad=target.is_upper_limit)


def missed_periods(result: RunResult, targets: Sequence[Target]) -> list[Period]:
    """Return, in order, the intervals or days whose estimate misses some target."""
    missed: set[Period] = set()
    for target in targets:
        judged = zip(target.periods(result.model), _misses_by_period(result, target), strict=True)
        missed.update(period for period, misses in judged if misses)
    return sorted(missed)


def misses_by_interval(
    result: RunResult, targets: Sequence[Target], cell: int, metric: str
) -> list[bool]:
    """Say, for each interval, whether one metric of one cell misses a target there."""
    by_target = [
        _misses_by_period(result, target)
        for target in targets
        if target.every_interval and (target.subject.cell, target.metric) == (cell, metric)
    ]
    return [any(misses[slot] for misses in by_target) for slot in range(len(result.intervals))]


def _misses_by_period(result: RunResult, target: Target) -> list[bool]:
    """Say, for each of a target's periods, whether it has an estimate that is beyond the limit."""
    part = result.parts[target.subject.cell]
    periods: Sequence[Interval | Part] = [part]
    if target.every_interval:
        periods = part.intervals
    elif target.scope == "each day" and part.weekdays:
        periods = list(part.weekdays.values())
    estimates = (period.metrics[target.metric].mean for period in periods)
    return [estimate is not None and not target.holds(estimate) for estimate in estimates]


def _share_of_days_missed(result: RunResult, target: Target) -> float | None:
    values = whole_day_values(result.sample, target.subject.cell, target.metric)
    measured = values[~np.isnan(values)].tolist()
    if not measured:
        return None
    return sum(not target.holds(value) for value in measured) / len(measured)
