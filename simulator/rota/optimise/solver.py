"""Setting up the local search for one problem, and reading back the rota that it finds.

Its effort is counted in units of *work*, of which it does about a hundred million in a second. A
limit on time would make the answer depend on the machine. A *stretch* is one call of the local
search, which cannot be interrupted.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats, as_list
from simulator.rota.inner.local_search import BEST_SIZE, LAST_SIZE, NONE, WORK_DONE, LocalSearch
from simulator.rota.inner.penalty import MEET, Penalty
from simulator.rota.inner.running import advance
from simulator.rota.inner.workforce import TourTable, Workforce
from simulator.rota.optimise.problem import StaffingProblem
from simulator.rota.shifts.candidates import Assignment, Candidates, Rota
from simulator.rota.shifts.periods import NO_PERIOD
from simulator.rota.shifts.placing import completed
from simulator.rota.surrogate.constraints import MARGIN_OF_SCALE

LONGEST_STRETCH = 25_000_000  # Of work, which is about a quarter of a second. Ctrl-C waits for it.

_NO_LIMIT = 10**9
_USUALLY_OFF_THE_ROTA = 2  # So many listed people, while the search looks for a tour to hire.
# A restart may favour each shift type by a random factor, whose log has this standard deviation.
_SPREAD_OF_PREFERENCES = 0.25
# The number of restarts is the first of these over the number of people, within the other two.
_PEOPLE_TIMES_RESTARTS, _FEWEST_RESTARTS, _MOST_RESTARTS = 240, 3, 10
_MOST_HIRED = 4000  # In one stretch.
_WORK_TO_SET_UP = 50_000  # A stretch counts as at least this, so that a series of them ends.
_WORK_FOR_A_TOUR, _WORK_FOR_A_PERSON = 400, 2000  # In each period.
_LEAST_WORK, _MOST_WORK = 1_000_000, 100_000_000


class Found(NamedTuple):
    """What a stretch of search came to. Unless it ``is_success``, its best ``rota`` is empty."""

    is_success: bool
    rota: Rota
    last: Rota  # Where it ended, and another stretch may go on from.
    work: int


class Solver:
    """Runs the local search over a set of candidate tours. Its random numbers always repeat."""

    def __init__(self, candidates: Candidates) -> None:
        self._candidates = candidates
        self._random = np.random.default_rng(0)
        self._preferences: Floats = np.ones(len(candidates.most_by_pool))
        self._table, self._first_options = _tour_table(candidates)
        self._row_length = max(map(len, self._first_options))

    def restarts(self, people: int) -> Iterator[bool]:
        """Prepare each of several searches in turn, and yield whether it is to start from nobody.

        A small rota has deep local optima, with the wrong mix of shift types, and one person is a
        large share of its cost. So it gets more searches. Every other one favours some shift types
        at random, and half of those start from nobody.
        """
        count = min(max(_PEOPLE_TIMES_RESTARTS // max(people, 1), _FEWEST_RESTARTS), _MOST_RESTARTS)
        alike = self._preferences
        try:
            for number in range(count):
                varied = self._random.lognormal(0, _SPREAD_OF_PREFERENCES, len(alike))
                self._preferences = varied if number % 2 else alike
                yield number % 4 == 3
        finally:
            self._preferences = alike

    def search(
        self,
        problem: StaffingProblem,
        aim: int,
        start: Rota,
        weights: Floats,
        budget: float,
        work: int,
        low_enough: float = 0.0,
        most_moves: int | None = None,
    ) -> Found:
        """Search from a rota for one that costs at most ``budget``, for about so much ``work``.

        ``aim`` is one of those in ``penalty``. The constraints' ``weights`` change in place. A
        search for the least cost ends once that is ``low_enough``. ``most_moves`` takes the place
        of the candidates' own limit on the listed people who move.
        """
        candidates = self._candidates
        if most_moves is None:
            most_moves = candidates.most_moves
        start = completed(candidates, start, most_moves)
        if candidates.members and budget < candidates.least_cost:
            return Found(False, (), start, max(work, _WORK_TO_SET_UP))
        places = len(start) + _MOST_HIRED
        tours, best_tours = np.zeros((2, places), np.int64)
        options, best_options = np.zeros((2, places, self._row_length), np.int64)
        for place, person in enumerate(start):
            tours[place] = person.tour
            firsts = self._first_options[person.tour]
            options[place, : len(firsts)] = [
                a + b for a, b in zip(firsts, person.breaks, strict=True)
            ]
        period_count, team_count = len(candidates.periods), len(candidates.teams)
        joining, leaving = np.zeros((2, team_count * period_count), np.int64)
        most = [int(min(most, _NO_LIMIT)) for most in candidates.most_by_pool]
        outcome = np.array([NONE, 0, 0], np.int64)
        search = LocalSearch(
            workforce=Workforce(
                table=self._table,
                penalty=_penalty(problem, aim, weights, np.zeros_like(problem.effects.centres)),
                tours=as_list(tours),
                options=as_list(options),
                row_length=self._row_length,
                vacancies=_whole(most),
                moves_left=most_moves,
                joining=as_list(joining),
                leaving=as_list(leaving),
                size=len(start),
            ),
            budget=budget - candidates.least_cost,
            low_enough=low_enough - candidates.least_cost,
            preferences=as_list(self._preferences),
            saving=least_saving(candidates),
            seed=int(self._random.integers(1, 2**31 - 1)),
            best_tours=as_list(best_tours),
            best_options=as_list(best_options),
            outcome=as_list(outcome),
            gains_before=as_list(np.zeros(team_count * (2 * period_count + 1))),
            shift_gains=as_list(np.zeros(len(candidates.placements))),
        )
        advance(search, work)
        is_success = bool(outcome[BEST_SIZE] != NONE)
        best = self._rota(best_tours[: max(outcome[BEST_SIZE], 0)], best_options)
        last = self._rota(tours[: outcome[LAST_SIZE]], options)
        return Found(
            is_success=is_success,
            rota=completed(candidates, best, most_moves) if is_success else (),
            last=completed(candidates, last, most_moves),
            work=max(int(outcome[WORK_DONE]), _WORK_TO_SET_UP),
        )

    def _rota(self, tours: Counts, options: Counts) -> Rota:
        people = []
        for tour, row in zip(tours.tolist(), options[: len(tours)].tolist(), strict=True):
            pairs = zip(row, self._first_options[tour], strict=False)
            people.append(Assignment(tour, tuple(option - first for option, first in pairs)))
        return tuple(sorted(people))


def usual_work(candidates: Candidates, people: int) -> int:
    """Return how much work a thorough search is given, for a rota of about so many people."""
    cells = len(candidates.periods) * len(candidates.teams)
    tours = sum(_chance_of_being_open(candidates))
    work = int(cells * (_WORK_FOR_A_TOUR * tours + _WORK_FOR_A_PERSON * people))
    return min(max(work, _LEAST_WORK), _MOST_WORK)


def _chance_of_being_open(candidates: Candidates) -> list[float]:
    """Return, for each tour, about how often the search has to consider hiring it."""
    listed = len(candidates.members)
    chance = _USUALLY_OFF_THE_ROTA / max(listed, _USUALLY_OFF_THE_ROTA)
    return [chance if pool < listed else 1.0 for pool in candidates.pools]


def least_saving(candidates: Candidates) -> float:
    """Return the least difference in cost that counts as one."""
    return float(candidates.costs.min()) / 1000


def _whole(values: Iterable[int]) -> Any:
    """Return whole numbers as a list that the compiled loop can share."""
    return as_list(np.array(list(values), np.int64))


def _firsts(groups: Iterable[Sequence[object]]) -> Any:
    """Return where each group begins when all are listed in turn, and then their total length."""
    return _whole(accumulate(map(len, groups), initial=0))


def _tour_table(candidates: Candidates) -> tuple[TourTable, list[list[int]]]:
    """Return the tours as flat lists, and the number there of each tour's breaks' first options."""
    numbers = {shift: number for number, shift in enumerate(candidates.placements)}
    placements = list(candidates.placements.values())
    breaks = [options for placement in placements for options in placement.breaks]
    has_previous = candidates.periods.previous != NO_PERIOD
    chances = zip(_chance_of_being_open(candidates), candidates.tours, strict=True)
    shifts_considered = sum(chance * len(tour) for chance, tour in chances)
    listed_tours = sum(len(member.tours) for member in candidates.members)
    is_fixed = np.zeros(len(candidates.tours), np.int64)
    for tours in candidates.tours_of_members:
        is_fixed[tours.start] = len(tours) == 1
    table = TourTable(
        work_to_hire=int(shifts_considered) // 4 + listed_tours // 8,
        period_count=len(candidates.periods),
        has_previous=_whole(np.tile(has_previous, len(candidates.teams))),
        costs=as_list(candidates.costs),
        prices=as_list(candidates.prices),
        pools=_whole(candidates.pools),
        moves=_whole(candidates.moves),
        is_fixed=as_list(is_fixed),
        first_shift=_firsts(candidates.tours),
        shifts=_whole(numbers[shift] for tour in candidates.tours for shift in tour),
        teams=_whole(shift.team for shift in numbers),
        first_periods=_whole(placement.first for placement in placements),
        lengths=_whole(placement.length for placement in placements),
        first_break=_firsts([placement.breaks for placement in placements]),
        first_option=_firsts(breaks),
        offsets=_whole(option.offset for options in breaks for option in options),
        break_lengths=_whole(option.length for options in breaks for option in options),
    )
    first_options = [
        [
            table.first_option[pause]
            for shift in tour
            for pause in range(
                table.first_break[numbers[shift]], table.first_break[numbers[shift] + 1]
            )
        ]
        for tour in candidates.tours
    ]
    return table, first_options


def penalty_at(problem: StaffingProblem, levels: Counts) -> Penalty:
    """Return a problem's penalty with the variables at some levels, for changing them in Python."""
    penalty = _penalty(problem, MEET, np.ones(len(problem.allowed)), levels.copy())
    penalty.add_up()
    return penalty


def _penalty(problem: StaffingProblem, aim: int, weights: Floats, levels: Counts) -> Penalty:
    effects = problem.effects
    variable_count, part_count = len(effects.centres), len(problem.scores)
    values, penalties = np.zeros((2, len(weights)))
    return Penalty(
        aim=aim,
        margin_of_scale=MARGIN_OF_SCALE,
        levels=as_list(levels),
        centres=as_list(effects.centres),
        widths=as_list(effects.widths),
        first_effect=as_list(effects.variables.searchsorted(np.arange(variable_count + 1))),
        parts=as_list(effects.parts),
        slopes=as_list(effects.slopes),
        segments=effects.slopes.shape[1],
        scores=as_list(problem.scores + effects.change_at(levels, part_count)),
        constraint_of=as_list(problem.constraint_of),
        shares=as_list(problem.shares),
        figures=as_list(np.zeros(part_count)),
        is_mean=as_list(problem.is_mean.astype(np.int64)),
        is_share=as_list(problem.is_share.astype(np.int64)),
        floors=as_list(problem.floors),
        allowed=as_list(problem.allowed),
        limits=as_list(problem.limits),
        people_per_unit=as_list(problem.people_per_unit),
        importance=as_list(problem.importance),
        weights=as_list(weights),
        values=as_list(values),
        penalties=as_list(penalties),
    )
