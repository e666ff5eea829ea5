"""Reading [schedule]: the types of shift from which a rota may be made."""

from collections.abc import Sequence
from math import ceil, floor

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.messages.suggestions import suggestion
from simulator.model.limits import MAX_SHIFTS, MAX_TEAMS
from simulator.model.shift_types import Break, ShiftType, ShiftTypes
from simulator.model.teams import Team
from simulator.scenario.read.quantities import SMALLEST
from simulator.scenario.read.table import TomlTable

_MOST_BREAKS = 8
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
    return ShiftTypes(starts_every, kinds, _most_people(table))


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
    return ShiftType(
        key=row.path,
        name=row.text("name", clock.length(length)),
        length=length,
        cost=row.number("cost", low=SMALLEST) if "cost" in row else clock.hours(length),
        breaks=_breaks(row, length, starts_every),
        days=row.whole("days", 1, 7) if "days" in row else None,
        days_off_together=row.choice("days_off", ("together", "any"), "together") == "together",
        most=_most_people(row),
        teams=_team_keys(row, teams),
    )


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
