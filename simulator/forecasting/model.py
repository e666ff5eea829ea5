"""A model of a history: its daily totals and its shapes together, and what they say of days to
come.
"""

from collections.abc import Collection
from typing import Any

import numpy as np
from attrs import frozen
from scipy.stats import nbinom

from simulator.forecasting.calendar import Holidays, same_holiday
from simulator.forecasting.cleaning import CleanHistory, cleaned, mean_shapes
from simulator.forecasting.effects import DayFeatures, features_of
from simulator.forecasting.history import ArrivalHistory
from simulator.forecasting.shapes import ShapeModel, fit_shapes
from simulator.forecasting.totals import DailyModel, fit_totals
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.fitting.observation_window import empty_stretches
from simulator.logs.values.days import weekday_of

RANGE = 0.8  # The share of days that should lie within their range.

# The work grows with the cube of the days, and older years add little.
MOST_DAYS_USED = 4 * 365 + 40
_LEAST_RECORDED = 0.25  # A day of which less was recorded says too little about its total.
_LONGEST_CLOSURE = 4  # Days. A longer gap is more likely missing from the file.
_WEEKEND_LIKE = (
    0.75  # A holiday with fewer than this share of the usual arrivals has a weekend's shape.
)


@frozen(eq=False)
class Prediction:
    """What is expected on some days. A closed day has a mean of 0.

    ``log_variance`` is the uncertainty in the logarithm of a day's mean. Chance comes on top.
    """

    days: Any
    means: Floats
    log_variance: Floats
    shapes: Floats

    @property
    def intervals(self) -> Floats:
        """Return the expected arrivals by day and interval."""
        return self.means[:, None] * self.shapes

    def ranges(self) -> tuple[Floats, Floats]:
        """Return the ends of the range in which each day's count should lie, four times in five."""
        size = 1 / np.maximum(np.expm1(self.log_variance), 1e-9)
        tail = (1 - RANGE) / 2
        chance = size / (size + np.maximum(self.means, 1e-9))
        counts = nbinom(size, chance)

        def cut_nearest(share: float) -> Floats:
            """Return the count whose cumulative probability is nearest to a share."""
            count = counts.ppf(share)
            is_nearer = counts.cdf(count) - share < share - counts.cdf(count - 1)
            return np.asarray(np.where(is_nearer, count, count - 1))

        low, high = cut_nearest(tail) + 1, cut_nearest(1 - tail)
        return np.minimum(low, np.floor(self.means)), np.maximum(high, np.ceil(self.means))


@frozen(eq=False)
class HistoryModel:
    """What was learnt from a history. ``closed_holidays`` names those that were last closed."""

    clean: CleanHistory
    holidays: Holidays
    closures: list[int]
    closed_holidays: set[str]
    open_holidays: set[str]
    totals: DailyModel
    shapes: ShapeModel

    def features(self, first: int, end: int, closed: Collection[int] = ()) -> DayFeatures:
        """Return what the calendar says of some days, given any that will be ``closed``."""
        open_weekdays = np.flatnonzero(self.clean.open_weekdays).tolist()
        closures = [*self.closures, *self._closed_holidays_to_come(), *closed]
        return features_of(first, end, self.holidays, closures, open_weekdays)

    def is_closed(self, days: Any, closed: Collection[int] = ()) -> Mask:
        """Return the days to come on which the desk is taken to be closed."""
        is_usually_open = self.clean.open_weekdays[weekday_of(days)]
        is_closure = np.isin(days, [*self._closed_holidays_to_come(), *closed])
        return np.asarray(~is_usually_open | is_closure)

    def _closed_holidays_to_come(self) -> list[int]:
        return [
            day
            for day, name in self.holidays.items()
            if day >= self.clean.history.end and same_holiday(name) in self.closed_holidays
        ]

    def predict(self, first: int, end: int, closed: Collection[int] = ()) -> Prediction:
        """Return what is expected from one day until just before another."""
        features = self.features(first, end, closed)
        logs, variance = self.totals.predict(features)
        means = np.where(self.is_closed(features.day, closed), 0, np.exp(logs + variance / 2))
        shapes = self.shapes.predict(features.day)
        is_quiet_holiday = (features.holiday >= 0) & (
            np.exp(self.totals.part(features, "holiday")) < _WEEKEND_LIKE
        )
        quietest = self._quietest_weekday()
        if is_quiet_holiday.any():
            days = features.day[is_quiet_holiday]
            like_weekend = self.shapes.predict(days, np.full(len(days), quietest))
            has_same_hours = (
                self.clean.is_open[weekday_of(days)] == self.clean.is_open[quietest]
            ).all(axis=1)
            shapes[is_quiet_holiday] = np.where(
                has_same_hours[:, None], like_weekend, shapes[is_quiet_holiday]
            )
        return Prediction(features.day, means, variance, shapes)

    def _quietest_weekday(self) -> int:
        weekdays = weekday_of(self.shapes.days)
        means = np.bincount(weekdays, self.shapes.counts.sum(axis=1), 7) / np.maximum(
            np.bincount(weekdays, minlength=7), 1
        )
        return int(np.where(means > 0, means, np.inf).argmin())


def fit_history(
    history: ArrivalHistory,
    holidays: Holidays,
    ignored: frozenset[int],
    earlier: HistoryModel | None = None,
) -> HistoryModel:
    """Learn from a history. A model of its start, if given as ``earlier``, makes that quicker."""
    clean = cleaned(history.between(history.end - MOST_DAYS_USED, history.end), ignored)
    days = clean.history.days
    weekdays = weekday_of(days)
    exposure = (mean_shapes(clean.counts, weekdays)[weekdays] * ~np.isnan(clean.counts)).sum(axis=1)
    has_no_arrivals = ~np.isnan(clean.counts).all(axis=1) & (exposure == 0)
    exposure[has_no_arrivals] = 1
    is_known = exposure >= _LEAST_RECORDED
    closures = _closures(clean)
    open_weekdays = np.flatnonzero(clean.open_weekdays).tolist()
    features = features_of(clean.history.first, history.end, holidays, closures, open_weekdays)[
        is_known
    ]
    counts = clean.counts[is_known]
    totals = fit_totals(
        features, np.nansum(counts, axis=1), exposure[is_known], earlier.totals if earlier else None
    )
    is_ordinary = ~totals.is_unusual & (features.holiday < 0)
    if set(features.weekday[is_ordinary]) != set(features.weekday):
        is_ordinary[:] = True
    shapes = fit_shapes(features.day[is_ordinary], counts[is_ordinary], clean.is_open)
    was_closed = {}
    for row, day in enumerate(days.tolist()):
        is_telling = is_known[row] or (clean.was_shut[row] and _is_between_records(clean, row))
        if day in holidays and is_telling:
            was_closed[same_holiday(holidays[day])] = bool(clean.was_shut[row])
    closed = {name for name, shut in was_closed.items() if shut}
    return HistoryModel(clean, holidays, closures, closed, set(was_closed) - closed, totals, shapes)


def _is_between_records(clean: CleanHistory, row: int) -> bool:
    """Return whether a day without arrivals is no part of a long gap in the file."""
    reach = 2 * _LONGEST_CLOSURE
    sides = clean.counts[max(row - reach, 0) : row], clean.counts[row + 1 : row + 1 + reach]
    return all(not len(side) or np.nansum(side) > 0 for side in sides)


def _closures(clean: CleanHistory) -> list[int]:
    """Return the past days on which the desk seems to have been closed, though usually open."""
    days = clean.history.days
    spells = [
        one for one in empty_stretches(clean.was_shut) if one.stop - one.start <= _LONGEST_CLOSURE
    ]
    return [day for spell in spells for day in days[spell].tolist()]
