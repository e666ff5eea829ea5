"""The surrogate for any model: short simulations that always meet the same customers.

With those common random numbers, the effect of one more server shows through the noise.
"""

from collections.abc import Callable

import numpy as np

from simulator.jit.arrays import Floats
from simulator.network.limits import Deadlock
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.shifts.periods import Coverage
from simulator.rota.surrogate.constraints import Constraints
from simulator.workers.runner import Runner

_SHARE_FOR_ONE, _SHARE_FOR_A_SERIES = 1 / 96, 1 / 10  # Of the most replications for any rota.
_FEWEST_REPLICATIONS = 10
# Under a coverage that deadlocks, a share is 1 and any other figure is this multiple of its floor.
_DEADLOCKED = 1000


class ShortRuns:
    """Estimates each part's figure from a fixed set of replications."""

    is_quick = False
    work = 2_000_000

    def __init__(
        self,
        candidates: Candidates,
        constraints: Constraints,
        runner: Runner,
        most_replications: int,
        label: Callable[[], str],
    ) -> None:
        """``label`` gives the text for the report of progress."""
        self._label = label
        self._candidates = candidates
        self._constraints = constraints
        self._runner = runner
        self._most_replications = most_replications

    def estimate(self, coverage: Coverage, among: int = 1) -> Floats:
        """Return the figure of each of the constraints' parts.

        ``among`` is the number of estimates in this one's series. The more, the shorter each is.
        """
        share = min(_SHARE_FOR_ONE, _SHARE_FOR_A_SERIES / among)
        replications = range(max(int(share * self._most_replications), _FEWEST_REPLICATIONS))
        on_duty = coverage.on_duty.copy()
        for rule in self._candidates.closings:
            # No rota may break this rule, and with nobody left to serve them a run could not end.
            if not on_duty[np.ix_(rule.teams, rule.periods)].any():
                on_duty[rule.teams[0], rule.periods] = 1
        model = self._candidates.staffed_as(coverage._replace(on_duty=on_duty))
        try:
            sample = self._runner.run(model, replications, self._label())
        except Deadlock:
            scale = self._constraints.part_scale
            return np.where(scale.is_share, 1, _DEADLOCKED * scale.floor)
        return self._constraints.parts_in(sample)
