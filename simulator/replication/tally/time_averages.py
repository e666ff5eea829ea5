"""Spreading time in line, in service and on duty over the intervals."""

from math import floor

from attrs import Factory, define


@define(eq=False)
class Intervals:
    """Those of the measured time. ``edges`` has one more than their ``count``.

    Whoever comes from ``until`` on belongs to another day.
    """

    start: float
    end: float
    until: float
    count: int
    per_unit: float  # Intervals in a unit of time.
    edges: list[float]

    def of(self, time: float) -> int:
        """The first for a time in the warm-up, and the last for one after the end."""
        found = int(min(max((time - self.start) * self.per_unit, 0.0), self.count - 1.0))
        if found < self.count - 1 and time >= self.edges[found + 1]:
            return found + 1
        return found - 1 if found and time < self.edges[found] else found


@define(eq=False)
class TimeSpent:
    """By people in one state, in each interval and then in the whole measured time.

    What comes before an interruption is known only in the order of events. It is added up apart,
    in the second half of ``times``, so that the rest keeps the order of arrival.
    """

    intervals: Intervals
    times: list[float]

    def add(self, begin: float, finish: float, interval: int, half: int) -> None:
        """``interval`` is that of ``begin``, or an earlier one."""
        edges, count = self.intervals.edges, self.intervals.count
        first = half * (count + 1)
        begin, finish = max(begin, self.intervals.start), min(finish, self.intervals.end)
        self.times[first + count] += max(finish - begin, 0.0)
        while edges[interval + 1] < finish:
            self.times[first + interval] += max(edges[interval + 1] - begin, 0.0)
            begin, interval = max(begin, edges[interval + 1]), interval + 1
        self.times[first + interval] += max(finish - begin, 0.0)

    def add_within(self, length: float, interval: int) -> None:
        """What ``add`` comes to for a time that lies within one interval."""
        self.times[interval] += length
        self.times[self.intervals.count] += length

    def total(self, slot: int) -> float:
        return self.times[slot] + self.times[self.intervals.count + 1 + slot]

    def clear(self) -> None:
        for place in range(len(self.times)):
            self.times[place] = 0.0


@define(eq=False)
class CrewTimes:
    """Where a crew's time serving counts, beside its customers' own figures."""

    speed: float
    busy: TimeSpent | None = None  # Its team's, if that has a name.
    off_duty: TimeSpent | None = None  # Likewise, if it has shifts.
    edges: list[float] = Factory(list)  # On, off, and so on, up to the next cycle's first.
    every: float = 0.0
    held: TimeSpent | None = None

    def add(
        self, spent: TimeSpent | None, since: float, until: float, interval: int, half: int
    ) -> None:
        """``spent`` is ``busy`` or ``held``."""
        if spent:
            spent.add(since, until, interval, half)
        if self.off_duty:
            self._add_off_duty(self.off_duty, since, until, interval, half)

    def _add_off_duty(
        self, spent: TimeSpent, begin: float, finish: float, interval: int, half: int
    ) -> None:
        """Serving while off duty, as written, is time on duty too."""
        edges, every = self.edges, self.every
        cycle = float(floor((begin - edges[0]) / every)) if every else 0.0
        while cycle * every + edges[0] < min(finish, spent.intervals.end):
            for edge in range(1, len(edges) - 1, 2):
                off, back = cycle * every + edges[edge], cycle * every + edges[edge + 1]
                if off < finish and back > begin:
                    spent.add(max(begin, off), min(finish, back), interval, half)
            if not every:
                return
            cycle += 1
