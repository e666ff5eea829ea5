"""A sample's estimates as plain values, for the whole measured time and for each interval."""

from collections.abc import Mapping, Sequence
from math import isnan

import numpy as np
from attrs import Factory, frozen

from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.confidence import CONFIDENCE, WHOLE, SlotEstimates, ratio_estimates
from simulator.stats.daily import spread_of, values_by_slot, whole_day_values
from simulator.stats.metrics import METRICS
from simulator.stats.percentiles import percentile_estimates


@frozen
class DailySpread:
    """The mean and three percentiles of the values that a metric took on single days."""

    mean: float | None
    p10: float | None
    p50: float | None
    p90: float | None


@frozen
class Estimate:
    """A metric's estimate, its 95% confidence interval, and its exact value if theory gives one.

    ``mean`` is None if no replication has a value, and the interval is None if only one has.
    """

    mean: float | None
    low: float | None
    high: float | None
    theory: float | None = None
    days: DailySpread = DailySpread(None, None, None, None)


@frozen
class Interval:
    """The estimates for one span of time. In JSON, ``start`` and ``end`` are `from` and `to`."""

    start: float
    end: float
    on_duty: float  # The mean number of servers, less those who are absent.
    arrivals: float  # The mean number in one replication.
    metrics: dict[str, Estimate]


@frozen
class Part:
    """The estimates for everyone, or for one class, station or team.

    Only a class has ``stations``, and only a week has ``weekdays``.
    """

    metrics: dict[str, Estimate]
    intervals: tuple[Interval, ...]
    stations: dict[str, "Part"] = Factory(dict)
    weekdays: dict[str, Interval] = Factory(dict)


def none_if_nan(value: float) -> float | None:
    """Return a NumPy number as a plain one, with None in place of NaN."""
    return None if isnan(value) else float(value)


def estimate_metric(
    sample: Sample, cell: int, metric: str, confidence: float = CONFIDENCE
) -> SlotEstimates:
    """Estimate one metric of one cell in every slot, within the values that it can take."""
    if metric == "p95_wait":
        return percentile_estimates(sample, cell, confidence)
    sums = sample.rows[:, cell]
    definition = METRICS[metric]
    ratio = ratio_estimates(
        sums[definition.numerator], sums[definition.denominator], sums["days"], confidence
    )
    value, low, high = np.clip([ratio.value, ratio.low, ratio.high], *definition.bounds)
    return SlotEstimates(value, low, high, ratio.influence)


def estimate_part(
    model: Model,
    sample: Sample,
    cell: int,
    metrics: Sequence[str],
    theory: Mapping[str, float | None],
) -> Part:
    """Estimate some metrics of one cell. ``theory`` has their exact values over the whole time."""
    *by_interval, whole = estimates_by_slot(sample, cell, metrics, theory)
    intervals = _intervals(model, sample, cell, model.spans, by_interval)
    if not model.week:
        return Part(whole, intervals)
    daily_sample = sample.by_day()
    *by_day, _ = estimates_by_slot(daily_sample, cell, metrics, {})
    spans = [(day.start, day.end) for day in model.days]
    days = _intervals(model, daily_sample, cell, spans, by_day)
    weekdays = {day.key: one for day, one in zip(model.days, days, strict=True)}
    return Part(whole, intervals, weekdays=weekdays)


def estimates_by_slot(
    sample: Sample, cell: int, metrics: Sequence[str], theory: Mapping[str, float | None]
) -> list[dict[str, Estimate]]:
    """Return the estimates by name for each interval, and last for the whole measured time."""
    slots: list[dict[str, Estimate]] = [{} for _ in range(sample.rows.shape[-1])]
    for name in metrics:
        spreads = spread_of(values_by_slot(sample, cell, name))
        if not cell or len(sample.days) > 1:  # More whole days are known than have their own row.
            spreads[:, WHOLE] = spread_of(whole_day_values(sample, cell, name)[:, None])[:, 0]
        found = estimate_metric(sample, cell, name)
        by_slot = zip(slots, found.value, found.low, found.high, spreads.T.tolist(), strict=True)
        for estimates, value, low, high, spread in by_slot:
            estimates[name] = Estimate(
                none_if_nan(value),
                none_if_nan(low),
                none_if_nan(high),
                theory.get(name) if estimates is slots[WHOLE] else None,
                DailySpread(*map(none_if_nan, spread)),
            )
    return slots


def _intervals(
    model: Model,
    sample: Sample,
    cell: int,
    spans: Sequence[tuple[float, float]],
    estimates: Sequence[dict[str, Estimate]],
) -> tuple[Interval, ...]:
    """Return each span's estimates, together with its arrivals and its servers on duty."""
    teams = [model.teams[number] for number in model.cells.teams[cell]]
    arrivals = sample.rows["arrived"][:, cell].sum(axis=0) / sample.replications
    intervals = []
    for slot, (start, end) in enumerate(spans):
        duty = sum(team.attended_duty(start, end) for team in teams)
        on_duty = round(duty / ((end - start) or 1), 9)
        intervals.append(Interval(start, end, on_duty, float(arrivals[slot]), estimates[slot]))
    return tuple(intervals)
