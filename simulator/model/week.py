"""The days that a model measures, and the opening hours of a week."""

from functools import cached_property
from math import ceil

from attrs import frozen

from simulator.text.times import DAY_KEYS

_ROUNDING = 1e-9


@frozen
class MeasuredDay:
    """A span of time that has figures of its own.

    In a week it is one day's opening hours. Otherwise there is just one: all the measured time.
    """

    start: float
    duration: float
    weekday: int = 0  # Monday is 0.

    @property
    def end(self) -> float:
        """Return the time at which the day closes to new arrivals."""
        return self.start + self.duration

    @property
    def key(self) -> str:
        """Return the weekday's name as files and JSON give it, such as "mon"."""
        return DAY_KEYS[self.weekday]

    def interval_count(self, step: float) -> int:
        """Return how many intervals of length ``step`` it takes to cover the day."""
        return max(ceil(self.duration / step - _ROUNDING), 1)

    def interval_edges(self, step: float) -> list[float]:
        """Return the start of each interval, and then the day's end. The last may be short."""
        starts = [self.start + number * step for number in range(self.interval_count(step))]
        return [*starts, self.end]

    def moved(self, by: float) -> "MeasuredDay":
        """Return the same weekday's hours, some time later."""
        return MeasuredDay(self.start + by, self.duration, self.weekday)


@frozen(slots=False)
class Week:
    """The opening hours of a week. Time 0 is the midnight at which Monday begins."""

    days: tuple[MeasuredDay, ...]  # Only those that are open, in order.
    day_length: float  # 24 hours, in the model's unit.

    @property
    def length(self) -> float:
        """Return the length of seven days, in the model's unit."""
        return 7 * self.day_length

    @cached_property
    def is_open_all_day(self) -> bool:
        """Say whether each day that is open at all is open for 24 hours."""
        return all(day.duration >= self.day_length * (1 - _ROUNDING) for day in self.days)

    @cached_property
    def never_closes(self) -> bool:
        """Say whether the desk is open for 24 hours on all seven days."""
        return len(self.days) == 7 and self.is_open_all_day

    @cached_property
    def openings(self) -> list[tuple[MeasuredDay, ...]]:
        """Return the days in groups, each of which lasts from an opening to the next closure.

        If Sunday's hours run into Monday's, the first days of the week join the last group, with
        their times a week later.
        """
        groups: list[tuple[MeasuredDay, ...]] = []
        for day in self.days:
            if groups and self.is_same_time(groups[-1][-1].end, day.start):
                groups[-1] += (day,)
            else:
                groups.append((day,))
        last_close = self.days[-1].end
        if len(groups) > 1 and self.is_same_time(last_close, self.days[0].start + self.length):
            first_group = groups.pop(0)
            groups[-1] += tuple(day.moved(self.length) for day in first_group)
        return groups

    def earliest_start(self, day: MeasuredDay) -> float:
        """Return the start of the 24 hours that have a day's opening hours in their middle.

        A clock time that is given for that day, such as a shift's start, lies within them.
        """
        return day.start - (self.day_length - day.duration) / 2

    def is_same_time(self, one: float, other: float) -> bool:
        """Say whether two times differ only by rounding error."""
        return abs(one - other) < _ROUNDING * self.length
