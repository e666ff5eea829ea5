"""Confidence intervals for a ratio of sums, such as total wait over number served.

The estimate pools all the replications, so that every customer counts alike. Its error comes from
the delta method: each row of the sample has an *influence value*, which is that row's part in the
error to first order. The rows are independent, so the squares of those values add up to the
variance.
"""

from math import nan
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from simulator.jit.arrays import Floats

CONFIDENCE = 0.95
WHOLE = -1  # The slot of the whole measured time, which follows those of the intervals.
ROUNDING = 1e-12  # A smaller relative difference comes only from the order of a sum.


class SlotEstimates(NamedTuple):
    """An estimate and its confidence interval for each slot, with NaN where there is none.

    ``influence`` has the influence values by row and slot.
    """

    value: Floats
    low: Floats
    high: Floats
    influence: Floats

    @property
    def standard_error(self) -> Floats:
        """Return each slot's standard error, with no correction for a small sample."""
        return np.asarray(np.sqrt((self.influence**2).sum(axis=0)))


def ratio_estimates(
    numerators: Floats, denominators: Floats, replications: Floats, confidence: float
) -> SlotEstimates:
    """Return the ratio of two sums in each slot. All three arrays are by row and slot."""
    with np.errstate(all="ignore"):
        total = denominators.sum(axis=0)
        value = np.where(total > 0, numerators.sum(axis=0) / total, nan)
        influence = (numerators - value * denominators) / total
    # Where every replication gave the same, all that is left is the rounding of the sums.
    for slot in np.flatnonzero(np.abs(influence).sum(axis=0) <= ROUNDING * value):
        value[slot] = float(f"{value[slot]:.12g}")
        influence[:, slot] = 0.0
    return t_interval(value, influence, np.where(denominators > 0, replications, 0.0), confidence)


def t_interval(value: Floats, influence: Floats, sizes: Floats, confidence: float) -> SlotEstimates:
    """Return Student's t interval, widened on the side of any skew by Johnson's (1978) correction.

    ``sizes`` has the number of replications in each row, or 0 for a row that measured nothing.
    """
    with np.errstate(all="ignore"):
        rows = (sizes > 0).sum(axis=0)
        # Satterthwaite's approximation, since the rows differ in size.
        degrees_of_freedom = sizes.sum(axis=0) ** 2 / (sizes**2).sum(axis=0) - 1
        error = np.sqrt((influence**2).sum(axis=0) * rows / (rows - 1))
        t = stdtrit(degrees_of_freedom, (1 + confidence) / 2)
        z = ndtri((1 + confidence) / 2)
        correction = skewness(influence) * (2 * z * z + 1) / 6
    below = (t - np.minimum(correction, 0)) * error
    above = (t + np.maximum(correction, 0)) * error
    return SlotEstimates(value, value - below, value + above, influence)


def skewness(influence: Floats) -> Floats:
    """Return the skewness of each slot's estimate, or 0 where it does not vary.

    It is the skewness of one replication, divided by the square root of their number.
    """
    squares = influence * influence
    with np.errstate(all="ignore"):
        third_moment = (squares * influence).sum(axis=0)
        return np.asarray(np.nan_to_num(third_moment / squares.sum(axis=0) ** 1.5))
