"""Reading a team's `shifts`: who is on duty when, and their breaks."""

from itertools import pairwise

from attrs import evolve

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.limits import MAX_SHIFTS
from simulator.model.teams import Shift
from simulator.model.week import Week
from simulator.scenario.read.table import TomlTable
from simulator.scenario.read.week import checked_weekdays, open_days


def most_shifts(week: Week | None) -> int:
    """Return the limit on the number of shifts, which is seven times as high in a week."""
    return 7 * MAX_SHIFTS if week else MAX_SHIFTS


def read_shifts(team: TomlTable, week: Week | None, every: float) -> tuple[Shift, ...]:
    """Return a team's shifts, less those with a count of 0. ``every`` is their period, or 0."""
    shifts = []
    for row in team.rows("shifts", most_shifts(week)):
        shifts += _on_each_day(row, week) if week else [_once(row, every)]
    staffed = tuple(shift for shift in shifts if shift.count)
    if not staffed:
        raise InputError(Message("scenario.nobody_on_shifts", key=team.name("shifts")))
    return staffed


def _once(row: TomlTable, every: float) -> Shift:
    """Return the shift that a row gives in a scenario without a week."""
    if "days" in row:
        raise InputError(Message("scenario.needs_week", key=row.name("days")))
    shift = _shift(row, since=0.0)
    if every and (shift.start >= every or shift.end - shift.start > every):
        raise InputError(Message("scenario.shift_beyond_period", key=row.path, every=every))
    return shift


def _on_each_day(row: TomlTable, week: Week) -> list[Shift]:
    """Return a shift for each of a row's `days`, or else for each day that is open at its hours."""
    days = list(week.days)
    if "days" in row:
        key = row.name("days")
        days = open_days(week, key, checked_weekdays(key, row.get("days")))
    shifts = []
    for day in days:
        shift = _shift(row, since=week.earliest_start(day))
        if shift.start < day.end and shift.end > day.start:
            shifts.append(evolve(shift, weekday=day.weekday))
        elif "days" in row:
            raise InputError(Message("scenario.shift_outside_day", key=row.path, day=day.key))
    if not shifts:
        raise InputError(Message("scenario.shift_outside_every_day", key=row.path))
    return shifts


def _shift(row: TomlTable, since: float) -> Shift:
    """Return a row's shift, taking its clock times for the first such times from ``since`` on."""
    start, end = read_span(row.expect("shift"), since)
    breaks = _breaks(row, start, end)
    name = row.text("name") if "name" in row else ""
    shift = Shift(start, end, row.whole("count", 0, MAX_SERVERS), breaks, name)
    if not shift.worked_by(end, 0):
        raise InputError(Message("scenario.breaks_fill_shift", key=row.name("breaks")))
    return shift


def _breaks(shift: TomlTable, start: float, end: float) -> tuple[tuple[float, float], ...]:
    clock = shift.quantities.clock
    breaks = []
    for row in shift.rows("breaks", MAX_SHIFTS, may_be_empty=True):
        leaves, returns = read_span(row.expect("shift break"), start)
        if leaves < start or returns > end:
            raise InputError(
                Message(
                    "scenario.break_outside_shift",
                    key=row.path,
                    start=clock.written(start),
                    end=clock.written(end, start, is_end=True),
                )
            )
        breaks.append((leaves, returns))
    breaks.sort()
    if any(leaves < returns for (_, returns), (leaves, _) in pairwise(breaks)):
        raise InputError(Message("scenario.breaks_overlap", key=shift.name("breaks")))
    return tuple(breaks)


def read_span(table: TomlTable, since: float) -> tuple[float, float]:
    """Return a table's `from` and `to`."""
    start = table.instant("from", since)
    end = table.instant("to", start, is_end=True)
    if end <= start:
        raise InputError(Message("scenario.ends_before_start", key=table.name("to"), start=start))
    return start, end
