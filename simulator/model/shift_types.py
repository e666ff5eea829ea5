"""The shifts that `schedule` may choose from, and how a file gives them."""

from collections.abc import Sequence
from math import ceil, floor

from attrs import frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.model.limits import MAX_SHIFTS, MAX_TEAMS
from simulator.model.teams import Team
from simulator.scenario.read.quantities import SMALLEST
from simulator.scenario.read.table import TomlTable, suggestion

_MOST_BREAKS = 8


@frozen
class Break:
    """It begins at one of ``starts``, which count from the shift's start, in even steps."""

    length: float
    starts: tuple[float, ...]


@frozen
class ShiftType:
    """With ``days``, one person works it on so many. ``teams`` holds keys, and is empty for all."""

    key: str
    name: str
    length: float
    cost: float
    breaks: tuple[Break, ...] = ()
    days: int | None = None
    days_off_together: bool = True
    most: int | None = None
    teams: tuple[str, ...] = ()


@frozen
class ShiftTypes:
    starts_every: float
    kinds: tuple[ShiftType, ...]
    most: int | None = None  # On duty at once.


def read_offer(table: TomlTable, teams: Sequence[Team]) -> ShiftTypes:
    step = table.allow(("starts_every", "shifts", "most")).length("starts_every", low=SMALLEST)
    rows = table.rows("shifts", MAX_SHIFTS)
    names = [row.text("name") for row in rows if "name" in row]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{table.name('shifts')} has two called {brief(twice[0])}")
    return ShiftTypes(step, tuple(_kind(row, step, teams) for row in rows), _most(table))


def _most(table: TomlTable) -> int | None:
    return table.whole("most", 1, MAX_SERVERS) if "most" in table else None


def _kind(table: TomlTable, step: float, teams: Sequence[Team]) -> ShiftType:
    table.allow(("name", "length", "cost", "break", "breaks", "days", "days_off", "most", "teams"))
    length, clock = table.length("length", low=SMALLEST), table.quantities.clock
    table.needs("days_off", "days")
    if "days" in table and not clock.is_week:
        raise InputError(f"{table.name('days')} needs a [week], with its open hours")
    if clock.is_week and length > clock.day:
        raise InputError(f"{table.name('length')} is {clock.length(length)}, which is over a day")
    return ShiftType(
        table.path,
        table.text("name", clock.length(length)),
        length,
        table.number("cost", low=SMALLEST) if "cost" in table else clock.hours(length),
        _breaks(table, length, step),
        table.whole("days", 1, 7) if "days" in table else None,
        table.choice("days_off", ("together", "any"), "together") == "together",
        _most(table),
        tuple(_team_key(*item, teams) for item in table.items("teams", MAX_TEAMS))
        if "teams" in table
        else (),
    )


def _team_key(key: str, name: object, teams: Sequence[Team]) -> str:
    found = [team.key for team in teams if name in (team.name, team.key)]
    if len(found) > 1:
        raise InputError(f"{key} could be {' or '.join(found)}; write one of those")
    if not found:
        hint = suggestion(str(name), [team.name or team.key for team in teams])
        raise InputError(f"{key}: there is no team {brief(name)}; {hint}")
    return found[0]


def _breaks(table: TomlTable, length: float, step: float) -> tuple[Break, ...]:
    if "break" in table and "breaks" in table:
        raise InputError(f"give {table.name('break')} or {table.name('breaks')}, not both")
    found = [(row, _in_window(row, step)) for row in table.rows("breaks", _MOST_BREAKS, True)]
    if "break" in table:
        row = table.table("break").allow(("after", "length"))
        found = [
            (row, Break(row.length("length", low=SMALLEST), (row.length("after", low=SMALLEST),)))
        ]
    found.sort(key=lambda pair: (pair[1].starts[0], pair[1].starts[-1]))
    free, clock = 0.0, table.quantities.clock
    for row, pause in found:
        if pause.starts[-1] + pause.length >= length:
            raise InputError(
                f"{row.path} must end before its shift does, at {clock.length(length)}"
            )
        if not (possible := [start for start in pause.starts if start >= free * (1 - 1e-9)]):
            raise InputError(f"{row.path} would overlap the break before it")
        free = possible[0] + pause.length
    return tuple(pause for _, pause in found)


def _in_window(table: TomlTable, starts_every: float) -> Break:
    length = table.allow(("length", "from", "to")).length("length", low=SMALLEST)
    step, clock = min(starts_every, length), table.quantities.clock
    first = max(ceil(table.length("from") / step - 1e-9), 1)
    last = floor(table.length("to") / step + 1e-9)
    if not 0 <= last - first < MAX_SHIFTS:
        raise InputError(
            f"{table.path} begins on a step of {clock.length(step)} after its shift does, and "
            f"needs 1 to {MAX_SHIFTS:,} of those between its from and its to"
        )
    return Break(length, tuple(n * step for n in range(first, last + 1)))
