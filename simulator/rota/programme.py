"""Solving for whole people, by HiGHS.

A small problem is solved whole, and a large one in stages.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

from simulator.jit.arrays import Floats

Mask = NDArray[np.bool_]

# Limits on nodes rather than on time, so that every machine finds the same rota.
_NODES, _GAP = 60, 0.002
_PENALTY = 200  # For missing a condition by 1, in the dearest hires.
_SMALL, _MANY_HIRES = 200, 200  # Whole-number variables.
_TINY = 1e-6


class Programme(NamedTuple):
    """``is_miss`` marks the variables that say by how much a condition is missed."""

    costs: Floats
    constraints: list[LinearConstraint]
    low: Floats
    high: Floats
    is_whole: Mask
    is_hire: Mask
    is_miss: Mask

    def solve(self, is_rough: bool) -> Floats | None:
        if (relaxed := self._least(self.low, self.high)) is None:
            return None
        if self.is_whole.sum() <= _SMALL and not is_rough:
            return self._least_whole(self.low, self.high, self.is_whole, relaxed)
        # First the people, as if breaks could be shared out in fractions; then their breaks.
        found, is_thorough = (
            self._dive(relaxed, 3 if is_rough else 10),
            not is_rough and (self.is_hire & (self.low < self.high)).sum() <= _MANY_HIRES,
        )
        if (
            is_thorough
            and (better := self._least_whole(self.low, self.high, self.is_hire, relaxed))
            is not None
        ):
            found = min(found, better, key=self._penalised.__matmul__)
        low = np.where(self.is_hire, found.round(), self.low)
        placed = self._least_whole(
            low, np.where(self.is_hire, low, self.high), self.is_whole, found
        )
        if is_thorough and (placed is None or (placed - found)[self.is_miss].sum() > _TINY):
            more = self._least_whole(
                low, np.where(self.is_hire, low + 1, self.high), self.is_whole, found
            )
            return placed if more is None else more
        return placed

    @property
    def _penalised(self) -> Floats:
        return np.asarray(self.costs + _PENALTY * self.is_miss)

    def _dive(self, relaxed: Floats, one_in: int) -> Floats:
        """Rounds up the nearest of the fractions, and solves again, until all hires are whole."""
        low, high = self.low.copy(), self.high.copy()
        while (parts := (relaxed + _TINY) % 1 * self.is_hire).max() > 2 * _TINY:
            chosen = np.argsort(-parts, kind="stable")[: 1 + (parts > 2 * _TINY).sum() // one_in]
            raised = low.copy()
            raised[chosen] = np.ceil(relaxed[chosen])
            again = self._least(raised, high)
            if again is None or again[self.is_miss].sum() > relaxed[self.is_miss].sum() + 0.5:
                high[chosen[0]] = np.floor(relaxed[chosen[0]])
                lowered = self._least(low, high)
                if lowered is not None and (
                    again is None or self._penalised @ (lowered - again) < 0
                ):
                    again, raised = lowered, low
                else:
                    high[chosen[0]] = self.high[chosen[0]]
            if again is None:
                break
            relaxed, low = again, raised
        return relaxed

    def _least_whole(
        self, low: Floats, high: Floats, whole: Mask, relaxed: Floats
    ) -> Floats | None:
        """The fewest misses, and then the least cost. Together, one would widen the other's gap."""
        is_sound = relaxed[self.is_miss].sum() < _TINY
        if (
            is_sound
            and (found := self._least(low, np.where(self.is_miss, 0, high), whole, self.costs))
            is not None
        ):
            return found
        if (found := self._least(low, high, whole)) is None:
            return None
        as_few = LinearConstraint(self.is_miss * 1.0, ub=found[self.is_miss].sum() * (1 + _TINY))
        cheaper = (
            self._replace(constraints=[*self.constraints, as_few])._least(
                low, high, whole, self.costs
            )
            if (low < high)[self.is_hire].any()
            else None
        )
        return found if cheaper is None or self.costs @ cheaper >= self.costs @ found else cheaper

    def _least(
        self, low: Floats, high: Floats, whole: Mask | None = None, costs: Floats | None = None
    ) -> Floats | None:
        found: Floats | None = milp(
            self._penalised if costs is None else costs,
            integrality=whole,
            bounds=Bounds(low, high),
            constraints=self.constraints,
            options={"node_limit": _NODES, "mip_rel_gap": _GAP},
        ).x
        return found
