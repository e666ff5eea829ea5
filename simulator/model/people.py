"""The people whom a scenario lists by name, and the settings of its [plan] table.

The engines do not know people. The shifts that people work are merged into their team's shifts when
the file is read, and the people are kept for the rota search and for the reports.
"""

import datetime
from collections.abc import Iterable
from itertools import pairwise

from attrs import evolve, frozen

from simulator.messages.message import Key
from simulator.model.shift_types import ShiftType
from simulator.model.teams import Shift, merged
from simulator.model.week import Week

_ROUNDING = 1e-9


@frozen
class PlanSettings:
    """A scenario's [plan] table: the defaults of a study's options, and the date of the week."""

    week_of: datetime.date | None = None  # Always a Monday.
    targets: tuple[str, ...] = ()
    shrinkage: float = 0.0
    staff: tuple[str, ...] = ()  # The names of the teams whose staffing a study chooses.

    def date_of(self, weekday: int) -> datetime.date | None:
        """Return the date of a weekday, where Monday is 0, or None if the week has no date."""
        return self.week_of + datetime.timedelta(days=weekday) if self.week_of else None


@frozen
class Employee:
    """One person under [[people]]. All times are the model's, so a week's count from Monday 00:00.

    Each shift in ``works`` has a count of 1, and its ``weekday`` is the day under which the file
    lists it. It may lie outside the opening hours, and Sunday's may end after the week does.
    """

    key: Key  # Their place in the scenario file, such as people[2].
    name: str
    team: Key  # The key of their team.
    kind: ShiftType | None = None  # Their contract, if the file names one.
    available: tuple[tuple[float, float], ...] | None = None  # In order. None means any time.
    works: tuple[Shift, ...] = ()  # In order.
    fixed: bool = False  # Whether a rota search must keep ``works`` as it is.
    spare: bool = False  # Whether they make up for shrinkage, and so are not simulated.

    def can_work(self, start: float, end: float, period: float) -> bool:
        """Say whether they are available all the time from ``start`` to ``end``.

        Their hours repeat with ``period``, which is the length of the week, or 0 if they do not.
        """
        if self.available is None:
            return True
        offsets = (-period, 0.0, period) if period else (0.0,)
        slack = _ROUNDING * max(abs(end), period)
        covered_until = start
        for offset in offsets:
            for first, last in self.available:
                if first + offset <= covered_until + slack:
                    covered_until = max(covered_until, last + offset)
        return covered_until >= end - slack


def staffing_of(people: Iterable[Employee], week: Week | None) -> tuple[Shift, ...]:
    """Return the shifts of a team that consists of these people, less those who are spare."""
    shifts = [
        part
        for person in people
        if not person.spare
        for shift in person.works
        for part in simulated_parts(shift, week)
    ]
    return tuple(merged(shifts, week))


def simulated_parts(shift: Shift, week: Week | None) -> list[Shift]:
    """Return a person's shift as the engines need it, which is usually the shift itself.

    In a week, each opening of the desk is simulated by itself. A shift has one part for each
    opening that it overlaps, and that part's ``weekday`` is an open day.
    """
    if not week:
        return part_between(shift, 0.0, shift.end)
    if week.never_closes:
        first = week.days[0].start
        weeks = (shift.start - first) // week.length
        shift = shift.moved(-weeks * week.length) if weeks else shift
        started = [day for day in week.days if day.start <= shift.start]
        return [evolve(shift, weekday=(started or week.days)[-1].weekday)]

    slack = _ROUNDING * week.length
    overlaps = []  # For each opening: when the first day overlapped begins, its week, and that day.
    for offset in -week.length, 0.0, week.length:
        for opening in week.openings:
            for day in opening:
                opens, closes = day.start + offset, day.end + offset
                if shift.start < closes - slack and shift.end > opens + slack:
                    moved_by = week.length if day.start >= week.length else 0.0
                    overlaps.append((opens, offset + moved_by, day.weekday))
                    break
    overlaps.sort()
    cuts = [shift.start, *(opens for opens, _, _ in overlaps[1:]), shift.end]
    return [
        evolve(part.moved(-offset), weekday=weekday)
        for number, (_, offset, weekday) in enumerate(overlaps)
        for part in part_between(shift, cuts[number], cuts[number + 1])
    ]


def part_between(shift: Shift, start: float, end: float) -> list[Shift]:
    """Return the part of a shift between two times, or nothing if none of that time is worked."""
    if start <= shift.start and shift.end <= end:
        return [shift]
    edges = shift.edges
    worked = [
        (max(on, start), min(off, end)) for on, off in zip(edges[::2], edges[1::2], strict=True)
    ]
    worked = [(on, off) for on, off in worked if on < off]
    if not worked:
        return []
    breaks = tuple((before[1], after[0]) for before, after in pairwise(worked))
    return [evolve(shift, start=worked[0][0], end=worked[-1][1], breaks=breaks)]
