"""A rota as tables: its shifts, or people against days."""

from collections import Counter

from simulator.model.model import Scenario
from simulator.report.findings import Table
from simulator.rota.people import Duty, Person
from simulator.rota.schedule import Schedule


def rota_tables(found: Schedule, scenario: Scenario) -> list[Table]:
    return (
        [_people(found, scenario), _breaks(found, scenario)][
            : 1 + any(s.breaks for s in found.shifts)
        ]
        if scenario.week
        else [_shifts(found, scenario)]
    )


def _spans(scenario: Scenario, *spans: tuple[float, float], joint: str = " to ") -> str:
    return ", ".join(joint.join(map(scenario.clock.at, span)) for span in spans)


def _shifts(found: Schedule, scenario: Scenario) -> Table:
    words = {
        "team": [one.team * (len(found.teams) > 1) for one in found.shifts],
        "shift": [_spans(scenario, (one.start, one.end)) for one in found.shifts],
        "break": [_spans(scenario, *one.breaks) for one in found.shifts],
    }
    words = {title: cells for title, cells in words.items() if any(cells)}
    counts = {"people": [str(one.count) for one in found.shifts]}
    if any(one.positions > one.count for one in found.shifts):
        counts["positions"] = [str(one.positions) for one in found.shifts]
    rows = list(zip(*words.values(), *counts.values(), strict=True))
    return Table([*words, *counts], rows, len(words), title="The rota")


def role_of(person: Person, found: Schedule) -> str:
    return f"{person.team}: " * (len(found.teams) > 1) + person.kind + " (spare)" * person.spare


def by_day(person: Person, scenario: Scenario) -> list[Duty | None]:
    own = {duty.weekday or 0: duty for duty in person.shifts}
    return [own.get(day.weekday) for day in scenario.days]


def _people(found: Schedule, scenario: Scenario) -> Table:
    """Those with the same week share a row."""
    weeks = Counter(
        (
            role_of(one, found),
            *(
                _spans(scenario, (d.start, d.end), joint="–") if d else ""
                for d in by_day(one, scenario)
            ),
        )
        for one in found.people
    )
    rows = [[role, str(count), *days] for (role, *days), count in weeks.items()]
    header = ["shift", "people", *(day.key.title() for day in scenario.days)]
    return Table(header, rows, title="The rota", is_wide=True)


def _breaks(found: Schedule, scenario: Scenario) -> Table:
    rows = [
        [
            f"{number}. {role_of(one, found)}",
            *(_spans(scenario, *d.breaks, joint="–") if d else "" for d in by_day(one, scenario)),
        ]
        for number, one in enumerate(found.people, 1)
        if any(duty.breaks for duty in one.shifts)
    ]
    header = ["person", *(day.key.title() for day in scenario.days)]
    return Table(header, rows, title="Each person's breaks", is_detail=True, is_wide=True)
