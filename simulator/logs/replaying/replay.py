"""Sending the customers of a log through other numbers of servers, to see what they would wait."""

from collections.abc import Callable, Iterable
from math import ceil

import numpy as np
from attrs import field, frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError, require_whole
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.log import Log
from simulator.logs.options import give_value
from simulator.logs.replaying.desks import with_one_line, with_separate_lines
from simulator.logs.row_outcomes import SERVED
from simulator.logs.visits import Visits
from simulator.messages.message import Message, Option
from simulator.text.times import DAY, HOUR
from simulator.theory.metrics import PERCENTILE

# The desk worked through a night if it was never empty for longer than so many usual gaps between
# arrivals. That limit is kept between these two lengths.
_GAPS_IN_A_LULL = 10
_SHORTEST_LULL, _LONGEST_LULL = HOUR, 6 * HOUR


@frozen
class Waits:
    """The mean, the 95th percentile and the longest of some waits, in seconds, or else None."""

    mean_wait: float | None = None
    p95_wait: float | None = None
    max_wait: float | None = None

    @classmethod
    def of(cls, waits: Floats) -> "Waits":
        """Summarise some waits, leaving out those that are not known, which are NaN."""
        known = np.sort(waits[~np.isnan(waits)])
        if not len(known):
            return cls()
        p95 = known[ceil(PERCENTILE * len(known)) - 1]
        return cls(float(known.mean()), float(p95), float(known[-1]))


@frozen
class LogReplay:
    """The waits that a log shows, and those that its customers would have at other head counts."""

    rows: int
    days: int
    served: int
    gave_up: int
    observed: Waits
    servers: dict[int, Waits]  # By head count.
    notes: tuple[Message | str, ...]
    headline: Message = field(repr=False)


def replay_log(
    log: Log,
    servers: Iterable[int],
    lines: str,
    progress: Callable[[str, float], None] = lambda label, share: None,
) -> LogReplay:
    """Replay a log of visits with each number of ``servers``, in "shared" or "separate" lines."""
    if not isinstance(log, Visits):
        raise InputError(
            Message(
                "logs.no_visits_to_replay",
                plan=Option("--plan"),
                remedy=give_value("--count", "none"),
            )
        )
    if lines not in ("shared", "separate"):
        raise InputError(Message("logs.bad_lines", value=lines))
    counts = list(servers)
    waits_with = replayer(log, shared=lines == "shared", times=len(counts))
    results = {}
    for done, count in enumerate(counts):
        require_whole("servers", count, 1, MAX_SERVERS)
        progress("Replaying", done / len(counts))
        results[int(count)] = Waits.of(waits_with(int(count)))
    notes = list(log.notes)
    if carries_on(log).any():
        notes.append(Message("logs.line_carries_over"))
    return LogReplay(
        rows=log.served + log.gave_up,
        days=log.day_count,
        served=log.served,
        gave_up=log.gave_up,
        observed=Waits.of(log.wait[log.outcome == SERVED]),
        servers=results,
        notes=tuple(notes),
        headline=Message(
            "logs.replayed_shared" if lines == "shared" else "logs.replayed_separate",
            extent=log.extent,
        ),
    )


def carries_on(visits: Visits) -> Mask:
    """Say, for each day but the first, whether the desk worked on into it from the day before."""
    firsts = np.flatnonzero(np.diff(visits.day)) + 1  # The first visit of each of those days.
    if not len(firsts) or not visits.by_the_clock:
        return np.zeros(len(firsts), np.bool_)
    departures = visits.arrival + np.nan_to_num(visits.wait) + np.nan_to_num(visits.service)
    last_departures = np.maximum.reduceat(departures, np.append(0, firsts))[:-1]
    lulls = visits.arrival[firsts] + DAY - last_departures
    gaps = np.diff(visits.arrival)
    usual_gap = float(np.median(gaps[gaps > 0])) if (gaps > 0).any() else 0.0
    longest_lull = np.clip(_GAPS_IN_A_LULL * usual_gap, _SHORTEST_LULL, _LONGEST_LULL)
    is_next_day = visits.day[firsts] == visits.day[firsts - 1] + 1
    return np.asarray(is_next_day & (lulls <= longest_lull))


def replayer(visits: Visits, shared: bool, times: int) -> Callable[[int], Floats]:
    """Return a function from a number of servers to the waits of the customers who were served.

    Each day starts empty, unless the day before carried on into it. ``times`` is how often the
    function will be called.
    """
    starts_spell = np.append(True, np.diff(visits.day) != 0)
    starts_spell[np.flatnonzero(starts_spell)[1:]] = ~carries_on(visits)
    spell = starts_spell.cumsum(dtype=np.int32) - 1
    days_into_spell = visits.day - visits.day[starts_spell][spell]

    is_served = visits.outcome == SERVED
    arrival = (visits.arrival + float(DAY) * days_into_spell)[is_served]
    service = visits.service[is_served]
    spells = np.append(np.flatnonzero(np.diff(spell[is_served], prepend=-1)), len(service))
    arrival -= np.repeat(arrival[spells[:-1]], np.diff(spells))  # Each spell begins at time 0.
    if shared:
        return lambda servers: with_one_line(arrival, service, spells, servers)
    return lambda servers: with_separate_lines(arrival, service, spells, servers, times)
