"""A few levels of turnout that stand for the binomial number of people who come to work.

The chain is solved once for each level, and the results are mixed. A level is a quantile of the
binomial distribution, the same all day. Most lie in the lower tail, where the long waits are.
"""

from functools import cache

import numpy as np
from scipy.special import bdtr, ndtr

from simulator.jit.arrays import Counts, Floats

_LEVELS = ndtr(np.array([-3.0, -2.0, -1.2, -0.4, 0.4, 1.6]))  # From standard normal scores.


def turnouts(planned: Counts, absence: float) -> list[tuple[Counts, Floats]]:
    """Return, for each level, the number present in each step and the chance of that number."""
    if not absence:
        return [(planned, np.ones(len(planned)))]
    by_step = [_levels_of(count, absence) for count in planned.tolist()]
    present = np.array([counts for counts, _ in by_step]).T.copy()
    chances = np.array([weights for _, weights in by_step]).T
    return list(zip(present, chances, strict=True))


@cache
def _levels_of(planned: int, absence: float) -> tuple[Counts, Floats]:
    """Return the number present at each level, and weights that add up to 1.

    The chance of a number between two levels is shared between them, by linear interpolation.
    """
    numbers = np.arange(planned + 1)
    cumulative = bdtr(numbers, planned, 1 - absence)
    chances = np.diff(cumulative, prepend=0.0)
    present = cumulative.searchsorted(_LEVELS).astype(np.int64)
    distinct, position, repeats = np.unique(present, return_inverse=True, return_counts=True)
    weights = [chances @ np.interp(numbers, distinct, row) for row in np.eye(len(distinct))]
    return present, (np.array(weights) / repeats)[position]
