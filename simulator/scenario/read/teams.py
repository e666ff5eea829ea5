"""How a file says who serves, and when."""

from collections.abc import Iterator
from itertools import pairwise

from attrs import evolve

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.model.limits import MAX_SHIFTS
from simulator.model.teams import Shift, Team, all_the_time
from simulator.model.week import Week, checked_weekdays
from simulator.scenario.read import behaviours
from simulator.scenario.read.quantities import SMALLEST
from simulator.scenario.read.table import TomlTable

KEYS = ("count", "shifts", "every", "at_shift_end", "cost", *behaviours.TEAM_KEYS)


def read_team(table: TomlTable, name: str, serves: tuple[int, ...], week: Week | None) -> Team:
    if "count" in table and "shifts" in table:
        raise InputError(f"give {table.name('count')} or {table.name('shifts')}, not both")
    if week and "every" in table:
        raise InputError(f"week.open replaces {table.name('every')}; leave that out")
    every = table.length("every", low=SMALLEST) if "every" in table else 0.0
    hands_over = table.choice("at_shift_end", ("finish", "hand over"), "finish") == "hand over"
    speed = table.number("speed", 1, low=1e-6, high=1e6)
    cost = table.number("cost", 1, low=1e-6, high=1e9)
    shifts: tuple[Shift, ...] = ()
    if "shifts" in table:
        rows = table.rows("shifts", MAX_SHIFTS * (7 if week else 1))
        listed = (s for row in rows for s in (_weekly(row, week) if week else [_once(row, every)]))
        if not (shifts := tuple(shift for shift in listed if shift.count)):
            raise InputError(f"{table.name('shifts')} has nobody on any shift")
        every = week.length if week and week.never_closes else every
    elif not isinstance(count := table.get("count"), str) or count.strip().lower() != "unlimited":
        shifts = all_the_time(table.whole("count", 1, MAX_SERVERS))
    return Team(
        name,
        table.path,
        serves,
        shifts,
        every,
        hands_over,
        speed,
        cost,
        **behaviours.of_team(table),
    )


def _once(table: TomlTable, every: float) -> Shift:
    if "days" in table:
        raise InputError(f"{table.name('days')} needs a [week], with its open hours")
    shift = _shift(table, 0.0)
    if every and (shift.start >= every or shift.end - shift.start > every):
        raise InputError(
            f"{table.path} repeats every {every:g}, so it must start before that and last no longer"
        )
    return shift


def _weekly(table: TomlTable, week: Week) -> Iterator[Shift]:
    """One for each of its days. Unless those are named, it skips any that is closed by then."""
    is_named, days, found = "days" in table, list(week.days), 0
    if is_named:
        key = table.name("days")
        days = week.among_open(key, checked_weekdays(key, table.get("days")))
    for day in days:
        shift = _shift(table, week.earliest_start(day))
        if shift.start < day.end and shift.end > day.start:
            found += 1
            yield evolve(shift, weekday=day.weekday)
        elif is_named:
            raise InputError(f"{table.path} lies outside the open hours of {day.key}")
    if not found:
        raise InputError(f"{table.path} lies outside the open hours of every day")


def _shift(table: TomlTable, since: float) -> Shift:
    table.allow(("from", "to", "count", "breaks", "name", "days"))
    (start, end), clock = _span(table, since), table.quantities.clock
    breaks = []
    for row in table.rows("breaks", MAX_SHIFTS, may_be_empty=True):
        breaks.append(_span(row.allow(("from", "to")), start))
        if breaks[-1][0] < start or breaks[-1][1] > end:
            raise InputError(
                f"{row.path} lies outside its shift, {clock.written(start)} to "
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


def _span(table: TomlTable, since: float) -> tuple[float, float]:
    start = table.instant("from", since)
    if (end := table.instant("to", start, is_end=True)) <= start:
        raise InputError(f"{table.name('to')} must be later than its from, {start:g}")
    return start, end
