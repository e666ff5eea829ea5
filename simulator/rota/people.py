"""A rota as people and their shifts, with those whom shrinkage adds."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import cycle

import numpy as np
from attrs import evolve, field, frozen

from simulator.model.model import Model
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.tours import tidy
from simulator.study.staffing.teams import names_of

Span = tuple[float, float]


@frozen
class Duty:
    """In JSON, ``start`` and ``end`` are `from` and `to`."""

    start: float
    end: float
    breaks: tuple[Span, ...]
    weekday: int | None = field(repr=False)


@frozen
class Person:
    """Someone who is ``spare`` makes up for shrinkage, and is not in the simulation."""

    team: str
    kind: str
    shifts: tuple[Duty, ...]
    spare: bool = False


@frozen
class WorkedShift:
    """The people who start one shift. ``positions`` counts those who are spare too."""

    start: float
    end: float
    count: int
    positions: int
    breaks: tuple[Span, ...]
    team: str


def people_of(menu: CandidateShifts, rota: Rota, shrinkage: float = 0.0) -> list[Person]:
    names, by_hire = names_of(menu.teams), {hire: list[Person]() for hire in menu.hires}
    for hire, shifts in menu.people(rota):
        duties = tuple(Duty(s.start, s.end, s.breaks, s.weekday) for s in shifts)
        by_hire[hire].append(Person(names[hire.team], hire.kind.name, duties))
    for number, spare in _spare(menu, rota, shrinkage).items():
        own = by_hire[menu.hires[number]]
        own += [evolve(like, spare=True) for _, like in zip(range(spare), cycle(own))]
    day = menu.model.clock.day if menu.model.week else np.inf
    order = sorted(
        by_hire,
        key=lambda h: (
            h.team,
            menu.shift_types.kinds.index(h.kind),
            not h.kind.days and h.starts,
            h.starts[0].time % day,
        ),
    )
    return [person for hire in order for person in by_hire[hire]]


def _spare(menu: CandidateShifts, rota: Rota, shrinkage: float) -> Counter[int]:
    """By hire. Each goes where most are still lacking, until the paid time is made up."""
    added, used = Counter[int](), [n for n in range(len(menu.hires)) if rota[n]]
    paid = np.array([menu.hires[n].kind.length * len(menu.hires[n].starts) for n in used])
    counts, teams = np.array([rota[n] for n in used]), np.array([menu.hires[n].team for n in used])
    covers = menu.covers[:, used].toarray()
    lengths = np.tile(np.diff(menu.stretches)[:, 0], len(menu.teams))
    more = shrinkage / (1 - shrinkage)
    lacking = covers @ counts * more
    owed = np.bincount(teams, paid * counts * more)
    hired = Counter(menu.hires[n].kind for n in used for _ in range(rota[n]))
    while owed.sum() > 1e-9 * paid.max():
        kinds = (menu.hires[n].kind for n in used)
        able = np.array([hired[kind] < (kind.most or np.inf) for kind in kinds]) & (owed[teams] > 0)
        if not able.any():
            break
        best = int(np.where(able, (lacking * lengths) @ covers / paid, -np.inf).argmax())
        added[used[best]] += 1
        hired[menu.hires[used[best]].kind] += 1
        lacking -= covers[:, best]
        owed[teams[best]] -= paid[best]
    return added


def starts_of(people: Sequence[Person]) -> tuple[WorkedShift, ...]:
    keys = [((d.start, d.end, d.breaks, p.team), p.spare) for p in people for d in p.shifts]
    counts, positions = (
        Counter(key for key, spare in keys if not spare),
        Counter(key for key, _ in keys),
    )
    return tuple(
        WorkedShift(*key[:2], counts[key], positions[key], *key[2:]) for key in sorted(positions)
    )


def hours_of(people: Iterable[Person], model: Model) -> float:
    return tidy(model.clock.hours(sum(d.end - d.start for one in people for d in one.shifts)))
