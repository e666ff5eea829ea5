"""How far a fitted scenario's mean wait could be out because the log is only a sample.

This is a bootstrap over days: the scenario is refitted many times to days that are drawn, with
replacement, from the log's own. A refit keeps the steps of the rate and the shapes of the
distributions, and changes only the rates and the mean service. All meet the same random numbers.
"""

import numpy as np
from attrs import evolve

from simulator.jit.arrays import Floats
from simulator.logs.fitting.arrays import ratio, run_starts
from simulator.logs.fitting.model import FittedModel
from simulator.logs.log import Log
from simulator.logs.row_outcomes import SERVED
from simulator.logs.values.days import weekday_of
from simulator.logs.visits import Visits
from simulator.model.arrivals import Profile
from simulator.model.customers import CustomerClass
from simulator.model.model import Model, with_one_warmup
from simulator.text.times import DAY
from simulator.workers.runner import Runner

FEWEST_DAYS = 3  # Fewer cannot be resampled, so only the chance within a day is allowed for.

_REFITS = 80
_VISITS_PER_REFIT = 25_000
_MOST_REPLICATIONS = 200
_LEAST_FACTOR = 1e-3
RESAMPLED_VISITS = _REFITS * _VISITS_PER_REFIT


def wait_factors(
    log: Log, fitted: FittedModel, model: Model, runner: Runner
) -> tuple[float, float]:
    """Return the multiples of the scenario's mean wait between which 95% of the refits' lie."""
    affordable = _VISITS_PER_REFIT / max(model.expected_visits, 1)
    replications = range(int(np.clip(affordable, 1 if model.week else 3, _MOST_REPLICATIONS)))
    (model,) = with_one_warmup([evolve(model, interval=model.duration)])
    random = np.random.default_rng(1)

    def mean_wait(variant: Model) -> float:
        daily = runner.run(variant, replications, "Resampling the log").daily
        return float(daily["wait"].sum() / max(daily["served"].sum(), 1))

    with_other_arrivals = _with_resampled_weeks if model.week else _with_resampled_days
    waits = []
    for service_factor in _service_factors(log, random):
        refit = with_other_arrivals(fitted, model, random)
        team = evolve(refit.teams[0], speed=1 / service_factor)
        waits.append(mean_wait(refit.with_teams([team])))
    low, high = np.quantile(waits, [0.025, 0.975]) / (mean_wait(model) or 1)
    return min(float(low), 1.0), max(float(high), 1.0)


def _times_drawn(days: int, random: np.random.Generator) -> Floats:
    """Draw as many days as there are, with replacement, and return how often each came up."""
    return random.multinomial(days, np.full(days, 1 / days)).astype(float)


def _service_factors(log: Log, random: np.random.Generator) -> Floats:
    """Return each refit's mean service time, as a multiple of the log's."""
    if not isinstance(log, Visits):
        return np.ones(_REFITS)
    is_served = log.outcome == SERVED
    times = log.service[is_served]
    if not times.any():
        return np.ones(_REFITS)
    firsts = run_starts(log.day[is_served])
    if len(firsts) < FEWEST_DAYS:
        relative_error = times.std() / times.mean() / len(times) ** 0.5
        return random.lognormal(0, relative_error, _REFITS)
    sums = np.add.reduceat(times, firsts)
    counts = np.diff(firsts, append=len(times))
    weights = np.array([_times_drawn(len(firsts), random) for _ in range(_REFITS)])
    means = weights @ sums / (weights @ counts)
    return np.asarray(np.maximum(means / times.mean(), _LEAST_FACTOR))


def _with_resampled_days(fitted: FittedModel, model: Model, random: np.random.Generator) -> Model:
    """Return the model of one typical day, with the rate of each step taken from other days."""
    window = fitted.window
    has_few_days = len(window.days) < FEWEST_DAYS
    weights = np.ones(len(window.days)) if has_few_days else _times_drawn(len(window.days), random)
    classes = []
    for customers, fit, group in zip(model.classes, fitted.classes, fitted.groups, strict=True):
        firsts = run_starts(fit.arrivals.rates)
        counts = np.add.reduceat(weights @ window.arrivals[group], firsts)
        observed = np.add.reduceat(weights @ window.observed, firsts)
        if has_few_days:
            counts = random.gamma(counts)  # What a Poisson count says about its own mean.
        rates = np.where(observed > 0, ratio(counts, observed), fit.arrivals.rates[firsts])
        untils = np.append(window.edges[firsts[1:]], window.edges[-1]) - window.edges[0]
        if rates.any():
            profile = Profile(tuple(untils.tolist()), tuple(rates.tolist()))
            classes.append(_with_profile(customers, profile))
    return evolve(model, classes=tuple(classes) or model.classes)


def _with_resampled_weeks(fitted: FittedModel, model: Model, random: np.random.Generator) -> Model:
    """Return the model of a week, in which each weekday keeps its shape but has another level."""
    window = fitted.window
    totals = window.arrivals.sum(axis=(0, 2))
    weekdays = weekday_of(window.days)
    factors = np.ones(7)
    for weekday in fitted.hours:
        own = totals[weekdays == weekday]
        if len(own) >= FEWEST_DAYS:
            resampled = _times_drawn(len(own), random) @ own
        else:
            resampled = random.gamma(own.sum())
        factors[weekday] = max(resampled / own.sum(), _LEAST_FACTOR)

    def scaled(customers: CustomerClass) -> CustomerClass:
        profile = customers.arrivals.source
        if not isinstance(profile, Profile):
            return customers
        rates = tuple(
            rate * factors[int((start - window.edges[0]) // DAY) % 7]
            for start, _, rate in profile.steps()
        )
        return _with_profile(customers, Profile(profile.untils, rates))

    return evolve(model, classes=tuple(map(scaled, model.classes)))


def _with_profile(customers: CustomerClass, profile: Profile) -> CustomerClass:
    return evolve(customers, arrivals=evolve(customers.arrivals, source=profile))
