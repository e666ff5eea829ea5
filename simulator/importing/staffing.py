"""Putting the people of a rota spreadsheet into a scenario, in place of its staffing."""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from attrs import Factory, define, frozen

from simulator.errors import InputError
from simulator.importing.break_sheet import break_rows
from simulator.importing.cells import RotaCell, RotaSheet, read_sheets
from simulator.importing.grid import SHEET_OPTION, RotaGrid, chosen_grids, definitions_on, grids_in
from simulator.importing.hours import span_text, typed_hours, typed_time
from simulator.importing.legend import Definition, has_meaning
from simulator.importing.week_reader import CODE_OPTION, WeekReader, WorkingDay
from simulator.logs.values.cells import YES, word_of
from simulator.messages.message import Key, Message, Option
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.scenario.read.loading import (
    ScenarioFile,
    Source,
    checked_scenario,
    unresolved,
    with_rota_notes,
)
from simulator.scenario.read.overrides import overridden
from simulator.scenario.read.schema import model_from
from simulator.scenario.write.saving import plain, team_table
from simulator.text.times import DAY, DAY_KEYS, weekdays_in

ROTA_OPTION = Option("--rota")
_MOST_LISTED = 8
_SPARE_MARK = re.compile(r"\s*\(spare\)$", re.IGNORECASE)
_OWN_CONTRACT = re.compile(r" ?[0-9]+ × .*").fullmatch  # As our workbook describes a present week.

Table = dict[str, Any]


@frozen
class _RotaFile:
    """A rota's path, the sheet to read if it has several, and the user's own shift codes."""

    path: str
    sheet: str | None
    codes: Mapping[str, str]
    used_codes: set[str]  # Reading the rota adds to these.


def read_with_rotas(
    sources: Sequence[Source],
    overrides: Mapping[str, object],
    paths: Sequence[str],
    sheet: str | None = None,
    codes: Mapping[str, str] | None = None,
) -> list[ScenarioFile]:
    """Return scenarios with the people of one rota spreadsheet, or of one spreadsheet each.

    ``sheet`` names the sheet to read, and ``codes`` has the user's own meanings of shift codes.
    """
    if len(paths) not in (1, len(sources)):
        raise InputError(Message("importing.how_many_rotas", option=ROTA_OPTION))
    meanings = {word_of(code): str(meaning) for code, meaning in (codes or {}).items()}
    for code, meaning in meanings.items():
        if not code or not has_meaning(RotaCell(meaning, None, 0, 0)):
            text = f"{code}={meaning}"
            raise InputError(Message("importing.bad_code", option=CODE_OPTION, text=text))
    used_codes: set[str] = set()
    files = [
        _read_with_rota(source, overrides, _RotaFile(path, sheet, meanings, used_codes))
        for source, path in zip(sources, cycle(paths))
    ]
    if unused := [code for code in codes or () if word_of(code) not in used_codes]:
        raise InputError(Message("importing.unused_code", option=CODE_OPTION, text=unused[0]))
    return files


def _read_with_rota(
    source: Source, overrides: Mapping[str, object], rota: _RotaFile
) -> ScenarioFile:
    """Return a scenario whose people are those of a rota. It need have no staffing of its own.

    What was assumed in reading the rota is among the model's warnings.
    """
    path = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    given, text = unresolved(source)
    try:
        values = plain(overridden(given, overrides))
        desk = model_from(_with_stand_in_staff(values))
    except InputError as error:
        raise _in_file(path, error) from None
    if not desk.week and desk.clock.opens is None:
        raise InputError(Message("importing.needs_clock", option=ROTA_OPTION, opens=Key("opens")))
    reading = _Import(rota, desk, values)
    try:
        reading.run()
        scenario = checked_scenario(values, overrides)
    except InputError as error:
        raise _in_file(rota.path, error) from None
    remarks = (Message("general.in_file", path=rota.path, problem=one) for one in reading.remarks)
    return ScenarioFile(with_rota_notes(scenario, tuple(remarks)), text)


def _in_file(path: str | None, error: InputError) -> InputError:
    if path is None:
        return error
    return InputError(Message("general.in_file", path=path, problem=error.cause))


def _with_stand_in_staff(given: Table) -> Table:
    """Return a file's values with one server in each team that has no staffing, so that it reads.

    Whatever has the wrong shape is left for the reader to refuse.
    """
    values: Table = plain(given)

    def tables_in(holder: object) -> Table:
        items = holder.items() if isinstance(holder, dict) else ()
        return {name: table for name, table in items if isinstance(table, dict)}

    teams = list(tables_in(values.get("teams")).values())
    served = [team.get("serves", ()) for team in teams]
    for name, station in (tables_in(values.get("stations")) or {"": values}).items():
        is_served = any(name == one or (isinstance(one, list) and name in one) for one in served)
        if not is_served and (name or not served):
            teams.append(station.setdefault("servers", {}))
    for team in teams:
        if isinstance(team, dict) and "shifts" not in team:
            team.setdefault("count", 1)
    for person in values["people"] if isinstance(values.get("people"), list) else []:
        if isinstance(person, dict) and "works" not in person:
            person.pop("fixed", None)  # The rota is still to give the week that is fixed.
    return values


@define
class _Import:
    """One reading of a rota into a file's ``values``. ``desk`` is the file's model without it."""

    rota: _RotaFile
    desk: Model
    values: Table
    remarks: list[Message] = Factory(list)
    _unknown_kinds: list[str] = Factory(list)
    _without_days: list[str] = Factory(list)

    def run(self) -> None:
        """Replace the people and the staffing among the values, and note what was assumed."""
        sheets = read_sheets(self.rota.path)
        grids, reader = self._grids_and_reader(sheets)
        people: dict[str, tuple[RotaCell, Team, Table]] = {}
        for grid in grids:
            for cell, team, person in self._people(grid, reader):
                if (name := word_of(person["name"])) in people:
                    cells = [people[name][0].place, cell.place]
                    raise InputError(
                        Message("importing.name_twice", name=person["name"], cells=cells)
                    )
                people[name] = cell, team, person
        self.rota.used_codes.update(reader.used_codes)
        self._replace_staffing([(team, person) for _, team, person in people.values()])
        self._set_week(grids[0])
        self._remark_on_reading(reader, [person for _, _, person in people.values()])
        if not grids[0].header.is_ours:
            names = [person["name"] for _, _, person in people.values()]
            self.remarks.append(Message("importing.people_read", count=len(names), names=names))

    def _grids_and_reader(self, sheets: list[RotaSheet]) -> tuple[list[RotaGrid], WeekReader]:
        week_of, wanted = self.desk.plan.week_of, self.rota.sheet
        names = [sheet.name for sheet in sheets if sheet.name]
        if wanted is not None and word_of(wanted) not in map(word_of, names):
            raise InputError(Message("importing.no_such_sheet", option=SHEET_OPTION, name=wanted))
        candidates: list[RotaGrid] = []
        legend: list[Definition] = []
        for sheet in sheets:
            is_wanted = word_of(sheet.name) == word_of(wanted) if wanted else not sheet.is_hidden
            try:
                found = grids_in(sheet, week_of)
            except InputError:
                if is_wanted:
                    raise
                continue
            legend += definitions_on(sheet, found)
            if is_wanted:
                candidates += found
        grids = chosen_grids(candidates, week_of)
        weekdays = {day.weekday for grid in grids for day in grid.header.days}
        if self.desk.week and None in weekdays:
            raise InputError(Message("importing.no_grid"))
        if not self.desk.week and len(weekdays) > 1:
            raise InputError(Message("importing.needs_week", key=Key("week")))
        open_days = [day.weekday for day in self.desk.week.days] if self.desk.week else []
        if missing := [DAY_KEYS[day].title() for day in open_days if day not in weekdays]:
            self.remarks.append(Message("importing.missing_days", days=missing))

        cells = [cell for grid in grids for line in grid.lines for cell in grid.day_cells(line)]
        typed = (typed_hours(cell.text) or typed_time(cell.value) for cell in cells)
        is_24_hour = any(one.is_24_hour for one in typed if one)
        breaks = break_rows(sheets) if grids[0].header.is_ours else []
        return grids, WeekReader(self.desk, legend, self.rota.codes, breaks, is_24_hour)

    def _people(self, grid: RotaGrid, reader: WeekReader) -> list[tuple[RotaCell, Team, Table]]:
        """Return the cell of each person's name, their team, and their [[people]] table."""
        in_file = {word_of(one["name"]): one for one in self.values.get("people", [])}
        teams_in_file = {word_of(one.name): one.team for one in self.desk.people}
        above = [at for at in grid.sheet.rows if at < grid.header.first_line]
        section = self._team_heading(grid, above[-1]) if above else None
        section = self._team_heading(grid, grid.header.first_line) or section
        people = []
        for line in grid.lines:
            cell = grid.sheet.at(line, (*grid.name_columns, 1)[0])
            name, number = grid.name_at(line), grid.fact_at(line, "number").text
            if not grid.day_cells(line):
                has_facts = number.isdigit() or grid.fact_at(line, "kind").text
                if not name or not (has_facts or word_of(name) in in_file):
                    if heading := self._team_heading(grid, line):
                        section = heading
                    elif name:
                        self._without_days.append(name)
                    continue
            if not name and not number:
                raise InputError(Message("importing.no_name", cell=cell.place))
            name = name or f"No. {number}"
            person = {**in_file.get(word_of(name), {}), "name": name}

            role = grid.fact_at(line, "kind")
            kind = _SPARE_MARK.sub("", role.text)
            if grid.header.is_ours or kind != role.text or "spare" in grid.header.facts:
                person.pop("spare", None)
                if kind != role.text or grid.fact_at(line, "spare").word in YES:
                    person["spare"] = True
            team_cell = grid.fact_at(line, "team")
            if grid.header.is_ours and len(self.desk.teams) > 1 and ":" in kind:
                team_name, _, kind = kind.partition(":")
                team_cell = role._replace(value=team_name)
            known = (one for one in self.desk.teams if one.key == teams_in_file.get(word_of(name)))
            team = self._team(team_cell, section or next(known, None), cell)
            if len(self.desk.teams) > 1:
                labels = [one.label for one in self.desk.teams]
                person["team"] = team.label if labels.count(team.label) == 1 else str(team.key)
            self._set_kind(person, kind)
            self._set_hours(person, reader.week(grid, line, name))
            people.append((cell, team, person))
        return people

    def _team_heading(self, grid: RotaGrid, line: int) -> Team | None:
        """Return the team that a row's first cell names, if it names one."""
        return self._named_team(next(iter(grid.sheet.rows[line].values())).word)

    def _named_team(self, word: str) -> Team | None:
        named = (one for one in self.desk.teams if word in (word_of(one.label), word_of(one.key)))
        return next(named, None)

    def _team(self, cell: RotaCell, otherwise: Team | None, name: RotaCell) -> Team:
        """Return the team in a cell. If the desk has only one, everybody is in that."""
        teams = self.desk.teams
        if len(teams) == 1:
            return teams[0]
        labels = [team.label for team in teams]
        if cell.text:
            if team := self._named_team(cell.word):
                return team
            raise InputError(
                Message("importing.unknown_team", cell=cell.place, text=cell.text, teams=labels)
            )
        if not otherwise:
            raise InputError(Message("importing.needs_team", cell=name.place, teams=labels))
        return otherwise

    def _set_kind(self, person: Table, text: str) -> None:
        kinds = self.desk.shift_types.kinds if self.desk.shift_types else ()
        matches = [kind for kind in kinds if word_of(kind.name) == word_of(text)]
        if len(matches) == 1:
            person["kind"] = matches[0].name
        elif text.strip() and kinds and not matches and not _OWN_CONTRACT(text):
            self._unknown_kinds.append(text)

    def _set_hours(self, person: Table, days: Mapping[int, WorkingDay]) -> None:
        """Set a person's `works` and `breaks`, and take their leave out of their `available`."""
        person.pop("breaks", None)
        works = {DAY_KEYS[at]: list(map(span_text, day.shifts)) for at, day in sorted(days.items())}
        breaks = {
            DAY_KEYS[at]: list(map(span_text, day.breaks)) for at, day in sorted(days.items())
        }
        if not self.desk.week:
            (person["works"],) = works.values()
            (pauses,) = breaks.values()
            if pauses:
                person["breaks"] = pauses
        else:
            person["works"] = {
                key: spans if spans[1:] else spans[0] for key, spans in works.items() if spans
            }
            if any(breaks.values()):
                person["breaks"] = {key: spans for key, spans in breaks.items() if spans}
        if leave := {at for at, day in days.items() if day.is_leave and not day.shifts}:
            person["available"] = _available(person, days, leave) if self.desk.week else []

    def _replace_staffing(self, people: Sequence[tuple[Team, Table]]) -> None:
        """Put the people among the values. A team with none of them keeps its staffing."""
        staffed = {team.key for team, one in people if one["works"] and not one.get("spare")}
        if not staffed:
            raise InputError(Message("importing.nobody_works"))
        names = {word_of(person["name"]) for _, person in people}
        others = [
            (person, table)
            for person, table in zip(self.desk.people, self.values.get("people", []), strict=True)
            if word_of(person.name) not in names
        ]
        kept = [table for person, table in others if person.team not in staffed]
        self.values["people"] = [*(person for _, person in people), *kept]
        if dropped := [person.name for person, _ in others if person.team in staffed]:
            self.remarks.append(Message("importing.not_in_rota", names=_some(dropped)))
        for team in self.desk.teams:
            if team.key not in staffed:
                self.remarks.append(Message("importing.team_kept", team=team.label))
                continue
            holder = self.values["stations"][team.name] if team.name and not team.is_named else None
            if team.is_named or "servers" in (holder or self.values):
                table = team_table(self.values, team)
                table.pop("count", None)
                table.pop("shifts", None)

    def _set_week(self, grid: RotaGrid) -> None:
        monday, stated = grid.monday, self.desk.plan.week_of
        if not monday or not self.desk.week:
            return
        if stated and stated != monday:
            key = Key("plan.week_of")
            self.remarks.append(
                Message("importing.other_week", monday=str(monday), key=key, stated=str(stated))
            )
        else:
            self.values.setdefault("plan", {})["week_of"] = monday

    def _remark_on_reading(self, reader: WeekReader, people: Sequence[Table]) -> None:
        remarks = self.remarks
        remarks += reader.guesses.values()
        if self._without_days:
            remarks.append(Message("importing.without_days", names=_some(self._without_days)))
        if self._unknown_kinds:
            kinds = _some(list(dict.fromkeys(self._unknown_kinds)))
            remarks.append(Message("importing.unknown_kinds", kinds=kinds, key=Key("schedule")))
        if reader.changed_shifts:
            shifts = _some(reader.changed_shifts)
            remarks.append(Message("importing.stale_breaks", shifts=shifts))
        with_breaks = sum("breaks" in person for person in people)
        if not with_breaks and not reader.changed_shifts:
            remarks.append(Message("importing.no_breaks", count=len(people)))
        elif without := [one["name"] for one in people if one["works"] and "breaks" not in one]:
            remarks.append(Message("importing.some_breaks", names=_some(without)))


def _some(items: Sequence[object]) -> list[object]:
    """Return the first few of some items, and then how many more there are."""
    if len(items) <= _MOST_LISTED:
        return list(items)
    return [*items[:_MOST_LISTED], Message("importing.more", count=len(items) - _MOST_LISTED)]


def _available(person: Table, days: Mapping[int, WorkingDay], leave: set[int]) -> Table:
    """Return a person's available hours by weekday, without their days of leave."""
    given = person.get("available", "always")
    if not isinstance(given, dict):
        given = {"all": given}
    by_day: dict[int, object] = {}
    for key in sorted(given, key=lambda key: key.lower() != "all"):
        by_day |= dict.fromkeys(weekdays_in(key) or (), given[key])
    if "available" not in person:
        # A night that they work already may run into the first day of their leave.
        for weekday, day in days.items():
            if nights := [span_text(shift) for shift in day.shifts if shift[1] > DAY]:
                by_day[weekday] = ["always", *nights]
    return {DAY_KEYS[day]: hours for day, hours in sorted(by_day.items()) if day not in leave}
