"""Teams of servers, and the shifts that they work."""

from collections import Counter
from collections.abc import Iterable
from math import inf

from attrs import evolve, field, frozen

from simulator.messages.message import Key
from simulator.model.distributions import Distribution
from simulator.model.week import Week


@frozen
class Shift:
    """``count`` people who are on duty from ``start`` to ``end``, except during their breaks."""

    start: float
    end: float
    count: int
    breaks: tuple[tuple[float, float], ...] = ()  # The start and end of each, in order.
    name: str = ""
    weekday: int | None = None  # In a week, the open day that the shift serves. Monday is 0.

    @property
    def edges(self) -> tuple[float, ...]:
        """Return the times at which these people come on duty and go off it, in turn."""
        return self.start, *(time for pause in self.breaks for time in pause), self.end

    def moved(self, by: float) -> "Shift":
        """Return the same shift, with its breaks, some time later."""
        breaks = tuple((start + by, end + by) for start, end in self.breaks)
        return evolve(self, start=self.start + by, end=self.end + by, breaks=breaks)

    def may_overlap(self, start: float, end: float, period: float) -> bool:
        """Say whether the shift, repeated with ``period``, could overlap a span of time.

        This is only a quick test by which most of a week's many shifts can be skipped.
        """
        if not period:
            return self.start < end and self.end > start
        if self.weekday is None or end - start >= period:
            return True
        since_last_start = (end - self.start) % period
        return since_last_start <= self.end - self.start + end - start

    def worked_by(self, time: float, period: float) -> float:
        """Return one person's time on duty from the shift's start until ``time``.

        The shift repeats with ``period``, unless that is 0. It then repeats backwards too, so the
        result can be negative, and only the difference between two times is of use.
        """
        cycles, elapsed = divmod(time - self.start, period) if period else (0, time - self.start)
        edges = [edge - self.start for edge in self.edges]
        worked = 0.0
        for on, off in zip(edges[::2], edges[1::2], strict=True):
            in_whole_cycles = cycles * (off - on) if cycles else 0
            worked += max(min(elapsed, off) - on, 0) + in_whole_cycles
        return worked


def merged(shifts: Iterable[Shift], week: Week | None) -> list[Shift]:
    """Combine equal shifts of one person each, and sort them by time of day, as in a file."""
    counts = Counter(shifts)
    day_length = week.day_length if week else 0

    def time_of_day_then_weekday(shift: Shift) -> tuple[tuple[float, ...], int | None]:
        return shift.moved(-(shift.weekday or 0) * day_length).edges, shift.weekday

    ordered = sorted(counts, key=time_of_day_then_weekday)
    return [evolve(shift, count=counts[shift]) for shift in ordered]


def all_the_time(count: int) -> tuple[Shift, ...]:
    """Return the shifts that stand for a fixed head count: one that never ends."""
    return (Shift(0.0, inf, count),)


@frozen
class Team:
    """Servers who are alike, and serve the same stations. A station's own servers are a team too.

    A team with a fixed head count has one endless shift, and an unlimited team has none.
    """

    name: str
    key: Key  # The team's table in the scenario file, which identifies it.
    serves: tuple[int, ...]  # Stations.
    shifts: tuple[Shift, ...]
    every: float = 0.0  # The period with which shifts repeat, or 0 if they do not.
    hands_over: bool = False  # Whether a service is passed on at a shift's end, or finished.
    speed: float = 1.0  # Service times are divided by this.
    cost: float = 1.0  # The cost of one person for an hour.
    wrap_up: Distribution | None = None  # The work after each service.
    at_once: int = 1  # How many customers one person serves at the same time.
    after: tuple[float, ...] = ()  # The overflow threshold at each of its stations, if it has any.
    absence: float = 0.0  # The chance that one person misses one shift, or one day of a count.
    # Whether the file gave the shifts as the `works` of listed people, rather than in this table.
    is_of_people: bool = field(default=False, eq=False)

    def after_at(self, station: int) -> float:
        """Return how long a customer must have waited at a station before this team takes them."""
        return self.after[self.serves.index(station)] if self.after else 0.0

    @property
    def people(self) -> int:
        """Return the number of people on all of the team's shifts together."""
        return sum(shift.count for shift in self.shifts)

    @property
    def places(self) -> int:
        """Return how many customers the team could serve if all its people were on duty at once."""
        return self.people * self.at_once

    @property
    def is_named(self) -> bool:
        """Say whether the team has a table under [teams], rather than being a station's own."""
        return self.key.startswith("teams.")

    @property
    def shifts_key(self) -> Key:
        """Return the key under which the scenario file gives the team's shifts."""
        return Key("people.works" if self.is_of_people else f"{self.key}.shifts")

    @property
    def label(self) -> str:
        """Return what a reader calls the team, even if it has no name."""
        return self.name or "servers"

    @property
    def unlimited(self) -> bool:
        """Say whether there is a server for every customer who comes."""
        return not self.shifts

    @property
    def has_shifts(self) -> bool:
        """Say whether the team works in shifts, rather than with a fixed or unlimited count."""
        return bool(self.shifts) and self.shifts[0].end < inf

    @property
    def count(self) -> int | None:
        """Return the head count, if one number gives it: all the time, or on one shift a day."""
        one_shift_a_day = len({shift.weekday for shift in self.shifts}) == len(self.shifts)
        counts = {shift.count for shift in self.shifts}
        return counts.pop() if one_shift_a_day and len(counts) == 1 else None

    @property
    def period(self) -> float:
        """Return the period with which the present shifts repeat, or 0 if they do not.

        A team with a fixed count may have an ``every`` too, for the shifts of a later rota.
        """
        return self.every if self.has_shifts else 0.0

    @property
    def share_on_duty(self) -> float:
        """Return an upper bound on the share of the time during which somebody is on duty."""
        if not self.period:
            return 1.0
        on_duty = sum(shift.worked_by(shift.end, 0) for shift in self.shifts)
        return min(on_duty / self.period, 1.0) if on_duty else 1.0

    def duty(self, start: float, end: float) -> float:
        """Return everyone's planned time on duty between two times, without any overtime."""
        period = self.period
        return sum(
            shift.count * (shift.worked_by(end, period) - shift.worked_by(start, period))
            for shift in self.shifts
            if shift.may_overlap(start, end, period)
        )

    def attended_duty(self, start: float, end: float) -> float:
        """Return the mean of the planned time on duty that absence leaves, between two times."""
        return self.duty(start, end) * (1 - self.absence)

    def with_count(self, count: int) -> "Team":
        """Return the team with another head count: on its one shift a day, or else all the time."""
        if self.count:
            return evolve(self, shifts=tuple(evolve(shift, count=count) for shift in self.shifts))
        return evolve(self, shifts=all_the_time(count), every=0.0)
