"""Charts of a forecast: the days of the history and those to come, and a week's intervals."""

from datetime import date
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from simulator.forecasting.forecast import LogForecast
from simulator.report.charts.style import (
    BLUE,
    GRID,
    INK,
    SKY,
    VERMILION,
    Chart,
    in_both_widths,
    tidy,
)
from simulator.text.times import DAY, HOUR

_HEIGHT = 3.4  # Inches.
_PAST_WEEKS_AN_INCH = 1.6
_PAST = "#777777"
_EPOCH = date(1970, 1, 1).toordinal()  # Matplotlib counts days from here.


def forecast_charts(forecast: LogForecast) -> list[Chart]:
    """Return a forecast's charts: by day, by week for a long history, and by interval."""
    caption = (
        "The last weeks, and the forecast with the range in which four days in five should lie."
    )
    charts = [in_both_widths("Arrivals a day", caption, partial(_by_day, forecast))]
    if len(forecast.model.clean.history.counts) > 20 * 7:
        caption = "The mean of the open days of each week, over the whole history that was used."
        charts.append(in_both_widths("The longer view", caption, partial(_by_week, forecast)))
    if forecast.prediction.shapes.shape[1] > 1:
        caption = "The forecast for each interval of its first seven days."
        charts.append(in_both_widths("The first week", caption, partial(_by_interval, forecast)))
    return charts


def _new_axes(width: float, label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, _HEIGHT), layout="constrained")
    axes = figure.subplots()
    axes.set_ylabel(label)
    axes.grid(color=GRID, axis="y")
    locator = AutoDateLocator(minticks=3, maxticks=int(1.3 * width) + 1)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    tidy(axes)
    return figure, axes


def _finish(figure: Figure, axes: Axes) -> Figure:
    axes.set_ylim(0, 1.08 * axes.dataLim.ymax)
    figure.legend(
        frameon=False, ncols=4 if figure.get_figwidth() > 6 else 2, loc="outside upper right"
    )
    return figure


def _by_day(forecast: LogForecast, width: float) -> Figure:
    history = forecast.model.clean.history
    history = history.between(history.end - 7 * round(_PAST_WEEKS_AN_INCH * width), history.end)
    prediction = forecast.prediction
    figure, axes = _new_axes(width, "arrivals a day")
    past = history.days - _EPOCH
    totals = np.where(history.totals > 0, history.totals, np.nan)
    axes.plot(past, totals, ".-", color=_PAST, linewidth=0.8, markersize=4, label="recorded")
    is_open = prediction.means > 0
    coming = prediction.days - _EPOCH
    low, high = prediction.ranges()
    axes.bar(
        coming[is_open],
        (high - low)[is_open],
        1,
        low[is_open],
        color=SKY,
        alpha=0.45,
        label="80% range",
    )
    axes.plot(
        coming,
        np.where(is_open, prediction.means, np.nan),
        ".-",
        color=BLUE,
        markersize=5,
        label="forecast",
    )
    unusual = np.isin(history.days, [one.date.toordinal() for one in forecast.unusual])
    if unusual.any():
        heights = np.nan_to_num(history.totals[unusual])
        axes.plot(past[unusual], heights, "x", color=VERMILION, clip_on=False, label="set aside")
    axes.axvline(history.end - _EPOCH - 0.5, color=INK, linewidth=0.6, linestyle=":")
    return _finish(figure, axes)


def _by_week(forecast: LogForecast, width: float) -> Figure:
    history = forecast.model.clean.history
    prediction = forecast.prediction
    figure, axes = _new_axes(width, "arrivals on an open day")
    for days, totals, colour, label in (
        (history.days, history.totals, _PAST, "recorded"),
        (prediction.days, prediction.means, BLUE, "forecast"),
    ):
        weeks = np.nan_to_num(totals[len(totals) % 7 :]).reshape(-1, 7)
        open_days = (weeks > 0).sum(axis=1)
        means = weeks.sum(axis=1) / np.where(open_days > 0, open_days, np.nan)
        axes.plot(
            days[len(days) % 7 + 3 :: 7] - _EPOCH,
            means,
            ".-",
            color=colour,
            markersize=3,
            label=label,
        )
    return _finish(figure, axes)


def _by_interval(forecast: LogForecast, width: float) -> Figure:
    prediction = forecast.prediction
    edges = forecast.model.clean.history.edges
    figure, axes = _new_axes(width, "arrivals an hour")
    days = prediction.days[:7] - _EPOCH
    for day, counts in zip(days, prediction.intervals, strict=False):
        axes.stairs(counts / np.diff(edges) * HOUR, day + edges / DAY, fill=True, color=BLUE)
    names = [date.fromordinal(int(day)).strftime("%a\n%d %b") for day in prediction.days[:7]]
    axes.set_xticks(days + (edges[0] + edges[-1]) / 2 / DAY, names)
    axes.set_ylim(bottom=0)
    return figure
