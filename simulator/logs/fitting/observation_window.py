"""When a log was being kept, and how many customers came in each slot of each day.

A log shows arrivals, but not the hours in which nobody came. A rate needs both, so this module
infers when the desk opened and closed, and which stretches of which days were not recorded.
"""

from collections.abc import Iterator
from math import ceil, floor

import numpy as np
from attrs import frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.fitting.arrays import ratio, run_starts
from simulator.logs.replaying.replay import carries_on
from simulator.logs.tallies import Tallies
from simulator.logs.values.times import Ordinals
from simulator.logs.visits import Visits
from simulator.messages.message import Message, Option
from simulator.text.times import DAY, HOUR, MINUTE, time_of_day

SLOT = 15 * MINUTE  # For one typical day.
WEEK_SLOT = 30 * MINUTE  # For a week, whose days have fewer arrivals each.
_PLAIN_SLOTS = 48  # The number of slots, where the times are plain numbers and not times of day.

_CLOSED_FROM = 3 * HOUR  # A lull this long on every day is a closure.
_TOO_MANY_MISSING = 12  # An empty stretch in which so many were to be expected was not recorded.
_ROUND_TIMES = (30 * MINUTE, 15 * MINUTE, 5 * MINUTE, MINUTE)  # Desks open and close at such times.
_GAPS_TO_A_ROUND_TIME = 6  # The first arrival is within so many mean gaps of the opening.
_QUIET_COUNT = 4  # An interval with a lower mean may well have had no arrivals on some day.
_MOST_TIMES_LISTED = 12

_HOURS = Option("--hours")


@frozen(eq=False)
class ObservationWindow:
    """The time for which a log was kept, and its arrivals, both by day and by slot of the day."""

    edges: Floats  # Of the slots. They count from midnight if the times are ``by_the_clock``.
    days: Ordinals
    observed: Floats  # The seconds that were recorded, by day and slot.
    arrivals: Floats  # By class, day and slot.
    by_the_clock: bool
    never_closes: bool
    notes: list[Message]

    @property
    def mean_rates(self) -> Floats:
        """Return the recorded rate of arrivals in each slot, over all days and classes."""
        return ratio(self.arrivals.sum(axis=(0, 1)), self.observed.sum(axis=0))

    def label(self, seconds: float) -> str:
        """Return a time within a day as the log would give it."""
        return time_of_day(seconds) if self.by_the_clock else f"{seconds:.10g} s"


def window_of_visits(
    visits: Visits, hours: tuple[float, float] | None, step: float = SLOT
) -> ObservationWindow:
    """Return the window of a log of visits. ``hours`` are the opening hours, if they are known."""
    if len(np.unique(visits.arrival)) < 2 and not hours:
        raise InputError(Message("logs.one_arrival_time", hours=_HOURS))
    day, times = _days_and_times(visits, hours)
    days, day_index = np.unique(day, return_inverse=True)
    opens, closes = hours or _recorded_span(times, visits.by_the_clock)
    never_closes = _never_closes(visits, closes - opens, is_given=bool(hours))
    if never_closes and not hours:
        opens, closes = 0.0, float(DAY)
    if step == WEEK_SLOT and not hours:  # A week is written as counts, in steps of one length.
        opens, closes = floor(opens / step) * step, ceil(closes / step) * step
    edges = _slot_edges(opens, closes, step, visits.by_the_clock)

    slot = np.clip(edges.searchsorted(times, side="right") - 1, 0, len(edges) - 2)
    shape = len(visits.groups), len(days), len(edges) - 1
    places = np.ravel_multi_index((visits.group, day_index, slot), shape)
    arrivals = np.bincount(places, minlength=int(np.prod(shape))).reshape(shape).astype(float)
    observed = np.tile(np.diff(edges), (len(days), 1))
    window = ObservationWindow(
        edges, days, observed, arrivals, visits.by_the_clock, never_closes, notes=[]
    )
    if not hours:
        _leave_out_daily_closures(window)
        _leave_out_unrecorded_stretches(window)
    return window


def _days_and_times(visits: Visits, hours: tuple[float, float] | None) -> tuple[Ordinals, Floats]:
    """Return each visit's working day, and its arrival as a time within that day."""
    day, times = visits.day, visits.arrival
    if visits.by_the_clock:
        return _working_days(day, times, _day_begins(times, hours), visits.has_weekdays)
    _, day_index = np.unique(day, return_inverse=True)
    firsts = run_starts(day_index)
    later_firsts = firsts[1:]
    numbers_run_on = len(later_firsts) and (times[later_firsts] > times[later_firsts - 1]).all()
    return day, times - times[firsts][day_index] if numbers_run_on else times


def _day_begins(times: Floats, hours: tuple[float, float] | None) -> float:
    """Return the time of day at which one working day gives way to the next.

    That is midnight, unless the desk works through midnight and has a long lull at another time.
    """
    if hours:
        opens, closes = hours
        return opens if closes > DAY else 0.0
    minutes = np.unique(times % DAY // MINUTE) * MINUTE
    lulls = np.diff(minutes, append=minutes[0] + DAY)
    longest, at_midnight = int(lulls.argmax()), lulls[-1]
    works_nights = at_midnight <= 2 * HOUR and lulls[longest] >= max(_CLOSED_FROM, 3 * at_midnight)
    if works_nights and times.max() < DAY:
        return float(minutes[longest] + lulls[longest] / 2)
    return 0.0


def _working_days(
    day: Ordinals, times: Floats, begins: float, is_dated: bool
) -> tuple[Ordinals, Floats]:
    """Count the times before a working day ``begins`` as the late hours of the day before."""
    is_early = (times < begins) & (begins > 0)
    if is_dated:
        day = np.where(is_early, day - 1, day)
    return day.astype(np.int32), np.where(is_early, times + DAY, times)


def _recorded_span(times: Floats, by_the_clock: bool) -> tuple[float, float]:
    """Return when recording began and ended: a little outside the arrivals, at round times."""
    first, last = float(times.min()), float(times.max())
    gap = (last - first) / max(len(times) - 1, 1)  # With all the days laid over each other.
    if not by_the_clock:
        return first, last + gap
    reach = _GAPS_TO_A_ROUND_TIME * gap
    before = (first // step * step for step in _ROUND_TIMES)
    after = (ceil(last / step) * step for step in _ROUND_TIMES)
    opens = next((time for time in before if first - time <= reach), first)
    closes = next((time for time in after if time - last <= reach), last)
    return float(opens), float(closes)


def _never_closes(visits: Visits, open_for: float, is_given: bool) -> bool:
    """Say whether the desk is open round the clock, by its given hours or by its nights."""
    if not visits.by_the_clock:
        return False
    if is_given:
        return open_for >= DAY
    nights = carries_on(visits)
    return bool(open_for >= DAY - _CLOSED_FROM and len(nights) > 0 and nights.mean() >= 0.5)


def _slot_edges(opens: float, closes: float, step: float, by_the_clock: bool) -> Floats:
    """Return the edges of the slots. A day's follow the clock, and a week's the opening time."""
    if not by_the_clock:
        return np.linspace(opens, closes, _PLAIN_SLOTS + 1)
    if step == SLOT:
        inner = np.arange(floor(opens / step) + 1, ceil(closes / step)) * float(step)
    else:
        inner = np.arange(opens + step, closes, step)
    return np.concatenate([[opens], inner, [closes]])


def empty_stretches(is_empty: Mask) -> Iterator[slice]:
    """Return each unbroken stretch of empty slots."""
    changes = np.flatnonzero(np.diff(np.concatenate([[0], is_empty, [0]]).astype(int)))
    return map(slice, changes[::2], changes[1::2])


def _leave_out_daily_closures(window: ObservationWindow) -> None:
    """Take an hour or more in which nobody ever came, between busy slots, to be closed."""
    totals = window.arrivals.sum(axis=(0, 1))
    lengths = np.diff(window.edges)
    for stretch in empty_stretches(totals == 0):
        beside = [slot for slot in (stretch.start - 1, stretch.stop) if 0 <= slot < len(totals)]
        length = lengths[stretch].sum()
        missing = (totals / lengths)[beside].min() * length
        if length >= HOUR and missing >= 3 * _TOO_MANY_MISSING:
            window.observed[:, stretch] = 0
            start, end = (window.label(window.edges[i]) for i in (stretch.start, stretch.stop))
            window.notes.append(Message("logs.closed_every_day", start=start, end=end))


def _leave_out_unrecorded_stretches(window: ObservationWindow) -> None:
    """Take a stretch of one day that is empty, though other days are busy, to be unrecorded."""
    counts = window.arrivals.sum(axis=0)
    usual = counts.mean(axis=0)
    lengths = np.diff(window.edges)
    found = 0
    for day, own in enumerate(counts):
        for stretch in empty_stretches(own == 0):
            is_long = lengths[stretch].sum() >= 45 * MINUTE
            if is_long and usual[stretch].sum() >= _TOO_MANY_MISSING:
                window.observed[day, stretch] = 0
                found += 1
    if found:
        window.notes.append(Message("logs.unrecorded_stretches", count=found, hours=_HOURS))


def window_of(
    log: Visits | Tallies, hours: tuple[float, float] | None, slot: float
) -> ObservationWindow:
    """Return the window of either kind of log. Visits are counted in slots of so many seconds."""
    if isinstance(log, Visits):
        return window_of_visits(log, hours, slot)
    return window_of_tallies(log, hours)


def window_of_tallies(tallies: Tallies, hours: tuple[float, float] | None) -> ObservationWindow:
    """Return the window of a report of counts, whose intervals become the slots."""
    step = tallies.length
    covers_whole_day = len(np.unique(tallies.start)) * step >= DAY
    begins = 0.0 if covers_whole_day else _day_begins(tallies.start, hours)
    day, start = _working_days(tallies.day, tallies.start, begins, tallies.has_weekdays)
    days, day_index = np.unique(day, return_inverse=True)
    slot = ((start - start.min()) / step).round().astype(int)
    edges = start.min() + step * np.arange(slot.max() + 2)
    arrivals = np.zeros((len(tallies.groups), len(days), len(edges) - 1))
    np.add.at(arrivals, (tallies.group, day_index, slot), tallies.count)
    is_recorded = np.zeros(arrivals.shape[1:], np.bool_)
    is_recorded[day_index, slot] = True

    notes = []
    on_some_day = is_recorded.any(axis=0)
    if missing := int((~is_recorded[:, on_some_day]).sum()):
        # A report that has no count of 0 may leave out the intervals in which nobody came.
        usual = arrivals.sum(axis=(0, 1)) / np.maximum(is_recorded.sum(axis=0), 1)
        could_be_empty = (usual < _QUIET_COUNT) & bool(tallies.count.all())
        is_recorded |= on_some_day & (could_be_empty | bool(hours))
        unrecorded = int((~is_recorded[:, on_some_day]).sum())
        notes.append(
            Message(
                "logs.missing_intervals",
                empty=missing - unrecorded,
                unrecorded=unrecorded,
                hours=_HOURS,
            )
        )
    if not on_some_day.all():
        times = [time_of_day(time) for time in edges[:-1][~on_some_day][:_MOST_TIMES_LISTED]]
        notes.append(Message("logs.never_counted", times=times))
    observed = np.where(is_recorded, step, 0.0)
    return ObservationWindow(edges, days, observed, arrivals, True, covers_whole_day, notes)
