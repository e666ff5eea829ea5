"""A history of arrivals, as a table of days against intervals."""

from datetime import date

import numpy as np
from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.log import Log
from simulator.logs.values.days import FIRST_REAL_DATE, choose_order
from simulator.logs.values.times import Ordinals
from simulator.messages.message import Message, Option

# Two working weeks, from the first Monday to the second Friday.
SHORTEST_HISTORY = 12
# So few days at the end, after so long a gap, are more likely mistyped than a fresh start.
_STRAY_DAYS = 3
_LONG_GAP = 27


@frozen(eq=False)
class ArrivalHistory:
    """The ``counts`` of every day from ``first`` on, by interval. NaN was not recorded.

    ``edges`` are the times at which the intervals begin and end, in seconds since midnight.
    """

    first: int
    counts: Floats
    edges: Floats

    @property
    def days(self) -> Ordinals:
        """Return every day of the history, recorded or not."""
        return np.arange(self.first, self.end, dtype=np.int32)

    @property
    def end(self) -> int:
        """Return the day after the last."""
        return self.first + len(self.counts)

    @property
    def totals(self) -> Floats:
        """Return each day's recorded arrivals, or NaN if none of it was recorded."""
        is_recorded = ~np.isnan(self.counts).all(axis=1)
        return np.where(is_recorded, np.nansum(self.counts, axis=1), np.nan)

    def between(self, first: int, end: int) -> "ArrivalHistory":
        """Return the part of the history from one day until just before another."""
        first = max(first, self.first)
        return evolve(self, first=first, counts=self.counts[first - self.first : end - self.first])


def history_of(log: Log, window: ObservationWindow) -> ArrivalHistory:
    """Return a log's history. Raise InputError unless it has dates, and two weeks of them."""
    if not window.by_the_clock or log.day.min() < FIRST_REAL_DATE:
        raise InputError(Message("forecast.needs_dates", date=Option("--date")))
    if not log.has_weekdays:
        raise InputError(Message("forecast.needs_order", remedy=choose_order()))
    first = int(window.days[0])
    length = int(window.days[-1]) + 1 - first
    if length < SHORTEST_HISTORY:
        raise InputError(Message("forecast.too_short", days=length))
    before, after = window.days[:-1][-_STRAY_DAYS:], window.days[1:][-_STRAY_DAYS:]
    if (is_gap := after - before > _LONG_GAP).any():
        last, stray = (date.fromordinal(int(days[is_gap][0])) for days in (before, after))
        raise InputError(
            Message("forecast.stray_date", last=last, stray=stray, until=Option("--until"))
        )
    counts = np.full((length, len(window.edges) - 1), np.nan)
    counts[window.days - first] = np.where(window.observed > 0, window.arrivals.sum(axis=0), np.nan)
    return ArrivalHistory(first, counts, window.edges)
