"""The shape of a day: the share of its arrivals that comes in each interval.

A weekday's shape is a weighted mean of past days' shapes. Recent days count for more, so do days
of the same weekday, and so may days of the same season. Neighbouring intervals may be smoothed
too. How much of each is best depends on the desk, so every mix is tried on the history's own last
weeks, and the best few are averaged.
"""

from itertools import product
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen
from scipy.ndimage import convolve1d

from simulator.forecasting.cleaning import mean_shapes
from simulator.forecasting.effects import YEAR
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.fitting.arrays import ratio
from simulator.logs.values.days import weekday_of

_HALF_LIVES = (14, 42, 120, 720)  # Days.
_OTHER_WEEKDAYS = (0.0, 0.05, 0.25, 1.0)  # The weight of another weekday of like shape.
_SEASONS = (0.0, 1.0)  # The further weight of the same weeks of earlier years.
_SMOOTHINGS = (0.0, 0.5, 1.0)
_SEASON_WIDTH = 20  # Days.
_TESTED_DAYS = 84
_DAYS_AHEAD = 10  # A tested day is forecast from the days at least so long before it.
_AVERAGED = 5
_LEAST_COUNT = 0.3  # So many arrivals are lent to an open interval in which nobody ever came.
# The five-point quadratic filter of Savitzky and Golay (1964), which smooths but keeps peaks.
_FILTER = np.array([-3, 12, 17, 12, -3]) / 35


class _Mix(NamedTuple):
    half_life: float
    other_weekdays: float
    season: float
    smoothing: float


@frozen(eq=False)
class ShapeModel:
    """The past days from which shapes are made, and the mixes that did best on them."""

    days: Any
    counts: Floats  # 0 where not recorded.
    sizes: Floats  # Each day's level in the intervals that were recorded, and 0 in the others.
    is_open: Mask
    likeness: Floats  # Of each pair of weekdays, from 0 to 1.
    mixes: list[_Mix]

    def predict(self, days: Any, weekdays: Any | None = None) -> Floats:
        """Return each day's shares by interval. ``weekdays`` may give them others' shapes."""
        weekdays = weekday_of(days) if weekdays is None else weekdays
        latest = np.full(len(days), self.days[-1])
        shapes = [self.by_mix(mix, days, weekdays, latest) for mix in self.mixes]
        return np.asarray(np.mean(shapes, axis=0))

    def by_mix(self, mix: _Mix, days: Any, weekdays: Any, latest: Any) -> Floats:
        """Return the shapes under one mix, each from the history up to its ``latest`` day."""
        age = latest[:, None] - self.days
        weights = 0.5 ** (np.maximum(age, 0) / mix.half_life)
        if mix.season:
            from_anniversary = (days[:, None] - self.days + YEAR / 2) % YEAR - YEAR / 2
            weights += (
                mix.season
                * (age > YEAR / 2)
                * np.exp(-0.5 * (from_anniversary / _SEASON_WIDTH) ** 2)
            )
        between = np.where(np.eye(7, dtype=bool), 1, mix.other_weekdays * self.likeness + 1e-6)
        weights *= between[weekdays][:, weekday_of(self.days)] * (age >= 0)
        is_open = self.is_open[weekdays]
        lent = _LEAST_COUNT / max(len(self.days), 1)
        rates = ratio(
            weights @ self.counts + lent * weights.sum(axis=1, keepdims=True) / 7,
            weights @ self.sizes,
        )
        if mix.smoothing and rates.shape[1] >= len(_FILTER):
            is_inside = convolve1d(is_open * 1.0, np.ones(len(_FILTER)), mode="constant") == len(
                _FILTER
            )
            smooth = np.maximum(convolve1d(rates, _FILTER, mode="nearest"), rates / 2)
            rates = np.where(is_inside, rates + mix.smoothing * (smooth - rates), rates)
        rates *= is_open
        return ratio(rates, rates.sum(axis=1, keepdims=True))


def fit_shapes(days: Any, counts: Floats, is_open: Mask) -> ShapeModel:
    """Fit the shapes of ordinary days, whose ``counts`` are NaN where they were not recorded."""
    weekdays = weekday_of(days)
    is_recorded = ~np.isnan(counts)
    filled = np.nan_to_num(counts)
    own_shapes = mean_shapes(counts, weekdays)
    # A day's level is measured against the shape of all days, so that days with shorter hours can
    # lend their shape to the others.
    common = ratio(filled.sum(axis=0), is_recorded.sum(axis=0) * 1.0)
    for _ in range(10):
        levels = ratio(filled.sum(axis=1), is_recorded @ common)
        common = ratio(filled.sum(axis=0), levels @ is_recorded)
    likeness = _likeness(own_shapes, np.bincount(weekdays, filled.sum(axis=1), 7))
    seasons = _SEASONS if np.ptp(days) > YEAR + _TESTED_DAYS else (0.0,)
    mixes = [_Mix(*mix) for mix in product(_HALF_LIVES, _OTHER_WEEKDAYS, seasons, _SMOOTHINGS)]
    model = ShapeModel(days, filled, levels[:, None] * is_recorded, is_open, likeness, mixes)
    if counts.shape[1] == 1:
        return evolve(model, mixes=mixes[:1])
    ahead = min(_DAYS_AHEAD, max(int(np.ptp(days)) // 4, 1))
    tested = (days > days[-1] - _TESTED_DAYS) & (days >= days[0] + 6 + ahead)
    if not tested.any():
        return evolve(model, mixes=[_Mix(_HALF_LIVES[-1], 0.25, 0.0, 0.5)])

    def error(mix: _Mix) -> float:
        shapes = model.by_mix(mix, days[tested], weekdays[tested], days[tested] - ahead)
        shapes *= is_recorded[tested]
        expected = ratio(shapes, shapes.sum(axis=1, keepdims=True)) * filled[tested].sum(
            axis=1, keepdims=True
        )
        return float(((expected - filled[tested]) ** 2).sum())

    return evolve(model, mixes=sorted(mixes, key=error)[:_AVERAGED])


def _likeness(shapes: Floats, arrivals: np.ndarray) -> Floats:
    """Return how alike each two weekdays' shapes are, beyond what chance would make them differ."""
    distances = np.zeros((7, 7))
    for one, other in product(range(7), repeat=2):
        shared = (shapes[one] > 0) | (shapes[other] > 0)
        if arrivals[one] and arrivals[other] and one != other:
            hellinger = ((np.sqrt(shapes[one]) - np.sqrt(shapes[other])) ** 2).sum()
            by_chance = shared.sum() * (1 / arrivals[one] + 1 / arrivals[other]) / 4
            distances[one, other] = max(hellinger - by_chance, 0) + by_chance / 2
    positive = distances[distances > 0]
    scale = 2 * np.percentile(positive, 30) if len(positive) else 1.0
    return np.asarray(np.exp(-distances / scale))
