"""A rota as tables. A day's lists its shifts, and a week's sets people against days."""

from collections import Counter
from collections.abc import Iterable, Sequence

from simulator.model.model import Model
from simulator.report.findings import Table
from simulator.report.tables.people import breaks_text, moves_table, week_text
from simulator.rota.people import Duty, Person
from simulator.rota.result import ScheduleResult
from simulator.text.times import WEEKDAYS


def rota_tables(rota: ScheduleResult, model: Model) -> list[Table]:
    """Return the tables that say who works when."""
    if model.people:
        moves = [moves_table(rota.moves, model)] if rota.moves else []
        return [*moves, _named_table(rota, model), *_named_breaks(rota, model)]
    if not model.week:
        return [_shifts_table(rota, model)]
    if any(shift.breaks for shift in rota.shifts):
        return [_people_table(rota, model), _breaks_table(rota, model)]
    return [_people_table(rota, model)]


def role_of(person: Person, rota: ScheduleResult) -> str:
    """Return a person's type of shift, with their team if there are several."""
    role = f"{person.team}: {person.kind}" if len(rota.teams) > 1 else person.kind
    return f"{role} (spare)" if person.spare else role


def duties_by_day(person: Person, model: Model) -> list[Duty | None]:
    """Return a person's duty on each open day, or None for a day off."""
    by_weekday = {duty.weekday or 0: duty for duty in person.shifts}
    return [by_weekday.get(day.weekday) for day in model.days]


def other_day_of(duty: Duty, model: Model) -> str:
    """Return the weekday on which a duty starts, if that is not the open day which it serves.

    At a desk that is open from Thursday 20:00 to 06:00, a shift from 00:00 starts on Friday.
    """
    if not model.week:
        return ""
    weekday = int(duty.start / model.clock.day + 1e-9) % len(WEEKDAYS)
    return "" if weekday == duty.weekday else WEEKDAYS[weekday]


def _on_its_day(duty: Duty, spans: Sequence[tuple[float, float]], model: Model) -> str:
    """Return some of a duty's times for a day's column, after the true day if that is another."""
    if not spans:
        return ""
    return f"{other_day_of(duty, model)[:3]} {_spans_text(spans, model, '–')}".lstrip()


def _spans_text(spans: Iterable[tuple[float, float]], model: Model, joint: str) -> str:
    return ", ".join(f"{model.clock.at(start)}{joint}{model.clock.at(end)}" for start, end in spans)


def _day_headings(model: Model) -> list[str]:
    return [day.key.title() for day in model.days]


def _shifts_table(rota: ScheduleResult, model: Model) -> Table:
    """Return a row for each shift. A column that would be empty is left out."""
    shifts = rota.shifts
    words = {
        "team": [shift.team if len(rota.teams) > 1 else "" for shift in shifts],
        "shift": [_spans_text([(shift.start, shift.end)], model, " to ") for shift in shifts],
        "break": [_spans_text(shift.breaks, model, " to ") for shift in shifts],
    }
    words = {heading: cells for heading, cells in words.items() if any(cells)}
    counts = {"people": [str(shift.count) for shift in shifts]}
    if any(shift.positions > shift.count for shift in shifts):
        counts["positions"] = [str(shift.positions) for shift in shifts]
    rows = list(zip(*words.values(), *counts.values(), strict=True))
    return Table([*words, *counts], rows, "The rota", text_columns=len(words))


def _people_table(rota: ScheduleResult, model: Model) -> Table:
    """Return everyone's hours on each day. People with the same week share a row."""
    weeks: Counter[tuple[str, ...]] = Counter()
    for person in rota.people:
        hours = (
            _on_its_day(duty, [(duty.start, duty.end)], model) if duty else ""
            for duty in duties_by_day(person, model)
        )
        weeks[role_of(person, rota), *hours] += 1
    rows = [[role, str(count), *days] for (role, *days), count in weeks.items()]
    return Table(["shift", "people", *_day_headings(model)], rows, "The rota", is_wide=True)


def _named_table(rota: ScheduleResult, model: Model) -> Table:
    """Return a row for each person, with their name and their week."""
    rows = [
        [person.name or "(to hire)", role_of(person, rota), week_text(person.shifts, model)]
        for person in rota.people
    ]
    return Table(["name", "shift", "works"], rows, "The rota", text_columns=3)


def _named_breaks(rota: ScheduleResult, model: Model) -> list[Table]:
    rows = [
        [person.name or "(to hire)", breaks_text(person.shifts, model)]
        for person in rota.people
        if any(duty.breaks for duty in person.shifts)
    ]
    title = "Each person's breaks"
    table = Table(["name", "breaks"], rows, title, text_columns=2, is_detail=bool(model.week))
    return [table] if rows else []


def _breaks_table(rota: ScheduleResult, model: Model) -> Table:
    rows = []
    for number, person in enumerate(rota.people, 1):
        if any(duty.breaks for duty in person.shifts):
            duties = duties_by_day(person, model)
            breaks = (_on_its_day(duty, duty.breaks, model) if duty else "" for duty in duties)
            rows.append([f"{number}. {role_of(person, rota)}", *breaks])
    header = ["person", *_day_headings(model)]
    return Table(header, rows, "Each person's breaks", is_detail=True, is_wide=True)
