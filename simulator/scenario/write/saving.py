"""Writing a scenario's file with other values. Its comments and its order stay as they were."""

from collections.abc import Iterable, Mapping, MutableMapping
from typing import Any

import tomlkit

from simulator.model.clock import Clock
from simulator.model.model import Scenario
from simulator.model.teams import Shift, Team
from simulator.scenario.read.formats import FORMAT, least_format
from simulator.scenario.read.quantities import Quantities
from simulator.text.times import weekdays_text


def with_shifts(text: str, scenario: Scenario, keys: Iterable[str]) -> str:
    """``text`` is the file that it was read from, and ``keys`` are those of the teams to write."""
    values, clock = plain(scenario.values), scenario.clock
    for team in (team for team in scenario.teams if team.key in keys):
        table = team_table(values, team)
        for key in "count", "shifts", *(() if team.people else ("every", "at_shift_end", "cost")):
            table.pop(key, None)
        if team.people:
            table["shifts"] = _rows(team, clock)
        elif team.is_named:  # Nobody is needed there.
            del values["teams"][team.name]
    _forget_the_unneeded(values, scenario)
    stated = Quantities(clock).length("run.within", values.get("run", {}).get("within", 0))
    if stated != scenario.within:
        values.setdefault("run", {})["within"] = clock.written_length(scenario.within)
    return with_values(text, scenario, values)


def with_run(text: str, scenario: Scenario, seed: int, replications: int) -> str:
    values = plain(scenario.values)
    values.setdefault("run", {}).update(seed=seed, replications=replications)
    return with_values(text, scenario, values)


def with_values(text: str, scenario: Scenario, values: dict[str, Any]) -> str:
    """``values`` are all that it is to hold."""
    # Format 3 refuses what an older file may hold, and takes "days" for a unit.
    if scenario.clock.seconds and not scenario.idle_keys:
        values["format"] = FORMAT
    elif values.get("format") != FORMAT:
        values["format"] = max(2, least_format(values))
    document = tomlkit.parse(text)
    _bring_up_to_date(document, values)
    return tomlkit.dumps(document)


def team_table(values: Any, team: Team) -> Any:
    own = ["stations", team.name, "servers"] if team.name else ["servers"]
    for key in ["teams", team.name] if team.is_named else own:
        values = values[key]
    return values


def _forget_the_unneeded(values: dict[str, Any], scenario: Scenario) -> None:
    """The shifts on offer may not name a team that is no longer there."""
    gone = {
        name
        for team in scenario.teams
        if not team.people and team.shifts
        for name in (team.name, team.key)
    }
    kinds = values.get("schedule", {}).get("shifts", [])
    for kind in (kind for kind in kinds if "teams" in kind):
        kind["teams"] = [name for name in kind["teams"] if name not in gone]
    kinds[:] = [kind for kind in kinds if kind.get("teams") != []]


def _rows(team: Team, clock: Clock) -> list[dict[str, object]]:
    """Those that differ only in their day share a row."""
    alike: dict[tuple[str, int], tuple[dict[str, object], list[int]]] = {}
    for shift in (shift for shift in team.shifts if shift.count):
        row, copy = _row(shift, clock), 0
        while (shift.weekday or 0) in alike.get((repr(row), copy), ({}, []))[1]:
            copy += 1
        alike.setdefault((repr(row), copy), (row, []))[1].append(shift.weekday or 0)
    return [
        ({"days": weekdays_text(days)} if clock.is_week else {}) | row
        for row, days in alike.values()
    ]


def _row(shift: Shift, clock: Clock) -> dict[str, object]:
    def span(start: float, end: float, since: float = 0.0) -> dict[str, object]:
        return {"from": clock.written(start, since), "to": clock.written(end, start, is_end=True)}

    more = {"breaks": [span(*pause, shift.start) for pause in shift.breaks], "name": shift.name}
    return (
        span(shift.start, shift.end) | {"count": shift.count} | {k: v for k, v in more.items() if v}
    )


def plain(value: Any) -> Any:
    """A copy, in dicts and lists."""
    if isinstance(value, Mapping):
        return {key: plain(inner) for key, inner in value.items()}
    return list(map(plain, value)) if isinstance(value, list | tuple) else value


def _bring_up_to_date(table: MutableMapping[str, Any], values: Mapping[str, Any]) -> None:
    for key, value in values.items():
        if isinstance(value, Mapping) and isinstance(table.get(key), MutableMapping):
            _bring_up_to_date(table[key], value)
        elif isinstance(value, Mapping) and isinstance(table, tomlkit.TOMLDocument):
            table[key] = tomlkit.table()
            _bring_up_to_date(table[key], value)
        elif key not in table or table[key] != value:
            table[key] = _item(value, is_top=not isinstance(table, tomlkit.items.InlineTable))
    for key in set(table) - set(values):
        del table[key]


def _item(value: Any, is_top: bool = False) -> Any:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _item(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array.multiline(is_top and len(value) > 1 and isinstance(value[0], Mapping))
    return value
