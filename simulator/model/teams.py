"""Who serves and when. A station's own servers are a team too."""

from collections import Counter
from collections.abc import Iterable
from math import inf

from attrs import evolve, frozen

from simulator.model.distributions import Distribution
from simulator.model.week import Week


@frozen
class Shift:
    start: float
    end: float
    count: int
    breaks: tuple[tuple[float, float], ...] = ()
    name: str = ""
    weekday: int | None = None  # The open day that it belongs to, in a week.

    @property
    def edges(self) -> tuple[float, ...]:
        """On, off, on, off."""
        return self.start, *(time for pause in self.breaks for time in pause), self.end

    def moved(self, by: float) -> "Shift":
        breaks = tuple((start + by, end + by) for start, end in self.breaks)
        return evolve(self, start=self.start + by, end=self.end + by, breaks=breaks)

    def may_touch(self, start: float, end: float, every: float) -> bool:
        """A quick test, as a week has many shifts."""
        if not every:
            return self.start < end and self.end > start
        since = (end - self.start) % every
        return (
            self.weekday is None
            or since <= self.end - self.start + end - start
            or end - start >= every
        )

    def worked_by(self, time: float, every: float) -> float:
        """One person's time on duty. Only a difference between two times means anything."""
        cycles, time = divmod(time - self.start, every) if every else (0, time - self.start)
        edges = [edge - self.start for edge in self.edges]
        spells = zip(edges[::2], edges[1::2], strict=True)
        return sum(
            max(min(time, off) - on, 0) + (cycles * (off - on) if cycles else 0)
            for on, off in spells
        )


def merged(shifts: Iterable[Shift], week: Week | None) -> list[Shift]:
    """Of one person each. They go by time of day, which is the order in which a file lists them."""
    counts, day = Counter(shifts), week.day_length if week else 0
    ordered = sorted(counts, key=lambda s: (s.moved(-(s.weekday or 0) * day).edges, s.weekday))
    return [evolve(shift, count=counts[shift]) for shift in ordered]


def all_the_time(count: int) -> tuple[Shift, ...]:
    return (Shift(0.0, inf, count),)


@frozen
class Team:
    """``key`` is its table in the file. Without ``shifts`` it is unlimited."""

    name: str
    key: str
    serves: tuple[int, ...]
    shifts: tuple[Shift, ...]
    every: float = 0.0
    hands_over: bool = False
    speed: float = 1.0
    cost: float = 1.0  # Of one person for an hour.
    wrap_up: Distribution | None = None
    at_once: int = 1
    after: tuple[float, ...] = ()  # For each station that it serves.

    def after_at(self, station: int) -> float:
        return self.after[self.serves.index(station)] if self.after else 0.0

    @property
    def places(self) -> int:
        """For customers."""
        return self.people * self.at_once

    @property
    def is_named(self) -> bool:
        """As opposed to a station's own."""
        return self.key.startswith("teams.")

    @property
    def label(self) -> str:
        return self.name or "servers"

    @property
    def unlimited(self) -> bool:
        return not self.shifts

    @property
    def has_shifts(self) -> bool:
        return bool(self.shifts) and self.shifts[0].end < inf

    @property
    def people(self) -> int:
        return sum(shift.count for shift in self.shifts)

    @property
    def count(self) -> int | None:
        """Its head count, if it has just one: all the time, or on one shift a day."""
        one_a_day = len({shift.weekday for shift in self.shifts}) == len(self.shifts)
        counts = {shift.count for shift in self.shifts}
        return counts.pop() if one_a_day and len(counts) == 1 else None

    @property
    def period(self) -> float:
        """That of its shifts, or 0. With a count, ``every`` is only for `schedule`."""
        return self.every * self.has_shifts

    @property
    def share_on_duty(self) -> float:
        """Roughly, of a period: for how much of it somebody is."""
        spells = sum(s.worked_by(s.end, 0) for s in self.shifts) if self.period else 0
        return min(spells / self.period, 1.0) if spells else 1.0

    def duty(self, start: float, end: float) -> float:
        """Everyone's time on duty, as written."""
        every = self.period
        return sum(
            shift.count * (shift.worked_by(end, every) - shift.worked_by(start, every))
            for shift in self.shifts
            if shift.may_touch(start, end, every)
        )

    def of(self, count: int) -> "Team":
        """With another head count: on its one shift, or else all the time."""
        if self.count:
            return evolve(self, shifts=tuple(evolve(shift, count=count) for shift in self.shifts))
        return evolve(self, shifts=all_the_time(count), every=0.0)
