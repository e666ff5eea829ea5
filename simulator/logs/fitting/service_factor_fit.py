"""Finding how service times change with the time of arrival, where they do by more than chance.

The services are grouped by day and by step of the day. Up to three effects are then looked for in
turn: the time of day and, for a week, the weekday and each weekday's own shape. An effect counts
only if it repeats. Each is the column effect of a table whose rows are days or weeks, and is tested
by an analysis of deviance for gamma-distributed means (McCullagh and Nelder, 1989). The scatter of
the table itself is the measure of chance, so a slow day or one slow afternoon is not a pattern.
An effect that passes is shrunk towards 1 by empirical Bayes, most where the services are fewest.
"""

from math import ceil, inf
from typing import NamedTuple

import numpy as np
from attrs import frozen
from scipy.special import chdtrc, fdtrc

from simulator.jit.arrays import Counts, Floats
from simulator.logs.fitting.arrays import TINY, ratio, run_starts
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.fitting.service_fit import SIGNIFICANCE
from simulator.logs.log import Log
from simulator.logs.row_outcomes import SERVED
from simulator.logs.values.days import weekday_of
from simulator.logs.values.times import Ordinals
from simulator.logs.visits import Visits
from simulator.text.times import DAY, MINUTE

_STEP = 30 * MINUTE  # For visits, unless a week's slots set it.
_PLAIN_STEPS = 16  # The number of steps, where the times are not times of day.
_EFFECTS_OF_WEEK = 3  # They share the significance level, by Bonferroni's rule.
_FITTING_ROUNDS = 20
_LEAST_RATIO, _GREATEST_RATIO = 0.01, 100.0  # Of a mean to what is expected. 0 has no logarithm.
_NEGLIGIBLE = 0.01  # Factors that are all within this of 1 are not worth writing.
_FEWEST_FREEDOM = 3  # A table with fewer degrees of freedom cannot show its own scatter.
_FEWEST_ROWS_FOR_CORRELATION = 4
_DECIMALS = 6  # Of a second. Times that differ by less do so through rounding.


@frozen(eq=False)
class ServiceFactorFit:
    """The factors on one class's service times. Their mean over the recorded services is 1.

    ``factors`` is by weekday and by ``step`` from the start of the observation window. For one
    typical day, all weekdays are the same. ``low`` and ``high`` are the extremes among the steps
    that had services. For a log of visits, ``plain_times`` has those with the factor taken out.
    """

    step: float
    factors: Floats
    low: float
    high: float
    plain_times: Floats | None

    def by_slot(self, window: ObservationWindow) -> Floats:
        """Return the factors by weekday and by slot of the window."""
        middles = (window.edges[:-1] + window.edges[1:]) / 2 - window.edges[0]
        return self.factors[:, _steps_of(middles, self.step, self.factors.shape[1])]


class _Services(NamedTuple):
    """A log's rows: so many ``people`` came at a ``time`` after opening, and took a ``mean``."""

    day: Ordinals
    time: Floats
    people: Floats
    mean: Floats


def fit_service_factor(
    log: Log, groups: list[int], window: ObservationWindow, is_week: bool
) -> ServiceFactorFit | None:
    """Return the factors of some groups of rows, or None if chance explains their differences."""
    services = _services(log, groups, window)
    duration = float(window.edges[-1] - window.edges[0])
    repeats_daily = is_week or not window.never_closes or duration == DAY
    if not services.mean.any() or not repeats_daily:
        return None
    step = _step_length(log, window, is_week)
    step_count = ceil(round(duration / step, _DECIMALS))
    steps = _steps_of(services.time, step, step_count)
    overall = float(np.average(services.mean, weights=services.people))
    relative = services.mean / overall
    # A report shows no single services, so they are taken to be exponential.
    variance = float(relative.var()) if isinstance(log, Visits) else 1.0
    significance = SIGNIFICANCE / _EFFECTS_OF_WEEK if is_week else SIGNIFICANCE

    table = _Table(services.day, steps, step_count, services.people, relative)
    factors = np.tile(table.column_effect(significance, variance), (7, 1))
    weekdays = weekday_of(services.day)
    if is_week:
        rest = relative / factors[weekdays, steps]
        factors *= _weekday_effects(services, steps, step_count, rest, significance)

    factors /= np.average(factors[weekdays, steps], weights=services.people)
    factors = factors.clip(_LEAST_RATIO, _GREATEST_RATIO)
    own = factors[weekdays, steps]
    if np.abs(own - 1).max() < _NEGLIGIBLE:
        return None
    plain_times = None
    if isinstance(log, Visits):
        plain_times = services.mean / own
        plain_times = (plain_times * overall / plain_times.mean()).round(_DECIMALS)
    return ServiceFactorFit(step, factors, float(own.min()), float(own.max()), plain_times)


def _services(log: Log, groups: list[int], window: ObservationWindow) -> _Services:
    """Return the rows that show a service time, without its wrap-up, by working day."""
    if isinstance(log, Visits):
        time = log.arrival
        people = (log.outcome == SERVED).astype(float)
    else:
        time = log.start + log.length / 2
        # The mean of a report is weighted by its counts too.
        people = log.count
    mean = log.service if log.wrap_up is None else log.service - log.wrap_up
    day = log.day
    opens, closes = window.edges[0], window.edges[-1]
    if window.by_the_clock and closes > DAY:  # Those before the opening came after midnight.
        is_early = time < opens
        time = np.where(is_early, time + DAY, time)
        day = np.where(is_early & log.has_weekdays, day - 1, day)
    elif not window.by_the_clock and time.max() > closes:  # The numbers run on from day to day.
        firsts = run_starts(day)
        time = time - np.repeat(time[firsts], np.diff(firsts, append=len(time)))
    rows = np.isin(log.group, groups) & (people > 0) & ~np.isnan(mean)
    return _Services(day[rows], time[rows] - opens, people[rows], mean[rows])


def _step_length(log: Log, window: ObservationWindow, is_week: bool) -> float:
    if is_week or not isinstance(log, Visits):
        return float(window.edges[1] - window.edges[0])
    if window.by_the_clock:
        return float(_STEP)
    return float(f"{(window.edges[-1] - window.edges[0]) / _PLAIN_STEPS:.2g}")


def _steps_of(times: Floats, step: float, count: int) -> Counts:
    return np.asarray(np.clip(times // step, 0, count - 1), np.int64)


def _weekday_effects(
    services: _Services, steps: Counts, step_count: int, relative: Floats, significance: float
) -> Floats:
    """Return, by weekday and step, the levels and shapes that repeat from week to week."""
    weekdays = weekday_of(services.day)
    weeks = services.day - weekdays
    people = services.people
    levels = _Table(weeks, weekdays, 7, people, relative).column_effect(significance)

    _, days = np.unique(services.day, return_inverse=True)
    day_totals = np.bincount(days, people * relative).astype(float)
    day_levels = day_totals / np.bincount(days, people)
    within_day = ratio(relative, day_levels[days])
    table = _Table(weeks, weekdays * step_count + steps, 7 * step_count, people, within_day)
    return levels[:, None] * table.column_effect(significance).reshape(7, step_count)


def _variance_between_neighbours(means: Floats, people: Floats) -> float:
    """Return the variance of one service that the differences between successive means imply."""
    means, people = means[people > 0], people[people > 0]
    squares = np.diff(means) ** 2 / (1 / people[:-1] + 1 / people[1:])
    return float(squares.mean())


class _Table:
    """Mean service times by row and column, fitted as a row's level times a column's effect."""

    def __init__(
        self, rows: Ordinals, columns: Counts, column_count: int, people: Floats, means: Floats
    ) -> None:
        labels, row_index = np.unique(rows, return_inverse=True)
        self._people = np.zeros((len(labels), column_count))
        totals = np.zeros(self._people.shape)
        np.add.at(self._people, (row_index, columns), people)
        np.add.at(totals, (row_index, columns), people * means)
        self._means = np.maximum(ratio(totals, self._people), _LEAST_RATIO)

    def column_effect(self, significance: float, variance: float | None = None) -> Floats:
        """Return a shrunk factor for each column. All are 1 unless they differ significantly.

        A table that is too small to show its own scatter needs the ``variance`` of one service.
        """
        people = self._people
        weights = people.sum(axis=0)
        no_effect = np.ones(len(weights))
        freedom = int(np.count_nonzero(weights)) - 1
        if freedom < 1:
            return no_effect
        effects = no_effect
        for _ in range(_FITTING_ROUNDS):
            over_level = self._means / self._levels(effects)
            effects = np.where(weights > 0, ratio((people * over_level).sum(axis=0), weights), 1)
        effects = effects / np.average(effects, weights=weights)
        residual = self._deviance(effects)
        explained = max(self._deviance(no_effect) - residual, 0)

        residual_freedom = np.count_nonzero(people) - len(people) - freedom
        if residual_freedom >= _FEWEST_FREEDOM:
            variance = max(residual / residual_freedom, TINY)
            share = self._sphericity(effects, freedom)
            statistic = explained / freedom / variance
            p_value = fdtrc(freedom * share, residual_freedom * share, statistic)
        elif variance:
            variance = max(variance, _variance_between_neighbours(effects, weights))
            p_value = chdtrc(freedom, explained / variance)
        else:
            return no_effect
        if p_value >= significance:
            return no_effect
        # The variance of the true effects is estimated by the method of moments.
        effective_people = weights.sum() - weights @ weights / weights.sum()
        true_variance = max(explained - freedom * variance, 0) / effective_people
        credibility = weights * true_variance / (weights * true_variance + variance)
        return np.asarray(1 + credibility * (effects - 1))

    def _levels(self, effects: Floats) -> Floats:
        """Return each row's best level for some effects, as a column vector."""
        totals = (self._people * self._means / effects).sum(axis=1, keepdims=True)
        return np.asarray(totals / self._people.sum(axis=1, keepdims=True))

    def _ratios(self, effects: Floats) -> Floats:
        return np.asarray(self._means / self._levels(effects) / effects)

    def _deviance(self, effects: Floats) -> float:
        ratios = self._ratios(effects)
        return float(2 * (self._people * (ratios - 1 - np.log(ratios))).sum())

    def _sphericity(self, effects: Floats, freedom: int) -> float:
        """Return the share of the degrees of freedom that is left if a row's errors go together.

        This is the correction of Huynh and Feldt (1976) for repeated measures.
        """
        rows = len(self._people)
        if rows < _FEWEST_ROWS_FOR_CORRELATION:
            return 1.0
        errors = np.sqrt(self._people) * np.log(self._ratios(effects))
        products = errors @ errors.T if rows < errors.shape[1] else errors.T @ errors
        squares = (products**2).sum()
        if not squares:
            return 1.0
        seen = np.trace(products) ** 2 / squares
        unbiased = (rows * seen - 2) / (rows - 1 - seen) if seen < rows - 1 else inf
        return float(np.clip(unbiased, 1, freedom) / freedom)
