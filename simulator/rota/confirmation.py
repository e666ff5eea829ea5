"""Simulating a rota on fresh seeds, for as long as it takes to confirm it or to give it up.

A rota is confirmed when every confidence interval lies within its target. Replications are added
in stages. They stop early if even the most that are allowed could hardly confirm it, which is known
as stopping for futility (Lan, Simon and Halperin, 1982).
"""

from typing import NamedTuple

import numpy as np
from attrs import evolve

from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.rota.shifts.candidates import Candidates, Rota
from simulator.rota.surrogate.calibration import ERRORS_TO_CONFIRM
from simulator.rota.surrogate.constraints import Constraints
from simulator.study.targets.verdicts import Verdict, verdict_on
from simulator.workers.runner import Runner

# Computing is counted in visits of a customer to a station. One rota may have so many for each day
# of the model, up to the number of days below.
VISITS_TO_CONFIRM = 48_000_000
_MOST_DAYS_COUNTED = 2
FEWEST_REPLICATIONS = 20  # In any trial.
_REPLICATIONS_ALWAYS_ALLOWED = 400  # However large the model is.

# The replications to come might improve on an estimate by so many standard errors.
_ERRORS_OF_HOPE = 2.0
_SPARE_GROWTH = 1.15  # A sample grows to this multiple of the size that would just confirm it.
_LEAST_GROWTH, _MOST_GROWTH = 1.25, 2.0  # Of a sample, in one stage.
_OVERHEAD_IN_VISITS = 100  # Of one replication.


class Shares(NamedTuple):
    """The least and the most replications for a trial, as shares of the most for any rota."""

    least: float
    most: float


TO_CONFIRM = Shares(1 / 24, 1)  # For a rota that may be the answer.
ONE_LOOK = Shares(1 / 24, 1 / 24)  # A single stage, where estimates matter more than a verdict.
A_GLANCE = Shares(1 / 200, 1 / 200)
FOR_AN_EASY_CASE = Shares(1 / 64, 1 / 4)  # For a rota that is expected to be far from the limits.


class RotaTrial(NamedTuple):
    """A rota, the model that it staffs, and what simulating that has shown."""

    rota: Rota
    cost: float
    model: Model
    sample: Sample
    verdict: Verdict


def most_replications(model: Model) -> int:
    """Return how many replications one rota may have."""
    visits = VISITS_TO_CONFIRM * min(len(model.days), _MOST_DAYS_COUNTED)
    affordable = visits // (model.size + _OVERHEAD_IN_VISITS)
    return int(np.clip(affordable, _REPLICATIONS_ALWAYS_ALLOWED, MAX_REPLICATIONS))


class Confirmer:
    """Simulates rotas. Each gets a seed of its own, which played no part in choosing it."""

    def __init__(self, model: Model, constraints: Constraints, runner: Runner) -> None:
        self.most = most_replications(model)
        self._constraints = constraints
        self._runner = runner
        self._seed = model.seed

    def trial(self, candidates: Candidates, rota: Rota, shares: Shares, label: str) -> RotaTrial:
        """Simulate a rota until it is decided or hopeless, or has had its share of replications.

        ``label`` is for the report of progress.
        """
        self._seed = (self._seed + 1) % 2**64
        model = evolve(candidates.staffed_by(rota), seed=self._seed)
        cost = candidates.cost(rota)
        least, most = (max(int(self.most * share), FEWEST_REPLICATIONS) for share in shares)
        sample = self._runner.run(model, range(least), label)
        while (verdict := verdict_on(sample, self._constraints.targets)) == "undecided":
            more = self._next_stage(sample, most)
            if not more:
                break
            sample.merge(self._runner.run(model, more, label))
        return RotaTrial(rota, cost, model, sample, verdict)

    def _next_stage(self, sample: Sample, most: int) -> range:
        """Return the replications to add next. There are none if the rota is to be given up."""
        count = sample.replications
        if count >= most:
            return range(0)
        figures, errors = self._constraints.measured(sample)
        room = self._constraints.limits - figures
        share_done = count / most
        final_half_widths = ERRORS_TO_CONFIRM * errors * share_done**0.5
        hoped_for_room = room + _ERRORS_OF_HOPE * errors * (1 - share_done) ** 0.5
        if (hoped_for_room < final_half_widths).any():
            return range(0)
        # A confidence interval narrows with the square root of the sample's size.
        times_too_wide = (ERRORS_TO_CONFIRM * errors / np.maximum(room, 1e-12)).max()
        growth = _SPARE_GROWTH * times_too_wide**2
        return range(count, min(int(count * np.clip(growth, _LEAST_GROWTH, _MOST_GROWTH)), most))
