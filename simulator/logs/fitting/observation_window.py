"""When a log was being kept, and how many came: by day and by slot of the day."""

from collections.abc import Iterator
from math import ceil, floor

import numpy as np
from attrs import frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.replaying.replay import carries_on
from simulator.logs.tallies import Tallies
from simulator.logs.values.times import Ordinals
from simulator.logs.visits import Visits
from simulator.messages.phrases import counted
from simulator.text.times import DAY, HOUR, MINUTE, time_of_day

SLOT = 15 * MINUTE
WEEK_SLOT = 30 * MINUTE
PLAIN_SLOTS = 48  # For times that are not times of day.

_CLOSED_FROM = 3 * HOUR  # A daily lull this long is when one working day gives way to the next.
_TOO_MANY_MISSING = 12  # A stretch of an hour or more that lacks this many was not recorded.
_ROUND_TIMES = (30 * MINUTE, 15 * MINUTE, 5 * MINUTE, MINUTE)


@frozen(eq=False)
class ObservationWindow:
    """``edges`` are those of the slots, in seconds from midnight if ``by_the_clock``."""

    edges: Floats
    days: Ordinals
    watched: Floats  # Seconds, by day and slot.
    arrivals: Floats  # By group, day and slot.
    by_the_clock: bool
    never_closes: bool
    notes: list[str]

    def label(self, seconds: float) -> str:
        return time_of_day(seconds) if self.by_the_clock else f"{seconds:.10g} s"


def _day_begins(times: Floats, hours: tuple[float, float] | None) -> float:
    """Midnight, unless that falls within the working day."""
    if hours:
        return hours[0] if hours[1] > DAY else 0.0
    clock = np.unique(times % DAY // MINUTE) * MINUTE
    lulls = np.diff(clock, append=clock[0] + DAY)
    longest = int(lulls.argmax())
    overnight = lulls[longest] >= max(_CLOSED_FROM, 3 * lulls[-1]) and lulls[-1] <= 2 * HOUR
    return float(clock[longest] + lulls[longest] / 2) if overnight and times.max() < DAY else 0.0


def _working_days(
    day: Ordinals, times: Floats, begins: float, dated: bool
) -> tuple[Ordinals, Floats]:
    early = (times < begins) & (begins > 0)
    return (day - early * dated).astype(np.int32), times + DAY * early


def watch_of_visits(
    visits: Visits, hours: tuple[float, float] | None, step: float = SLOT
) -> ObservationWindow:
    day, times, clock = visits.day, visits.arrival, visits.by_the_clock
    if len(np.unique(times)) < 2 and not hours:
        raise InputError("a rate needs arrivals at two different times, or the --hours recorded")
    if clock:
        day, times = _working_days(day, times, _day_begins(times, hours), visits.has_weekdays)
    days, which = np.unique(day, return_inverse=True)
    if not clock and len(days) > 1:
        firsts = np.flatnonzero(np.diff(which, prepend=-1))
        if (times[firsts[1:]] > times[firsts[1:] - 1]).all():  # The numbers run on from day to day.
            times = times - times[firsts][which]
    opens, closes = hours or _span(times, clock)
    links = carries_on(visits)
    all_day = closes - opens >= DAY - (0 if hours else _CLOSED_FROM)
    never_closes = clock and all_day and (bool(hours) or (len(links) > 0 and links.mean() >= 0.5))
    if never_closes and not hours:
        opens, closes = 0.0, float(DAY)
    if step != SLOT and not hours:  # Counts need steps of one length.
        opens, closes = floor(opens / step) * step, ceil(closes / step) * step
    edges = np.linspace(opens, closes, PLAIN_SLOTS + 1)
    if clock:
        inner = np.arange(floor(opens / step) + 1, ceil(closes / step)) * float(step)
        inner = inner if step == SLOT else np.arange(opens + step, closes, step)
        edges = np.concatenate([[opens], inner, [closes]])
    slot = np.clip(edges.searchsorted(times, side="right") - 1, 0, len(edges) - 2)
    shape = len(visits.groups), len(days), len(edges) - 1
    places = np.ravel_multi_index((visits.group, which, slot), shape)
    arrivals = np.bincount(places, minlength=int(np.prod(shape))).reshape(shape).astype(float)
    watch = ObservationWindow(
        edges, days, np.tile(np.diff(edges), (len(days), 1)), arrivals, clock, never_closes, []
    )
    if not hours:
        _leave_out_unrecorded(watch)
    return watch


def _span(times: Floats, by_the_clock: bool) -> tuple[float, float]:
    """Recording began before the first arrival of any day, and went on after the last."""
    first, last = float(times.min()), float(times.max())
    gap = (last - first) / max(len(times) - 1, 1)  # With all days laid over each other.
    if not by_the_clock:
        return first, last + gap
    opens = next(
        (t for step in _ROUND_TIMES if first - (t := first // step * step) <= 6 * gap), first
    )
    closes = next(
        (t for step in _ROUND_TIMES if (t := ceil(last / step) * step) - last <= 6 * gap), last
    )
    return float(opens), float(closes)


def _runs(empty: np.ndarray) -> Iterator[slice]:
    ends = np.flatnonzero(np.diff(np.concatenate([[0], empty, [0]]).astype(int)))
    return map(slice, ends[::2], ends[1::2])


def _leave_out_unrecorded(watch: ObservationWindow) -> None:
    """A quiet hour was recorded. One that is empty where many were to be expected was not."""
    counts, lengths = watch.arrivals.sum(axis=0), np.diff(watch.edges)
    usual, found = counts.mean(axis=0), 0
    for run in _runs(usual == 0):
        beside = [i for i in (run.start - 1, run.stop) if 0 <= i < len(usual)]
        missing = (counts.sum(axis=0) / lengths)[beside].min() * lengths[run].sum()
        if lengths[run].sum() >= HOUR and missing >= 3 * _TOO_MANY_MISSING:
            watch.watched[:, run] = 0
            span = " to ".join(watch.label(watch.edges[i]) for i in (run.start, run.stop))
            watch.notes.append(f"Nobody came from {span} on any day, so it is taken as closed.")
    for day, own in enumerate(counts):
        for run in _runs(own == 0):
            if lengths[run].sum() >= 0.75 * HOUR and usual[run].sum() >= _TOO_MANY_MISSING:
                watch.watched[day, run], found = 0, found + 1
    if found:
        watch.notes.append(
            f"Took {counted(found, 'empty stretch').replace('stretchs', 'stretches')} that other "
            "days have busy to be closed or unrecorded. If the desk was open, give --hours."
        )


def watch_of_tallies(tallies: Tallies, hours: tuple[float, float] | None) -> ObservationWindow:
    step, whole_day = tallies.length, len(np.unique(tallies.start)) * tallies.length >= DAY
    begins = 0.0 if whole_day else _day_begins(tallies.start, hours)
    day, start = _working_days(tallies.day, tallies.start, begins, tallies.has_weekdays)
    days, which = np.unique(day, return_inverse=True)
    slot = ((start - start.min()) / step).round().astype(int)
    edges = start.min() + step * np.arange(slot.max() + 2)
    arrivals = np.zeros((len(tallies.groups), len(days), len(edges) - 1))
    np.add.at(arrivals, (tallies.group, which, slot), tallies.count)
    listed, notes = np.zeros(arrivals.shape[1:], np.bool_), []
    listed[which, slot] = True
    if missing := int((~listed[:, listed.any(axis=0)]).sum()):
        # Many reports leave out the intervals in which nobody came.
        usual = arrivals.sum(axis=(0, 1)) / np.maximum(listed.sum(axis=0), 1)
        quiet = ~listed & (bool(hours) | ((usual < 4) & bool(tallies.count.all())))
        listed |= quiet & listed.any(axis=0)
        unrecorded = int((~listed[:, listed.any(axis=0)]).sum())
        notes.append(
            f"Some days lack intervals that others have. Took {missing - unrecorded:,} to have had "
            f"no arrivals, and {unrecorded:,} to be unrecorded. With --hours, all count as 0."
        )
    if len(absent := np.flatnonzero(~listed.any(axis=0))):
        times = ", ".join(time_of_day(edges[slot]) for slot in absent[:12])
        notes.append(f"No day has a count from {times}, so nobody comes then in the scenario.")
    return ObservationWindow(edges, days, listed * step, arrivals, True, whole_day, notes)
