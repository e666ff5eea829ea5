"""How well the method does on a history's own last weeks, beside the mean of four weeks.

The error is the weighted absolute percentage error (WAPE): the sum of the absolute errors over the
sum of the arrivals. Each tested stretch is forecast from the days before it alone.
"""

import numpy as np
from attrs import frozen

from simulator.forecasting.calendar import Holidays
from simulator.forecasting.cleaning import QUIET_DAY
from simulator.forecasting.history import ArrivalHistory
from simulator.forecasting.model import HistoryModel, fit_history
from simulator.jit.arrays import Floats

_STRETCH_WEEKS = 4
_MOST_STRETCHES = 3
_BASELINE_WEEKS = 4
_BASELINE_REACH = 12  # Weeks. So far back it looks for four that were recorded.


@frozen
class ForecastErrors:
    """The errors of one method, by interval and by day."""

    wape: float
    daily_wape: float


@frozen
class Accuracy:
    """The forecast's errors on so many ``days``, those of the ``baseline``, and its ``coverage``.

    The coverage is the share of those days that lay within their 80% range.
    """

    wape: float
    daily_wape: float
    baseline: ForecastErrors
    coverage: float
    days: int


def backtest(
    history: ArrivalHistory, holidays: Holidays, ignored: frozenset[int]
) -> tuple[Accuracy | None, HistoryModel | None]:
    """Return the accuracy, if any day could be tested, and the last model that was fitted."""
    weeks = round(len(history.counts) / 7)
    length = 7 * min(_STRETCH_WEEKS, weeks // 2)
    stretches = max(min(_MOST_STRETCHES, weeks // (2 * _STRETCH_WEEKS)), 1)
    real, ours, baseline, is_inside = [], [], [], []
    model = None
    for origin in range(history.end - stretches * length, history.end, length):
        past = history.between(history.first, origin)
        if not np.nansum(past.counts[~np.isin(past.days, list(ignored))]):
            continue
        model = fit_history(past, holidays, ignored, model)
        prediction = model.predict(origin, origin + length)
        actual = history.between(origin, origin + length)
        # A day that was closed, or not typical, is no test. A quiet desk's empty day is one.
        is_quiet = prediction.means < QUIET_DAY
        rows = ~np.isnan(actual.totals) & (
            (actual.totals > 0) | (is_quiet & (prediction.means > 0))
        )
        rows &= ~np.isin(actual.days, list(ignored))
        is_recorded = ~np.isnan(actual.counts[rows])
        real.append(np.nan_to_num(actual.counts[rows]))
        ours.append(prediction.intervals[rows] * is_recorded)
        baseline.append(_mean_of_last_weeks(past, actual.days[rows]) * is_recorded)
        low, high = prediction.ranges()
        share = (prediction.shapes[rows] * is_recorded).sum(axis=1)
        totals = actual.totals[rows]
        is_inside.append(
            (np.floor(low[rows] * share) <= totals) & (totals <= high[rows] * share + 1e-6)
        )
    if not real or not (counts := np.concatenate(real)).any():
        return None, model
    own = _errors(np.concatenate(ours), counts)
    coverage = float(np.concatenate(is_inside).mean())
    simple = _errors(np.concatenate(baseline), counts)
    return Accuracy(own.wape, own.daily_wape, simple, coverage, len(counts)), model


def _mean_of_last_weeks(past: ArrivalHistory, days: np.ndarray) -> Floats:
    """Return, for each day, the mean of each interval over the last four of its weekday."""
    means = np.zeros((len(days), past.counts.shape[1]))
    for row, day in enumerate(days.tolist()):
        same_weekday = past.counts[(day - past.first) % 7 :: 7][::-1][:_BASELINE_REACH]
        is_recorded = ~np.isnan(same_weekday)
        is_used = is_recorded & (is_recorded.cumsum(axis=0) <= _BASELINE_WEEKS)
        means[row] = np.where(is_used, same_weekday, 0).sum(axis=0) / np.maximum(
            is_used.sum(axis=0), 1
        )
    return means


def _errors(expected: Floats, counts: Floats) -> ForecastErrors:
    misses = expected - counts
    total = counts.sum()
    return ForecastErrors(
        float(np.abs(misses).sum() / total), float(np.abs(misses.sum(axis=1)).sum() / total)
    )
