"""Searching for a rota: a guide proposes one, and simulation corrects the guide or confirms it."""

from typing import NamedTuple

import numpy as np
from attrs import evolve

from simulator.jit.arrays import Floats
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.chain import chain_for
from simulator.rota.constraints import Constraints
from simulator.rota.planner import Planner
from simulator.rota.surrogates import ShortRuns
from simulator.study.targets.verdicts import Verdict, verdict_on
from simulator.workers.runner import Runner

VISITS_TO_CONFIRM = 48_000_000  # At most, for a day. A week has three times as many.
_FIRST_LOOK, _GUIDE_LOOK = 16, 64  # They have one in so many of those.
_MARGIN = 3.6  # Standard errors to spare, so that a 99% interval is likely to clear the target.
_ATTEMPTS = 6


class Trial(NamedTuple):
    rota: Rota
    model: Model
    sample: Sample
    verdict: Verdict


class Search:
    """``best`` is the cheapest rota that was confirmed or, failing that, the latest tried."""

    def __init__(self, menu: CandidateShifts, limits: Constraints, runner: Runner) -> None:
        self._menu, self._limits, self._runner = menu, limits, runner
        self.most = most_replications(menu.model)
        guide = chain_for(menu, limits) or ShortRuns(
            menu, limits, runner, max(self.most // _GUIDE_LOOK, 20)
        )
        self.planner = Planner(menu, limits, guide, self._tell)
        self.latest: Rota | None = None
        self.best: Trial | None = None
        self.is_stuck = False  # The shifts on offer allow nothing better.
        # By limit, on its scale: how much worse simulation found it than the guide, and how surely.
        self._bias, self._precision = np.zeros((2, len(limits.values)))
        self._noise = np.zeros(len(limits.values))  # The standard error after the most runs.
        self._at_a_miss = np.full(len(limits.values), -np.inf)  # The greatest such bias.

    def run(self, start: Rota) -> None:
        rota = self.planner.approach(start, self._allowed())
        self._learn(rota, self.simulate(rota, 1, self.most // _FIRST_LOOK)[1])
        for attempt in range(2, 2 + _ATTEMPTS):
            allowed = self._allowed(1 + max(attempt - 4, 0) / 2)
            rota = self.planner.cheapest(
                rota, allowed, rounds=3 if attempt == 2 else int(attempt < 5)
            )
            held = self.best if self.best and self.best.verdict == "meets" else None
            if held and self._menu.cost(rota) > 0.995 * self._menu.cost(held.rota):
                return
            was_tried = self.best is not None and self.best.rota == rota
            trial = self._confirm(rota, attempt)
            self.best = trial if trial.verdict == "meets" or not held else held
            self._learn(rota, trial.sample)
            self._remember_misses(rota, trial.sample)
            if trial.verdict == "meets" and np.median(self._allowed() - allowed) < 0.05:
                return  # The guide was about right, so it would find nothing much cheaper.
            self.is_stuck = was_tried and bool((self.planner.view(rota).bad > allowed).any())
            if self.is_stuck:
                return

    def simulate(self, rota: Rota, attempt: int, replications: int) -> tuple[Model, Sample]:
        """On a seed of that attempt's own."""
        seed = (self._menu.model.seed + attempt) % 2**64
        model = evolve(self._menu.staffed(self._menu.shifts(rota)), seed=seed)
        return model, self._run(model, rota, range(max(replications, 20)))

    def _run(self, model: Model, rota: Rota, replications: range) -> Sample:
        label = f"Checking a rota of cost {self._menu.cost(rota):g} on fresh seeds"
        return self._runner.run(model, replications, label)

    def _tell(self, rota: Rota) -> None:
        self._runner.progress(f"Trying a rota of cost {self._menu.cost(rota):g}", None)
        self.latest = rota

    def _confirm(self, rota: Rota, attempt: int) -> Trial:
        """Adds replications for as long as the rest of them could still bear it out."""
        model, sample = self.simulate(rota, attempt, self.most // _FIRST_LOOK)
        while (verdict := verdict_on(sample, self._limits.targets)) == "undecided":
            have, (bad, errors) = sample.replications, self._limits.measured(sample)
            hopeless = (
                bad + errors * (2.6 * (have / self.most) ** 0.5 - 2 * (1 - have / self.most) ** 0.5)
                > self._limits.values
            )
            if have >= self.most or hopeless.any():
                break
            needed = (2.8 * errors / np.maximum(self._limits.values - bad, 1e-12)).max() ** 2
            wanted = int(have * np.clip(needed, 1.25, 2))
            sample.merge(self._run(model, rota, range(have, min(wanted, self.most))))
        return Trial(rota, model, sample, verdict)

    def _learn(self, rota: Rota, sample: Sample) -> None:
        limits = self._limits
        bad, errors = limits.measured(sample)
        errors = np.maximum(errors * limits.scale.slope(bad), 1e-4)
        bias = limits.scale.of(bad) - self.planner.view(rota).bad
        # What was learnt of another rota holds the less, the further the guide is out.
        kept = 1 / (
            1 / np.maximum(self._precision, 1e-12)
            + (0.3 * self._correction()[0]) ** 2
            + (0.3 * self._spread()) ** 2
        )
        self._precision = kept + 1 / errors**2
        self._bias = (kept * self._bias + bias / errors**2) / self._precision
        # The error of one that is far from its limit says little of what it would be there.
        near = limits.scale.of(bad) > limits.scale.of(limits.values) - 0.7
        noise = errors * (sample.replications / self.most) ** 0.5
        self._noise = np.where(
            near, noise, np.minimum(noise, np.median(noise[near]) if near.any() else noise)
        )

    def _remember_misses(self, rota: Rota, sample: Sample) -> None:
        """A guide may be out one way near a limit, and the other way where there is room to spare.

        Learning only from the latest rotas, the search would then swing between two that miss.
        """
        limits = self._limits
        bad, errors = limits.measured(sample)
        bias = limits.scale.of(np.maximum(bad - 3 * errors, 0)) - self.planner.view(rota).bad
        is_sure = bad - 3 * errors > limits.values
        self._at_a_miss = np.where(is_sure, np.maximum(self._at_a_miss, bias), self._at_a_miss)

    def _spread(self) -> float:
        """Of the guide's true errors about their mean: what chance does not explain."""
        if not self._precision.any():
            return 0.0
        weights = np.minimum(self._precision, np.median(self._precision))
        squares = (self._bias - np.average(self._bias, weights=weights)) ** 2
        return float(max(np.average(squares - 1 / self._precision, weights=weights), 0) ** 0.5)

    def _correction(self) -> tuple[Floats, Floats]:
        """And its standard error. Each bias counts by how surely it is more than chance."""
        if not self._precision.any():
            return self._bias, self._bias
        weights = 1 / (1 / self._precision + self._spread() ** 2)
        mean, variance = np.average(self._bias, weights=weights), 1 / self._precision
        trust = np.maximum(
            self._spread() ** 2 * weights,
            1 - 9 * variance / np.maximum((self._bias - mean) ** 2, 1e-300),
        )
        return mean + trust * (self._bias - mean), np.sqrt(trust * variance)

    def _allowed(self, caution: float = 1.0) -> Floats:
        """How bad the guide may find a rota."""
        correction, error = self._correction()
        correction = np.maximum(correction, self._at_a_miss)
        margin = caution * np.hypot(_MARGIN * self._noise, 2 * error)
        return np.asarray(self._limits.scale.of(self._limits.values) - correction - margin)


def most_replications(model: Model) -> int:
    visits = VISITS_TO_CONFIRM * min(len(model.days), 3)
    return int(np.clip(visits // (model.size + 100), 400, MAX_REPLICATIONS))
