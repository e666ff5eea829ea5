"""Operations on arrays that several of the fits need."""

import numpy as np

from simulator.jit.arrays import Counts, Floats

TINY = 1e-300  # Dividing by this in place of 0 makes 0 / 0 come out as 0.


def ratio(above: Floats, below: Floats) -> Floats:
    """Divide amounts that are never negative, such as arrivals by time. 0 / 0 gives 0."""
    return np.asarray(above / np.maximum(below, TINY))


def run_starts(values: np.ndarray) -> Counts:
    """Return the index at which each run of equal values begins. No value may be negative."""
    return np.flatnonzero(np.diff(values, prepend=-1))
