"""Forecasting each day's total by a Gaussian process on the logarithm of its mean.

A day's count is Poisson. The logarithm of its mean is the sum of the ``effects`` and of noise that
belongs to that day alone. The fit goes round in a loop, and each round does four things:

1. It replaces each count by a normal observation (Laplace's approximation), so that quiet desks
   are treated as rightly as busy ones.
2. It moves each variance towards the one that makes the history likeliest (MacKay's update).
3. It looks for a lasting step in the level that the other effects do not explain.
4. It sets aside any day that is far from what all the other days lead one to expect.

Rasmussen and Williams, *Gaussian Processes for Machine Learning* (2006), has the formulas.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen
from scipy.linalg import cholesky
from scipy.linalg.lapack import dpotri

from simulator.forecasting.effects import DayFeatures, Effect, Group, effects_for, step_at
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask

NOISE = "noise"
_TYPICAL_NOISE = 0.05
_PRIOR_WEIGHT = 1.0  # The typical size of an effect counts as so many observations of it.
_LEVEL_VARIANCE = 4.0  # This leaves the overall level free.
_ROUNDS = 12
_ROUNDS_FROM_EARLIER = 4  # When the variances start from those of a shorter history.
_UNUSUAL = 3.5  # Standard deviations.
_STEP = 4.5  # Standard deviations. It is high because every day is tried.
_SHORTEST_STEP = 4  # Days. Fewer may just be unusual.
_LEAST_OF_STEP = 0.2  # A day shows a step if it differs from the weeks before by this share of it.
_SHARE_SHOWING = 0.85  # The share of the days after a step that must show it.
_MOST_STEPS = 8
_MAD_TO_SD = 1.48  # A normal standard deviation over the median absolute deviation.
_BESIDE_STEP = 14  # Days. Those on each side of a step are the evidence for it.
_MOST_UNUSUAL = 0.25  # If a larger share of days is far out, they are not unusual.
_SET_ASIDE = 100.0  # A variance so large that the day counts for nothing.


@frozen(eq=False)
class DailyModel:
    """A fitted process. ``variances`` are by the name of each effect, and of the noise."""

    known: DayFeatures
    effects: list[Effect]
    variances: Mapping[str, float]
    steps: list[int]
    is_unusual: Mask  # For each known day.
    mean: float  # Of the logarithms.
    inverse: Floats  # Of the covariance of the observations.
    weights: Floats  # That inverse times the observations.

    def predict(self, days: DayFeatures) -> tuple[Floats, Floats]:
        """Return the mean and the variance of the logarithm of each day's expected arrivals."""
        cross = _LEVEL_VARIANCE + self._covariance(days, self.known, self.effects)
        own = _LEVEL_VARIANCE + np.diag(self._covariance(days, days, self.effects))
        unexplained = own - np.einsum("ij,ij->i", cross @ self.inverse, cross)
        return self.mean + cross @ self.weights, np.maximum(unexplained, 0) + self.variances[NOISE]

    def part(self, days: DayFeatures, *groups: Group) -> Floats:
        """Return what some groups of effects add to the logarithm on each day."""
        effects = [one for one in self.effects if one.group in groups]
        return np.asarray(self._covariance(days, self.known, effects) @ self.weights)

    def contrast(self, days: DayFeatures, weights: Floats, group: Group) -> tuple[float, float]:
        """Return the mean and the standard deviation of a weighted sum of a group's effects."""
        effects = [one for one in self.effects if one.group == group]
        cross = weights @ self._covariance(days, self.known, effects)
        variance = (
            weights @ self._covariance(days, days, effects) @ weights - cross @ self.inverse @ cross
        )
        return float(cross @ self.weights), max(float(variance), 0.0) ** 0.5

    def expected(self, days: DayFeatures) -> Floats:
        """Return the arrivals that the effects give for days, without each day's own noise."""
        cross = _LEVEL_VARIANCE + self._covariance(days, self.known, self.effects)
        return np.asarray(np.exp(self.mean + cross @ self.weights))

    def _covariance(self, one: DayFeatures, other: DayFeatures, effects: list[Effect]) -> Floats:
        total = np.zeros((len(one.day), len(other.day)))
        for effect in effects:
            total += self.variances[effect.name] * effect.kernel(one, other)
        return total


def fit_totals(
    known: DayFeatures, totals: Floats, exposure: Floats, earlier: DailyModel | None = None
) -> DailyModel:
    """Fit the days' ``totals``. ``exposure`` is the share of each day that was recorded.

    A fit to the start of the same history, if given as ``earlier``, makes this one quicker.
    """
    fit = _Fit(known, totals, exposure, earlier)
    rounds = _ROUNDS_FROM_EARLIER if earlier else _ROUNDS
    done = 0
    while done < rounds:
        fit.solve()
        # A step comes first, as it would otherwise pass for a level that wanders widely.
        if fit.add_step():
            continue
        fit.update_variances()
        fit.update_days()
        done += 1
    fit.solve()
    return fit.model()


class _Fit:
    """The state of the loop."""

    def __init__(
        self, known: DayFeatures, totals: Floats, exposure: Floats, earlier: DailyModel | None
    ) -> None:
        self._known = known
        self._totals = totals
        self._exposure = exposure
        self._steps = list(earlier.steps) if earlier else []
        self._effects = effects_for(int(np.ptp(known.day)) + 1, self._steps)
        self._typical = {one.name: one.typical**2 for one in self._effects} | {
            NOISE: _TYPICAL_NOISE**2
        }
        self._variances = self._typical | dict(earlier.variances if earlier else {})
        self._kernels = {one.name: self._kernel_of(one) for one in self._effects}
        # Each day's own logarithm starts between its count and the usual one.
        usual = np.median(totals / exposure) or np.mean(totals / exposure)
        self._logs = np.log((totals + min(usual, 2.0)) / (exposure + min(1, 2.0 / usual)))
        self._mean = float(np.mean(self._logs))
        self._is_unusual = np.zeros(len(totals), np.bool_)
        if earlier:
            self._is_unusual = np.isin(known.day, earlier.known.day[earlier.is_unusual])
        else:
            self._variances[NOISE] = max(self._week_to_week_noise(), self._typical[NOISE] / 4)

    def _kernel_of(self, effect: Effect) -> Any:
        return effect.kernel(self._known, self._known).astype(np.float32)

    def _week_to_week_noise(self) -> float:
        """Return a robust first guess at the noise, from days that are a week apart."""
        days = self._known.day
        has_pair = np.isin(days - 7, days)
        changes = self._logs[has_pair] - self._logs[np.searchsorted(days, days[has_pair] - 7)]
        if not len(changes):
            return self._typical[NOISE]
        return float(
            (_MAD_TO_SD * np.median(np.abs(changes))) ** 2 / 2 - np.median(1 / (self._totals + 1))
        )

    def solve(self) -> None:
        """Work out the observations, the inverse of their covariance, and the weights."""
        means = self._exposure * np.exp(self._logs)
        self._chance = 1 / means  # The variance that Poisson chance adds to a logarithm.
        self._observed = self._logs + (self._totals - means) / means - self._mean
        covariance = np.full((len(means), len(means)), _LEVEL_VARIANCE)
        for name, kernel in self._kernels.items():
            covariance += np.float32(self._variances[name]) * kernel
        own = self._variances[NOISE] + self._chance + _SET_ASIDE * self._is_unusual
        covariance[np.diag_indices_from(covariance)] += own + 1e-6
        lower = dpotri(
            cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False), lower=True
        )[0]
        self._inverse: Floats = lower + np.tril(lower, -1).T
        self._weights: Floats = self._inverse @ self._observed

    def update_variances(self) -> None:
        """Set each variance to its effect's squared size, over the number of things it explains."""
        weights = self._weights.astype(np.float32)
        inverse = self._inverse.astype(np.float32).ravel()
        fits = {
            name: (float(weights @ kernel @ weights), float(inverse @ kernel.ravel()))
            for name, kernel in self._kernels.items()
        }
        fits[NOISE] = float(self._weights @ self._weights), float(np.trace(self._inverse))
        for name, (size, freedom) in fits.items():
            variance = self._variances[name]
            prior = _PRIOR_WEIGHT * self._typical[name]
            self._variances[name] = (variance**2 * max(size, 0) + prior) / (
                variance * max(freedom, 0) + _PRIOR_WEIGHT
            )

    def update_days(self) -> None:
        """Move each day's logarithm to its best estimate, and set aside the unusual days."""
        precision = np.diag(self._inverse)
        surprise = self._weights / precision  # Against a fit to all the other days.
        variance = np.maximum(1 / precision - _SET_ASIDE * self._is_unusual, 1e-9)
        scores = np.abs(surprise) / np.sqrt(variance)
        # A wild day drags its neighbours' fits along, so only the worst are set aside at once.
        worst = scores[~self._is_unusual].max(initial=0)
        is_far = scores > np.where(self._is_unusual, _UNUSUAL, max(_UNUSUAL, worst / 3))
        if is_far.mean() <= _MOST_UNUSUAL:
            self._is_unusual = is_far
        estimate = self._mean + self._observed - self._chance * self._weights
        self._logs += np.clip(estimate - self._logs, -1, 1)

    def add_step(self) -> bool:
        """Add the likeliest step in the level, if it is beyond doubt, and return whether it was."""
        count = len(self._weights)
        if len(self._steps) >= _MOST_STEPS or count < 3 * _SHORTEST_STEP:
            return False
        evidence = np.cumsum(self._weights[::-1])[::-1]
        information = np.diag(self._inverse[::-1, ::-1].cumsum(axis=0).cumsum(axis=1))[::-1]
        scores = np.abs(evidence) / np.sqrt(np.maximum(information, 1e-12))
        for row in np.argsort(-scores)[:3].tolist():
            if scores[row] > _STEP and self._lasts(row, evidence[row] / information[row]):
                effect = step_at(int(self._known.day[row]))
                self._steps.append(int(self._known.day[row]))
                self._effects.append(effect)
                self._typical[effect.name] = self._variances[effect.name] = effect.typical**2
                self._kernels[effect.name] = self._kernel_of(effect)
                self._is_unusual[max(row - _BESIDE_STEP, 0) : row + _BESIDE_STEP] = False
                return True
        return False

    def _lasts(self, row: int, size: float) -> bool:
        """Return whether the days from a row on show a step of this size, each by itself."""
        days = self._known.day
        if not _SHORTEST_STEP <= row <= len(days) - _SHORTEST_STEP or int(days[row]) in self._steps:
            return False
        changes = []
        for later in range(row, min(row + _BESIDE_STEP, len(days))):
            same = np.flatnonzero((days[:row] - days[later]) % 7 == 0)[-3:]
            is_ordinary = self._known.holiday[later] < 0 and self._known.date_in_year[later] < 0
            if len(same) and is_ordinary:
                changes.append(self._logs[later] - np.median(self._logs[same]))
        if len(changes) < _SHORTEST_STEP:
            return False
        # One wild day among ordinary ones is no step, though chance may put those on its side.
        return bool(np.mean(np.array(changes) / size > _LEAST_OF_STEP) >= _SHARE_SHOWING)

    def model(self) -> DailyModel:
        return DailyModel(
            self._known,
            self._effects,
            self._variances,
            self._steps,
            self._is_unusual,
            self._mean,
            self._inverse,
            self._weights,
        )
