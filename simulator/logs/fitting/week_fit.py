"""Fitting a week: the opening hours of each weekday, and the rates of arrivals within them.

One weekday's counts are noisy, and a rota that followed them would chase that noise. So each
weekday's rates are shrunk towards a pattern that all weekdays share.
"""

import numpy as np
from attrs import frozen
from scipy.special import chdtrc

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.fitting.arrays import TINY, ratio
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.values.days import choose_order, weekday_of
from simulator.messages.message import Message, Option
from simulator.text.times import DAY, WEEKDAYS

_TOO_MANY_MISSING = 6  # An empty start or end of a day in which so many were expected is closed.
_SURELY_CLOSED = 1e9  # A factor on the arrivals that are missing from a slot never recorded.
_PRECISE = 400  # So many arrivals give a rate to within about 5%, which needs no smoothing.
_TOO_EVEN = (
    0.9999  # Counts whose test has a higher p-value come from a forecast, not from counting.
)
_FITTING_ROUNDS = 20
# The five-point quadratic filter of Savitzky and Golay (1964), which smooths but keeps peaks.
_FILTER = np.array([-3, 12, 17, 12, -3]) / 35
_FILTERED = slice(2, -2)  # The slots that have two neighbours on each side.


@frozen(eq=False)
class WeekFit:
    """The arrivals a second by weekday and slot, and whether they differ from the plain means."""

    rates: Floats
    is_smoothed: bool


def by_weekday(window: ObservationWindow, by_day: Floats) -> Floats:
    """Add up figures that are by day and slot into figures by weekday and slot."""
    totals = np.zeros((7, by_day.shape[1]))
    np.add.at(totals, weekday_of(window.days), by_day)
    return totals


def recorded_by_weekday(window: ObservationWindow) -> tuple[Floats, Floats]:
    """Return the arrivals of all classes, and the seconds recorded, each by weekday and slot."""
    return by_weekday(window, window.arrivals.sum(axis=0)), by_weekday(window, window.observed)


def opening_weekday(window: ObservationWindow, weekday: int, slots: range) -> int:
    """Return the weekday on which a working day opens. A night's may lie wholly after midnight."""
    return (weekday + int(window.edges[slots.start] // DAY)) % 7


def open_slots(window: ObservationWindow) -> dict[int, range]:
    """Return the slots in which each weekday is open. A weekday on which nobody came is left out.

    A weekday opens late, or closes early, if the other days' shape leads us to expect too many
    people before its first arrival, or after its last.
    """
    counts, observed = recorded_by_weekday(window)
    shape = ratio(counts.sum(axis=0), observed.sum(axis=0))
    hours = {}
    for weekday in np.flatnonzero(counts.any(axis=1)).tolist():
        first, last = np.flatnonzero(counts[weekday])[[0, -1]].tolist()
        expected = shape * counts[weekday].sum() / shape[first : last + 1].sum()
        missing = np.where(observed[weekday] > 0, expected, expected * _SURELY_CLOSED)
        start = first if missing[:first].sum() >= _TOO_MANY_MISSING else 0
        end = last + 1 if missing[last + 1 :].sum() >= _TOO_MANY_MISSING else len(shape)
        hours[weekday] = range(start, end)
    return hours


def check_weekdays(window: ObservationWindow, has_weekdays: bool) -> list[Message]:
    """Refuse a log that cannot give a week, and return a warning if it is too short to be sure."""
    week = Option("--week")
    if not has_weekdays or not window.by_the_clock:
        raise InputError(
            Message("logs.week_needs_dates", week=week, date=Option("--date"), order=choose_order())
        )
    if window.edges[-1] - window.edges[0] > DAY:
        raise InputError(Message("logs.days_too_long", week=week, hours=Option("--hours")))
    present = set(weekday_of(window.days).tolist())
    absent = [name for weekday, name in enumerate(WEEKDAYS) if weekday not in present]
    if absent and np.ptp(window.days) < 7:
        return [Message("logs.weekdays_absent", days=absent)]
    return []


def fit_week(
    window: ObservationWindow, arrivals: Floats, hours: dict[int, range], may_smooth: bool
) -> WeekFit:
    """Fit each weekday's rates, within its ``hours``, to one class's arrivals by day and slot."""
    counts = by_weekday(window, arrivals)
    is_open = np.zeros(counts.shape, np.bool_)
    for weekday, slots in hours.items():
        is_open[weekday, slots] = True
    observed = np.where(is_open, by_weekday(window, window.observed), 0.0)
    own = ratio(counts, observed)
    pattern = np.where(is_open, _level_times_shape(counts, observed), 0.0)
    is_noisy = may_smooth and np.median(counts[observed > 0]) < _PRECISE
    rates = np.where(observed > 0, _shrunk(own, pattern, observed) if is_noisy else own, pattern)
    return WeekFit(rates, is_smoothed=not np.allclose(rates * observed, counts))


def _level_times_shape(counts: Floats, observed: Floats) -> Floats:
    """Return the rates if every weekday had the same shape, by iterative proportional fitting."""
    levels = np.ones(7)
    for _ in range(_FITTING_ROUNDS):
        shape = ratio(counts.sum(axis=0), levels @ observed)
        levels = ratio(counts.sum(axis=1), observed @ shape)
    return np.outer(levels, shape)


def _shrunk(own: Floats, pattern: Floats, observed: Floats) -> Floats:
    """Shrink each weekday's ``own`` rates towards the shared ``pattern``, as James and Stein do.

    Each weekday keeps its total, and as much of its own shape as chance does not explain.
    """
    expected = pattern * observed
    used = expected > 0
    freedom = used.sum() - used.any(axis=0).sum() - used.any(axis=1).sum() + 1
    chi_squared = (((own - pattern) * observed)[used] ** 2 / expected[used]).sum()
    if freedom > 0 and chdtrc(freedom, chi_squared) > _TOO_EVEN:
        return own
    rates = pattern * _smoothing_factors(expected.sum(axis=0), pattern.sum(axis=0))
    if freedom > 0:
        share_beyond_chance = max(1 - freedom / chi_squared, 0)
        rates = np.maximum(rates + (own - pattern) * share_beyond_chance, 0)
    to_keep_totals = ratio((own * observed).sum(axis=1), (rates * observed).sum(axis=1))
    return np.asarray(rates * to_keep_totals[:, None])


def _smoothing_factors(counts: Floats, shape: Floats) -> Floats:
    """Return a factor for each slot that takes out of a shape as much jitter as chance explains."""
    factors = np.ones(len(shape))
    if len(shape) < 2 * len(_FILTER):
        return factors
    filtered = ratio(np.convolve(shape, _FILTER, "valid"), shape[_FILTERED])
    is_usable = np.convolve(counts > 0, np.ones(len(_FILTER)), "valid") == len(_FILTER)
    change = np.where(is_usable, filtered - 1, 0)
    # Poisson chance alone would make the changes' chi-squared statistic this large on average.
    by_chance = is_usable.sum() * (1 - _FILTER[2])
    factors[_FILTERED] += change * min(by_chance / max(counts[_FILTERED] @ change**2, TINY), 1)
    return np.maximum(factors, 0)
