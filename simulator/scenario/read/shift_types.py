"""Reading [schedule]: the types of shift from which a rota may be made."""

from collections.abc import Sequence
from math import ceil, floor

from attrs import evolve

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.messages.suggestions import suggestion
from simulator.model.clock import Clock
from simulator.model.limits import MAX_SHIFTS, MAX_TEAMS
from simulator.model.model import Model
from simulator.model.shift_types import Break, ClockHours, Premium, ShiftType, ShiftTypes
from simulator.model.teams import Team
from simulator.scenario.read.quantities import SMALLEST
from simulator.scenario.read.table import TomlTable
from simulator.scenario.read.week import checked_weekdays
from simulator.text.times import DAY, hours_in, local_time_in

_MOST_BREAKS = 8
_MOST_PREMIUMS = 50
_HIGHEST_FACTOR = 20  # Anything more is taken for a percentage, such as 130 in place of 1.3.
_ROUNDING = 1e-9


def read_shift_types(table: TomlTable, teams: Sequence[Team]) -> ShiftTypes:
    """Return the types of shift in a [schedule] table, which may name some of the ``teams``."""
    starts_every = table.expect("schedule").length("starts_every", low=SMALLEST)
    rows = table.rows("shifts", MAX_SHIFTS)
    names = [row.text("name") for row in rows if "name" in row]
    for number, row in enumerate(row for row in rows if "name" in row):
        if names[number] in names[:number]:
            raise InputError(
                Message(
                    "scenario.shift_name_twice",
                    key=row.name("name"),
                    shifts=table.name("shifts"),
                    name=names[number],
                )
            )
    kinds = tuple(_shift_type(row, starts_every, teams) for row in rows)
    premiums = tuple(map(_premium, table.rows("premiums", _MOST_PREMIUMS, may_be_empty=True)))
    return ShiftTypes(starts_every, kinds, _most_people(table), premiums)


def check_start_rules(model: Model) -> None:
    """Refuse a type of shift whose `starts` and `on` leave it no place in the opening hours."""
    if not model.shift_types or not model.closes:
        return
    openings = [(0.0, model.end)]
    if model.week:
        openings = [(days[0].start, days[-1].end) for days in model.week.openings]
    for kind in model.shift_types.kinds:
        rules = {"starts": kind.starts, "on": kind.on}
        keys = [Key(f"{kind.key}.{name}") for name, rule in rules.items() if rule]
        # These are the first and the last start of each opening that is long enough for it.
        spans = [(opens, closes - kind.length * (1 - _ROUNDING)) for opens, closes in openings]
        spans = [(first, last) for first, last in spans if first <= last]
        if keys and spans and not any(_may_start_in(kind, *span, model.clock) for span in spans):
            length = model.clock.length(kind.length)
            raise InputError(Message("scenario.no_start_left", keys=keys, length=length))


def _may_start_in(kind: ShiftType, first: float, last: float, clock: Clock) -> bool:
    """Say whether a type of shift may start at some time from ``first`` to ``last``."""
    # The earliest such time is the first of all, a midnight, or the beginning of the window.
    times_of_day = [0.0, kind.starts[0]] if kind.starts else [0.0]
    later = [
        clock.next_at(time, first) + day * clock.day for time in times_of_day for day in range(7)
    ]
    return any(time <= last and kind.may_start_at(time, clock) for time in (first, *later))


def _most_people(table: TomlTable) -> int | None:
    return table.whole("most", 1, MAX_SERVERS) if "most" in table else None


def _shift_type(row: TomlTable, starts_every: float, teams: Sequence[Team]) -> ShiftType:
    clock = row.quantities.clock
    length = row.expect("shift type").length("length", low=SMALLEST)
    row.needs("days_off", "days")
    if "days" in row and not clock.is_week:
        raise InputError(Message("scenario.needs_week", key=row.name("days")))
    if clock.is_week and length > clock.day:
        raise InputError(
            Message("scenario.over_a_day", key=row.name("length"), length=clock.length(length))
        )
    days = row.whole("days", 1, 7) if "days" in row else None
    on = _calendar_days(row, "on") if "on" in row else None
    if days and on and len(on) < days:
        raise InputError(
            Message(
                "scenario.too_few_start_days",
                key=row.name("days"),
                days=days,
                on=row.name("on"),
                count=len(on),
            )
        )
    return ShiftType(
        key=row.path,
        name=row.text("name", clock.length(length)),
        length=length,
        cost=row.number("cost", low=SMALLEST) if "cost" in row else clock.hours(length),
        breaks=_breaks(row, length, starts_every),
        days=days,
        days_off_together=row.choice("days_off", ("together", "any"), "together") == "together",
        most=_most_people(row),
        teams=_team_keys(row, teams),
        starts=_start_window(row) if "starts" in row else None,
        on=on,
    )


def _premium(row: TomlTable) -> Premium:
    given = row.expect("premium").get("factor", None)
    if isinstance(given, str) and "%" in given:
        raise InputError(
            Message("scenario.factor_as_percentage", key=row.name("factor"), value=given)
        )
    factor = row.number("factor", low=1, high=_HIGHEST_FACTOR)
    premium = Premium(row.path, factor)
    if "hours" in row:
        premium = evolve(premium, hours=_clock_hours(row, "hours"))
    if "days" in row:
        premium = evolve(premium, days=_calendar_days(row, "days"))
    return premium


def _start_window(row: TomlTable) -> ClockHours:
    """Return a shift type's earliest and latest start. A single clock time is both."""
    only_start = local_time_in(row.get("starts"))
    if only_start is not None:
        _require_time_of_day(row, "starts")
        return only_start, only_start
    earliest, latest = _clock_hours(row, "starts")
    # As opening hours, "06:00-06:00" is a whole day. As starts, only "00:00-24:00" is.
    if latest - earliest == DAY and "24:00" not in row.get("starts"):
        return earliest, earliest
    return earliest, latest


def _clock_hours(row: TomlTable, key: str) -> ClockHours:
    value = row.get(key)
    hours = hours_in(value) if isinstance(value, str) else None
    if not hours:
        raise InputError(Message("scenario.not_clock_hours", key=row.name(key), value=value))
    _require_time_of_day(row, key)
    return hours


def _require_time_of_day(row: TomlTable, key: str) -> None:
    if row.quantities.clock.opens is None:
        raise InputError(Message("scenario.needs_opens", key=row.name(key)))


def _calendar_days(row: TomlTable, key: str) -> frozenset[int]:
    if not row.quantities.clock.is_week:
        raise InputError(Message("scenario.needs_week", key=row.name(key)))
    return checked_weekdays(row.name(key), row.get(key))


def _team_keys(row: TomlTable, teams: Sequence[Team]) -> tuple[Key, ...]:
    """Return the keys of the teams that a shift type lists, by their names or by their keys."""
    if "teams" not in row:
        return ()
    keys = []
    for key, name in row.items("teams", MAX_TEAMS):
        matches = [team.key for team in teams if name in (team.name, team.key)]
        if len(matches) > 1:
            raise InputError(Message("scenario.ambiguous_team", key=key, teams=matches))
        if not matches:
            hint = suggestion(str(name), [team.name or team.key for team in teams])
            raise InputError(Message("scenario.unknown_team", key=key, name=name, hint=hint))
        keys.append(matches[0])
    return tuple(keys)


def _breaks(shift: TomlTable, shift_length: float, starts_every: float) -> tuple[Break, ...]:
    """Return a shift type's breaks in order, and refuse them unless all can be taken."""
    shift.refuse_both("break", "breaks")
    if "break" in shift:
        row = shift.table("break").expect("fixed break")
        length = row.length("length", low=SMALLEST)
        breaks = {row.path: Break(length, (row.length("after", low=SMALLEST),))}
    else:
        rows = shift.rows("breaks", _MOST_BREAKS, may_be_empty=True)
        breaks = {row.path: _break_in_window(row, starts_every) for row in rows}
    in_order = sorted(breaks, key=lambda key: (breaks[key].starts[0], breaks[key].starts[-1]))

    earliest = 0.0  # When the break before can be over.
    for key in in_order:
        pause = breaks[key]
        if pause.starts[-1] + pause.length >= shift_length:
            end = shift.quantities.clock.length(shift_length)
            raise InputError(Message("scenario.break_past_end", key=key, end=end))
        possible = [start for start in pause.starts if start >= earliest * (1 - _ROUNDING)]
        if not possible:
            raise InputError(Message("scenario.break_overlaps_earlier", key=key))
        earliest = possible[0] + pause.length
    return tuple(breaks[key] for key in in_order)


def _break_in_window(row: TomlTable, starts_every: float) -> Break:
    """Return a break that may begin at even steps between its `from` and its `to`."""
    length = row.expect("break window").length("length", low=SMALLEST)
    step = min(starts_every, length)
    first = max(ceil(row.length("from") / step - _ROUNDING), 1)
    last = floor(row.length("to") / step + _ROUNDING)
    if not 0 <= last - first < MAX_SHIFTS:
        step_text = row.quantities.clock.length(step)
        raise InputError(
            Message("scenario.bad_break_window", key=row.path, step=step_text, most=MAX_SHIFTS)
        )
    return Break(length, tuple(number * step for number in range(first, last + 1)))
