"""Spreading the time that people spend in line, in service or on duty over the intervals.

These totals give the time averages, such as queue length and utilisation. They take in everyone,
for the part of their stay that lies in the measured time.
"""

from math import floor

from attrs import Factory, define

from simulator.jit.subset import compiled_separately

# Most spans of time are added when their customer is tallied, in order of arrival. Some leave no
# trace in the finished visit, such as the service before an interruption, and must be added as they
# happen. The two are summed apart, so that the rounding of each is the same on every engine.
IN_ARRIVAL_ORDER = 0
IN_EVENT_ORDER = 1


@define(eq=False)
class Intervals:
    """The intervals of one day's measured time, which runs from ``start`` to ``end``."""

    start: float
    end: float
    until: float  # Whoever arrives from this time on belongs to another day.
    count: int
    per_unit: float  # How many intervals there are in a unit of time.
    edges: list[float]  # The start of each, and the end of the last.

    def index_at(self, time: float) -> int:
        """Return a time's interval. It is the first in the warm-up, and the last after the end."""
        guess = int(min(max((time - self.start) * self.per_unit, 0.0), self.count - 1.0))
        # Rounding can put the guess out by one, so the edges have the last word.
        if guess < self.count - 1 and time >= self.edges[guess + 1]:
            return guess + 1
        return guess - 1 if guess and time < self.edges[guess] else guess


@define(eq=False)
class TimeSpent:
    """The total time that people spend in one state, for each slot."""

    intervals: Intervals
    times: list[float]  # A total for each slot IN_ARRIVAL_ORDER, and then for each IN_EVENT_ORDER.

    def add(self, since: float, until: float, interval: int, order: int) -> None:
        """Add one person's span of time. ``interval`` is that of its start, or an earlier one."""
        edges = self.intervals.edges
        count = self.intervals.count
        first = order * (count + 1)
        since = max(since, self.intervals.start)
        until = min(until, self.intervals.end)
        self.times[first + count] += max(until - since, 0.0)
        while edges[interval + 1] < until:
            self.times[first + interval] += max(edges[interval + 1] - since, 0.0)
            since = max(since, edges[interval + 1])
            interval += 1
        self.times[first + interval] += max(until - since, 0.0)

    def add_within(self, length: float, interval: int) -> None:
        """Add a span that lies within one interval, IN_ARRIVAL_ORDER, faster than ``add``."""
        self.times[interval] += length
        self.times[self.intervals.count] += length

    def total(self, slot: int) -> float:
        """Return all the time that was spent in a slot."""
        return self.times[slot] + self.times[self.intervals.count + 1 + slot]

    @compiled_separately
    def clear(self) -> None:
        """Start a replication."""
        for index in range(len(self.times)):
            self.times[index] = 0.0


@define(eq=False)
class ServerTimes:
    """Where the working time of one group of servers counts, besides in its customers' cells."""

    speed: float
    busy: TimeSpent | None = None  # Its team's, if the team has a name.
    held: TimeSpent | None = None  # Its team's, if the team has a name and there are behaviours.
    past_duty: TimeSpent | None = None  # Its team's work while off duty, if the team has shifts.
    edges: list[float] = Factory(list)  # On duty, off and so on, up to the next cycle's first.
    period: float = 0.0  # How often the edges repeat, or 0.
    absent: TimeSpent | None = None  # Its team's planned duty that was missed, if it has absence.

    def add(
        self, spent: TimeSpent | None, since: float, until: float, interval: int, order: int
    ) -> None:
        """Add a span of one server's time to ``spent``, which is either ``busy`` or ``held``."""
        if spent:
            spent.add(since, until, interval, order)
        if self.past_duty:
            self._add_past_duty(self.past_duty, since, until, interval, order)

    @compiled_separately
    def _add_past_duty(
        self, spent: TimeSpent, since: float, until: float, interval: int, order: int
    ) -> None:
        """Add the parts of a span that fall in breaks or between shifts. They count as duty too."""
        edges = self.edges
        period = self.period
        cycle = float(floor((since - edges[0]) / period)) if period else 0.0
        while cycle * period + edges[0] < min(until, spent.intervals.end):
            for edge in range(1, len(edges) - 1, 2):
                goes_off = cycle * period + edges[edge]
                comes_back = cycle * period + edges[edge + 1]
                if goes_off < until and comes_back > since:
                    spent.add(max(since, goes_off), min(until, comes_back), interval, order)
            if not period:
                return
            cycle += 1
