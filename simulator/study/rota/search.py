"""Searching for a rota: simulate one, learn what a server is worth in each stretch, solve, repeat.

Every simulation meets the same customers, so the worth of one server shows through the noise. The
conditions are linear in the logarithm of how bad an interval is, which falls about evenly with each
server. A rota that misses leaves a cut behind, after Atlason, Epelman and Henderson (2008).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.replication.arrays import Floats
from simulator.replication.metrics import METRICS
from simulator.replication.sample import Sample
from simulator.scenario.teams import Shift
from simulator.study.intervals import WHOLE, measure, share_longer
from simulator.study.rota.cover import cheapest
from simulator.study.rota.menu import Menu, Rota
from simulator.study.targets import Target
from simulator.theory.metrics import PERCENTILE
from simulator.workers.runner import Runner

_ROUGH_ROUNDS, _FINE_ROUNDS = 8, 10
_ROUGH_SHARE = 12  # Slopes, and the first rounds, get one in this many of the replications.
_MARGIN = 2.2  # Standard errors to spare, so that fresh seeds can confirm the rota.
_NEAR = 0.7  # A miss by less than this is near enough for its cut to hold elsewhere.


class Trial(NamedTuple):
    rota: Rota
    sample: Sample
    excess: Floats  # For each target and interval: above 0 is a miss.


def excess_of(sample: Sample, targets: Sequence[Target], margin: float) -> Floats:
    found = []
    for target in targets:
        metric, cell, limit = METRICS[target.metric], target.subject.cell, target.value
        is_share = metric.is_share or target.metric == "p95_wait"
        if target.metric == "p95_wait":  # The share above it moves smoothly, where it sticks at 0.
            figures, limit = share_longer(sample, cell, limit), 1 - PERCENTILE
        else:
            figures = measure(sample, cell, target.metric)
        bad, limit = (1 - figures.value, 1 - limit) if metric.rises else (figures.value, limit)
        values = np.append(np.nan_to_num(bad + margin * figures.error)[:WHOLE], limit)
        floor = 0.02 * limit or 1e-3
        scaled = np.log(values + floor)
        if is_share:
            scaled -= np.log(np.maximum(1 - values, 0) + 0.02)
        found.append(scaled[:-1] - scaled[-1])
    return np.concatenate(found)


class Search:
    """``best`` is the cheapest rota that met the targets or, failing that, the nearest."""

    def __init__(self, menu: Menu, targets: Sequence[Target], runner: Runner, days: int) -> None:
        self._menu, self._targets, self._runner, self._days = menu, targets, runner, days
        self._rough_days = max(days // _ROUGH_SHARE, min(days, 30))
        self._slopes = np.zeros(0)
        self._cuts: list[tuple[Floats, float]] = []
        self._fine: dict[Rota, Floats] = {}
        self._round = 0
        self.best: Trial | None = None

    def begin(self, rota: Rota) -> None:
        seen: set[Rota] = set()
        while rota not in seen and len(seen) < _ROUGH_ROUNDS:
            seen.add(rota)
            self.best = trial = self._try(rota, self._rough_days, margin=0)
            self._learn_slopes(trial)
            before, rota = rota, self._next(rota, trial.excess, reach=0.5)
            moved = np.abs(self._menu.on_duty(rota) - self._menu.on_duty(before))
            if np.abs(self._menu.cost(rota) / self._menu.cost(before) - 1) < 0.015 and (
                trial.excess.max() < _NEAR or not moved.any()
            ):
                break
        self._refine(rota)

    def reject(self, sample: Sample) -> None:
        """Fresh seeds did not bear the best rota out. They are the better evidence on it."""
        assert self.best
        rota = self.best.rota
        excess = self._fine[rota] = excess_of(sample, self._targets, 2 * _MARGIN)
        self.best = Trial(rota, sample, excess)
        self._cut(rota, excess)
        self._refine(self._next(rota, excess, reach=0))

    def _refine(self, rota: Rota) -> None:
        for number in range(_FINE_ROUNDS + 5):
            if rota in self._fine:
                break
            trial = self._try(rota, self._days, _MARGIN)
            assert self.best
            if not self._fine or self._rank(trial) < self._rank(self.best):
                self.best = trial
            self._fine[rota] = trial.excess
            if number >= _FINE_ROUNDS and self.best.excess.max() <= 0:
                break
            self._cut(rota, trial.excess)
            # The last rounds only add, so that they end on a rota that holds.
            proposal = self._next(rota, trial.excess, reach=0.2 * (number < _FINE_ROUNDS - 1))
            if self.best.excess.max() <= 0 and self._rank(self.best)[1] <= self._menu.cost(
                proposal
            ):
                break
            rota = proposal

    def _rank(self, trial: Trial) -> tuple[float, float]:
        return float(np.maximum(trial.excess, 0).sum()), self._menu.cost(trial.rota)

    def _try(self, rota: Rota, days: int, margin: float) -> Trial:
        self._round += 1
        sample = self._run(
            self._menu.chosen(rota), days, f"a rota of cost {self._menu.cost(rota):g}"
        )
        return Trial(rota, sample, excess_of(sample, self._targets, margin))

    def _run(self, shifts: list[Shift], days: int, what: str) -> Sample:
        label = f"Round {self._round}: {what}"
        return self._runner.run(self._menu.staffed(shifts), range(days), label)

    def _learn_slopes(self, trial: Trial) -> None:
        menu, columns = self._menu, []
        for number, (start, end) in enumerate(menu.stretches, 1):
            shifts = [*menu.chosen(trial.rota), Shift(start, end, 1)]
            what = f"one more server, {number} of {len(menu.stretches)}"
            more = excess_of(self._run(shifts, self._rough_days, what), self._targets, 0)
            columns.append(more - trial.excess)
        slopes = np.array(columns).T
        slopes[slopes > -0.002] = 0
        # Where an interval is swamped, one server shows no effect, though several would.
        own = np.tile(menu.overlaps, (len(self._targets), 1))
        least = 0.2 / np.sqrt(own @ menu.on_duty(trial.rota) + 1)
        self._slopes = slopes - own * np.maximum(least + slopes.sum(axis=1), 0)[:, None]

    def _cut(self, rota: Rota, excess: Floats) -> None:
        limits = self._slopes @ self._menu.on_duty(rota) - excess
        near = np.flatnonzero((excess > 0) & (excess < _NEAR))
        self._cuts += [(self._slopes[row], limits[row] - 1e-4) for row in near]

    def _next(self, rota: Rota, excess: Floats, reach: float) -> Rota:
        """The slopes hold only nearby: within ``reach`` of the root of the number on duty."""
        on_duty = self._menu.on_duty(rota)
        weights = np.vstack([self._slopes, *(row for row, _ in self._cuts)])
        limits = np.append(self._slopes @ on_duty - excess, [limit for _, limit in self._cuts])
        fewest = on_duty - np.ceil(reach * np.sqrt(on_duty))
        most = on_duty + np.ceil(np.sqrt(on_duty)) + 2
        return cheapest(self._menu, weights, limits, fewest, most) or rota
