"""MSER-5, the marginal standard error rule for where a simulation's warm-up ends.

It averages a series in batches of five, and drops as many batches from the start as leave the mean
of the others with the least standard error.
"""

import numpy as np

from simulator.jit.arrays import Floats

BATCH_SIZE = 5


def mser(series: Floats) -> tuple[int, bool]:
    """Return how many observations to drop, and whether the series settled in its first half."""
    batches = series.reshape(-1, BATCH_SIZE).mean(axis=1)
    half = len(batches) // 2
    remainders = (batches[dropped:] for dropped in range(half + 1))
    best = int(np.argmin([kept.var() / len(kept) for kept in remainders]))
    return best * BATCH_SIZE, best < half
