"""What the search knows of the service without simulating: a surrogate and its linearisation."""

from collections.abc import Callable

import numpy as np

from simulator.jit.arrays import Floats
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.shifts.periods import Coverage
from simulator.rota.surrogate.constraints import Constraints
from simulator.rota.surrogate.linearisation import Linearisation, Lineariser, Surrogate, levels_of

_REMEMBERED = 64  # Estimates.
# The linearisation is measured again once the numbers on duty have moved by so many of its segments
# on average or, where few are on duty, by this share of them.
_MOST_DRIFT, _MOST_SHARE_MOVED = 0.6, 0.4
# Each measurement is kept for so many times more drift than the last, so that a search which moves
# to and fro does not spend its time on them.
_GROWTH_IF_QUICK, _GROWTH_IF_SLOW = 1.1, 1.5


class Approximation:
    """Gives the surrogate's scores for any coverage, and a linearisation that is exact there."""

    def __init__(
        self,
        candidates: Candidates,
        constraints: Constraints,
        surrogate: Surrogate,
        check_in: Callable[[], None],
    ) -> None:
        """``check_in`` is called before each estimate, so that the work can be stopped."""
        self.constraints = constraints
        self.surrogate = surrogate
        self._check_in = check_in
        self._lineariser = Lineariser(candidates, constraints, surrogate, check_in)
        self._linearisation: Linearisation | None = None
        self._tolerance = 1.0
        self._estimates: dict[bytes, Floats] = {}

    def figures(self, coverage: Coverage) -> Floats:
        """Return the surrogate's figure for each constraint."""
        return self.constraints.of_parts(self._parts(coverage))

    def scores(self, coverage: Coverage) -> Floats:
        """Return the surrogate's score for each constraint."""
        return self.constraints.scale.score(self.figures(coverage))

    def anchored_at(self, coverage: Coverage) -> tuple[Linearisation, Floats]:
        """Return a linearisation that suits a coverage, and the parts' scores at its centres.

        Those are shifted, so that it agrees with the surrogate at this coverage.
        """
        if not self._linearisation or self._has_drifted(self._linearisation, coverage):
            self._linearisation = self._lineariser.around(coverage)
            self._tolerance *= _GROWTH_IF_QUICK if self.surrogate.is_quick else _GROWTH_IF_SLOW
        scores = self.constraints.part_scale.score(self._parts(coverage))
        change = self._linearisation.change_at(levels_of(coverage), len(scores))
        return self._linearisation, scores - change

    def _has_drifted(self, linearisation: Linearisation, coverage: Coverage) -> bool:
        segments = np.abs(levels_of(coverage) - linearisation.centres) / linearisation.widths
        most = min(_MOST_DRIFT, _MOST_SHARE_MOVED * coverage.on_duty.mean()) * self._tolerance
        return bool(segments[: coverage.on_duty.size].mean() > most)

    def _parts(self, coverage: Coverage) -> Floats:
        if coverage.key not in self._estimates:
            self._check_in()
            if len(self._estimates) >= _REMEMBERED:
                del self._estimates[next(iter(self._estimates))]
            self._estimates[coverage.key] = self.surrogate.estimate(coverage)
        return self._estimates[coverage.key]
