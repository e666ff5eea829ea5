"""The parts of the search, each against something that shares no code with it."""

from itertools import product
from random import Random
from unittest import mock

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from simulator import load_scenario, run_scenario
from simulator.rota.inner.penalty import COME_CLOSE, MEET, SERVE
from simulator.rota.obstacles import with_ample_servers
from simulator.rota.optimise.cover import cheapest_cover
from simulator.rota.optimise.problem import problem_of_cover
from simulator.rota.optimise.relaxation import Relaxation
from simulator.rota.optimise.solver import Solver
from simulator.rota.shifts.candidates import Assignment, Candidates
from simulator.rota.shifts.periods import Coverage
from simulator.rota.surrogate.chain import Chain
from simulator.rota.surrogate.constraints import Constraints
from simulator.study.targets.parsing import parse_targets
from simulator.workers.runner import Runner
from tests.rota.small_desks import small_desk
from tests.rota.test_cheapest import random_week


def candidates_of(values):
    model = load_scenario(values).model
    return Candidates(model, model.teams, model.shift_types, shrinkage=0)


def nothing():
    pass


@pytest.mark.parametrize("seed", range(12))
def test_a_cover_is_the_cheapest_by_exhaustive_search(seed):
    desk, random = small_desk(seed), Random(seed)
    wanted = [random.randint(1, 3) for _ in desk.rates]
    candidates = candidates_of(desk.scenario())
    cost = candidates.cost(cheapest_cover(candidates, np.array([wanted]), nothing))
    covers = {
        paid for counts, paid in desk.every_rota(cost).items() if (np.array(counts) >= wanted).all()
    }
    assert covers == {cost}


def test_a_cover_of_large_ragged_head_counts_is_as_cheap_as_an_exact_solvers():
    offer = {"starts_every": 1, "shifts": [{"length": 3, "cost": 3.3}, {"length": 5, "cost": 5}]}
    values = {"arrivals": {"rate": 1}, "service": {"mean": 1}, "servers": {"count": 1}}
    candidates = candidates_of(values | {"schedule": offer, "run": {"duration": 24}})
    wanted = np.random.default_rng(3).integers(1, 30, 24)
    shifts = [(start, length) for length in (3, 5) for start in range(25 - length)]
    covers = [[start <= hour < start + length for start, length in shifts] for hour in range(24)]
    costs = [3.3 if length == 3 else 5 for _, length in shifts]
    rows = LinearConstraint(np.array(covers, float), wanted)
    least = milp(costs, integrality=1, constraints=rows).fun
    found = cheapest_cover(candidates, wanted[None], nothing)
    assert candidates.cost(found) == pytest.approx(least, rel=0.002)


def test_an_absurd_answer_from_the_solver_is_only_a_start():
    candidates = candidates_of(small_desk(0).scenario())
    wanted = np.full((1, len(candidates.periods)), 2)
    cheapest = candidates.cost(cheapest_cover(candidates, wanted, nothing))
    for absurd in (), (Assignment(0),) * 172:
        with mock.patch.object(Relaxation, "rounded", return_value=(absurd, 0.0)):
            assert candidates.cost(cheapest_cover(candidates, wanted, nothing)) == cheapest


def always_open(seed):
    values = random_week(seed) | {"week": {"open": "always"}, "arrivals": {"rate": "10/hour"}}
    values["schedule"]["starts_every"] = "3h"
    values["schedule"]["shifts"][0]["breaks"] = [
        {"length": "1h", "from": "1h", "to": "3h"},
        {"length": "1h", "from": "2h", "to": "4h"},
    ]
    return values


@pytest.mark.parametrize("aim", [MEET, SERVE, COME_CLOSE])
@pytest.mark.parametrize("week", [random_week, always_open])
def test_the_compiled_local_search_does_what_python_does(week, aim):
    """Python checks every index, and the rota's own count of who is on duty checks the result."""
    candidates = candidates_of(week(0))
    wanted = np.random.default_rng(1).integers(0, 3, (1, len(candidates.periods)))
    problem = problem_of_cover(candidates, wanted)

    def search():
        weights = np.ones(len(problem.allowed))
        return Solver(candidates).search(problem, aim, (), weights, 2000.0, 150_000)

    found = search()
    with mock.patch("simulator.replication.kernel.loading.load", return_value=None):
        assert search() == found
    assert found.is_success
    assert (candidates.coverage(found.rota).on_duty >= wanted).all()
    assert candidates.keeps_rules(found.rota)
    for person in found.rota:
        for shift in candidates.shifts_of(person):
            times = [shift.start, *(time for pause in shift.breaks for time in pause), shift.end]
            assert times == sorted(times)


def chain_for(values, target):
    model, targets = parse_targets(target, load_scenario(values).model, "each interval")
    candidates = Candidates(model, model.teams, model.shift_types, shrinkage=0)
    with Runner() as runner:
        pilot = runner.run(with_ample_servers(candidates, 40), range(20))
    return Chain(candidates, Constraints(model, targets, pilot))


@pytest.mark.parametrize("seed", range(4))
def test_the_chain_against_a_matrix_exponential(seed):
    desk = small_desk(seed)
    chain = chain_for(desk.scenario(), desk.target)
    for first, rest in product((3, 5), (4, 6)):
        on_duty = np.array([[first] + [rest] * (len(desk.rates) - 1)])
        estimate = chain.estimate(Coverage(on_duty, np.zeros_like(on_duty)))
        assert estimate == pytest.approx(desk.p_wait(on_duty[0]), rel=0.02, abs=0.002)


def test_the_chain_with_slow_hours_against_simulation():
    values = {
        "arrivals": {"rate": 1, "service_factor": {"every": 60, "all": [1, 2, 1]}},
        "service": {"mean": 3},
        "servers": {"count": 8},
        "run": {"duration": 180, "interval": 30, "replications": 2000},
        "schedule": {"starts_every": 30, "shifts": [{"length": 30}]},
    }
    simulated = [one.metrics["p_wait"].mean for one in run_scenario(values).intervals]
    on_duty = np.full((1, len(simulated)), 8)
    estimate = chain_for(values, "p_wait<=0.5").estimate(Coverage(on_duty, np.zeros_like(on_duty)))
    assert estimate == pytest.approx(simulated, abs=0.04)


@pytest.mark.parametrize("metric", ["p_abandoned", "p_left", "queue_length", "utilisation"])
def test_the_chain_with_patience_and_a_full_line_against_simulation(metric):
    values = small_desk(1).scenario() | {"customers": {"patience": {"mean": 6}}}
    values["servers"] |= {"count": 2, "capacity": 2}
    values["run"] |= {"replications": 4000, "within": 1}
    chain = chain_for(values, f"{metric}<=0.5")
    intervals = run_scenario(values, engine="kernel").intervals
    on_duty = np.full((1, len(intervals)), 2)
    simulated = [one.metrics[metric].mean for one in intervals]
    estimate = chain.estimate(Coverage(on_duty, np.zeros_like(on_duty)))
    assert estimate == pytest.approx(simulated, rel=0.06, abs=0.005)
