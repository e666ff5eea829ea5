"""Making a forecast from a log, with its accuracy, its drivers and what to beware of."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import evolve, frozen

from simulator.errors import InputError, require_whole
from simulator.forecasting.accuracy import Accuracy, backtest
from simulator.forecasting.calendar import holidays_in, same_holiday
from simulator.forecasting.doubts import doubts_about
from simulator.forecasting.drivers import drivers_of
from simulator.forecasting.history import SHORTEST_HISTORY, ArrivalHistory, history_of
from simulator.forecasting.model import HistoryModel, Prediction, fit_history
from simulator.forecasting.options import (
    CLOSED,
    IGNORE,
    MOST_WEEKS,
    ForecastOptions,
)
from simulator.logs.fitting.observation_window import WEEK_SLOT, window_of
from simulator.logs.log import Log, read_log
from simulator.logs.options import Options
from simulator.logs.row_outcomes import SERVED
from simulator.logs.visits import Visits
from simulator.messages.message import Message, Option

_RECENT_DAYS = 56  # The mean service time is that of so many of the last days.
_SERVICE_ROLES = ("service", "end", "wrap_up", "hold")


@frozen
class UnusualDay:
    """A past day that the forecast did not learn from, or learnt from only in part.

    ``arrivals`` is None for a day of which the history has no row.
    """

    date: date
    reason: Literal["high", "low", "outage", "closed", "ignored"]
    arrivals: float | None
    expected: float


@frozen(eq=False)
class LogForecast:
    """The days to come, with the planner's closures and events, and how they were arrived at.

    ``remarks`` names what is special about a day, such as a holiday. ``mean_service`` is that of
    the last weeks, in seconds, if the log shows it.
    """

    log: Log
    model: HistoryModel
    prediction: Prediction
    remarks: dict[int, list[Message | str]]
    mean_service: float | None
    accuracy: Accuracy | None
    drivers: list[Message]
    unusual: list[UnusualDay]
    notes: list[Message]
    warnings: list[Message]


def read_history(source: Any, options: Options) -> Log:
    """Read a log for its arrivals. It may have only daily totals, and need not show services."""
    options = evolve(options, allows_daily_totals=True)
    try:
        return read_log(source, options)
    except InputError:
        if not options.named.keys().isdisjoint(_SERVICE_ROLES):
            raise
    log = read_log(source, evolve(options, named=options.named | dict.fromkeys(_SERVICE_ROLES)))
    return evolve(log, notes=[*log.notes, Message("forecast.without_service")])


def forecast_log(
    log: Log,
    hours: tuple[float, float] | None,
    first: int | None,
    weeks: int,
    options: ForecastOptions,
) -> LogForecast:
    """Forecast so many weeks from the day ``first``, or else from the day after the log ends."""
    require_whole(Option("--weeks"), weeks, 1, MOST_WEEKS)
    history = history_of(log, window_of(log, hours, WEEK_SLOT))
    first = history.end if first is None else first
    end = first + 7 * weeks
    history, notes = _before(history, first)
    holidays = holidays_in(options.holidays, history.first, end + 365)
    ignored = frozenset(day for day in options.ignored if day < history.end)
    was_closed = np.isin(history.days, list(options.closed))
    history = evolve(history, counts=np.where(was_closed[:, None], np.nan, history.counts))
    if not np.nansum(history.counts[~np.isin(history.days, list(ignored))]):
        raise InputError(Message("forecast.all_ignored", option=IGNORE if ignored else CLOSED))

    accuracy, earlier = backtest(history, holidays, ignored)
    model = fit_history(history, holidays, ignored, earlier)
    prediction = model.predict(first, end, options.closed)
    factors = [options.factors.get(day, 1.0) for day in range(first, end)]
    return LogForecast(
        log=log,
        model=model,
        prediction=evolve(prediction, means=prediction.means * factors),
        remarks={day: list(_remarks(model, day, options)) for day in range(first, end)},
        mean_service=_recent_service(log, history.end),
        accuracy=accuracy,
        drivers=drivers_of(model, first, end, options.closed),
        unusual=_unusual_days(model, ignored),
        notes=[*notes, *_closed_holidays(model, first, end)],
        warnings=doubts_about(model, history, prediction, accuracy, options),
    )


def _before(history: ArrivalHistory, first: int) -> tuple[ArrivalHistory, list[Message]]:
    """Return the history before the first day to forecast, with a note if that cuts it short."""
    last = date.fromordinal(history.end - 1)
    if first > history.end + 7 * MOST_WEEKS:
        raise InputError(Message("forecast.too_far", date=date.fromordinal(first), last=last))
    if first >= history.end:
        return history, []
    if first - history.first < SHORTEST_HISTORY:
        start = date.fromordinal(history.first)
        raise InputError(
            Message("forecast.too_early", date=date.fromordinal(first), first=start, last=last)
        )
    note = Message("forecast.within_history", date=date.fromordinal(first), last=last)
    return history.between(history.first, first), [note]


def _remarks(model: HistoryModel, day: int, options: ForecastOptions) -> Iterator[Message | str]:
    if day in model.holidays:
        yield model.holidays[day]
    if model.is_closed(np.array([day]), options.closed)[0]:
        yield Message("forecast.is_closed")
    elif day in options.factors:
        yield Message("forecast.is_adjusted", change=options.factors[day] - 1)


def _recent_service(log: Log, end: int) -> float | None:
    weights = log.outcome == SERVED if isinstance(log, Visits) else log.count
    rows = (
        (end - _RECENT_DAYS <= log.day) & (log.day < end) & ~np.isnan(log.service) & (weights > 0)
    )
    return float(np.average(log.service[rows], weights=weights[rows])) if rows.any() else None


def _unusual_days(model: HistoryModel, ignored: frozenset[int]) -> list[UnusualDay]:
    """Return the days that were set aside, the latest first. A long gap in the file has none."""
    history = model.clean.history
    reasons: dict[int, Any] = dict.fromkeys(model.closures, "closed")
    reasons |= dict.fromkeys(history.days[model.clean.had_outage].tolist(), "outage")
    reasons |= dict.fromkeys(model.totals.known.day[model.totals.is_unusual].tolist(), "low")
    reasons |= {day: "ignored" for day in ignored if day >= history.first}
    rows = np.array(sorted(reasons, reverse=True), int) - history.first
    if not len(rows):
        return []
    expected = model.totals.expected(model.features(history.first, history.end)[rows])
    unusual = []
    for row, usual in zip(rows.tolist(), expected.tolist(), strict=True):
        total = history.totals[row]
        reason = reasons[history.first + row]
        if reason == "low" and total > usual:
            reason = "high"
        arrivals = None if np.isnan(total) else float(total)
        unusual.append(UnusualDay(date.fromordinal(history.first + row), reason, arrivals, usual))
    return unusual


def _closed_holidays(model: HistoryModel, first: int, end: int) -> Iterator[Message]:
    for day in range(first, end):
        name = model.holidays.get(day)
        if name and same_holiday(name) in model.closed_holidays:
            yield Message("forecast.closed_as_before", name=name, date=date.fromordinal(day))
