"""What leads the search: a quick view of how bad a rota is, and of what one more server does."""

from math import inf
from typing import Protocol

import numpy as np

from simulator.jit.arrays import Floats
from simulator.model.teams import Shift
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.constraints import Constraints
from simulator.workers.runner import Runner

_LEAST_SLOPE = 0.002
_STALE_AT = 0.25  # A change in the numbers on duty over their root, as a root mean square.


class Surrogate(Protocol):
    def look(self, rota: Rota) -> tuple[Floats, Floats]:
        """How bad each piece is. And on their scale, the change from one more on duty, and from
        one more leaving, for each team and stretch.
        """


class ShortRuns(Surrogate):
    """Short simulations, always of the same customers, so that one server shows through the noise.

    A stretch affects only the time near it, so those far apart are tried in one run.
    """

    def __init__(
        self, menu: CandidateShifts, limits: Constraints, runner: Runner, replications: int
    ) -> None:
        self._menu, self._limits, self._runner = menu, limits, runner
        self._replications = range(replications)
        self._groups = _far_apart(menu, limits)
        self._slopes, self._learnt_at = np.zeros(0), np.full(menu.covers.shape[0], inf)

    def look(self, rota: Rota) -> tuple[Floats, Floats]:
        shifts, on_duty = self._menu.shifts(rota), self._menu.on_duty(rota)
        bad = self._run(shifts, f"Trying a rota of cost {self._menu.cost(rota):g}")
        if np.mean((on_duty - self._learnt_at) ** 2 / (on_duty + 1)) > _STALE_AT**2:
            self._slopes, self._learnt_at = self._learn(shifts, bad), on_duty
        return bad, self._slopes

    def _learn(self, shifts: list[list[Shift]], bad: Floats) -> Floats:
        menu, scale = self._menu, self._limits.piece_scale
        slopes = np.zeros((len(bad), 2 * menu.covers.shape[0]))
        for team in range(len(shifts)):
            for stretches, nearest in self._groups:
                more = [menu.in_stretch(stretch, 1) for stretch in stretches]
                trial = [own + more * (n == team) for n, own in enumerate(shifts)]
                change = scale.of(self._run(trial, "Finding what a server is worth")) - scale.of(
                    bad
                )
                near = np.flatnonzero((nearest >= 0) & (change < -_LEAST_SLOPE))
                slopes[near, team * len(menu.stretches) + nearest[near]] = change[near]
        return slopes

    def _run(self, shifts: list[list[Shift]], label: str) -> Floats:
        sample = self._runner.run(self._menu.staffed(shifts), self._replications, label)
        return self._limits.in_pieces(sample)


def _far_apart(menu: CandidateShifts, limits: Constraints) -> list[tuple[list[int], np.ndarray]]:
    """Groups of stretches; and for each piece, the one of the group that it is near, or -1."""
    model = menu.model
    stay = max(sum(stage.visits * stage.mean for stage in kind.stages) for kind in model.classes)
    starts, ends = np.array([piece for pieces in limits.pieces for piece in pieces]).T
    period = menu.cycle or (model.duration if model.week else inf)
    # A server helps those who came a stay earlier, and leaves a shorter line for a few stays more.
    near = []
    for start, end in menu.stretches:
        since = (
            (ends - (start - 1.5 * stay)) % period if period < inf else ends - (start - 1.5 * stay)
        )
        near.append((since > 0) & (since < (ends - starts) + (end - start) + 6 * stay))
    groups: list[tuple[list[int], np.ndarray]] = []
    for stretch, own in enumerate(near):
        if not (free := [group for group in groups if (group[1][own] < 0).all()]):
            groups += (free := [([], np.full(len(starts), -1))])
        free[0][0].append(stretch)
        free[0][1][own] = stretch
    return groups
