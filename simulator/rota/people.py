"""A rota as its readers see it: people and their shifts, with those whom shrinkage adds."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import fsum
from typing import NamedTuple

import numpy as np
from attrs import field, frozen

from simulator.jit.arrays import Counts, Floats
from simulator.model.model import Model
from simulator.model.teams import Shift
from simulator.rota.shifts.candidates import Assignment, Candidates, Rota
from simulator.rota.shifts.contracts import contract_name
from simulator.rota.shifts.placing import on_tour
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

    def times(self, with_breaks: bool) -> list[float]:
        """Return its start and end, and those of its breaks if asked, without rounding error."""
        spans = [(self.start, self.end), *(self.breaks if with_breaks else ())]
        return [round(time, 7) for span in spans for time in span]


@frozen
class Person:
    """Somebody on a rota. One who is ``spare`` makes up for shrinkage, and is not simulated."""

    team: str
    kind: str
    shifts: tuple[Duty, ...]
    spare: bool = False
    name: str = ""  # Only somebody whom the scenario lists has one.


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
    """Return the listed people, and then the others in order of team, shift type and start."""
    model, names = candidates.model, names_of(candidates.teams)

    def order(entry: tuple[Assignment, bool]) -> tuple[object, ...]:
        person, is_spare = entry
        first = candidates.tours[person.tour][0]
        start = first.start % model.clock.day if first.kind.days else first.start
        kind = candidates.types.kinds.index(first.kind)
        return first.team, kind, start, person.tour, is_spare, person.breaks

    entries = [(person, False) for person in candidates.hired(rota)]
    entries += [(person, True) for person in candidates.hired(spares)]
    people = _listed_people(candidates, rota + spares)
    for person, is_spare in sorted(entries, key=order):
        first = candidates.tours[person.tour][0]
        duties = duties_of(candidates.shifts_of(person))
        people.append(Person(names[first.team], first.kind.name, duties, is_spare))
    return people


def _listed_people(candidates: Candidates, rota: Rota) -> list[Person]:
    """Return the scenario's people in its order, each with their work on a rota.

    Those who are fixed, or whose team is not being staffed, keep their present shifts.
    """
    model = candidates.model
    names = dict(zip((team.key for team in model.teams), names_of(model.teams), strict=True))
    staffed = dict(zip((t.key for t in candidates.teams), names_of(candidates.teams), strict=True))
    placed = {
        member.person.key: (member.kind, candidates.shifts_of(person))
        for person in rota
        if (member := candidates.member_of(person))
    }
    people = []
    for one in model.people:
        kept = one.works if one.fixed or one.team not in staffed else ()
        kind, shifts = placed.get(one.key, (one.kind, kept))
        contract = kind.name if kind else contract_name(one.works, model)
        team = staffed.get(one.team, names[one.team])
        people.append(Person(team, contract, duties_of(shifts), one.spare, name=one.name))
    return people


def duties_of(shifts: Iterable[Shift]) -> tuple[Duty, ...]:
    """Return one person's shifts as their duties."""
    return tuple(Duty(shift.start, shift.end, shift.breaks, shift.weekday) for shift in shifts)


def spare_people(candidates: Candidates, rota: Rota) -> Rota:
    """Return the people to add so that, after shrinkage, each team has the rota's paid time.

    Listed people who are spare come first, and keep their present week if they may. Each of the
    others takes the work whose hours most lack cover, among the shift types that are not yet at
    their limit. Where nobody is listed, that is a copy of somebody on the rota. Those who are not
    listed are returned even if there is to be no hiring.
    """
    if not rota or not (candidates.shrinkage or candidates.members):
        return ()
    extra = candidates.shrinkage / (1 - candidates.shrinkage)
    lengths = np.tile(candidates.periods.lengths, len(candidates.teams))
    working = _Work.of(candidates, rota)
    lacking = working.on_duty.sum(axis=0) * extra
    # The paid time that each team has still to make up.
    owed = np.bincount(working.teams, working.paid * extra, len(candidates.teams))
    spares: list[Assignment] = []

    def add_best(work: _Work, is_allowed: np.ndarray) -> None:
        cover = work.on_duty @ (lacking * lengths) / work.paid
        best = int(np.where(is_allowed, cover, -np.inf).argmax())
        spares.append(work.people[best])
        lacking[:] -= work.on_duty[best]
        owed[work.teams[best]] -= work.paid[best]

    for member, tours in zip(candidates.members, candidates.tours_of_members, strict=True):
        if member.person.spare:
            staying = [tour for tour in tours if not candidates.distances[tour]]
            own = _Work.of(candidates, tuple(on_tour(candidates, one) for one in staying or tours))
            add_best(own, np.ones(len(own.people), np.bool_))

    for_hire = range(sum(map(len, candidates.tours_of_members)), len(candidates.tours))
    if not candidates.shrinkage or not for_hire:
        return tuple(spares)
    offers = working
    if candidates.members:
        offers = _Work.of(candidates, tuple(on_tour(candidates, tour) for tour in for_hire))
    kinds = [candidates.kind_of(person) for person in offers.people]
    while True:
        counts = candidates.head_counts((*rota, *spares))
        room = {
            kind: (kind.most or np.inf) - counts[kind] - candidates.listed_on(kind)
            for kind in candidates.types.kinds
        }
        has_room = np.array([room[kind] > 0 for kind in kinds])
        is_allowed = has_room & (owed[offers.teams] > 1e-9 * offers.paid.max())
        if not is_allowed.any():
            return tuple(spares)
        add_best(offers, is_allowed)


def is_shrinkage_covered(candidates: Candidates, rota: Rota, spares: Rota) -> bool:
    """Say whether those who are spare make up for all the paid time that shrinkage takes."""
    working, everyone = (_Work.of(candidates, one).paid.sum() for one in (rota, rota + spares))
    return bool(everyone * (1 - candidates.shrinkage) >= working * (1 - 1e-9))


class _Work(NamedTuple):
    """Some people's work, with each one's paid time, team, and presence by team and period."""

    people: Rota
    paid: Floats
    teams: Counts
    on_duty: Counts

    @classmethod
    def of(cls, candidates: Candidates, people: Rota) -> "_Work":
        """Return the figures of some people's work."""
        tours = [candidates.tours[person.tour] for person in people]
        return cls(
            people,
            np.array([fsum(shift.kind.length for shift in tour) for tour in tours]),
            np.array([tour[0].team for tour in tours]),
            np.array([candidates.coverage((person,)).on_duty.ravel() for person in people]),
        )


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
