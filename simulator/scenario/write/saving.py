"""Writing a scenario's file with other values. Its comments and its order stay as they were."""

from collections.abc import Collection, Mapping, MutableMapping
from typing import Any

import tomlkit

from simulator.model.clock import Clock
from simulator.model.model import Model
from simulator.model.teams import Shift, Team
from simulator.scenario.formats import FIRST_STRICT_FORMAT, is_strict, least_format
from simulator.scenario.read.loading import ScenarioFile
from simulator.scenario.read.quantities import Quantities
from simulator.text.times import weekdays_text

Values = dict[str, Any]

_OLDEST_FORMAT_WRITTEN = 2


def with_values(file: ScenarioFile, values: Values) -> str:
    """Return a file's text, changed so that it holds exactly these values."""
    model = file.model
    # A strict format would refuse an older file's ineffective keys, and take its label "days" for
    # a unit. Such a file keeps the oldest format that holds it.
    may_be_strict = model.clock.seconds and not model.notes.ineffective_settings
    oldest = FIRST_STRICT_FORMAT if may_be_strict or is_strict(values) else _OLDEST_FORMAT_WRITTEN
    values["format"] = max(oldest, least_format(values))
    if (
        model.notes.ineffective_settings
        and is_strict(values)
        and not is_strict(file.scenario.values)
    ):
        del values["format"]  # Only a file that states no format can hold both kinds of key.
    document = tomlkit.parse(file.text)
    _bring_up_to_date(document, values)
    return tomlkit.dumps(document)


def with_run(file: ScenarioFile, seed: int, replications: int) -> str:
    """Return a file's text with a seed and a number of replications."""
    values = plain(file.scenario.values)
    values.setdefault("run", {}).update(seed=seed, replications=replications)
    return with_values(file, values)


def with_shifts(file: ScenarioFile, staffed: Model, team_keys: Collection[str]) -> str:
    """Return a file's text with the shifts that some teams have in ``staffed``, a variant of it.

    The variant's service-level thresholds are written too, as targets may have set them.
    Listed people in those teams lose their own shifts, which would otherwise take precedence.
    """
    return with_values(file, values_with_shifts(file, staffed, team_keys))


def values_with_shifts(file: ScenarioFile, staffed: Model, team_keys: Collection[str]) -> Values:
    """Return the values that ``with_shifts`` writes."""
    values: Values = plain(file.scenario.values)
    for row, person in zip(values.get("people", []), file.model.people, strict=True):
        if person.team in team_keys:
            for key in "works", "breaks", "fixed":
                row.pop(key, None)
    clock = staffed.clock
    for team in staffed.teams:
        if team.key in team_keys:
            _set_shifts(values, team, clock)
    _drop_absent_teams_from_shift_types(values, staffed)
    _set_thresholds(values, staffed)
    return values


def team_table(values: Values, team: Team) -> Any:
    """Return the table, within a file's values, that staffs a team."""
    if team.is_named:
        return values["teams"][team.name]
    station = values["stations"][team.name] if team.name else values
    return station.setdefault("servers", {})


def plain(value: Any) -> Any:
    """Return a deep copy of a file's values, in plain dicts and lists that may be changed."""
    if isinstance(value, Mapping):
        return {key: plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [plain(inner) for inner in value]
    return value


def _set_thresholds(values: Values, model: Model) -> None:
    """Write each of a model's service-level thresholds that the file does not already state."""
    clock = model.clock

    def stated(table: Values) -> float:
        return Quantities(clock).length("within", table.get("within", 0))

    if model.within not in model.thresholds():  # Every class has its own.
        values.get("run", {}).pop("within", None)
    elif stated(values.get("run", {})) != model.within:
        values.setdefault("run", {})["within"] = clock.written_length(model.within)
    for one in model.classes:
        if one.within is not None:
            table = values["classes"][one.name]
            if "within" not in table or stated(table) != one.within:
                table["within"] = clock.written_length(one.within)


def _set_shifts(values: Values, team: Team, clock: Clock) -> None:
    """Replace a team's staffing with its shifts. A team in which nobody is needed is removed."""
    table = team_table(values, team)
    table.pop("count", None)
    table.pop("shifts", None)
    if team.people:
        table["shifts"] = _shift_rows(team, clock)
    elif team.is_named:
        del values["teams"][team.name]
    else:
        for key in "every", "at_shift_end", "cost", "absence":
            table.pop(key, None)


def _drop_absent_teams_from_shift_types(values: Values, staffed: Model) -> None:
    """Take the teams that were removed out of [schedule], and any shift type left without one."""
    absent = [team for team in staffed.teams if team.shifts and not team.people]
    names = {name for team in absent for name in (team.name, team.key)}
    rows = values.get("schedule", {}).get("shifts", [])
    for row in rows:
        if "teams" in row:
            row["teams"] = [name for name in row["teams"] if name not in names]
    rows[:] = [row for row in rows if row.get("teams") != []]


def _shift_rows(team: Team, clock: Clock) -> list[Values]:
    """Return a team's shifts as rows. Shifts that differ only in their weekday share a row."""
    rows: list[tuple[Values, list[int]]] = []
    days_by_text: dict[str, list[list[int]]] = {}
    for shift in team.shifts:
        if not shift.count:
            continue
        row = _shift_row(shift, clock)
        weekday = shift.weekday or 0
        equal_rows = days_by_text.setdefault(repr(row), [])
        days = next((days for days in equal_rows if weekday not in days), None)
        if days is None:
            days = []
            equal_rows.append(days)
            rows.append((row, days))
        days.append(weekday)
    if clock.is_week:
        return [{"days": weekdays_text(days), **row} for row, days in rows]
    return [row for row, _ in rows]


def _shift_row(shift: Shift, clock: Clock) -> Values:
    def span(start: float, end: float, since: float) -> Values:
        return {"from": clock.written(start, since), "to": clock.written(end, start, is_end=True)}

    row = span(shift.start, shift.end, since=0.0)
    row["count"] = shift.count
    if shift.breaks:
        row["breaks"] = [span(start, end, since=shift.start) for start, end in shift.breaks]
    if shift.name:
        row["name"] = shift.name
    return row


def _bring_up_to_date(table: MutableMapping[str, Any], values: Mapping[str, Any]) -> None:
    """Make a parsed table hold these values, and leave alone every key that already does."""
    for key, value in values.items():
        if isinstance(value, Mapping) and isinstance(table.get(key), MutableMapping):
            _bring_up_to_date(table[key], value)
        elif isinstance(value, Mapping) and isinstance(table, tomlkit.TOMLDocument):
            table[key] = tomlkit.table()
            _bring_up_to_date(table[key], value)
        elif key == "people" and value and isinstance(table, tomlkit.TOMLDocument):
            _bring_people_up_to_date(table, value)
        elif key not in table or table[key] != value:
            is_inline = isinstance(table, tomlkit.items.InlineTable)
            table[key] = _toml_item(value, may_span_lines=not is_inline)
    for key in set(table) - set(values):
        del table[key]


def _bring_people_up_to_date(document: tomlkit.TOMLDocument, people: list[Values]) -> None:
    """Give each person a [[people]] table. Anyone who has one already keeps its comments."""
    before = document.get("people")
    own = {row["name"]: row for row in before} if isinstance(before, tomlkit.items.AoT) else {}
    rows = tomlkit.aot()
    for person in people:
        row = own.get(person["name"], tomlkit.table())
        _bring_up_to_date(row, person)
        rows.append(row)
    if list(own) != [person["name"] for person in people]:
        if not own:
            document.pop("people", None)
        document["people"] = rows


def _toml_item(value: Any, may_span_lines: bool = False) -> Any:
    """Return a value with its tables inline. A list of several tables gets a line for each."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _toml_item(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_toml_item, value))
        return array.multiline(may_span_lines and len(value) > 1 and isinstance(value[0], Mapping))
    return value
