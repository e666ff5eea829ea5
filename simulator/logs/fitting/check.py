"""Checking a fit: the fitted scenario is simulated, and its figures are set beside the log's."""

from collections.abc import Iterator
from math import sqrt

import numpy as np
from attrs import evolve, frozen

from simulator.jit.arrays import Floats
from simulator.logs.fitting.arrays import ratio, run_starts
from simulator.logs.fitting.model import FittedModel
from simulator.logs.fitting.resampling import FEWEST_DAYS, RESAMPLED_VISITS, wait_factors
from simulator.logs.fitting.week_fit import opening_weekday, recorded_by_weekday
from simulator.logs.log import Log
from simulator.logs.replaying.replay import replayer
from simulator.logs.row_outcomes import SERVED
from simulator.logs.values.times import Ordinals
from simulator.logs.visits import Visits
from simulator.messages.message import Message, Option
from simulator.model.model import Model
from simulator.study.result import RunResult, run_on
from simulator.text.times import DAY, HOUR
from simulator.workers.runner import Runner

_VISITS_SIMULATED = 300_000
_FEWEST_DAYS_SIMULATED, _MOST_DAYS_SIMULATED = 30, 1000
_FEWEST_WEEKS_SIMULATED = 20

# Two figures agree if they are within these shares of each other, beyond what chance explains.
_ARRIVALS_TOLERANCE = 0.1
_SERVICE_TOLERANCE = 0.05
_WAIT_TOLERANCE = 0.25  # For the share who give up, too.
_NEGLIGIBLE_WAIT = 0.02  # Of a mean service time.
_STANDARD_ERRORS_FOR_ARRIVALS = 3.5  # It is high because many hours are compared.

_RESAMPLES = 2000
_BLOCKS = 8  # A log of few days is resampled in so many stretches.


@frozen
class CheckedFigure:
    """One ``figure`` as it is in the log and in the fitted scenario.

    The figure "arrivals" is a number an hour, for the hour or the day that begins at ``start``.
    """

    figure: str
    log: float
    scenario: float
    agrees: bool
    start: float | None = None


@frozen
class FitCheck:
    """The figures that were compared, with so many ``servers``.

    ``wait_range`` holds 95% of the scenario's mean waits when it is fitted to resampled logs.
    """

    servers: int
    figures: tuple[CheckedFigure, ...]
    wait_range: tuple[float, float]


def check_fit(log: Log, fitted: FittedModel, model: Model, runner: Runner) -> FitCheck:
    """Simulate the ``model`` that was written from a fit, and compare it with the log."""
    runner.expect(_VISITS_SIMULATED + RESAMPLED_VISITS)
    result = _simulated(model, runner)
    compare_arrivals = _arrivals_by_weekday if fitted.hours else _arrivals_by_hour
    figures = list(compare_arrivals(fitted, result))
    wait = result.metrics["mean_wait"].mean or 0.0
    if service := fitted.whole.service:
        simulated = (result.metrics["time_in_system"].mean or 0.0) - wait
        agrees = abs(simulated - service.mean) <= _SERVICE_TOLERANCE * service.mean
        figures.append(CheckedFigure("mean_service", service.mean, simulated, agrees))
    low, high = wait_factors(log, fitted, model, runner)
    if isinstance(log, Visits):
        if log.gave_up:
            figures.append(_abandonment(log, result))
        figures.append(_mean_wait(log, fitted, wait))
    return FitCheck(fitted.servers, tuple(figures), (wait * low, wait * high))


def disagreements(check: FitCheck, model: Model) -> Iterator[Message]:
    """Yield a warning for each kind of figure on which the scenario and the log disagree."""
    clock = model.clock
    wrong = [one for one in check.figures if not one.agrees]
    if starts := [one.start for one in wrong if one.start is not None]:
        times = [clock.at(start, with_day=clock.is_week) for start in starts]
        yield Message("logs.arrivals_disagree", times=times)
    for one in wrong:
        if one.figure == "p_abandoned":
            yield Message(
                "logs.abandonment_disagrees",
                servers=check.servers,
                model=one.scenario,
                log=one.log,
                option=Option("--servers"),
            )
        elif one.figure == "mean_wait":
            yield Message(
                "logs.waits_understated" if one.scenario < one.log else "logs.waits_overstated",
                servers=check.servers,
                model=clock.length(one.scenario),
                log=clock.length(one.log),
            )
        elif one.figure == "mean_service":
            yield Message(
                "logs.service_disagrees",
                model=clock.length(one.scenario),
                log=clock.length(one.log),
            )


def _simulated(model: Model, runner: Runner) -> RunResult:
    """Simulate the model with an interval for each hour or, in a week, for each day."""
    affordable = _VISITS_SIMULATED / max(model.expected_visits, 1)
    days = int(np.clip(affordable, _FEWEST_DAYS_SIMULATED, _MOST_DAYS_SIMULATED))
    if model.week:
        weeks = max(days // 2, _FEWEST_WEEKS_SIMULATED)
        return run_on(evolve(model, replications=weeks, interval=DAY), runner)
    interval = None if model.clock.opens is None else max(HOUR, model.duration / 24)
    return run_on(evolve(model, replications=days, interval=interval), runner)


def _arrivals_agree(recorded: float, simulated: float, standard_error: float) -> bool:
    allowed = _STANDARD_ERRORS_FOR_ARRIVALS * standard_error + _ARRIVALS_TOLERANCE * recorded
    return abs(recorded - simulated) <= allowed


def _arrivals_by_hour(fitted: FittedModel, result: RunResult) -> Iterator[CheckedFigure]:
    window = fitted.window
    edges = window.edges - window.edges[0]
    days_recorded = window.observed.sum(axis=0) / np.diff(edges)  # By slot.
    rates = window.mean_rates
    for interval in result.intervals:
        warmup = result.model.warmup
        start, end = interval.start - warmup, interval.end - warmup
        overlaps = np.diff(edges.clip(start, end))
        recorded = float(overlaps @ rates)
        days = float(overlaps @ days_recorded) / (end - start)
        # Both figures are means of Poisson counts: one over the log's days, one over the runs.
        variance = max(interval.arrivals, recorded) * (1 / max(days, 1) + 1 / result.replications)
        agrees = _arrivals_agree(recorded, interval.arrivals, sqrt(variance))
        hours = (end - start) / HOUR
        yield CheckedFigure("arrivals", recorded / hours, interval.arrivals / hours, agrees, start)


def _arrivals_by_weekday(fitted: FittedModel, result: RunResult) -> Iterator[CheckedFigure]:
    window, week = fitted.window, fitted.whole.arrivals.week
    assert week
    counts, observed = recorded_by_weekday(window)
    rates = np.where(observed > 0, ratio(counts, observed), week.rates)
    in_log = {opening_weekday(window, day, slots): day for day, slots in fitted.hours.items()}
    for day, simulated in zip(result.model.days, result.weekdays.values(), strict=True):
        recorded = float(rates[in_log[day.weekday]] @ np.diff(window.edges))
        agrees = _arrivals_agree(recorded, simulated.arrivals, sqrt(recorded / result.replications))
        hours = day.duration / HOUR
        yield CheckedFigure(
            "arrivals", recorded / hours, simulated.arrivals / hours, agrees, day.start
        )


def _abandonment(visits: Visits, result: RunResult) -> CheckedFigure:
    recorded = visits.gave_up / len(visits.day)
    simulated = result.metrics["p_abandoned"].mean or 0.0
    allowed = _WAIT_TOLERANCE * recorded + 3 * sqrt(recorded / len(visits.day))
    return CheckedFigure("p_abandoned", recorded, simulated, abs(recorded - simulated) <= allowed)


def _mean_wait(visits: Visits, fitted: FittedModel, simulated: float) -> CheckedFigure:
    """Compare the scenario's mean wait with that of a replay of the log with as many servers."""
    waits = replayer(visits, shared=True, times=1)(fitted.servers)
    replayed = float(waits.mean())
    allowed = _WAIT_TOLERANCE * replayed + _NEGLIGIBLE_WAIT * fitted.whole.service_distribution.mean
    agrees = abs(simulated - replayed) <= allowed
    if by_chance := _bootstrap_range(waits, visits.day[visits.fate == SERVED]):
        low, high = by_chance
        agrees = agrees or low <= simulated <= high
    return CheckedFigure("mean_wait", replayed, simulated, agrees)


def _bootstrap_range(waits: Floats, day: Ordinals) -> tuple[float, float] | None:
    """Return a 95% range for the mean of some waits, or None if they are too few.

    Waits that follow each other are alike, so whole days are resampled or, if there are few days,
    long stretches.
    """
    firsts = run_starts(day)
    if len(firsts) < FEWEST_DAYS:
        if len(waits) < 5 * _BLOCKS:
            return None
        firsts = np.arange(_BLOCKS) * len(waits) // _BLOCKS
    sums = np.add.reduceat(waits, firsts)
    counts = np.diff(firsts, append=len(waits))
    random = np.random.default_rng(1)
    means = []
    for _ in range(_RESAMPLES):
        picked = random.integers(len(firsts), size=len(firsts))
        means.append(sums[picked].sum() / counts[picked].sum())
    low, high = np.quantile(means, [0.025, 0.975])
    return float(low), float(high)
