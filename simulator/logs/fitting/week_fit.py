"""The open hours of each weekday, and the rates within them."""

import numpy as np
from attrs import frozen
from scipy.special import chdtrc

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.values.days import weekday_of
from simulator.text.times import DAY, WEEKDAYS

_TOO_MANY_MISSING = 6  # To be expected in an empty start or end of a day, for it to be closed.
_PRECISE = 400  # Arrivals, which give a rate within 5%.
_PARABOLA = np.array([-3, 12, 17, 12, -3]) / 35  # Savitzky and Golay's, which keeps peaks.


@frozen(eq=False)
class WeekFit:
    rates: Floats  # A second, by weekday and slot.
    is_smoothed: bool


def by_weekday(watch: ObservationWindow, by_day: Floats) -> Floats:
    totals = np.zeros((7, by_day.shape[1]))
    np.add.at(totals, weekday_of(watch.days), by_day)
    return totals


def open_slots(watch: ObservationWindow) -> dict[int, range]:
    """By weekday. One on which nobody came is closed."""
    counts, watched = (
        by_weekday(watch, watch.arrivals.sum(axis=0)),
        by_weekday(watch, watch.watched),
    )
    shape, found = counts.sum(axis=0) / np.maximum(watched.sum(axis=0), 1e-300), {}
    for weekday in np.flatnonzero(counts.any(axis=1)).tolist():
        first, last = np.flatnonzero(counts[weekday])[[0, -1]].tolist()
        expected = shape * counts[weekday].sum() / shape[first : last + 1].sum()
        unseen = expected * np.where(watched[weekday] > 0, 1, 1e9)  # Unrecorded is closed.
        start = first if unseen[:first].sum() >= _TOO_MANY_MISSING else 0
        end = last + 1 if unseen[last + 1 :].sum() >= _TOO_MANY_MISSING else len(shape)
        found[weekday] = range(start, end)
    return found


def check_weekdays(watch: ObservationWindow, has_weekdays: bool) -> list[str]:
    """Returns any warning."""
    if not has_weekdays or not watch.by_the_clock:
        raise InputError(
            "--week needs times of day, and dates or the names of weekdays. Name them with --date, "
            "and if dates could be read either way give --day-first or --month-first"
        )
    if watch.edges[-1] - watch.edges[0] > DAY:
        raise InputError("--week needs days of at most 24 hours; give --hours")
    absent = [WEEKDAYS[day] for day in sorted(set(range(7)) - set(weekday_of(watch.days).tolist()))]
    if absent and np.ptp(watch.days) < 7:
        return [f"The file has no arrivals on {', '.join(absent)}, so the desk is closed then."]
    return []


def fit_week(
    watch: ObservationWindow, arrivals: Floats, hours: dict[int, range], smooth: bool
) -> WeekFit:
    """``arrivals`` are by day and slot."""
    counts, watched = by_weekday(watch, arrivals), by_weekday(watch, watch.watched)
    is_open = np.array(
        [[slot in hours.get(d, ()) for slot in range(counts.shape[1])] for d in range(7)]
    )
    watched *= is_open
    own = counts / np.maximum(watched, 1e-300)
    pattern = _level_times_shape(counts, watched) * is_open
    is_noisy = smooth and np.median(counts[watched > 0]) < _PRECISE
    rates = np.where(watched > 0, _shrunk(own, pattern, watched) if is_noisy else own, pattern)
    return WeekFit(rates, not np.allclose(rates * watched, counts))


def _level_times_shape(counts: Floats, watched: Floats) -> Floats:
    """The rates if every weekday had the same shape, by iterative proportional fitting."""
    levels = np.ones(7)
    for _ in range(20):
        shape = counts.sum(axis=0) / np.maximum(levels @ watched, 1e-300)
        levels = counts.sum(axis=1) / np.maximum(watched @ shape, 1e-300)
    return np.outer(levels, shape)


def _shrunk(own: Floats, pattern: Floats, watched: Floats) -> Floats:
    """Each weekday keeps its total, and as much of its own shape as chance does not explain."""
    expected = pattern * watched
    seen = expected > 0
    freedom = seen.sum() - seen.any(axis=0).sum() - seen.any(axis=1).sum() + 1
    misfit = (((own - pattern) * watched)[seen] ** 2 / expected[seen]).sum()
    if freedom > 0 and chdtrc(freedom, misfit) > 0.9999:  # Too even to have been counted.
        return own
    rates = pattern * _smoothing(expected.sum(axis=0), pattern.sum(axis=0))
    if freedom > 0:
        rates = np.maximum(rates + (own - pattern) * max(1 - freedom / misfit, 0), 0)
    totals = (own * watched).sum(axis=1) / np.maximum((rates * watched).sum(axis=1), 1e-300)
    return np.asarray(rates * totals[:, None])


def _smoothing(counts: Floats, shape: Floats) -> Floats:
    """A factor for each slot, which takes out the jitter that chance explains (James and Stein)."""
    factors = np.ones(len(shape))
    if len(shape) >= 2 * len(_PARABOLA):
        wanted = np.convolve(shape, _PARABOLA, "valid") / np.maximum(shape[2:-2], 1e-300)
        usable = np.convolve(counts > 0, np.ones(len(_PARABOLA)), "valid") == len(_PARABOLA)
        change = np.where(usable, wanted - 1, 0)
        by_chance = usable.sum() * (1 - _PARABOLA[2])
        factors[2:-2] += change * min(by_chance / max(counts[2:-2] @ change**2, 1e-300), 1)
    return np.maximum(factors, 0)
