"""The warnings that come with a forecast: what it had to guess, and when not to trust it."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np

from simulator.forecasting.accuracy import Accuracy
from simulator.forecasting.calendar import same_holiday
from simulator.forecasting.history import ArrivalHistory
from simulator.forecasting.model import HistoryModel, Prediction
from simulator.forecasting.options import (
    ADJUST,
    CLOSED,
    HOLIDAYS,
    IGNORE,
    ForecastOptions,
)
from simulator.logs.values.days import weekday_of
from simulator.messages.message import Message
from simulator.text.times import WEEKDAYS, time_of_day

_SHORT_HISTORY = 6 * 7  # Days.
_FAR_AHEAD = 26 * 7
_WORSE = 1.1  # Errors of more than so many times the simple mean's are worth a warning.
_LEAST_COVERAGE = 0.55
_FEWEST_DAYS_TRIED = 10
_LAST_DAYS = 4  # Two unusual days among so many of the last may be the start of a change.
_MOST_LISTED = 6


def doubts_about(
    model: HistoryModel,
    history: ArrivalHistory,
    prediction: Prediction,
    accuracy: Accuracy | None,
    options: ForecastOptions,
) -> list[Message]:
    """Return every warning on a ``prediction`` that the model made from a history."""
    return [
        *_recent_changes(model, prediction, options),
        *_doubtful_holidays(model, prediction, options),
        *_unused_dates(history, prediction, options),
        *_weak_evidence(history, int(prediction.days[-1]) + 1, accuracy),
    ]


def _recent_changes(
    model: HistoryModel, prediction: Prediction, options: ForecastOptions
) -> Iterator[Message]:
    """Yield a warning for each thing in the last days that may, or may not, go on."""
    clean = model.clean
    if clean.lately_closed.any():
        weekdays, slots = np.nonzero(clean.lately_closed)
        first = slots[0]
        length = np.append(clean.lately_closed[weekdays[0], first:], False).argmin()
        yield Message(
            "forecast.hours_given_up",
            days=[WEEKDAYS[day] for day in np.unique(weekdays)],
            start=time_of_day(clean.history.edges[first]),
            end=time_of_day(clean.history.edges[first + length]),
            ignore=IGNORE,
        )
    is_unusual = model.totals.is_unusual[-_LAST_DAYS:]
    if is_unusual.sum() >= 2 and is_unusual[-1]:
        since = date.fromordinal(int(model.totals.known.day[-_LAST_DAYS:][is_unusual][0]))
        yield Message("forecast.last_days_unusual", date=since, adjust=ADJUST)
    open_days = prediction.days[prediction.means > 0]
    for day in model.closures:
        is_explained = day in model.holidays or day in options.closed
        if (
            day >= clean.history.end - 7
            and not is_explained
            and weekday_of(day) in weekday_of(open_days)
        ):
            yield Message(
                "forecast.last_was_closed",
                day=WEEKDAYS[weekday_of(day)],
                date=date.fromordinal(day),
                closed=CLOSED,
            )


def _doubtful_holidays(
    model: HistoryModel, prediction: Prediction, options: ForecastOptions
) -> Iterator[Message]:
    """Yield a warning for the open holidays that the history never shows, or for no calendar."""
    open_days = prediction.days[prediction.means > 0].tolist()
    unseen = [
        day
        for day in open_days
        if day in model.holidays and same_holiday(model.holidays[day]) not in model.open_holidays
    ]
    for day in unseen[:_MOST_LISTED]:
        yield Message(
            "forecast.unseen_holiday",
            name=model.holidays[day],
            date=date.fromordinal(day),
            closed=CLOSED,
        )
    if len(unseen) > _MOST_LISTED:
        yield Message("forecast.more_unseen", count=len(unseen) - _MOST_LISTED)
    if options.holidays is None:
        yield Message("forecast.no_calendar", holidays=HOLIDAYS)


def _unused_dates(
    history: ArrivalHistory, prediction: Prediction, options: ForecastOptions
) -> Iterator[Message]:
    """Yield a warning for each option whose dates change nothing, as they may be mistyped."""
    past = set(history.days.tolist())
    coming = set(prediction.days.tolist())
    is_open = set(prediction.days[prediction.means > 0].tolist())
    for option, days, useful, code in (
        (CLOSED, options.closed, past | coming, "forecast.outside_both"),
        (ADJUST, options.factors.keys(), is_open, "forecast.not_an_open_day"),
        (IGNORE, options.ignored, past, "forecast.outside_history"),
    ):
        # A range may well run over a weekend, or past either end.
        unused = [day for day in sorted(days) if not _run_around(day, days) & useful]
        if unused:
            yield Message(code, option=option, date=date.fromordinal(unused[0]))


def _run_around(day: int, days: Any) -> set[int]:
    """Return the unbroken run of ``days`` that has this day in it."""
    run = {day}
    for step in (-1, 1):
        other = day + step
        while other in days:
            run.add(other)
            other += step
    return run


def _weak_evidence(
    history: ArrivalHistory, end: int, accuracy: Accuracy | None
) -> Iterator[Message]:
    length = len(history.counts)
    if length < _SHORT_HISTORY:
        yield Message("forecast.short_history", weeks=round(length / 7))
    ahead = end - history.end
    if ahead > _FAR_AHEAD or ahead > max(length, 5 * 7):
        yield Message("forecast.far_ahead", weeks=round(ahead / 7))
    if accuracy and accuracy.daily_wape > _WORSE * accuracy.baseline.daily_wape + 0.005:
        yield Message("forecast.worse_than_mean")
    if accuracy and accuracy.days >= _FEWEST_DAYS_TRIED and accuracy.coverage < _LEAST_COVERAGE:
        yield Message("forecast.range_failed", coverage=accuracy.coverage)
