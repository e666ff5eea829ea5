"""Checking a fit: the fitted scenario's figures are set beside the log's.

Waits and giving up have to be simulated. Arrivals are worked out exactly from the scenario's rates:
if days differ, the mean of the few that can be simulated is much less certain than a long log's.
"""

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
from simulator.logs.tallies import Tallies
from simulator.logs.values.times import Ordinals
from simulator.logs.visits import Visits
from simulator.messages.message import Message, Option
from simulator.model.model import Model
from simulator.stats.estimates import Estimate
from simulator.study.result import RunResult, run_on
from simulator.text.times import HOUR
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
    ``wait_is_recorded`` says that the log's mean wait is its own, and not that of a replay.
    """

    servers: int
    figures: tuple[CheckedFigure, ...]
    wait_range: tuple[float, float]
    wait_is_recorded: bool = False


def check_fit(
    log: Log, fitted: FittedModel, model: Model, runner: Runner, knows_servers: bool
) -> FitCheck:
    """Compare the ``model`` that was written from a fit with the log.

    A report of counts shows nothing of the head count, so its waits are compared only if the user
    ``knows_servers``.
    """
    runner.expect(_VISITS_SIMULATED + RESAMPLED_VISITS)
    result = _simulated(model, runner)
    figures = compare_arrivals(fitted, model)
    wait = result.metrics["mean_wait"].mean or 0.0
    if service := fitted.whole.service:
        simulated = (result.metrics["time_in_system"].mean or 0.0) - wait
        agrees = abs(simulated - service.mean) <= _SERVICE_TOLERANCE * service.mean
        figures.append(CheckedFigure("mean_service", service.mean, simulated, agrees))
    low, high = wait_factors(log, fitted, model, runner)
    wait_is_recorded = False
    if isinstance(log, Visits):
        if log.gave_up:
            figures.append(_abandonment(log, result.metrics["p_abandoned"]))
        waits, days, wait_is_recorded = _waits_of_visits(log, fitted.servers)
        figures.append(_mean_wait(waits, np.ones(len(waits)), days, fitted, result))
    elif knows_servers:
        waits, answered, days = _waits_of_counts(log)
        if len(waits):
            wait_is_recorded = True
            figures.append(_mean_wait(waits, answered, days, fitted, result))
    return FitCheck(fitted.servers, tuple(figures), (wait * low, wait * high), wait_is_recorded)


def compare_arrivals(fitted: FittedModel, model: Model) -> list[CheckedFigure]:
    """Return the arrivals of the log and the model in each hour or, for a week, on each weekday."""
    compare = _arrivals_by_weekday if fitted.hours else _arrivals_by_hour
    return list(compare(fitted, model))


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
        elif one.figure == "mean_wait" and check.wait_is_recorded:
            yield Message(
                "logs.recorded_waits_longer"
                if one.scenario < one.log
                else "logs.recorded_waits_shorter",
                servers=check.servers,
                model=clock.length(one.scenario),
                log=clock.length(one.log),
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
    """Simulate the model for as many days, or weeks, as the check can afford."""
    affordable = _VISITS_SIMULATED / max(model.expected_visits, 1)
    replications = int(np.clip(affordable, _FEWEST_DAYS_SIMULATED, _MOST_DAYS_SIMULATED))
    if model.week:
        replications = max(replications // 2, _FEWEST_WEEKS_SIMULATED)
    return run_on(evolve(model, replications=replications), runner)


def _expected_arrivals(model: Model, start: float, end: float) -> float:
    return sum(one.arrivals.expected_in(start, end) for one in model.classes)


def _arrivals(
    start: float, duration: float, recorded: float, expected: float, standard_error: float
) -> CheckedFigure:
    """Compare the mean number ``recorded`` in a span with the number that the model expects."""
    allowed = _STANDARD_ERRORS_FOR_ARRIVALS * standard_error + _ARRIVALS_TOLERANCE * recorded
    agrees = abs(recorded - expected) <= allowed
    hours = duration / HOUR
    return CheckedFigure("arrivals", recorded / hours, expected / hours, agrees, start)


def _arrivals_by_hour(fitted: FittedModel, model: Model) -> Iterator[CheckedFigure]:
    window = fitted.window
    edges = window.edges - window.edges[0]
    days_recorded = window.observed.sum(axis=0) / np.diff(edges)  # By slot.
    rates = window.mean_rates
    if model.clock.opens is not None:
        model = evolve(model, interval=max(HOUR, model.duration / 24))
    for begins, ends in model.spans:
        start, end = begins - model.warmup, ends - model.warmup
        overlaps = np.diff(edges.clip(start, end))
        recorded = float(overlaps @ rates)
        days = float(overlaps @ days_recorded) / (end - start)
        expected = _expected_arrivals(model, begins, ends)
        # The fit merges slots that differ only by chance, which the log's Poisson counts reflect.
        standard_error = sqrt(max(expected, recorded) / max(days, 1))
        yield _arrivals(start, end - start, recorded, expected, standard_error)


def _arrivals_by_weekday(fitted: FittedModel, model: Model) -> Iterator[CheckedFigure]:
    window, week = fitted.window, fitted.whole.arrivals.week
    assert week
    counts, observed = recorded_by_weekday(window)
    rates = np.where(observed > 0, ratio(counts, observed), week.rates)
    in_log = {opening_weekday(window, day, slots): day for day, slots in fitted.hours.items()}
    for day in model.days:
        recorded = float(rates[in_log[day.weekday]] @ np.diff(window.edges))
        expected = _expected_arrivals(model, day.start, day.start + day.duration)
        # The fit keeps each weekday's total, so chance explains no difference.
        yield _arrivals(day.start, day.duration, recorded, expected, standard_error=0.0)


def _is_within_interval(value: float, estimate: Estimate) -> bool:
    """Say whether a value lies in the confidence interval of a simulated figure."""
    if estimate.low is None or estimate.high is None:
        return False
    return estimate.low <= value <= estimate.high


def _abandonment(visits: Visits, estimate: Estimate) -> CheckedFigure:
    recorded = visits.gave_up / len(visits.day)
    simulated = estimate.mean or 0.0
    allowed = _WAIT_TOLERANCE * recorded + 3 * sqrt(recorded / len(visits.day))
    agrees = abs(recorded - simulated) <= allowed or _is_within_interval(recorded, estimate)
    return CheckedFigure("p_abandoned", recorded, simulated, agrees)


def _waits_of_visits(visits: Visits, servers: int) -> tuple[Floats, Ordinals, bool]:
    """Return the waits of those served, their days, and whether the log recorded those waits.

    If it recorded none, they are the waits of a replay with so many ``servers``.
    """
    is_served = visits.outcome == SERVED
    is_known = is_served & ~np.isnan(visits.wait)
    if is_known.any():
        return visits.wait[is_known], visits.day[is_known], True
    return replayer(visits, shared=True, times=1)(servers), visits.day[is_served], False


def _waits_of_counts(tallies: Tallies) -> tuple[Floats, Floats, Ordinals]:
    """Return the mean wait, the number answered and the day of each interval that has a wait."""
    answered = tallies.count - np.nan_to_num(tallies.abandoned)
    rows = np.lexsort((tallies.start, tallies.day))
    rows = rows[~np.isnan(tallies.wait[rows]) & (answered[rows] > 0)]
    return tallies.wait[rows], answered[rows], tallies.day[rows]


def _mean_wait(
    waits: Floats, people: Floats, day: Ordinals, fitted: FittedModel, result: RunResult
) -> CheckedFigure:
    """Compare the scenario's mean wait with the log's. So many ``people`` had each of its waits."""
    estimate = result.metrics["mean_wait"]
    simulated = estimate.mean or 0.0
    in_log = float(np.average(waits, weights=people))
    allowed = _WAIT_TOLERANCE * in_log + _NEGLIGIBLE_WAIT * fitted.whole.service_distribution.mean
    agrees = abs(simulated - in_log) <= allowed or _is_within_interval(in_log, estimate)
    if by_chance := _bootstrap_range(waits, people, day):
        low, high = by_chance
        agrees = agrees or low <= simulated <= high
    return CheckedFigure("mean_wait", in_log, simulated, agrees)


def _bootstrap_range(waits: Floats, people: Floats, day: Ordinals) -> tuple[float, float] | None:
    """Return a 95% range for the mean of some waits, or None if they are too few.

    Waits that follow each other are alike, so whole days are resampled or, if there are few days,
    long stretches.
    """
    firsts = run_starts(day)
    if len(firsts) < FEWEST_DAYS:
        if len(waits) < 5 * _BLOCKS:
            return None
        firsts = np.arange(_BLOCKS) * len(waits) // _BLOCKS
    sums = np.add.reduceat(waits * people, firsts)
    counts = np.add.reduceat(people, firsts)
    random = np.random.default_rng(1)
    means = []
    for _ in range(_RESAMPLES):
        picked = random.integers(len(firsts), size=len(firsts))
        means.append(sums[picked].sum() / counts[picked].sum())
    low, high = np.quantile(means, [0.025, 0.975])
    return float(low), float(high)
