"""The recorded customers, sent through other numbers of servers."""

from collections.abc import Callable, Iterable
from math import ceil

import numpy as np
from attrs import field, frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError, require_whole
from simulator.jit.arrays import Floats
from simulator.logs.files.table import Mask
from simulator.logs.log import Log
from simulator.logs.replaying.desks import with_one_line, with_separate_lines
from simulator.logs.row_outcomes import SERVED
from simulator.logs.visits import Visits
from simulator.text.times import DAY, HOUR
from simulator.theory.metrics import PERCENTILE

_LONGEST_LULL = 6 * HOUR


@frozen
class Waits:
    """In seconds. All are None where the log does not show them."""

    mean_wait: float | None = None
    p95_wait: float | None = None
    max_wait: float | None = None

    @classmethod
    def of(cls, waits: Floats) -> "Waits":
        if not len(waits := np.sort(waits[~np.isnan(waits)])):
            return cls()
        p95 = waits[ceil(PERCENTILE * len(waits)) - 1]
        return cls(float(waits.mean()), float(p95), float(waits[-1]))


@frozen
class Replay:
    rows: int
    days: int
    served: int
    gave_up: int
    observed: Waits
    servers: dict[int, Waits]
    notes: tuple[str, ...]
    headline: str = field(repr=False)


def carries_on(visits: Visits) -> Mask:
    """For each day but the first: whether the desk was still at work when it began."""
    firsts = np.flatnonzero(np.diff(visits.day)) + 1
    gaps = np.diff(visits.arrival)
    if not len(firsts) or not visits.by_the_clock:
        return np.zeros(len(firsts), np.bool_)
    gone = visits.arrival + np.nan_to_num(visits.wait) + np.nan_to_num(visits.service)
    lulls = visits.arrival[firsts] + DAY - np.maximum.reduceat(gone, np.append(0, firsts))[:-1]
    usual = float(np.median(gaps[gaps > 0])) if (gaps > 0).any() else 0.0
    follows = visits.day[firsts] == visits.day[firsts - 1] + 1
    return np.asarray(follows & (lulls <= np.clip(10 * usual, HOUR, _LONGEST_LULL)))


def replayer(visits: Visits, shared: bool, times: int) -> Callable[[int], Floats]:
    """From a number of servers to the waits of those who were served. It is called ``times`` times.

    The shop starts empty, unless the day before ran on. With separate lines, all join the shortest.
    """
    fresh = np.append(True, np.diff(visits.day) != 0)
    fresh[np.flatnonzero(fresh)[1:]] = ~carries_on(visits)
    spell, served = fresh.cumsum(dtype=np.int32) - 1, visits.fate == SERVED
    arrival = (visits.arrival + float(DAY) * (visits.day - visits.day[fresh][spell]))[served]
    service = visits.service[served]
    starts = np.append(np.flatnonzero(np.diff(spell[served], prepend=-1)), len(service))
    arrival -= np.repeat(arrival[starts[:-1]], np.diff(starts))
    if shared:
        return lambda servers: with_one_line(arrival, service, starts, servers)
    return lambda servers: with_separate_lines(arrival, service, starts, servers, times)


def replay_log(
    log: Log,
    servers: Iterable[int],
    lines: str,
    progress: Callable[[str, float], None] = lambda label, share: None,
) -> Replay:
    if not isinstance(log, Visits):
        raise InputError(
            "the file has counts for intervals, and so no visits to replay. `waitline fit` makes "
            "a scenario of them; if each row is a visit after all, give --count none"
        )
    if lines not in ("shared", "separate"):
        raise InputError(f'lines must be "shared" or "separate", not {lines!r}')
    counts, results = list(servers), {}
    waits_with = replayer(log, lines == "shared", len(counts))
    for done, count in enumerate(counts):
        require_whole("servers", count, 1, MAX_SERVERS)
        progress("Replaying", done / len(counts))
        results[int(count)] = Waits.of(waits_with(int(count)))
    notes = log.notes + ["the desk is at work through midnight, so its line carries over"] * bool(
        carries_on(log).any()
    )
    return Replay(
        *(log.served + log.gave_up, log.day_count, log.served, log.gave_up),
        *(Waits.of(log.wait[log.fate == SERVED]), results, tuple(notes)),
        f"{log.extent}, replayed with {'one line' if lines == 'shared' else 'separate lines'}.",
    )
