"""A sample's figures as plain values, for each class, station, team and interval."""

from collections.abc import Iterable, Mapping, Sequence
from math import isnan

from attrs import Factory, frozen

from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE, measure
from simulator.stats.daily import by_slot, spread_of, whole_days


@frozen
class DailySpread:
    """Of the replications' own values."""

    mean: float | None
    p10: float | None
    p50: float | None
    p90: float | None


@frozen
class Estimate:
    """``mean`` is None if no replication has a value, and the interval if only one has."""

    mean: float | None
    low: float | None
    high: float | None
    theory: float | None = None
    days: DailySpread = DailySpread(None, None, None, None)


@frozen
class Interval:
    """In JSON, ``start`` and ``end`` are `from` and `to`."""

    start: float
    end: float
    on_duty: float
    arrivals: float
    metrics: dict[str, Estimate]


@frozen
class Part:
    """A class, a station or a team. Only a class has ``stations``, and only a week ``weekdays``."""

    metrics: dict[str, Estimate]
    intervals: tuple[Interval, ...]
    stations: dict[str, "Part"] = Factory(dict)
    weekdays: dict[str, Interval] = Factory(dict)


def known(value: float) -> float | None:
    return None if isnan(value) else float(value)


def part_of(
    model: Model,
    sample: Sample,
    cell: int,
    teams: Iterable[Team],
    theory: Mapping[str, float | None],
    metrics: Iterable[str],
) -> Part:
    teams, metrics = list(teams), list(metrics)
    whole, intervals = _by_span(model.spans, sample, cell, teams, theory, metrics)
    if not model.week:
        return Part(whole, intervals)
    spans = [(day.start, day.end) for day in model.days]
    _, days = _by_span(spans, sample.by_day(), cell, teams, {}, metrics)
    return Part(
        whole, intervals, weekdays={d.key: one for d, one in zip(model.days, days, strict=True)}
    )


def _by_span(
    spans: Sequence[tuple[float, float]],
    sample: Sample,
    cell: int,
    teams: Sequence[Team],
    theory: Mapping[str, float | None],
    metrics: Sequence[str],
) -> tuple[dict[str, Estimate], tuple[Interval, ...]]:
    slots: list[dict[str, Estimate]] = [{} for _ in range(len(spans) + 1)]
    for name in metrics:
        days = spread_of(by_slot(sample, cell, name))
        if not cell or len(sample.days) > 1:
            days[:, WHOLE] = spread_of(whole_days(sample, cell, name)[:, None])[:, 0]
        figures = zip(*measure(sample, cell, name)[:3], days.T.tolist(), strict=True)
        for estimates, (value, low, high, own) in zip(slots, figures, strict=True):
            exact = theory.get(name) if estimates is slots[WHOLE] else None
            estimates[name] = Estimate(
                known(value), known(low), known(high), exact, DailySpread(*map(known, own))
            )
    arrivals = sample.rows["arrived"][:, cell].sum(axis=0) / sample.replications
    intervals = tuple(
        Interval(start, end, _on_duty(teams, start, end), float(arrivals[slot]), slots[slot])
        for slot, (start, end) in enumerate(spans)
    )
    return slots[WHOLE], intervals


def _on_duty(teams: Iterable[Team], start: float, end: float) -> float:
    return round(sum(team.duty(start, end) for team in teams) / ((end - start) or 1), 9)
