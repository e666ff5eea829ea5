"""Warnings about the shifts that a scenario gives its listed people."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from attrs import evolve

from simulator.messages.message import Key, Message
from simulator.model.model import Model
from simulator.model.people import Employee
from simulator.model.teams import Shift

_LEAST_REST = 11  # Hours between one working day and the next.
_MOST_NAMED = 5
_ROUNDING = 1e-6


def people_warnings(model: Model) -> Iterator[Message]:
    """Yield a warning for each kind of fault in the shifts of the people who staff a model."""
    teams = {team.key for team in model.teams_as_listed}
    people = [person for person in model.people if person.team in teams]
    period = model.week.length if model.week else 0.0
    shifts = [(person, shift) for person in people for shift in person.works]

    def named(found: list[tuple[Employee, Shift]]) -> list[Message]:
        items = [
            Message("plan.shift_of", name=person.name, hours=model.span(shift.start, shift.end))
            for person, shift in found[:_MOST_NAMED]
        ]
        if len(found) > _MOST_NAMED:
            items.append(Message("plan.more_shifts", count=len(found) - _MOST_NAMED))
        return items

    tired = [(person, shift) for person in people for shift in _after_short_rest(person, model)]
    if tired:
        yield Message("plan.short_rest", hours=_LEAST_REST, shifts=named(tired))
    outside = [(person, shift) for person, shift in shifts if _is_outside_hours(shift, model)]
    if outside:
        yield Message("plan.outside_hours", shifts=named(outside))
    clashes = [(who, one) for who, one in shifts if not who.can_work(one.start, one.end, period)]
    if clashes:
        yield Message("plan.not_available", key=Key("available"), shifts=named(clashes))


def _after_short_rest(person: Employee, model: Model) -> list[Shift]:
    """Return the shifts that begin a working day too soon after the last one ended.

    The parts of a split shift are one working day, and the week is taken to repeat.
    """
    if not model.week or not person.works:
        return []
    by_day: dict[int | None, list[Shift]] = defaultdict(list)
    for shift in person.works:
        by_day[shift.weekday].append(shift)
    days = [evolve(parts[0], end=parts[-1].end) for parts in by_day.values()]
    return [
        by_day[later.weekday][0]
        for earlier, later in pairwise([*days, days[0].moved(model.week.length)])
        if model.clock.hours(later.start - earlier.end) < _LEAST_REST - _ROUNDING
    ]


def _is_outside_hours(shift: Shift, model: Model) -> bool:
    """Say whether the desk is closed during any part of a shift."""
    if not model.closes:
        return False
    hours = [(0.0, model.end)]
    if week := model.week:
        offsets = -week.length, 0.0, week.length
        hours = [(day.start + by, day.end + by) for day in week.days for by in offsets]
    inside = sum(max(min(shift.end, end) - max(shift.start, start), 0) for start, end in hours)
    return inside < (shift.end - shift.start) * (1 - _ROUNDING)
