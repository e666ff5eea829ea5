"""Who serves and when, and how a file says so. A station's own servers are a team too."""

from itertools import pairwise
from math import inf

from attrs import evolve, frozen

from simulator.core.errors import InputError
from simulator.core.shop import MAX_SERVERS
from simulator.scenario.clock import Clock
from simulator.scenario.keys import SMALLEST, Table
from simulator.scenario.limits import MAX_SHIFTS

KEYS = ("count", "shifts", "every", "at_shift_end")


@frozen
class Shift:
    start: float
    end: float
    count: int
    breaks: tuple[tuple[float, float], ...] = ()
    name: str = ""

    @property
    def edges(self) -> tuple[float, ...]:
        """On, off, on, off."""
        return self.start, *(time for pause in self.breaks for time in pause), self.end

    def worked_by(self, time: float, every: float) -> float:
        """One person's time on duty. Only a difference between two times means anything."""
        cycles, time = divmod(time - self.start, every) if every else (0, time - self.start)
        edges = [edge - self.start for edge in self.edges]
        spells = zip(edges[::2], edges[1::2], strict=True)
        return sum(
            max(min(time, off) - on, 0) + (cycles * (off - on) if cycles else 0)
            for on, off in spells
        )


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

    @property
    def is_named(self) -> bool:
        """As opposed to a station's own."""
        return self.key.startswith("teams.")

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
        )

    def of(self, count: int) -> "Team":
        """With another head count: on its one shift, or else all the time."""
        if len(self.shifts) == 1:
            return evolve(self, shifts=(evolve(self.shifts[0], count=count),))
        return evolve(self, shifts=all_the_time(count), every=0.0)


def read_team(table: Table, name: str, serves: tuple[int, ...], clock: Clock) -> Team:
    if "count" in table and "shifts" in table:
        raise InputError(f"give {table.name('count')} or {table.name('shifts')}, not both")
    every = table.number("every", low=SMALLEST) if "every" in table else 0.0
    hands_over = table.choice("at_shift_end", ("finish", "hand over"), "finish") == "hand over"
    speed = table.number("speed", 1, low=1e-6, high=1e6)
    shifts: tuple[Shift, ...] = ()
    if "shifts" in table:
        listed = (_shift(Table(*item), every, clock) for item in table.items("shifts", MAX_SHIFTS))
        if not (shifts := tuple(shift for shift in listed if shift.count)):
            raise InputError(f"{table.name('shifts')} has nobody on any shift")
    elif not isinstance(count := table.get("count"), str) or count.strip().lower() != "unlimited":
        shifts = all_the_time(table.whole("count", 1, MAX_SERVERS))
    return Team(name, table.path, serves, shifts, every, hands_over, speed)


def _shift(table: Table, every: float, clock: Clock) -> Shift:
    table.allow(("from", "to", "count", "breaks", "name"))
    start, end = _span(table, clock, 0.0)
    if every and (start >= every or end - start > every):
        raise InputError(
            f"{table.path} repeats every {every:g}, so it must start before that and last no longer"
        )
    breaks = []
    for key, values in table.items("breaks", MAX_SHIFTS, may_be_empty=True):
        breaks.append(_span(Table(key, values).allow(("from", "to")), clock, start))
        if breaks[-1][0] < start or breaks[-1][1] > end:
            raise InputError(
                f"{key} lies outside its shift, {clock.written(start)} to "
                f"{clock.written(end, start, True)}"
            )
    breaks.sort()
    if any(later[0] < earlier[1] for earlier, later in pairwise(breaks)):
        raise InputError(f"{table.name('breaks')} overlap")
    name = table.text("name") if "name" in table else ""
    shift = Shift(start, end, table.whole("count", 0, MAX_SERVERS), tuple(breaks), name)
    if not shift.worked_by(end, 0):
        raise InputError(f"{table.name('breaks')} take up the whole shift")
    return shift


def _span(table: Table, clock: Clock, since: float) -> tuple[float, float]:
    start = clock.instant(table.name("from"), table.get("from"), since)
    end = clock.instant(table.name("to"), table.get("to"), start, is_end=True)
    if end <= start:
        raise InputError(f"{table.name('to')} must be later than its from, {start:g}")
    return start, end
