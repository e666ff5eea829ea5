"""Confidence intervals over replications."""

from math import fsum, inf, sqrt

import numpy as np
from attrs import frozen
from scipy.special import stdtrit

from simulator.replication.draws import Floats
from simulator.replication.metrics import METRICS

CONFIDENCE = 0.95


@frozen
class Estimate:
    """``mean`` is None if no replication has a value, and the interval if only one has."""

    mean: float | None
    low: float | None
    high: float | None
    theory: float | None = None


def interval(
    values: Floats,
    confidence: float = CONFIDENCE,
    bounds: tuple[float, float] = (-inf, inf),
    theory: float | None = None,
) -> Estimate:
    """Student's t interval for the mean, cut to the values that are possible. NaN is left out."""
    known = values[~np.isnan(values)]
    count = len(known)
    if count < 2:
        return Estimate(float(known[0]) if count else None, None, None, theory)
    mean = float(known[0]) if (known == known[0]).all() else fsum(known) / count
    error = sqrt(fsum((known - mean) ** 2) / (count - 1) / count)
    margin = float(stdtrit(count - 1, (1 + confidence) / 2)) * error
    return Estimate(mean, max(mean - margin, bounds[0]), min(mean + margin, bounds[1]), theory)


def bounds_of(metric: str) -> tuple[float, float]:
    return 0.0, 1.0 if METRICS[metric].is_share else inf
