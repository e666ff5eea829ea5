"""How far a scenario's answer could move for want of data."""

import numpy as np
from attrs import evolve

from simulator.jit.arrays import Floats
from simulator.logs.fitting.model import FittedModel
from simulator.logs.log import Log
from simulator.logs.row_outcomes import SERVED
from simulator.logs.values.days import weekday_of
from simulator.logs.visits import Visits
from simulator.model.arrivals import Profile
from simulator.model.model import Model, with_one_warmup
from simulator.text.times import DAY
from simulator.workers.runner import Runner

FEWEST_DAYS = 3  # To resample. With fewer, only the chance within a day is allowed for.

_REFITS = 80
_VISITS = 25_000
RESAMPLED_VISITS = _REFITS * _VISITS


def wait_factors(
    log: Log, fitted: FittedModel, model: Model, runner: Runner
) -> tuple[float, float]:
    """95% of the mean waits of refits lie between these multiples of the scenario's own.

    A refit keeps the steps and the shapes, and takes its rates and its mean service from days that
    are drawn again from the log's. All meet the same random numbers.
    """
    days = range(int(np.clip(_VISITS / max(model.expected_visits, 1), 1 if model.week else 3, 200)))
    model, random = evolve(model, interval=model.duration), np.random.default_rng(1)

    def mean_wait(of: Model) -> float:
        daily = runner.run(of, days, "Resampling the log").daily
        return float(daily["wait"].sum() / max(daily["served"].sum(), 1))

    waits, (model,) = [], with_one_warmup([model])
    for slower in _service_factors(log, random):
        refit = (_with_other_weeks if model.week else _with_other_days)(fitted, model, random)
        waits.append(mean_wait(refit.with_teams([evolve(refit.teams[0], speed=1 / slower)])))
    low, high = np.quantile(waits, [0.025, 0.975]) / (mean_wait(model) or 1)
    return min(float(low), 1.0), max(float(high), 1.0)


def _weights(days: int, random: np.random.Generator) -> Floats:
    return random.multinomial(days, np.full(days, 1 / days)).astype(float)


def _service_factors(log: Log, random: np.random.Generator) -> Floats:
    if not isinstance(log, Visits) or not (times := log.service[log.fate == SERVED]).any():
        return np.ones(_REFITS)
    firsts = np.flatnonzero(np.diff(log.day[log.fate == SERVED], prepend=-1))
    if len(firsts) < FEWEST_DAYS:
        return random.lognormal(0, times.std() / times.mean() / len(times) ** 0.5, _REFITS)
    sums, counts = np.add.reduceat(times, firsts), np.diff(firsts, append=len(times))
    weights = np.array([_weights(len(firsts), random) for _ in range(_REFITS)])
    return np.asarray(np.maximum(weights @ sums / (weights @ counts) / times.mean(), 1e-3))


def _with_other_days(fitted: FittedModel, model: Model, random: np.random.Generator) -> Model:
    watch, classes = fitted.watch, []
    few = len(watch.days) < FEWEST_DAYS
    weights = np.ones(len(watch.days)) if few else _weights(len(watch.days), random)
    for kind, fit, group in zip(model.classes, fitted.classes, fitted.groups, strict=True):
        firsts = np.flatnonzero(np.diff(fit.arrivals.rates, prepend=-1))
        counts = np.add.reduceat(weights @ watch.arrivals[group], firsts)
        watched = np.add.reduceat(weights @ watch.watched, firsts)
        counts = random.gamma(counts) if few else counts
        rates = np.where(
            watched > 0, counts / np.maximum(watched, 1e-300), fit.arrivals.rates[firsts]
        )
        untils = np.append(watch.edges[firsts[1:]], watch.edges[-1]) - watch.edges[0]
        source = Profile(tuple(untils.tolist()), tuple(rates.tolist()))
        classes += [evolve(kind, arrivals=evolve(kind.arrivals, source=source))] * bool(rates.any())
    return evolve(model, classes=tuple(classes) or model.classes)


def _with_other_weeks(fitted: FittedModel, model: Model, random: np.random.Generator) -> Model:
    """Each weekday keeps its shape, and takes its level from its own days."""
    watch, factors, classes = fitted.watch, np.ones(7), []
    totals, weekdays = watch.arrivals.sum(axis=(0, 2)), weekday_of(watch.days)
    for weekday in fitted.hours:
        own = totals[weekdays == weekday]
        again = (
            _weights(len(own), random) @ own if len(own) >= FEWEST_DAYS else random.gamma(own.sum())
        )
        factors[weekday] = max(again / own.sum(), 1e-3)
    for kind in model.classes:
        if isinstance(source := kind.arrivals.source, Profile):
            rates = (
                rate * factors[int((start - watch.edges[0]) // DAY) % 7]
                for start, _, rate in source.steps()
            )
            kind = evolve(
                kind, arrivals=evolve(kind.arrivals, source=Profile(source.untils, tuple(rates)))
            )
        classes.append(kind)
    return evolve(model, classes=tuple(classes))
