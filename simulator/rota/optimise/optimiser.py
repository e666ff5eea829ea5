"""Finding rotas that meet the constraints by the surrogate.

The local search sees only a linearisation, which is exact at one rota and drifts away from the
truth elsewhere. So each rota that it finds is put to the surrogate, and the linearisation is
anchored there before the search goes on. Only a rota that the surrogate accepts is ever returned.
"""

import heapq
from collections.abc import Callable

import numpy as np

from simulator.jit.arrays import Counts, Floats
from simulator.rota.inner.penalty import COME_CLOSE, MEET, SERVE
from simulator.rota.optimise.cover import quick_cover
from simulator.rota.optimise.problem import StaffingProblem, problem_of_targets
from simulator.rota.optimise.relaxation import Relaxation
from simulator.rota.optimise.solver import (
    LONGEST_STRETCH,
    Solver,
    least_saving,
    penalty_at,
    usual_work,
)
from simulator.rota.shifts.candidates import Candidates, Rota, without
from simulator.rota.shifts.placing import nearest_to_present, with_tour
from simulator.rota.surrogate.approximation import Approximation
from simulator.rota.surrogate.constraints import waits_that_matter
from simulator.rota.surrogate.linearisation import levels_of

_MOST_WORK = 3  # A search that keeps finding savings ends after so many times its patience.
_TRIES_AT_FIRST = 12  # Near misses that may be put to the surrogate before any rota is accepted.
_WEIGHT_OF_A_RULE = 10  # Breaking one costs at least so many times the squared shortfall.
_SAFETY_FACTORS = 0.5, 1, 1.5, 2, 3
_NOISE_IN_A_COUNT = 0.25  # Loads are measured, so a count is not rounded up for less than this.
_MOST_REMOVALS_TRIED = 60
# The linearisation is trusted for a change of this share of the cost (a "trust region").
_FIRST_STEP = 0.25
# A rota is far short if a tenth of its scores are at least this much too high.
_FAR_SHORT, _SHARE_NOT_FAR_SHORT = 1.5, 0.9
# Efforts are multiples of the local search's usual work.
_EFFORT_OF_A_RESTART = 0.3
_EFFORT_FOR_SERVICE, _ROUNDS_FOR_SERVICE = 0.03, 3
_EFFORT_FOR_SHORTFALL, _ROUNDS_FOR_SHORTFALL = 0.1, 3
_EFFORT_FOR_MOVES, _ROUNDS_FOR_MOVES = 0.05, 2
_AIM_BEYOND = 0.02  # In scores. A search for the least shortfall ends just short of its aim.
_AS_GOOD = 1.005  # A shortfall is as good as another if it is at most this multiple of it.
_MOST_SINGLE_MOVES = 150  # With no more than these to choose from, all are put to the surrogate.


class Optimiser:
    """Searches among some candidates.

    ``allowed`` is always the highest score of each constraint.
    """

    def __init__(
        self, candidates: Candidates, approximation: Approximation, check_in: Callable[[], None]
    ) -> None:
        """``check_in`` is called often, so that the work can be stopped."""
        self._candidates = candidates
        self._approximation = approximation
        self._constraints = approximation.constraints
        self._check_in = check_in
        self._solver = Solver(candidates)

    def scores(self, rota: Rota) -> Floats:
        """Return the surrogate's score of a rota for each constraint."""
        return self._approximation.scores(self._candidates.coverage(rota))

    def accepts(self, rota: Rota, allowed: Floats) -> bool:
        """Say whether a rota keeps the rules and, by the surrogate, meets every constraint."""
        return self._candidates.keeps_rules(rota) and bool((self.scores(rota) <= allowed).all())

    def cheapest(
        self, start: Rota, allowed: Floats, effort: float, below: float = np.inf, anchor: Rota = ()
    ) -> Rota | None:
        """Return the cheapest acceptable rota that is found from a start, and costs less than
        ``below``.

        The search ends when it has found no saving for ``effort`` times the usual work. The
        linearisation is first anchored at the start, unless another ``anchor`` is given.
        """
        candidates, saving = self._candidates, least_saving(self._candidates)
        patience = int(effort * usual_work(candidates, len(anchor or start)))
        best, budget = None, below - saving
        current = start if below < np.inf else self._nearly_enough(start, allowed)
        problem = self._problem(current or anchor, allowed)
        weights = np.ones(len(problem.allowed))
        step = _FIRST_STEP
        work = work_at_best = 0
        tries = 0  # How many stretches in a row have met the linearised constraints.
        while True:
            left = min(work_at_best + patience, _MOST_WORK * patience) - work
            # However little the effort, a rota that is nearly acceptable is worth a few more tries.
            is_nearly_there = best is None and 0 < tries < _TRIES_AT_FIRST
            if left <= 0 and not is_nearly_there:
                return best
            self._check_in()
            stretch = min(left if left > 0 else patience, LONGEST_STRETCH)
            low_enough = (1 - step) * candidates.cost(current if best is None else best)
            found = self._solver.search(
                problem, MEET, current, weights, budget, stretch, low_enough
            )
            work += found.work
            if not found.is_success:
                current, tries = found.last, 0
                continue
            current, tries = found.rota, tries + 1
            work += self._approximation.surrogate.work
            if self.accepts(current, allowed):
                best, budget, work_at_best = current, candidates.cost(current) - saving, work
            elif best is not None and self._is_far_short(current, allowed):
                # An overloaded desk gives the linearisation nothing to go by, so it steps back.
                current, step = best, step / 2
            problem = self._problem(current, allowed)

    def cheapest_with_restarts(self, start: Rota, allowed: Floats) -> Rota | None:
        """Return the cheapest acceptable rota that any of several searches finds."""
        best = None
        for is_from_scratch in self._solver.restarts(len(start)):
            if best is None:
                best = self.cheapest(start, allowed, _EFFORT_OF_A_RESTART)
                continue
            origin, below = () if is_from_scratch else best, self._candidates.cost(best)
            cheaper = self.cheapest(origin, allowed, _EFFORT_OF_A_RESTART, below, anchor=best)
            if cheaper is not None:
                best = cheaper
        return best

    def by_square_root_rule(self, loads: Floats, allowed: Floats) -> Rota | None:
        """Return the cover of the least safety factor that is acceptable, if any of a few is.

        ``loads`` has the mean number of busy people, by team and period. The square-root staffing
        rule adds the safety factor times the square root of that.
        """
        covers = (self.square_root_cover(loads, factor) for factor in _SAFETY_FACTORS)
        return next((rota for rota in covers if self.accepts(rota, allowed)), None)

    def square_root_cover(self, loads: Floats, safety_factor: float) -> Rota:
        """Return a quick cover of the square-root staffing rule's head counts."""
        wanted = np.ceil(loads + safety_factor * np.sqrt(loads) - _NOISE_IN_A_COUNT)
        wanted = np.where(loads > 0, np.maximum(wanted, 1), 0).astype(np.int64)
        return quick_cover(self._candidates, wanted, self._check_in)

    def pruned(self, rota: Rota, allowed: Floats, loads: Floats) -> Rota:
        """Remove people from an acceptable rota while it stays so, the least busy first.

        Each removal is put to the surrogate itself, so this does not rely on the linearisation.
        """
        candidates = self._candidates
        hired = candidates.hired(rota)
        at_work = {person: candidates.coverage((person,)).on_duty > 0 for person in hired}
        for _ in range(_MOST_REMOVALS_TRIED):
            utilisation = loads / np.maximum(candidates.coverage(rota).on_duty, 1)
            busiest = {one: utilisation[at_work[one]].max() for one in rota if one in at_work}
            if not busiest:
                break
            person = min(busiest, key=busiest.__getitem__)
            if self.accepts(without(rota, person), allowed):
                rota = without(rota, person)
            else:
                del at_work[person]
        return rota

    def in_cheaper_teams(self, rota: Rota, allowed: Floats) -> Rota:
        """Give people's shifts to a cheaper team, wherever the surrogate itself accepts that."""
        candidates, tries = self._candidates, 0
        for person in candidates.hired(rota):
            for tour in candidates.cheaper_teams_for(person.tour):
                moved = tuple(sorted((*without(rota, person), person._replace(tour=tour))))
                tries += 1
                if tries > _MOST_REMOVALS_TRIED:
                    return rota
                if self.accepts(moved, allowed):
                    rota = moved
                    break
        return rota

    def fresh_start(self, rota: Rota, allowed: Floats, loads: Floats) -> Rota:
        """Return a rota that is made afresh for head counts that would just be acceptable.

        A local search seldom changes the mix of shift types, and a linear programme does that well.
        ``loads`` has the mean number of busy servers, by team and period.
        """
        model = self._candidates.model
        if any(waits_that_matter(model, one) > model.step for one in self._constraints.targets):
            return rota  # Work that may wait has no head count for each period.
        wanted = self._least_head_counts(rota, allowed, loads)
        fresh, _ = Relaxation(self._candidates).rounded(wanted, self._check_in)
        is_sound = self._candidates.keeps_rules(fresh) and not self._is_far_short(fresh, allowed)
        return fresh if is_sound else rota

    def best_service(self, rota: Rota, allowed: Floats) -> Rota:
        """Return the acceptable rota with the best service, of those found at no more cost."""
        work = int(_EFFORT_FOR_SERVICE * usual_work(self._candidates, len(rota)))
        best = current = rota
        budget = self._candidates.cost(rota) + least_saving(self._candidates)
        for _ in range(_ROUNDS_FOR_SERVICE):
            problem = self._problem(current, allowed)
            weights = np.ones(len(problem.allowed))
            current = self._solver.search(problem, SERVE, current, weights, budget, work).rota
            if self.accepts(current, allowed) and self.poorness(current) < self.poorness(best):
                best = current
        return best

    def closest(self, start: Rota, allowed: Floats) -> Rota:
        """Return the rota with the least shortfall that the limits on people allow."""
        candidates = self._candidates

        def rank(rota: Rota) -> tuple[bool, float]:
            return not candidates.keeps_rules(rota), self._shortfall(rota, allowed)

        best = start
        work = int(_EFFORT_FOR_SHORTFALL * usual_work(candidates, len(start)))
        for number, _ in enumerate(self._solver.restarts(len(start))):
            current = best
            if number:
                # Constraint weighting cannot meet the targets, but it leaves a local optimum.
                problem = self._problem(
                    best, (allowed + np.maximum(self.scores(best), allowed)) / 2
                )
                weights = np.ones(len(problem.allowed))
                current = self._solver.search(problem, MEET, best, weights, np.inf, work).last
            for _ in range(_ROUNDS_FOR_SHORTFALL):
                current = self._closer(current, allowed, np.inf, work, candidates.most_moves)
                best = min(best, current, key=rank)
        # The linearisation is poor where one person is a large share of the staff.
        while True:
            better = min([best, *self._single_moves(best)], key=rank)
            if better == best:
                return best
            best = better

    def with_fewest_moves(self, rota: Rota, allowed: Floats) -> Rota:
        """Return a rota that is as good and no dearer, and moves the fewest listed people.

        If the rota is acceptable, so is the result. It bisects on the number who may move.
        """
        candidates = self._candidates
        if not candidates.move_count(rota):
            return rota
        most_shortfall = _AS_GOOD * self._shortfall(rota, allowed)
        budget = candidates.cost(rota) + least_saving(candidates)

        def is_as_good(other: Rota) -> bool:
            is_allowed = candidates.keeps_rules(other) and candidates.cost(other) <= budget
            return is_allowed and self._shortfall(other, allowed) <= most_shortfall

        best, too_few = nearest_to_present(candidates, rota), -1
        work = int(_EFFORT_FOR_MOVES * usual_work(candidates, len(rota)))
        while too_few + 1 < candidates.move_count(best):
            limit, current = (too_few + candidates.move_count(best)) // 2, best
            for _ in range(_ROUNDS_FOR_MOVES):
                current = self._closer(current, allowed - _AIM_BEYOND, budget, work, limit)
                if is_as_good(current):
                    best = nearest_to_present(candidates, current)
                    break
            else:
                too_few = limit
        while True:
            nearer = (one for one in self._single_moves(best) if self._is_nearer(one, best))
            found = next(filter(is_as_good, nearer), None)
            if found is None:
                return best
            best = found

    def _is_nearer(self, rota: Rota, other: Rota) -> bool:
        """Say whether a rota is nearer to the present one than another is."""
        distances = self._candidates.distances
        return sum(distances[one.tour] for one in rota) < sum(distances[one.tour] for one in other)

    def _single_moves(self, rota: Rota) -> list[Rota]:
        """Return each rota with one listed person on another tour, if the surrogate can try all."""
        candidates = self._candidates
        moves = [
            (person, tour)
            for person in rota
            if candidates.member_of(person)
            for tour in candidates.tours_of_members[candidates.pools[person.tour]]
            if tour != person.tour
        ]
        if len(moves) > _MOST_SINGLE_MOVES or not self._approximation.surrogate.is_quick:
            return []
        return [with_tour(candidates, rota, person, tour) for person, tour in moves]

    def _closer(self, start: Rota, allowed: Floats, budget: float, work: int, moves: int) -> Rota:
        """Return what one stretch of search for the least shortfall finds, with so many moves."""
        self._check_in()
        problem = self._problem(start, allowed)
        # Breaking a rule must cost more than the whole shortfall, which is all it could save.
        weight = _WEIGHT_OF_A_RULE * (1 + self._shortfall(start, allowed) ** 2)
        weights = np.full(len(problem.allowed), weight)
        return self._solver.search(
            problem, COME_CLOSE, start, weights, budget, work, most_moves=moves
        ).rota

    def _shortfall(self, rota: Rota, allowed: Floats) -> float:
        limits = self._constraints.scale.figure(allowed)
        return self._constraints.shortfall(self._figures(rota), limits)

    def changes_without(self, rota: Rota) -> dict[Rota, Floats]:
        """Return each rota that has one person fewer, and about how far each score rises."""
        constraints = self._constraints
        coverage = self._candidates.coverage(rota)
        effects, at_centres = self._approximation.anchored_at(coverage)
        before, changes = self._approximation.scores(coverage), {}
        for person in dict.fromkeys(self._candidates.hired(rota)):
            fewer = without(rota, person)
            levels = levels_of(self._candidates.coverage(fewer))
            parts = constraints.part_scale.figure(
                at_centres + effects.change_at(levels, len(at_centres))
            )
            changes[fewer] = constraints.scale.score(constraints.of_parts(parts)) - before
        return changes

    def _is_far_short(self, rota: Rota, allowed: Floats) -> bool:
        """Say whether many of a rota's scores are far above what is allowed."""
        return bool(np.quantile(self.scores(rota) - allowed, _SHARE_NOT_FAR_SHORT) > _FAR_SHORT)

    def _nearly_enough(self, rota: Rota, allowed: Floats) -> Rota:
        """Add people a step at a time, for as long as a rota is far short and any can be added."""
        candidates = self._candidates
        while rota and self._is_far_short(rota, allowed):
            cost, problem = candidates.cost(rota), self._problem(rota, allowed)
            budget = cost + max(_FIRST_STEP * cost, candidates.costs.max())
            weights = np.ones(len(problem.allowed))
            more = self._solver.search(problem, MEET, rota, weights, budget, work=0).last
            if len(more) == len(rota) or candidates.peak_on_duty(more) > candidates.most_on_duty:
                break
            rota = more
        return rota

    def poorness(self, rota: Rota) -> float:
        """Return how poor a rota's service is by the surrogate, for choosing among equal costs."""
        return self._constraints.poorness(self._figures(rota))

    def _figures(self, rota: Rota) -> Floats:
        return self._approximation.figures(self._candidates.coverage(rota))

    def _problem(self, rota: Rota, allowed: Floats) -> StaffingProblem:
        effects, scores = self._approximation.anchored_at(self._candidates.coverage(rota))
        return problem_of_targets(self._candidates, self._constraints, effects, scores, allowed)

    def _least_head_counts(self, rota: Rota, allowed: Floats, loads: Floats) -> Counts:
        """Lower a rota's head counts one by one, for as long as no constraint is the worse
        violated.

        The count that is furthest above its load, by the square-root staffing rule, goes first.
        """
        coverage = self._candidates.coverage(rota)
        penalty = penalty_at(self._problem(rota, allowed), levels_of(coverage))
        counts, loads = coverage.on_duty.ravel().copy(), loads.ravel()

        def turn(variable: int) -> tuple[float, int]:
            return (loads[variable] - counts[variable]) / np.sqrt(loads[variable] + 0.5), variable

        queue = sorted(turn(variable) for variable in np.flatnonzero(counts).tolist())
        while queue:
            _, variable = heapq.heappop(queue)
            violated = penalty.violated
            penalty.change(variable, -1)
            if penalty.violated > violated:
                penalty.change(variable, 1)
                continue
            counts[variable] -= 1
            if counts[variable]:
                heapq.heappush(queue, turn(variable))
        return counts.reshape(coverage.on_duty.shape)
