"""Fitting a scenario for a week to come, whose arrivals are a forecast."""

import tomllib
from datetime import date
from math import sqrt

import numpy as np
from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.forecasting.forecast import LogForecast, forecast_log
from simulator.forecasting.options import ForecastOptions
from simulator.jit.arrays import Floats
from simulator.logs.fitting.check import disagreements
from simulator.logs.fitting.fit import LogFit, fit_log
from simulator.logs.fitting.model import ClassFit, FittedModel, about_service_factors, head_count
from simulator.logs.fitting.observation_window import WEEK_SLOT, window_of
from simulator.logs.fitting.scenario_text import scenario_text
from simulator.logs.fitting.week_fit import WeekFit
from simulator.logs.log import Log
from simulator.logs.values.days import weekday_of
from simulator.logs.visits import Visits
from simulator.messages.message import Key, Message
from simulator.model.distributions import Lognormal
from simulator.scenario.read.loading import load_scenario
from simulator.text.times import DAY
from simulator.workers.runner import Runner

# Handle times drift, so they are fitted to the last days: at least so many, with so many arrivals.
_RECENT_DAYS = 12 * 7
_RECENT_ARRIVALS = 5_000


@frozen(eq=False)
class ComingWeek:
    """The ``fit`` of a week to come, and the ``forecast`` that gave its arrivals.

    Everything else comes from ``recent``, which is a plain fit of the history's last weeks.
    """

    fit: LogFit
    forecast: LogForecast
    recent: LogFit


def fit_for(
    log: Log,
    source: str,
    hours: tuple[float, float] | None,
    servers: int | None,
    day: int,
    options: ForecastOptions,
    runner: Runner,
) -> ComingWeek:
    """Fit the week, Monday to Sunday, that has this day in it."""
    monday = day - weekday_of(day)
    forecast = forecast_log(log, hours, monday, 1, options)
    if not forecast.prediction.means.any():
        raise InputError(Message("forecast.closed_all_week", date=date.fromordinal(monday)))
    recent_log, hours = _last_weeks(forecast, hours)
    recent = fit_log(recent_log, source, hours, servers, week=True, runner=runner)
    model = _with_forecast(recent, forecast, servers)
    extent = Message("forecast.week_of", extent=log.extent, date=date.fromordinal(monday))
    text = scenario_text(source, str(extent), model, date.fromordinal(monday))
    # The check of the past's arrivals says nothing of those that take their place.
    figures = tuple(one for one in recent.check.figures if one.figure != "arrivals")
    check = evolve(recent.check, figures=figures)
    fit = evolve(
        recent,
        peak_rate=model.whole.arrivals.peak,
        arrival_rate=float(forecast.prediction.means.sum() / _open_seconds(model)),
        check=check,
        notes=(*log.notes, *model.findings, *forecast.notes),
        warnings=(
            *forecast.warnings,
            *model.warnings,
            *disagreements(check, recent.scenario.model),
        ),
        scenario=load_scenario(tomllib.loads(text)),
        text=text,
        model=model,
    )
    return ComingWeek(fit, forecast, recent)


def _last_weeks(
    forecast: LogForecast, hours: tuple[float, float] | None
) -> tuple[Log, tuple[float, float] | None]:
    """Return the end of the history, and the hours that give it the forecast's own intervals.

    If there are no such hours, the result is the whole log.
    """
    log, history = forecast.log, forecast.model.clean.history
    arrivals_since = np.nansum(history.counts, axis=1)[::-1].cumsum()
    days = max(int(arrivals_since.searchsorted(_RECENT_ARRIVALS)) + 1, _RECENT_DAYS)
    times = log.arrival if isinstance(log, Visits) else log.start
    # The hours of a night that come after midnight belong to the day before.
    working_day = log.day - (times < history.edges[-1] - DAY)
    recent = log.only((history.end - days <= working_day) & (working_day < history.end))
    if isinstance(recent, Visits) and not recent.served:
        return log, hours
    for tried in (hours, (float(history.edges[0]), float(history.edges[-1]))):
        if np.array_equal(window_of(recent, tried, WEEK_SLOT).edges, history.edges):
            return recent, tried
    return log, hours


def _with_forecast(recent: LogFit, forecast: LogForecast, servers: int | None) -> FittedModel:
    """Return a fitted model with the forecast in the place of its arrivals."""
    past, prediction = recent.model, forecast.prediction
    rates = prediction.intervals / np.diff(past.window.edges)
    hours = {}
    for weekday in np.flatnonzero(prediction.means).tolist():
        slots = np.flatnonzero(forecast.model.clean.is_open[weekday])
        hours[weekday] = range(slots[0], slots[-1] + 1)
    spread = _spread(forecast)

    def with_rates(fit: ClassFit, own: Floats) -> ClassFit:
        arrivals = evolve(
            fit.arrivals,
            rates=own.sum(axis=0) / len(hours),
            day_factor=Lognormal(1.0, spread),
            notes=[],
            week=WeekFit(own, is_smoothed=False),
        )
        return evolve(fit, arrivals=arrivals)

    whole = with_rates(past.whole, rates)
    shares = _class_shares(past)
    classes = [with_rates(one, rates * shares[row]) for row, one in enumerate(past.classes)]
    count, about_servers = head_count(recent.log, past.window, whole, past.wrap_up, servers)
    key = Key("day_factor")
    warnings = list(past.warnings)
    separate_factors = Message("logs.separate_day_factors", key=key)
    if len(classes) > 1 and separate_factors not in warnings:
        warnings.append(separate_factors)
    return evolve(
        past,
        whole=whole,
        classes=classes,
        servers=count,
        about_servers=about_servers,
        hours=hours,
        findings=[
            Message("forecast.day_factor", key=key, spread=spread),
            *about_service_factors(classes),
        ],
        warnings=warnings,
    )


def _spread(forecast: LogForecast) -> float:
    """Return the standard deviation of how busy a day of the week will be, as a share of it."""
    prediction = forecast.prediction
    return sqrt(np.average(np.expm1(prediction.log_variance), weights=prediction.means))


def _class_shares(past: FittedModel) -> Floats:
    """Return each class's share of the arrivals, by weekday and slot."""
    patterns = []
    for fit, group in zip(past.classes, past.groups, strict=True):
        assert fit.arrivals.week
        # A slot in which nobody came is shared as all the arrivals are.
        patterns.append(fit.arrivals.week.rates + 1e-15 * past.window.arrivals[group].sum())
    return np.asarray(np.array(patterns) / np.sum(patterns, axis=0))


def _open_seconds(model: FittedModel) -> float:
    lengths = np.diff(model.window.edges)
    return float(sum(lengths[slots].sum() for slots in model.hours.values()))
