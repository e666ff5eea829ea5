"""Putting the listed people on a rota: all of them, as near to their present weeks as can be."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from simulator.rota.shifts.candidates import Assignment, BreakOption, Candidates, Rota, without

_Hours = tuple[tuple[int, float, float], ...]  # The team, start and length of each shift of a tour.


def on_tour(candidates: Candidates, tour: int) -> Assignment:
    """Return somebody on a tour, who takes each break near the middle of its window."""
    choices = []
    for shift in candidates.tours[tour]:
        back = 0
        for options in candidates.placements[shift].breaks:
            later = range(len(options) // 2, len(options))
            choice = next(number for number in later if options[number].offset >= back)
            back = options[choice].offset + options[choice].length
            choices.append(choice)
    return Assignment(tour, tuple(choices))


def with_tour(candidates: Candidates, rota: Rota, person: Assignment, tour: int) -> Rota:
    """Return a rota in which one person has another tour."""
    return tuple(sorted((*without(rota, person), on_tour(candidates, tour))))


def completed(candidates: Candidates, rota: Rota, most_moves: int) -> Rota:
    """Return a rota that has every listed person who is not spare, and moves at most so many.

    Whoever is missing, or moves beyond the limit, gets the nearest of their cheapest tours.
    """
    if not candidates.members:
        return rota
    people, moves_left = [], most_moves
    for person in rota:
        if candidates.moves[person.tour] <= moves_left:
            people.append(person)
            moves_left -= candidates.moves[person.tour]
    placed = {candidates.pools[person.tour] for person in people}
    for pool, tours in enumerate(candidates.tours_of_members):
        if pool in placed or candidates.members[pool].person.spare:
            continue
        allowed = [tour for tour in tours if candidates.moves[tour] <= moves_left]
        allowed.sort(key=lambda tour: (candidates.prices[tour], candidates.distances[tour]))
        people.append(_first_with_room(candidates, tuple(people), allowed))
        moves_left -= candidates.moves[people[-1].tour]
    return tuple(sorted(people))


def _first_with_room(candidates: Candidates, rota: Rota, tours: Sequence[int]) -> Assignment:
    """Return somebody on the first of some tours that does not put too many on duty, if any."""
    if candidates.types.most:
        is_full = candidates.coverage(rota).on_duty.sum(axis=0) >= candidates.most_on_duty
        for tour in tours:
            person = on_tour(candidates, tour)
            if not candidates.coverage((person,)).on_duty[:, is_full].any():
                return person
    return on_tour(candidates, tours[0])


def present_rota(candidates: Candidates) -> Rota | None:
    """Return the rota in which everyone works as they do at present, if they all may."""
    people = []
    for member, tours in zip(candidates.members, candidates.tours_of_members, strict=True):
        if member.person.spare:
            continue
        if member.present is None:
            return None
        people.append(on_tour(candidates, tours[member.present]))
    return tuple(people) if people and candidates.keeps_rules(tuple(people)) else None


def nearest_to_present(candidates: Candidates, rota: Rota) -> Rota:
    """Return the same shifts and breaks, shared out so as to change people's weeks the least.

    That is an assignment problem, in which a person may take any week that is one of their tours.
    """
    if not any(candidates.distances[person.tour] for person in rota):
        return rota
    tours_with: dict[_Hours, list[int]] = {_hours(candidates, one.tour): [] for one in rota}
    for tour in range(len(candidates.tours)):
        tours_with.get(_hours(candidates, tour), []).append(tour)
    rows_of: dict[int, list[int]] = {}
    for row, person in enumerate(rota):
        rows_of.setdefault(candidates.pools[person.tour], []).append(row)

    distances = np.full((len(rota), len(rota)), np.inf)
    offers: dict[tuple[int, int], Assignment] = {}
    for column, week in enumerate(rota):
        breaks = [options for _, options in candidates.with_breaks(week)]
        for tour in tours_with[_hours(candidates, week.tour)]:
            offer = _with_same_breaks(candidates, tour, breaks)
            for row in rows_of.get(candidates.pools[tour], ()):
                if offer and candidates.distances[tour] < distances[row, column]:
                    distances[row, column], offers[row, column] = candidates.distances[tour], offer
    pairs = zip(*linear_sum_assignment(distances), strict=True)
    nearest = tuple(sorted(offers[row, column] for row, column in pairs))
    is_dearer = candidates.cost(nearest) > candidates.cost(rota)
    moves_more = candidates.move_count(nearest) > candidates.move_count(rota)
    return rota if is_dearer or moves_more else nearest


def _hours(candidates: Candidates, tour: int) -> _Hours:
    return tuple((shift.team, shift.start, shift.kind.length) for shift in candidates.tours[tour])


def _with_same_breaks(
    candidates: Candidates, tour: int, breaks: Sequence[Sequence[BreakOption]]
) -> Assignment | None:
    """Return somebody on a tour with the given breaks in each shift, if the tour allows those."""
    choices = []
    for shift, taken in zip(candidates.tours[tour], breaks, strict=True):
        offered = candidates.placements[shift].breaks
        if len(offered) != len(taken):
            return None
        for options, option in zip(offered, taken, strict=True):
            if option not in options:
                return None
            choices.append(options.index(option))
    return Assignment(tour, tuple(choices))
