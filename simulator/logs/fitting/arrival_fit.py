"""The rate of arrivals: how it changes through the day, and from one day to another."""

from collections.abc import Iterator
from math import log, sqrt

import numpy as np
from attrs import frozen
from scipy.special import chdtrc, fdtrc, xlogy

from simulator.jit.arrays import Floats
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.fitting.service_fit import SIGNIFICANCE
from simulator.logs.fitting.week_fit import WeekFit
from simulator.logs.values.days import weekday_of
from simulator.logs.visits import Visits
from simulator.model.distributions import Empirical
from simulator.text.times import WEEKDAYS

_POISSON_VARIATION = (0.7, 1.3)
_ENOUGH_GAPS = 50
_FEWEST_EXPECTED = 5  # On a day that is to say anything of how busy it was.


@frozen(eq=False)
class ArrivalFit:
    rates: Floats  # A second, by slot. Neighbours are equal where the data shows no change.
    day_factor: Empirical | None
    notes: list[str]
    week: WeekFit | None = None

    @property
    def peak(self) -> float:
        return float((self.week.rates if self.week else self.rates).max())

    def steps(self, edges: Floats) -> list[tuple[float, float, float]]:
        """The start, end and rate of each."""
        firsts = np.flatnonzero(np.diff(self.rates, prepend=-1))
        ends = edges[np.append(firsts[1:], len(self.rates))]
        return list(
            zip(*(x.tolist() for x in (edges[firsts], ends, self.rates[firsts])), strict=True)
        )


def fit_arrivals(
    watch: ObservationWindow,
    arrivals: Floats,
    in_steps: bool,
    has_weekdays: bool,
    week: WeekFit | None,
) -> ArrivalFit:
    """``arrivals`` are by day and slot. Unless it is ``in_steps``, each slot keeps its own rate."""
    counts, watched = arrivals.sum(axis=0), watch.watched.sum(axis=0)
    rates = _steps(counts, watched) if in_steps else counts / np.maximum(watched, 1e-300)
    weekdays = weekday_of(watch.days)
    expected = (watch.watched * (week.rates[weekdays] if week else rates)).sum(axis=1)
    usable = expected >= _FEWEST_EXPECTED
    seen, expected, weekdays = arrivals.sum(axis=1)[usable], expected[usable], weekdays[usable]
    freedom = len(seen) - (len(set(weekdays.tolist())) if week else 1)
    if freedom < 1 or not seen.any():
        return ArrivalFit(rates, None, [], week)
    expected *= seen.sum() / expected.sum()
    spread = _misfit(seen, expected)
    if chdtrc(freedom, spread) >= SIGNIFICANCE:
        return ArrivalFit(rates, None, [], week)
    # Chance makes part of the differences, and the simulation will add its own. A weekday's own
    # mean, though, hides some.
    hidden = len(seen) / freedom if week else 1
    factors = np.maximum(1 + (seen / expected - 1) * sqrt((1 - freedom / spread) * hidden), 0)
    values, which = np.unique(factors.round(2), return_inverse=True)
    weights = np.bincount(which, expected) / expected.sum()
    note = (
        f"Days differ by more than chance, from {values[0]:.2f} to {values[-1]:.2f} times the "
        f"average{' of their weekday' * bool(week)}, so the scenario has a day_factor."
    )
    if has_weekdays and not week:
        note += _by_weekday(weekdays, seen, expected, spread)
    return ArrivalFit(
        rates, Empirical(tuple(values.tolist()), tuple(weights.tolist())), [note], week
    )


def _misfit(seen: Floats, expected: Floats) -> float:
    return float(((seen - expected) ** 2 / np.maximum(expected, 1e-300)).sum())


def _by_weekday(weekdays: np.ndarray, seen: Floats, expected: Floats, spread: float) -> str:
    factors = np.bincount(weekdays, seen, 7) / np.maximum(
        np.bincount(weekdays, expected, 7), 1e-300
    )
    freedom = len(seen) - len(set(weekdays.tolist()))
    left, explained = _misfit(seen, expected * factors[weekdays]), len(seen) - freedom - 1
    if explained < 1 or (
        freedom
        and fdtrc(explained, freedom, (spread - left) / explained / max(left / freedom, 1)) > 0.05
    ):
        return ""
    busiest = WEEKDAYS[int(factors.argmax())]
    return (
        f" The weekdays differ: {busiest}s have {factors.max():.2f} times the average. Give --week "
        f"to fit each on its own, or --weekday {busiest[:3].lower()} for one."
    )


def _steps(counts: Floats, watched: Floats) -> Floats:
    """The best division into runs of one Poisson rate, by BIC: a step costs a rate and an edge."""
    cost = log(max(counts.sum(), _ENOUGH_GAPS))
    people, time = np.append(0, counts.cumsum()), np.append(0, watched.cumsum())
    best, begins, since_closed = np.zeros(len(people)), np.zeros(len(people), int), 0
    for end in range(1, len(people)):
        if not watched[end - 1]:  # No step spans hours that no day recorded.
            best[end], begins[end], since_closed = best[end - 1], end - 1, end
            continue
        come, during = people[end] - people[since_closed:end], time[end] - time[since_closed:end]
        scores = best[since_closed:end] + xlogy(come, come / during) - cost
        best[end], begins[end] = scores.max(), since_closed + scores.argmax()
    rates, end = np.zeros(len(counts)), len(counts)
    while end:
        start = begins[end]
        rates[start:end] = (people[end] - people[start]) / max(time[end] - time[start], 1e-300)
        end = start
    return rates


def unlike_poisson(visits: Visits, watch: ObservationWindow, fit: ArrivalFit) -> Iterator[str]:
    rates = fit.rates
    gaps = np.diff(visits.arrival)
    since = visits.arrival[1:] + 86_400 * (visits.arrival[1:] < watch.edges[0]) * watch.by_the_clock
    slots = np.clip(watch.edges.searchsorted(since) - 1, 0, len(rates) - 1)
    within = (np.diff(visits.day) == 0) & (gaps < 3600)
    local = fit.week.rates[weekday_of(visits.day[1:]), slots] if fit.week else rates[slots]
    gaps, local = gaps[within], local[within]
    # Times that are rounded more coarsely than the gaps look bunched whatever the truth.
    if len(gaps) < _ENOUGH_GAPS or not gaps.any():
        return
    if gaps.min() == 0 and gaps[gaps > 0].min() > gaps.mean() / 2:
        return
    scaled = gaps * local
    variation = scaled.std() / (scaled.mean() or 1)
    if not _POISSON_VARIATION[0] < variation < _POISSON_VARIATION[1]:
        yield (
            f"The gaps between arrivals vary {variation:.2f} times as much as random ones, so the "
            f"scenario may {'understate' if variation > 1 else 'overstate'} waits."
        )
