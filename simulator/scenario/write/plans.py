"""Writing a whole plan: a scenario's file with its [plan] table and a rota as [[people]]."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.model.people import Employee
from simulator.model.teams import Shift
from simulator.scenario.read.loading import ScenarioFile
from simulator.scenario.read.personal_hours import Span, span_on_day
from simulator.scenario.write.saving import (
    Values,
    plain,
    team_table,
    values_with_shifts,
    with_values,
)
from simulator.text.times import hours_in, time_of_day, weekdays_text


def with_plan(file: ScenarioFile, planned: Model, team_keys: Collection[str]) -> str:
    """Return a file's text with the plan and the people of ``planned``, a variant of its model.

    The variant's people begin with the file's own. Those in the teams with ``team_keys`` have their
    shifts written, and the others stay as they are.
    """
    values = values_with_shifts(file, planned, team_keys)
    for team in planned.teams:
        if team.key in team_keys and team.people:
            del team_table(values, team)["shifts"]
    rows = plain(file.scenario.values.get("people", []))
    for person in planned.people[len(rows) :]:
        rows.append(_new_row(person, planned))
    for row, person in zip(rows, planned.people, strict=True):
        if person.team in team_keys and not person.fixed:
            _set_works(row, person, planned)
    values["people"] = rows

    plan, before = planned.plan, file.model.plan
    table = values.setdefault("plan", {})
    if plan.targets != before.targets:
        table["targets"] = list(plan.targets)
    if plan.shrinkage != before.shrinkage:
        table["shrinkage"] = f"{100 * plan.shrinkage:.13g}%"
    if plan.staff != before.staff:
        table["staff"] = list(plan.staff)
    return with_values(file, values)


def _new_row(person: Employee, model: Model) -> Values:
    """Return the table of somebody whom the file does not list, as yet without their shifts."""
    row: Values = {"name": person.name}
    if len(model.teams) > 1:
        names = [team.name for team in model.teams]
        (name,) = (team.name for team in model.teams if team.key == person.team)
        row["team"] = name if name and names.count(name) == 1 else str(person.team)
    if person.kind and model.shift_types:
        names = [kind.name for kind in model.shift_types.kinds]
        is_unique = names.count(person.kind.name) == 1
        row["kind"] = person.kind.name if is_unique else str(person.kind.key)
    if person.spare:
        row["spare"] = True
    return row


def _set_works(row: Values, person: Employee, model: Model) -> None:
    works: dict[int, list[object]] = defaultdict(list)
    breaks: dict[int, list[object]] = defaultdict(list)
    for shift in sorted(person.works, key=lambda shift: shift.start):
        day = _day_to_list_under(shift, person, model)
        works[day].append(_hours((shift.start, shift.end), 0.0, model))
        for pause in shift.breaks:
            breaks[day].append(_hours(pause, shift.start, model))
    for key, by_day in ("works", works), ("breaks", breaks):
        if not by_day:
            row.pop(key, None)
        elif model.week:
            row[key] = _by_weekdays(by_day)
        else:
            row[key] = _one_or_list(by_day[0])


def _hours(span: Span, since: float, model: Model) -> object:
    """Return a span as a text such as "08:00-16:00" or, if that would be misread, as a table."""
    clock = model.clock
    start, end = span
    first, last = clock.written(start, since), clock.written(end, start, is_end=True)
    if clock.opens is not None and clock.seconds:
        by_clock = [time_of_day(clock.opens + time * clock.seconds) for time in span]
        if [first, last] == by_clock:
            return "-".join(by_clock)
    return {"from": first, "to": last}


def _day_to_list_under(shift: Shift, person: Employee, model: Model) -> int:
    """Return the weekday under which a shift's hours read back as that shift, or 0 if no week."""
    week = model.week
    if not week:
        return 0
    hours = hours_in(str(_hours((shift.start, shift.end), 0.0, model)))
    assert hours
    calendar_day = int(round(shift.start / week.day_length, 9))
    for day in calendar_day % 7, (calendar_day - 1) % 7:
        start, _ = span_on_day(hours, day, week, model.clock)
        if round((start - shift.start) / week.day_length) % 7 == 0:
            return day
    start_text = model.clock.at(shift.start, with_day=True)
    raise InputError(Message("plan.cannot_list_shift", name=person.name, start=start_text))


def _by_weekdays(by_day: dict[int, list[object]]) -> Values:
    """Return a table by weekday, in which days with the same hours share a key."""
    days_by_hours: dict[Iterable[object], list[int]] = defaultdict(list)
    for day, hours in sorted(by_day.items()):
        days_by_hours[tuple(hours)].append(day)
    return {weekdays_text(days): _one_or_list(list(hours)) for hours, days in days_by_hours.items()}


def _one_or_list(items: Sequence[object]) -> object:
    return items[0] if len(items) == 1 else list(items)
