"""The problems that the local search solves: constraints on scores that follow the staffing.

One kind comes from the targets, through a linearisation. The other is the classic covering problem,
which asks for so many on duty in each period. Both also have the rules that every rota must keep.
"""

from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.surrogate.constraints import Constraints
from simulator.rota.surrogate.linearisation import Linearisation

_LEAST_SLOPE = 0.01  # One more person is taken to lower a score by at least this.


class StaffingProblem(NamedTuple):
    """Constraints on weighted means of parts, whose scores follow the staffing by ``effects``."""

    effects: Linearisation
    # By part.
    scores: Floats  # Where each variable is at its centre.
    constraint_of: Counts
    shares: Floats
    # By constraint. ``Penalty``, in ``inner.penalty``, explains these.
    is_mean: np.ndarray
    is_share: np.ndarray
    floors: Floats
    allowed: Floats
    limits: Floats
    people_per_unit: Floats
    importance: Floats


class _Bound(NamedTuple):
    """The rule that some variables add up to at least ``people`` (``sign`` 1) or at most (-1)."""

    variables: list[int]
    people: int
    sign: int = 1


def problem_of_targets(
    candidates: Candidates,
    constraints: Constraints,
    effects: Linearisation,
    scores: Floats,
    allowed: Floats,
) -> StaffingProblem:
    """Return the problem of keeping each constraint's score at or below what is ``allowed``.

    ``scores`` are those of the parts at the linearisation's centres.
    """
    is_mean, scale = constraints.is_mean, constraints.scale
    allowed_figures = scale.figure(allowed)
    # How far a score falls with one more person in each period near it, where it is steepest.
    is_on_duty = effects.variables < len(effects.centres) // 2  # The other half are reliefs.
    steepest = effects.slopes.min(axis=1)
    slopes = np.bincount(effects.parts[is_on_duty], steepest[is_on_duty], len(scores)).astype(float)
    slopes = np.maximum(-constraints.of_parts(slopes), _LEAST_SLOPE)
    parts = np.bincount(constraints.constraint_of)
    people_per_unit = np.where(is_mean, parts * scale.slope(constraints.limits), 1) / slopes
    problem = StaffingProblem(
        effects=effects,
        scores=scores,
        constraint_of=constraints.constraint_of,
        shares=constraints.shares,
        is_mean=is_mean,
        is_share=scale.is_share,
        floors=scale.floor,
        allowed=np.where(is_mean, allowed_figures, allowed),
        limits=allowed_figures,
        people_per_unit=people_per_unit,
        importance=constraints.importance,
    )
    return _with_bounds(problem, _rules(candidates))


def problem_of_cover(candidates: Candidates, wanted: Counts) -> StaffingProblem:
    """Return the problem of having so many on duty by team and period."""
    variables = 2 * wanted.size
    none, no_figures = np.zeros(0, np.int64), np.zeros(0)
    effects = Linearisation(
        np.zeros(variables, np.int64), np.ones(variables, np.int64), none, none, np.zeros((0, 2))
    )
    empty = StaffingProblem(
        effects=effects,
        scores=no_figures,
        constraint_of=none,
        shares=no_figures,
        is_mean=no_figures,
        is_share=no_figures,
        floors=no_figures,
        allowed=no_figures,
        limits=no_figures,
        people_per_unit=no_figures,
        importance=no_figures,
    )
    bounds = [
        _Bound([variable], count) for variable, count in enumerate(wanted.ravel().tolist()) if count
    ]
    problem = _with_bounds(empty, bounds)
    return _with_bounds(problem._replace(importance=np.ones(len(bounds))), _rules(candidates))


def _rules(candidates: Candidates) -> list[_Bound]:
    """Return the rules of every rota: somebody stays until each close, and few enough at once."""
    count = len(candidates.periods)
    rules = [
        _Bound([team * count + period for team in rule.teams for period in rule.periods], 1)
        for rule in candidates.closings
    ]
    if candidates.types.most:
        teams = range(len(candidates.teams))
        rules += [
            _Bound([team * count + period for team in teams], candidates.most_on_duty, sign=-1)
            for period in range(count)
        ]
    return rules


def _with_bounds(problem: StaffingProblem, bounds: list[_Bound]) -> StaffingProblem:
    """Add a constraint for each bound, with one part whose score is the number lacking."""
    effects, count = problem.effects, len(bounds)
    sizes = [len(bound.variables) for bound in bounds]
    signs = np.array([bound.sign for bound in bounds], float)
    variables = np.array([one for bound in bounds for one in bound.variables], np.int64)
    own = np.repeat(np.arange(count), sizes)
    at_centres = np.bincount(own, effects.centres[variables], count)
    lacking = signs * (np.array([bound.people for bound in bounds]) - at_centres)
    slopes = np.repeat(-signs[own, None], effects.slopes.shape[1], axis=1)

    variables = np.append(effects.variables, variables)
    order = np.argsort(variables, kind="stable")
    zeros, ones = np.zeros(count), np.ones(count)
    return StaffingProblem(
        effects=effects._replace(
            variables=variables[order],
            parts=np.append(effects.parts, len(problem.scores) + own)[order],
            slopes=np.concatenate([effects.slopes, slopes])[order],
        ),
        scores=np.append(problem.scores, lacking),
        constraint_of=np.append(problem.constraint_of, len(problem.allowed) + np.arange(count)),
        shares=np.append(problem.shares, ones),
        is_mean=np.append(problem.is_mean, zeros),
        is_share=np.append(problem.is_share, zeros),
        floors=np.append(problem.floors, zeros),
        allowed=np.append(problem.allowed, zeros + 1e-6),
        limits=np.append(problem.limits, zeros),
        people_per_unit=np.append(problem.people_per_unit, ones),
        importance=np.append(problem.importance, zeros),
    )
