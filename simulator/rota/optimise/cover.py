"""The classic covering problem: the cheapest rota that has so many on duty in each period."""

from collections.abc import Callable

import numpy as np

from simulator.jit.arrays import Counts
from simulator.rota.inner.penalty import MEET
from simulator.rota.optimise.problem import problem_of_cover
from simulator.rota.optimise.relaxation import Relaxation
from simulator.rota.optimise.solver import Solver, least_saving, usual_work
from simulator.rota.shifts.candidates import Candidates, Rota

_EFFORT_OF_A_RESTART, _QUICK_EFFORT = 0.15, 0.02  # As shares of the local search's usual work.


def cheapest_cover(
    candidates: Candidates, wanted: Counts, check_in: Callable[[], None]
) -> Rota | None:
    """Return a cheap rota with so many on duty by team and period, wherever a shift can be.

    It is None if the limits on people seem to allow none. ``check_in`` is called often.
    """
    wanted = np.where(candidates.coverable(), wanted, 0)
    start, bound = Relaxation(candidates).rounded(wanted, check_in)
    problem, solver = problem_of_cover(candidates, wanted), Solver(candidates)
    best, budget = None, np.inf
    for is_from_scratch in solver.restarts(len(start)):
        current = () if is_from_scratch else best or start
        weights = np.ones(len(problem.allowed))
        work = int(_EFFORT_OF_A_RESTART * usual_work(candidates, len(start)))
        while work > 0 and budget >= bound:
            check_in()
            found = solver.search(problem, MEET, current, weights, budget, work)
            work -= found.work
            current = found.rota if found.is_success else found.last
            covers = found.is_success and (candidates.coverage(current).on_duty >= wanted).all()
            if covers and candidates.keeps_rules(current):
                best, budget = current, candidates.cost(current) - least_saving(candidates)
    return best


def quick_cover(candidates: Candidates, wanted: Counts, check_in: Callable[[], None]) -> Rota:
    """Return a rota with about so many on duty, in a moment and so at a higher cost.

    It is within the limit of each shift type, even if that leaves it far short.
    """
    wanted = np.where(candidates.coverable(), wanted, 0)
    problem = problem_of_cover(
        candidates, np.minimum(wanted, candidates.most_on_duty // len(wanted))
    )
    work = int(_QUICK_EFFORT * usual_work(candidates, int(wanted.max(axis=1).sum())))
    check_in()
    found = Solver(candidates).search(
        problem, MEET, (), np.ones(len(problem.allowed)), np.inf, work
    )
    return found.rota if found.is_success else found.last
