"""What drives a forecast: the effects that are both large enough to matter and beyond doubt."""

from collections.abc import Iterator
from datetime import date
from itertools import islice
from math import expm1

import numpy as np

from simulator.forecasting.effects import MONTH_END, MONTH_START, DayFeatures, Group
from simulator.forecasting.model import HistoryModel
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.messages.message import Message
from simulator.text.times import WEEKDAYS

_WORTH_SAYING = 0.03
_LEAST_GROWTH = 0.005  # A month.
_SURE = 2.0  # Standard deviations.
_MONTH = 30
_MOST_HOLIDAYS = 6
_TREND_DAYS = 90  # The growth is that over so many of the last days.


def drivers_of(model: HistoryModel, first: int, end: int, closed: frozenset[int]) -> list[Message]:
    """Return a clause for each effect that shapes the forecast of these days."""
    coming = model.features(first, end, closed)
    is_open = ~model.is_closed(coming.day, closed)
    return [
        *_weekdays(model, first),
        *_level(model),
        *_month(model, first),
        *_season(model, coming, is_open),
        *islice(_holidays(model, coming, is_open), _MOST_HOLIDAYS),
    ]


def _change(
    model: HistoryModel, days: DayFeatures, weights: Floats, group: Group, least: float
) -> float:
    """Return the share by which a contrast between days moves arrivals, or 0 if in doubt."""
    mean, deviation = model.totals.contrast(days, weights, group)
    return expm1(mean) if abs(mean) > max(least, _SURE * deviation) else 0.0


def _against(rows: Mask, others: Mask) -> Floats:
    """Return the weights that set the mean of some days against that of others."""
    return np.asarray(rows / max(rows.sum(), 1) - others / max(others.sum(), 1))


def _more_or_less(share: float) -> Message:
    return Message("forecast.busier" if share > 0 else "forecast.quieter", share=abs(share))


def _weekdays(model: HistoryModel, first: int) -> Iterator[Message]:
    week = model.features(first, first + 7)
    is_open = model.clean.open_weekdays[week.weekday]
    levels = np.exp(model.totals.part(week, "weekday"))
    rows = np.flatnonzero(is_open)
    for row in dict.fromkeys([rows[levels[rows].argmax()], rows[levels[rows].argmin()]]):
        if _change(model, week, _against(np.arange(7) == row, is_open), "weekday", _WORTH_SAYING):
            share = float(levels[row] / levels[rows].mean() - 1)
            yield Message(
                "forecast.weekday", day=WEEKDAYS[week.weekday[row]], how=_more_or_less(share)
            )


def _level(model: HistoryModel) -> Iterator[Message]:
    history = model.clean.history
    span = min(_TREND_DAYS, len(history.counts) - 1)
    ends = model.features(history.end - 1 - span, history.end)[[0, -1]]
    if growth := _change(model, ends, np.array([-1, 1]) * _MONTH / span, "level", _LEAST_GROWTH):
        yield Message("forecast.growing" if growth > 0 else "forecast.falling", share=abs(growth))
    else:
        yield Message("forecast.steady")
    for day in sorted(model.totals.steps)[-2:]:
        around = model.features(day - 1, day + 1)
        if share := _change(model, around, np.array([-1.0, 1.0]), "step", _WORTH_SAYING):
            yield Message("forecast.step", date=date.fromordinal(day), how=_more_or_less(share))


def _month(model: HistoryModel, first: int) -> Iterator[Message]:
    days = model.features(first, first + 3 * _MONTH)
    is_open = ~model.is_closed(days.day)
    for labels, code in (MONTH_START, "forecast.month_start"), (MONTH_END, "forecast.month_end"):
        weights = _against(np.isin(days.turn_of_month, labels), is_open)
        if share := _change(model, days, weights, "month", _WORTH_SAYING):
            yield Message(code, how=_more_or_less(share))


def _season(model: HistoryModel, coming: DayFeatures, is_open: Mask) -> Iterator[Message]:
    year = model.features(int(coming.day[0]), int(coming.day[0]) + 365)
    weights = _against(np.isin(year.day, coming.day[is_open]), np.ones(365, np.bool_))
    if share := _change(model, year, weights, "season", _WORTH_SAYING):
        yield Message("forecast.season", how=_more_or_less(share))


def _holidays(model: HistoryModel, coming: DayFeatures, is_open: Mask) -> Iterator[Message]:
    is_special = (coming.holiday >= 0) | (coming.after_break == 0)
    for row in np.flatnonzero(is_open & is_special).tolist():
        day = int(coming.day[row])
        if share := _change(model, coming[[row]], np.ones(1), "holiday", _WORTH_SAYING):
            name = model.holidays.get(day) or Message("forecast.after_break")
            yield Message(
                "forecast.holiday", name=name, date=date.fromordinal(day), how=_more_or_less(share)
            )
