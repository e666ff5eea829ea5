"""A rota as tables: its shifts, or people against days."""

from collections import Counter

from simulator.model.model import Model
from simulator.report.findings import Table
from simulator.rota.people import Duty, Person
from simulator.rota.schedule import Schedule


def rota_tables(found: Schedule, model: Model) -> list[Table]:
    return (
        [_people(found, model), _breaks(found, model)][: 1 + any(s.breaks for s in found.shifts)]
        if model.week
        else [_shifts(found, model)]
    )


def _spans(model: Model, *spans: tuple[float, float], joint: str = " to ") -> str:
    return ", ".join(joint.join(map(model.clock.at, span)) for span in spans)


def _shifts(found: Schedule, model: Model) -> Table:
    words = {
        "team": [one.team * (len(found.teams) > 1) for one in found.shifts],
        "shift": [_spans(model, (one.start, one.end)) for one in found.shifts],
        "break": [_spans(model, *one.breaks) for one in found.shifts],
    }
    words = {title: cells for title, cells in words.items() if any(cells)}
    counts = {"people": [str(one.count) for one in found.shifts]}
    if any(one.positions > one.count for one in found.shifts):
        counts["positions"] = [str(one.positions) for one in found.shifts]
    rows = list(zip(*words.values(), *counts.values(), strict=True))
    return Table([*words, *counts], rows, len(words), title="The rota")


def role_of(person: Person, found: Schedule) -> str:
    return f"{person.team}: " * (len(found.teams) > 1) + person.kind + " (spare)" * person.spare


def by_day(person: Person, model: Model) -> list[Duty | None]:
    own = {duty.weekday or 0: duty for duty in person.shifts}
    return [own.get(day.weekday) for day in model.days]


def _people(found: Schedule, model: Model) -> Table:
    """Those with the same week share a row."""
    weeks = Counter(
        (
            role_of(one, found),
            *(_spans(model, (d.start, d.end), joint="–") if d else "" for d in by_day(one, model)),
        )
        for one in found.people
    )
    rows = [[role, str(count), *days] for (role, *days), count in weeks.items()]
    header = ["shift", "people", *(day.key.title() for day in model.days)]
    return Table(header, rows, title="The rota", is_wide=True)


def _breaks(found: Schedule, model: Model) -> Table:
    rows = [
        [
            f"{number}. {role_of(one, found)}",
            *(_spans(model, *d.breaks, joint="–") if d else "" for d in by_day(one, model)),
        ]
        for number, one in enumerate(found.people, 1)
        if any(duty.breaks for duty in one.shifts)
    ]
    header = ["person", *(day.key.title() for day in model.days)]
    return Table(header, rows, title="Each person's breaks", is_detail=True, is_wide=True)
