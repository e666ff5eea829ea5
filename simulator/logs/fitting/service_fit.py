"""Which of a scenario's distributions describes the service times.

Logs round their times, often to the second or the minute, which gives ties and zeros that a
density cannot explain. So the likelihood is that of the counts in cells whose edges lie between
recorded values. Every candidate has the data's own mean, so that the scenario keeps the load.
"""

from collections.abc import Callable
from math import exp, inf, sqrt
from typing import Any

import numpy as np
from attrs import fields, frozen
from scipy import optimize, stats

from simulator.jit.arrays import Floats
from simulator.model.distributions import (
    Constant,
    Distribution,
    Empirical,
    Exponential,
    Gamma,
    Lognormal,
    Triangular,
    Uniform,
)

SIGNIFICANCE = 0.01
AIC_TIE = 2  # Within this of the best, the simpler distribution is as good.
MAX_EMPIRICAL_VALUES = 150

_LIKELIHOOD_CELLS = 400
_PER_TEST_CELL = 5
_TINY = 1e-300

Cells = tuple[Floats, Floats]


@frozen
class Candidate:
    """``p_value`` is from a chi-squared test, and None if there are too few values for one."""

    distribution: Distribution
    aic: float | None  # None if some recorded times lie outside its range.
    distance: float  # Kolmogorov-Smirnov: the largest gap between the two cumulative shares.
    p_value: float | None

    @property
    def fits(self) -> bool:
        return self.p_value is not None and self.p_value >= SIGNIFICANCE


@frozen
class ServiceFit:
    mean: float
    chosen: Distribution
    candidates: list[Candidate]  # By AIC, the best first.


def as_scipy(distribution: Distribution) -> Any:
    match distribution:
        case Exponential(mean):
            return stats.expon(scale=mean)
        case Gamma(shape=shape, scale=scale):
            return stats.gamma(shape, scale=scale)
        case Lognormal(mean, log_variance=variance):
            return stats.lognorm(sqrt(variance), scale=mean * exp(-variance / 2))
        case Uniform(low, high):
            return stats.uniform(low, high - low)
        case Triangular(low, mode, high):
            return stats.triang((mode - low) / (high - low), low, high - low)
    raise ValueError(f"{distribution} has no density")


def fit_service(times: Floats) -> ServiceFit:
    times = np.sort(times)
    mean, sd = float(times.mean()), float(times.std())
    if times[0] == times[-1]:
        return ServiceFit(float(times[0]), Constant(float(times[0])), [])
    shortest, longest = float(times[0]), float(times[-1])

    def uniform(half: float) -> Distribution:
        return Uniform(mean - min(half, mean), mean + min(half, mean))

    def triangular(below: float, above: float) -> Distribution:
        """The mean lies between a third and two thirds of the way along."""
        below = min(below, mean, 2 * above)
        above = min(above, 2 * below)
        low, high = mean - below, mean + above
        return Triangular(low, min(max(3 * mean - low - high, low), high), high)

    # Each family's free parameters are all positive, and are given with their starting values.
    families: list[tuple[Callable[..., Distribution], list[float]]] = [
        (lambda: Exponential(mean), []),
        (lambda spread: Gamma(mean, spread), [sd]),
        (lambda spread: Lognormal(mean, spread), [sd]),
        (uniform, [max(mean - shortest, longest - mean)]),
        (triangular, [1.05 * (mean - shortest), 1.05 * (longest - mean)]),
    ]
    test_cells = max(min(int(2 * len(times) ** 0.4), len(times) // _PER_TEST_CELL), 1)
    fine, coarse = _cells(times, _LIKELIHOOD_CELLS), _cells(times, test_cells)
    candidates = sorted((_best(*family, fine, coarse) for family in families), key=_rank)
    fitting = [one for one in candidates if one.fits]
    close = [one.distribution for one in fitting if _rank(one) <= _rank(fitting[0]) + AIC_TIE]
    return ServiceFit(mean, min(close, key=_parameters) if close else _empirical(times), candidates)


def _rank(candidate: Candidate) -> float:
    return inf if candidate.aic is None else candidate.aic


def _parameters(distribution: Distribution) -> int:
    return len(fields(type(distribution)))


def _cells(times: Floats, most: int) -> Cells:
    """The inner edges of cells that hold about equal numbers, and the count in each."""
    values = np.unique(times)
    step = np.diff(values).min()
    tops = np.unique(times[(np.arange(1, most) * len(times)) // most])
    edges = tops[tops < values[-1]] + step / 2
    return edges, np.diff(times.searchsorted(edges), prepend=0, append=len(times)).astype(float)


def _chances(distribution: Distribution, edges: Floats) -> Floats:
    chances: Floats = np.diff(as_scipy(distribution).cdf(edges), prepend=0, append=1)
    return np.maximum(chances, _TINY)


def _best(
    family: Callable[..., Distribution], start: list[float], fine: Cells, coarse: Cells
) -> Candidate:
    """Fitted on the ``fine`` cells, and tested on the ``coarse`` ones."""
    edges, counts = fine

    def member(logs: Floats) -> Distribution:
        return family(*(value * exp(x) for value, x in zip(start, logs, strict=True)))

    def misfit(logs: Floats) -> float:
        return -float(counts @ np.log(_chances(member(logs), edges)))

    logs = np.zeros(len(start))
    if start:
        options = {"initial_simplex": np.vstack([logs, 0.1 * np.eye(len(start))])}
        bounds = [(-5, 5)] * len(start)
        logs = optimize.minimize(
            misfit, logs, method="Nelder-Mead", bounds=bounds, options=options
        ).x
    best = member(logs)
    chances = _chances(best, edges)
    distance = np.abs((counts / counts.sum() - chances).cumsum()).max()
    if isinstance(best, Uniform | Triangular) and chances.min() == _TINY:
        return Candidate(best, None, float(distance), 0.0)
    aic = 2 * _parameters(best) + 2 * misfit(logs)
    return Candidate(best, aic, float(distance), _p_value(best, *coarse))


def _p_value(distribution: Distribution, edges: Floats, counts: Floats) -> float | None:
    if (freedom := len(counts) - 1 - _parameters(distribution)) < 2:
        return None
    expected = np.maximum(counts.sum() * _chances(distribution, edges), 1e-9)
    return float(stats.chi2.sf(((counts - expected) ** 2 / expected).sum(), freedom))


def _empirical(times: Floats) -> Empirical:
    """The values themselves or, if there are too many, the means of groups of them."""
    values, counts = np.unique(times, return_counts=True)
    if len(values) > MAX_EMPIRICAL_VALUES:
        # The groups narrow towards the top, as the longest services matter most to the waits.
        shares = 1 - np.linspace(1, 0, MAX_EMPIRICAL_VALUES, endpoint=False) ** 2
        starts = np.unique((shares * len(times)).astype(int))
        counts = np.diff(starts, append=len(times))
        values = np.add.reduceat(times, starts) / counts
    return Empirical(tuple(values.tolist()), tuple((counts / len(times)).tolist()))
