"""Simulating what was fitted, and setting it beside the log."""

from collections.abc import Iterator
from math import sqrt

import numpy as np
from attrs import evolve, frozen

from simulator.jit.arrays import Floats
from simulator.logs.fitting.model import FittedModel
from simulator.logs.fitting.resampling import FEWEST_DAYS, RESAMPLED_VISITS, wait_factors
from simulator.logs.fitting.week_fit import by_weekday
from simulator.logs.log import Log
from simulator.logs.replaying.replay import replayer
from simulator.logs.row_outcomes import SERVED
from simulator.logs.visits import Visits
from simulator.messages.phrases import counted
from simulator.model.model import Model
from simulator.study.result import Result, run_on
from simulator.study.wording import percent
from simulator.text.times import DAY, HOUR
from simulator.workers.runner import Runner

_VISITS = 300_000
_RESAMPLES = 2000
_BLOCKS = 8


@frozen
class Beside:
    """One figure, in the log and in the scenario. Arrivals are for an hour from ``start``."""

    figure: str
    log: float
    model: float
    agrees: bool
    start: float | None = None


@frozen
class Check:
    """``wait_range`` holds 95% of the scenario's mean waits when it is fitted to resampled logs."""

    servers: int
    figures: tuple[Beside, ...]
    wait_range: tuple[float, float]


def check_fit(log: Log, fitted: FittedModel, model: Model, runner: Runner) -> Check:
    runner.expect(_VISITS + RESAMPLED_VISITS)
    result = _simulated(model, runner)
    figures = list(_by_weekday(fitted, result) if fitted.hours else _arrivals(fitted, result))
    wait, stay = (result.metrics[name].mean or 0.0 for name in ("mean_wait", "time_in_system"))
    if service := fitted.whole.service:
        close = abs(stay - wait - service.mean) <= 0.05 * service.mean
        figures.append(Beside("mean_service", service.mean, stay - wait, close))
    low, high = (wait * factor for factor in wait_factors(log, fitted, model, runner))
    if not isinstance(log, Visits):
        return Check(fitted.servers, tuple(figures), (low, high))
    if log.gave_up:
        share, simulated = log.gave_up / len(log.day), result.metrics["p_abandoned"].mean or 0.0
        close = abs(share - simulated) <= 0.25 * share + 3 * sqrt(share / len(log.day))
        figures.append(Beside("p_abandoned", share, simulated, close))
    waits = replayer(log, shared=True, times=1)(fitted.servers)
    replayed, extent = float(waits.mean()), _resampled(waits, log.day[log.fate == SERVED])
    slack = 0.25 * replayed + 0.02 * fitted.whole.service_distribution.mean
    close = abs(wait - replayed) <= slack or bool(extent and extent[0] <= wait <= extent[1])
    return Check(
        fitted.servers, (*figures, Beside("mean_wait", replayed, wait, close)), (low, high)
    )


def _simulated(model: Model, runner: Runner) -> Result:
    days = int(np.clip(_VISITS / max(model.expected_visits, 1), 30, 1000))
    hourly = max(HOUR, model.duration / 24) if model.clock.opens is not None else None
    if model.week:
        days, hourly = max(days // 2, 20), DAY
    return run_on(evolve(model, replications=days, interval=hourly), runner)


def _arrivals(fitted: FittedModel, result: Result) -> Iterator[Beside]:
    watch = fitted.watch
    watched, edges = watch.watched.sum(axis=0), watch.edges - watch.edges[0]
    counts = watch.arrivals.sum(axis=(0, 1))
    rates = counts / np.maximum(watched, 1e-300)
    for one in result.intervals:
        start, end = one.start - result.warmup, one.end - result.warmup
        inside = np.diff(edges.clip(start, end))
        seen, hours = float(inside @ rates), (end - start) / HOUR
        # How far the log's own figure could be out by chance, had the scenario made the log.
        days = float(inside @ (watched / np.diff(edges))) / (end - start)
        chance = sqrt(max(one.arrivals, seen) * (1 / max(days, 1) + 1 / result.replications))
        close = abs(seen - one.arrivals) <= 3.5 * chance + 0.1 * seen
        yield Beside("arrivals", seen / hours, one.arrivals / hours, close, start)


def _by_weekday(fitted: FittedModel, result: Result) -> Iterator[Beside]:
    watch, week = fitted.watch, fitted.whole.arrivals.week
    assert week
    counts, watched = (
        by_weekday(watch, one) for one in (watch.arrivals.sum(axis=0), watch.watched)
    )
    lengths = np.diff(watch.edges)
    opening = {(d + int(watch.edges[s.start] // DAY)) % 7: d for d, s in fitted.hours.items()}
    for day, one in zip(result.model.days, result.weekdays.values(), strict=True):
        own, hours = opening[day.weekday], day.duration / HOUR
        rates = np.where(
            watched[own] > 0, counts[own] / np.maximum(watched[own], 1e-300), week.rates[own]
        )
        seen = float(rates @ lengths)
        close = abs(seen - one.arrivals) <= 3.5 * sqrt(seen / result.replications) + 0.1 * seen
        yield Beside("arrivals", seen / hours, one.arrivals / hours, close, day.start)


def _resampled(waits: Floats, day: np.ndarray) -> tuple[float, float] | None:
    """How far a replay varies by chance.

    It takes whole days, as the waits of a day hang together; or with few days, stretches.
    """
    firsts = np.flatnonzero(np.diff(day, prepend=-1))
    if len(firsts) < FEWEST_DAYS:
        if len(waits) < 5 * _BLOCKS:
            return None
        firsts = np.arange(_BLOCKS) * len(waits) // _BLOCKS
    sums, counts = np.add.reduceat(waits, firsts), np.diff(firsts, append=len(waits))
    random = np.random.default_rng(1)
    picks = (random.integers(len(firsts), size=len(firsts)) for _ in range(_RESAMPLES))
    low, high = np.quantile(
        [sums[pick].sum() / counts[pick].sum() for pick in picks], [0.025, 0.975]
    )
    return float(low), float(high)


def disagreements(check: Check, model: Model) -> Iterator[str]:
    length, servers = model.clock.length, counted(check.servers, "server")
    wrong = [one for one in check.figures if not one.agrees]
    if hours := [
        model.clock.at(one.start, bool(model.week)) for one in wrong if one.start is not None
    ]:
        yield f"The scenario's arrivals disagree with the log's from {', '.join(hours)}."
    for one in wrong:
        if one.figure == "p_abandoned":
            yield (
                f"With {servers}, {percent(one.model)} give up in the scenario, but "
                f"{percent(one.log)} did in the log. If another number were on duty, give "
                f"--servers, "
                "or put the real shifts in the scenario."
            )
        elif one.figure == "mean_wait":
            yield (
                f"With {servers}, the scenario's mean wait is {length(one.model)}, but a replay "
                f"of the log gives {length(one.log)}. The scenario "
                f"{'understates' if one.model < one.log else 'overstates'} waits, or the "
                "desk works in a way that it lacks."
            )
        elif one.figure == "mean_service":
            both = f"{length(one.model)}, and the log's {length(one.log)}"
            yield f"The scenario's mean service is {both}."
