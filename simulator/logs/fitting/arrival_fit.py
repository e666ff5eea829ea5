"""Fitting the rate of arrivals: how it changes through the day, and from one day to another."""

from math import log, sqrt

import numpy as np
from attrs import frozen
from scipy.special import chdtrc, fdtrc, xlogy

from simulator.jit.arrays import Counts, Floats
from simulator.logs.fitting.arrays import TINY, ratio, run_starts
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.fitting.service_fit import SIGNIFICANCE
from simulator.logs.fitting.week_fit import WeekFit
from simulator.logs.options import option_with
from simulator.logs.values.days import weekday_of
from simulator.logs.visits import Visits
from simulator.messages.message import Key, Message, Option
from simulator.model.distributions import Empirical, Lognormal
from simulator.text.times import DAY, DAY_KEYS, HOUR, WEEKDAYS

# The gaps of a Poisson process have a coefficient of variation of 1. These are still close to it.
_LEAST_VARIATION, _GREATEST_VARIATION = 0.7, 1.3
_ENOUGH_GAPS = 50
_FEWEST_EXPECTED = 5  # The usual rule for a cell of a chi-squared test.
_WEEKDAY_SIGNIFICANCE = 0.05


@frozen(eq=False)
class ArrivalFit:
    """One class's rate of arrivals.

    ``rates`` has the arrivals a second in each slot of a typical day. Neighbouring slots are equal
    where the data shows no change. If the days differ by more than chance, ``day_factor`` is the
    distribution of how busy a day is. ``week`` has each weekday's own rates, if those were asked
    for.
    """

    rates: Floats
    day_factor: Empirical | Lognormal | None
    notes: list[Message]
    week: WeekFit | None = None

    @property
    def peak(self) -> float:
        """Return the highest rate of any slot."""
        return float((self.week.rates if self.week else self.rates).max())

    def steps(self, edges: Floats) -> list[tuple[float, float, float]]:
        """Return the start, the end and the rate of each run of slots that have the same rate."""
        firsts = run_starts(self.rates)
        starts = edges[firsts].tolist()
        ends = [*starts[1:], float(edges[-1])]
        return list(zip(starts, ends, self.rates[firsts].tolist(), strict=True))


def fit_arrivals(
    window: ObservationWindow,
    arrivals: Floats,
    in_steps: bool,
    has_weekdays: bool,
    week: WeekFit | None,
) -> ArrivalFit:
    """Fit one class's ``arrivals``, which are by day and slot.

    If it is ``in_steps``, slots whose rates differ only by chance are merged. A chi-squared test of
    the daily totals decides whether the days need a factor of their own.
    """
    counts = arrivals.sum(axis=0)
    observed = window.observed.sum(axis=0)
    rates = _piecewise_constant(counts, observed) if in_steps else ratio(counts, observed)

    weekdays = weekday_of(window.days)
    expected = (window.observed * (week.rates[weekdays] if week else rates)).sum(axis=1)
    usable = expected >= _FEWEST_EXPECTED
    seen, expected, weekdays = arrivals.sum(axis=1)[usable], expected[usable], weekdays[usable]
    freedom = len(seen) - (len(set(weekdays.tolist())) if week else 1)
    if freedom < 1 or not seen.any():
        return ArrivalFit(rates, None, [], week)
    expected *= seen.sum() / expected.sum()
    chi_squared = _chi_squared(seen, expected)
    if chdtrc(freedom, chi_squared) >= SIGNIFICANCE:
        return ArrivalFit(rates, None, [], week)

    # Poisson chance makes part of the differences, and the simulation will add that itself. On
    # the other hand, measuring each day against its own weekday's mean hides some of them.
    share_beyond_chance = 1 - freedom / chi_squared
    hidden = len(seen) / freedom if week else 1
    factors = np.maximum(1 + (seen / expected - 1) * sqrt(share_beyond_chance * hidden), 0)
    values, which = np.unique(factors.round(2), return_inverse=True)
    weights = np.bincount(which, expected) / expected.sum()
    note = Message(
        "logs.days_differ_within_weekday" if week else "logs.days_differ",
        low=values[0],
        high=values[-1],
        key=Key("day_factor"),
        weekdays=_weekday_effect(weekdays, seen, expected) if has_weekdays and not week else None,
    )
    day_factor = Empirical(tuple(values.tolist()), tuple(weights.tolist()))
    return ArrivalFit(rates, day_factor, [note], week)


def _chi_squared(seen: Floats, expected: Floats) -> float:
    return float(ratio((seen - expected) ** 2, expected).sum())


def _weekday_effect(weekdays: Counts, seen: Floats, expected: Floats) -> Message | None:
    """Return a note if an F test shows that the weekday explains part of how the days differ."""
    totals = (np.bincount(weekdays, one, 7).astype(float) for one in (seen, expected))
    factors = ratio(*totals)
    weekday_count = len(set(weekdays.tolist()))
    if weekday_count < 2:
        return None
    if freedom := len(seen) - weekday_count:
        residual = _chi_squared(seen, expected * factors[weekdays])
        explained = (_chi_squared(seen, expected) - residual) / (weekday_count - 1)
        f_statistic = explained / max(residual / freedom, 1)
        if fdtrc(weekday_count - 1, freedom, f_statistic) > _WEEKDAY_SIGNIFICANCE:
            return None
    busiest = int(factors.argmax())
    return Message(
        "logs.weekdays_differ",
        day=WEEKDAYS[busiest],
        factor=factors.max(),
        week=Option("--week"),
        one_day=option_with("--weekday", DAY_KEYS[busiest]),
    )


def _piecewise_constant(counts: Floats, observed: Floats) -> Floats:
    """Return each slot's rate under the best division of the day into runs of one Poisson rate.

    This is optimal partitioning by dynamic programming. It maximises the log-likelihood less the
    Bayesian information criterion's penalty for each run, whose parameters are a rate and an edge.
    """
    penalty = log(max(counts.sum(), _ENOUGH_GAPS))
    people_before = np.append(0, counts.cumsum())
    time_before = np.append(0, observed.cumsum())
    best_score = np.zeros(len(counts) + 1)  # Of the first so many slots.
    last_run_starts = np.zeros(len(counts) + 1, int)  # In that best division.
    reopens = 0
    for end in range(1, len(counts) + 1):
        if not observed[end - 1]:  # No run spans hours that no day recorded.
            best_score[end] = best_score[end - 1]
            last_run_starts[end] = end - 1
            reopens = end
            continue
        people = people_before[end] - people_before[reopens:end]
        time = time_before[end] - time_before[reopens:end]
        scores = best_score[reopens:end] + xlogy(people, people / time) - penalty
        best_score[end] = scores.max()
        last_run_starts[end] = reopens + scores.argmax()

    rates = np.zeros(len(counts))
    end = len(counts)
    while end:
        start = last_run_starts[end]
        length = max(time_before[end] - time_before[start], TINY)
        rates[start:end] = (people_before[end] - people_before[start]) / length
        end = start
    return rates


def unlike_poisson(visits: Visits, window: ObservationWindow, fit: ArrivalFit) -> Message | None:
    """Return a warning if the arrivals are more bunched, or more even, than a Poisson process."""
    gaps = np.diff(visits.arrival)
    times = visits.arrival[1:]
    if window.by_the_clock:  # Those before the opening time are in the night, after midnight.
        times = np.where(times < window.edges[0], times + DAY, times)
    slots = np.clip(window.edges.searchsorted(times) - 1, 0, len(fit.rates) - 1)
    rates = fit.week.rates[weekday_of(visits.day[1:]), slots] if fit.week else fit.rates[slots]
    without_closure = (np.diff(visits.day) == 0) & (gaps < HOUR)
    gaps, rates = gaps[without_closure], rates[without_closure]
    if len(gaps) < _ENOUGH_GAPS or not gaps.any():
        return None
    # Times that are rounded more coarsely than the gaps look bunched, whatever the truth.
    if gaps.min() == 0 and gaps[gaps > 0].min() > gaps.mean() / 2:
        return None
    scaled = gaps * rates
    variation = scaled.std() / (scaled.mean() or 1)
    if _LEAST_VARIATION < variation < _GREATEST_VARIATION:
        return None
    return Message("logs.bunched" if variation > 1 else "logs.too_even", variation=variation)
