"""Finding which of a scenario's distributions describes the recorded service times.

Logs round their times, often to the second or the minute, which gives ties and zeros that a density
cannot explain. So each family is fitted by the likelihood of the counts in bins whose edges lie
between recorded values. Every candidate has the data's own mean, so that the scenario keeps the
load. A chi-squared test rejects those that do not fit, and Akaike's criterion (AIC) picks among the
rest. If none fits, the recorded times are used as they are.
"""

from collections.abc import Callable
from math import exp, inf, sqrt
from typing import Any, NamedTuple

import numpy as np
from attrs import fields, frozen
from scipy import optimize, stats

from simulator.jit.arrays import Floats
from simulator.logs.fitting.arrays import TINY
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
AIC_TIE = 2  # Within this of the best, a simpler distribution is as good.
MAX_EMPIRICAL_VALUES = 150

_LIKELIHOOD_BINS = 400
_FEWEST_IN_TEST_BIN = 5
_LOG_RANGE = 5  # A parameter stays within a factor of e to this power of its starting value.


@frozen
class Candidate:
    """The best member of one family of distributions, and how well it fits."""

    distribution: Distribution
    aic: float | None  # None if some recorded times lie outside its range.
    distance: float  # Kolmogorov-Smirnov: the largest gap between the two cumulative shares.
    p_value: float | None  # Of a chi-squared test, or None if there are too few times for one.

    @property
    def fits(self) -> bool:
        """Say whether the test could be made, and did not reject this distribution."""
        return self.p_value is not None and self.p_value >= SIGNIFICANCE


@frozen
class ServiceFit:
    """The recorded mean, the distribution that was chosen, and all candidates in order of AIC."""

    mean: float
    chosen: Distribution
    candidates: list[Candidate]


class _Bins(NamedTuple):
    """A histogram. The first and last bins are open-ended, so it has only the inner edges."""

    edges: Floats
    counts: Floats


class _Family(NamedTuple):
    """Distributions of one shape and mean, with starting values for their positive parameters."""

    member: Callable[..., Distribution]
    start: list[float]


def fit_service(times: Floats) -> ServiceFit:
    """Return the simplest distribution that describes some service times as well as any does."""
    times = np.sort(times)
    if times[0] == times[-1]:
        return ServiceFit(float(times[0]), Constant(float(times[0])), [])
    # The number of bins for the test is by the usual rule of 2 n^0.4.
    test_bins = max(min(int(2 * len(times) ** 0.4), len(times) // _FEWEST_IN_TEST_BIN), 1)
    fine, coarse = _equal_bins(times, _LIKELIHOOD_BINS), _equal_bins(times, test_bins)
    candidates = sorted((_best_of(family, fine, coarse) for family in _families(times)), key=_aic)
    fitting = [one for one in candidates if one.fits]
    as_good = [one.distribution for one in fitting if _aic(one) <= _aic(fitting[0]) + AIC_TIE]
    chosen = min(as_good, key=_parameter_count) if as_good else _empirical(times)
    return ServiceFit(float(times.mean()), chosen, candidates)


def as_scipy(distribution: Distribution) -> Any:
    """Return SciPy's form of one of the distributions that are fitted to service times."""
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


def _families(times: Floats) -> list[_Family]:
    mean, sd = float(times.mean()), float(times.std())
    reach_below, reach_above = mean - float(times[0]), float(times[-1]) - mean

    def uniform(half_width: float) -> Distribution:
        return Uniform(mean - min(half_width, mean), mean + min(half_width, mean))

    def triangular(below: float, above: float) -> Distribution:
        # The mean of a triangle lies between a third and two thirds of the way along it.
        below = min(below, mean, 2 * above)
        above = min(above, 2 * below)
        low, high = mean - below, mean + above
        return Triangular(low, min(max(3 * mean - low - high, low), high), high)

    return [
        _Family(lambda: Exponential(mean), []),
        _Family(lambda spread: Gamma(mean, spread), [sd]),
        _Family(lambda spread: Lognormal(mean, spread), [sd]),
        _Family(uniform, [max(reach_below, reach_above)]),
        # A triangle's density is 0 at its ends, so they start just beyond the recorded times.
        _Family(triangular, [1.05 * reach_below, 1.05 * reach_above]),
    ]


def _aic(candidate: Candidate) -> float:
    return inf if candidate.aic is None else candidate.aic


def _parameter_count(distribution: Distribution) -> int:
    return len(fields(type(distribution)))


def _equal_bins(times: Floats, most: int) -> _Bins:
    """Return a histogram of sorted times, whose bins hold about equal numbers of them."""
    values = np.unique(times)
    resolution = np.diff(values).min()
    tops = np.unique(times[(np.arange(1, most) * len(times)) // most])
    edges = tops[tops < values[-1]] + resolution / 2
    counts = np.diff(times.searchsorted(edges), prepend=0, append=len(times))
    return _Bins(edges, counts.astype(float))


def _bin_chances(distribution: Distribution, edges: Floats) -> Floats:
    chances: Floats = np.diff(as_scipy(distribution).cdf(edges), prepend=0, append=1)
    return np.maximum(chances, TINY)


def _best_of(family: _Family, fine: _Bins, coarse: _Bins) -> Candidate:
    """Fit a family by maximum likelihood on the ``fine`` bins, and test it on the ``coarse``."""

    def member(logs: Floats) -> Distribution:
        """Return the member whose parameters are the starting values times e to these powers."""
        return family.member(*(value * exp(x) for value, x in zip(family.start, logs, strict=True)))

    def negative_log_likelihood(logs: Floats) -> float:
        return -float(fine.counts @ np.log(_bin_chances(member(logs), fine.edges)))

    free = len(family.start)
    logs = np.zeros(free)
    if free:
        logs = optimize.minimize(
            negative_log_likelihood,
            logs,
            method="Nelder-Mead",
            bounds=[(-_LOG_RANGE, _LOG_RANGE)] * free,
            options={"initial_simplex": np.vstack([logs, 0.1 * np.eye(free)])},
        ).x
    best = member(logs)
    chances = _bin_chances(best, fine.edges)
    distance = float(np.abs((fine.counts / fine.counts.sum() - chances).cumsum()).max())
    if isinstance(best, Uniform | Triangular) and chances.min() == TINY:
        return Candidate(best, None, distance, 0.0)
    aic = 2 * _parameter_count(best) + 2 * negative_log_likelihood(logs)
    return Candidate(best, aic, distance, _p_value(best, coarse))


def _p_value(distribution: Distribution, bins: _Bins) -> float | None:
    freedom = len(bins.counts) - 1 - _parameter_count(distribution)
    if freedom < 2:
        return None
    expected = np.maximum(bins.counts.sum() * _bin_chances(distribution, bins.edges), 1e-9)
    return float(stats.chi2.sf(((bins.counts - expected) ** 2 / expected).sum(), freedom))


def _empirical(times: Floats) -> Empirical:
    """Return the sorted times as a distribution. If they are too many, groups get their means."""
    values, counts = np.unique(times, return_counts=True)
    if len(values) > MAX_EMPIRICAL_VALUES:
        # The groups narrow towards the top, as the longest services matter most to the waits.
        shares = 1 - np.linspace(1, 0, MAX_EMPIRICAL_VALUES, endpoint=False) ** 2
        starts = np.unique((shares * len(times)).astype(int))
        counts = np.diff(starts, append=len(times))
        values = np.add.reduceat(times, starts) / counts
    return Empirical(tuple(values.tolist()), tuple((counts / len(times)).tolist()))
