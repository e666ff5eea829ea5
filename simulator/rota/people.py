"""A rota as its readers see it: people and their shifts, with those whom shrinkage adds."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from attrs import field, frozen

from simulator.model.model import Model
from simulator.rota.shifts.candidates import Assignment, Candidates, Rota
from simulator.rota.shifts.tours import tidy
from simulator.study.staffing.teams import names_of

Span = tuple[float, float]


@frozen
class Duty:
    """One shift of one person. In JSON, ``start`` and ``end`` are `from` and `to`."""

    start: float
    end: float
    breaks: tuple[Span, ...]
    weekday: int | None = field(repr=False)  # In a week, the open day that it serves.


@frozen
class Person:
    """Somebody on a rota. One who is ``spare`` makes up for shrinkage, and is not simulated."""

    team: str
    kind: str
    shifts: tuple[Duty, ...]
    spare: bool = False


@frozen
class WorkedShift:
    """The people who work one shift. ``positions`` counts those who are spare too."""

    start: float
    end: float
    count: int
    positions: int
    breaks: tuple[Span, ...]
    team: str


def people_of(candidates: Candidates, rota: Rota, spares: Rota = ()) -> list[Person]:
    """Return everyone on a rota, in order of team, shift type and start."""
    model, names = candidates.model, names_of(candidates.teams)

    def order(entry: tuple[Assignment, bool]) -> tuple[object, ...]:
        person, is_spare = entry
        first = candidates.tours[person.tour][0]
        start = first.start % model.clock.day if first.kind.days else first.start
        kind = candidates.types.kinds.index(first.kind)
        return first.team, kind, start, person.tour, is_spare, person.breaks

    entries = [(person, False) for person in rota] + [(person, True) for person in spares]
    people = []
    for person, is_spare in sorted(entries, key=order):
        first = candidates.tours[person.tour][0]
        duties = (Duty(s.start, s.end, s.breaks, s.weekday) for s in candidates.shifts_of(person))
        people.append(Person(names[first.team], first.kind.name, tuple(duties), is_spare))
    return people


def spare_people(candidates: Candidates, rota: Rota) -> Rota:
    """Return the people to add so that, after shrinkage, each team has the rota's paid time.

    Each copies somebody on the rota: the one whose hours most lack cover, among the shift types
    that are not yet at their limit.
    """
    if not candidates.shrinkage or not rota:
        return ()
    extra = candidates.shrinkage / (1 - candidates.shrinkage)
    tours = [candidates.tours[person.tour] for person in rota]
    paid = np.array([len(tour) * tour[0].kind.length for tour in tours])
    teams = np.array([tour[0].team for tour in tours])
    on_duty = np.array([candidates.coverage((person,)).on_duty for person in rota])
    on_duty = on_duty.reshape(len(rota), -1)  # By person, and then by team and period.
    lengths = np.tile(candidates.periods.lengths, len(candidates.teams))

    lacking = on_duty.sum(axis=0) * extra
    owed = np.bincount(teams, paid * extra)  # The paid time that each team has still to make up.
    counts = candidates.head_counts(rota)
    spares: list[Assignment] = []
    while True:
        has_room = np.array(
            [counts[tour[0].kind] < (tour[0].kind.most or np.inf) for tour in tours]
        )
        may_copy = has_room & (owed[teams] > 1e-9 * paid.max())
        if not may_copy.any():
            return tuple(spares)
        best = int(np.where(may_copy, on_duty @ (lacking * lengths) / paid, -np.inf).argmax())
        spares.append(rota[best])
        counts[tours[best][0].kind] += 1
        lacking -= on_duty[best]
        owed[teams[best]] -= paid[best]


def starts_of(people: Sequence[Person]) -> tuple[WorkedShift, ...]:
    """Return each different shift that some people work, in order, with how many work it."""
    counts: Counter[tuple[float, float, tuple[Span, ...], str]] = Counter()
    positions = counts.copy()
    for person in people:
        for duty in person.shifts:
            key = duty.start, duty.end, duty.breaks, person.team
            positions[key] += 1
            if not person.spare:
                counts[key] += 1
    return tuple(
        WorkedShift(start, end, counts[start, end, breaks, team], count, breaks, team)
        for (start, end, breaks, team), count in sorted(positions.items())
    )


def hours_of(people: Iterable[Person], model: Model) -> float:
    """Return the length of all their shifts, breaks included."""
    time = sum(duty.end - duty.start for person in people for duty in person.shifts)
    return tidy(model.clock.hours(time))
