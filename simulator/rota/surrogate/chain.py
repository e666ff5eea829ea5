"""The surrogate for a single queue: a Markov chain of the number of customers there.

It takes arrivals to be Poisson, and service and patience to be exponential. Unlike Erlang's
formulas it follows the queue through the day, so it knows the line that one interval hands to the
next. It is exact for such a desk if servers hand over, and close enough to lead the search at
others. Where service times depend on the time of arrival, each step has a service rate of its own.
With absence, it is solved for each of the levels in ``turnout``.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, gammainc

from simulator.jit.arrays import Counts, Floats, as_list
from simulator.model.model import Model
from simulator.model.offered_load import load_between
from simulator.rota.inner.birth_death import BirthDeath
from simulator.rota.inner.running import advance
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.shifts.periods import Coverage, Periods
from simulator.rota.surrogate.constraints import Constraints, waits_that_matter
from simulator.rota.surrogate.turnout import turnouts
from simulator.study.targets.target import Target

_TIME_AVERAGES = ("queue_length", "utilisation")  # The other metrics are means over customers.
_METRICS = (
    "p_wait",
    "service_level",
    "mean_wait",
    "p95_wait",
    "p_abandoned",
    "p_left",
    *_TIME_AVERAGES,
)
_MINOR_BEHAVIOURS = {"wrap_up", "balk", "retry"}  # Calibration makes up for these.
_MOST_STEPS = 2500  # Where shifts repeat so often as to give more, the chain is too slow.
# With nobody on duty a wait still ends, when the next shift starts. So many servers stand for that.
_SERVERS_IF_NONE = 0.3
_NO_LIMIT = 10**9
_SHARP_CHANGE = 1.25  # The ratio of two successive service factors from which a step is cut finer.
_WARMUP = -1  # In place of an interval's number.


class _Step(NamedTuple):
    """A span of time within one period and one interval."""

    length: float
    rate: float
    start: float
    period: int
    interval: int
    starts_empty: bool
    starts_period: bool


_STEP_RECORD = np.dtype(list(_Step.__annotations__.items()))


def chain_suits(candidates: Candidates, constraints: Constraints) -> bool:
    """Say whether the model is one first-come queue whose targets the chain can estimate."""
    model, periods = candidates.model, candidates.periods
    is_one_line = model.is_one_queue and not model.has_unlike_classes
    is_poisson = all(one.arrivals.is_poisson and not one.arrivals.batch for one in model.classes)
    if not (is_one_line and is_poisson and set(model.behaviours) <= _MINOR_BEHAVIOURS):
        return False
    if periods.cycle and model.duration / periods.cycle * len(periods) > _MOST_STEPS:
        return False
    # The chain takes the servers whom a customer finds to stay for the whole of their wait.
    return model.team_loads[model.teams[0].key].work > 0 and all(
        target.metric in _METRICS and waits_that_matter(model, target) <= model.step / 2
        for target in constraints.targets
    )


class Chain:
    """Estimates each target's figure in each interval, in a few milliseconds and without noise."""

    is_quick = True
    work = 500_000

    def __init__(self, candidates: Candidates, constraints: Constraints) -> None:
        model, (team,) = candidates.model, candidates.teams
        self._model, self._periods, self._targets = model, candidates.periods, constraints.targets
        steps = list(_steps(model, candidates.periods))
        self._steps = np.array(steps, _STEP_RECORD).view(np.recarray)
        load = model.team_loads[team.key]
        mean_work = load.work * model.open_time / load.visits
        if any(one.arrivals.service_varies for one in model.classes):
            self._service_rates = team.speed * _service_rates(model, steps, mean_work)
        else:
            self._service_rates = np.full(len(steps), team.speed / mean_work)
        self._abandonment_rate = _abandonment_rate(model, mean_work)
        self._hands_over = team.hands_over
        self._absence = team.absence
        capacity = model.stations[0].capacity
        self._room = _NO_LIMIT if capacity is None else capacity
        self._day_factors = _day_factors(model)
        self._states = np.zeros(0)
        self._figures: dict[tuple[int, float], Floats] = {}  # By servers and service rate.

    def estimate(self, coverage: Coverage, among: int = 1) -> Floats:
        """Return the figure of each of the constraints' parts: by target, and then by interval."""
        steps = self._steps
        on_duty, reliefs = coverage.on_duty[0], coverage.reliefs[0]
        planned = on_duty[steps.period]
        planned_before = np.roll(planned, 1)
        leaving = np.minimum(self._periods.leaving(on_duty, reliefs)[steps.period], planned_before)
        leaving[~steps.starts_period | steps.starts_empty | self._hands_over] = 0
        self._make_room_for(int(planned.max()))

        is_time_average = np.array([target.metric in _TIME_AVERAGES for target in self._targets])
        sums, totals = np.zeros((2, len(self._targets), self._model.interval_count + 1))
        for servers, turnout_chances in turnouts(planned, self._absence):
            before = np.where(steps.starts_empty, -1, np.roll(servers, 1))
            leavers = np.rint(leaving * before / np.maximum(planned_before, 1)).astype(np.int64)
            staffing = zip(servers.tolist(), self._service_rates.tolist(), strict=True)
            figures = np.array([self._figures_by_state(count, rate) for count, rate in staffing])
            for factor, chance in self._day_factors:
                rates = steps.rate * factor
                means = self._solve(rates, servers, before, leavers)
                by_step = np.einsum("stn,sn->ts", figures, means)
                lengths = chance * steps.length * turnout_chances
                weights = lengths * np.where(is_time_average[:, None], 1, rates)
                np.add.at(sums.T, steps.interval, (weights * by_step).T)
                np.add.at(totals.T, steps.interval, weights.T)
        by_interval = np.maximum(sums / np.maximum(totals, 1e-300), 0)
        return np.asarray(by_interval[:, :_WARMUP].ravel())  # The warm-up is in the last column.

    def _make_room_for(self, servers: int) -> None:
        """Have enough states for so many servers, and for a longer line than a good rota gives."""
        longest_line = min(int(40 + 10 * sqrt(servers)), self._room)
        if servers + longest_line >= len(self._states):
            self._states = np.arange(servers + longest_line + 10.0)
            self._figures = {}

    def _solve(self, rates: Floats, servers: Counts, before: Counts, leaving: Counts) -> Floats:
        """Return the share of each step that the queue spends in each state."""
        means = np.empty((len(rates), len(self._states)))
        chances, stage, lower, upper, inverse_pivots = map(
            as_list, np.zeros((5, len(self._states)))
        )
        process = BirthDeath(
            abandonment_rate=self._abandonment_rate,
            room=self._room,
            lengths=as_list(np.ascontiguousarray(self._steps.length, float)),
            arrival_rates=as_list(rates),
            service_rates=as_list(self._service_rates),
            servers=as_list(servers),
            servers_before=as_list(before),
            leaving=as_list(leaving),
            means=as_list(means),
            chances=chances,
            stage=stage,
            lower=lower,
            upper=upper,
            inverse_pivots=inverse_pivots,
        )
        advance(process, len(rates))
        return means

    def _figures_by_state(self, servers: int, service_rate: float) -> Floats:
        key = servers, service_rate
        if key not in self._figures:
            self._figures[key] = np.array([self._figure(one, *key) for one in self._targets])
        return self._figures[key]

    def _figure(self, target: Target, servers: int, service_rate: float) -> Floats:
        """Return a target's figure for a customer who finds each number of others there."""
        states, abandonment = self._states, self._abandonment_rate
        ahead = np.maximum(states - servers, 0)
        finds_no_room = states >= servers + self._room
        waits = (states >= servers) & ~finds_no_room
        drain = max(servers, _SERVERS_IF_NONE) * service_rate
        # The line moves up at this rate, or loses this customer, while so many are ahead.
        rates = drain + (ahead + 1) * abandonment
        waits_and_is_served = waits * drain / rates

        def is_served_within(time: float) -> Floats:
            """Return the chance that a wait which ends in service lasts no longer than this."""
            if not abandonment:
                return np.asarray(gammainc(ahead + 1, drain * time))
            return np.asarray(
                betainc(ahead + 1, drain / abandonment + 1, -np.expm1(-abandonment * time))
            )

        match target.metric:
            case "service_level":
                in_time = is_served_within(waits_that_matter(self._model, target))
                figure = (states >= servers) - waits_and_is_served * in_time * (servers > 0)
            case "p95_wait":
                figure = waits_and_is_served * (1 - is_served_within(target.value))
            case "mean_wait":
                figure = waits_and_is_served * (waits / rates).cumsum()
            case "p_wait":
                figure = waits
            case "p_abandoned":
                figure = waits - waits_and_is_served
            case "p_left":
                figure = finds_no_room
            case "queue_length":
                figure = ahead
            case _:  # Utilisation.
                figure = np.minimum(states / max(servers, 1), 1)
        return np.asarray(figure, float)


def _service_rates(model: Model, steps: list[_Step], mean_work: float) -> Floats:
    """Return the rate at which one service ends in each step, for a server of speed 1.

    Those in service came in this step or in earlier ones, and each keeps the mean service time of
    their own. They are mixed as they would be if nobody had to wait.
    """
    own_rates = np.full(len(steps), 1 / mean_work)  # Of those who arrive in each step.
    present = np.zeros(len(steps))  # The mean number in service, by the step of their arrival.
    mixed_rates = own_rates.copy()
    for number, step in enumerate(steps):
        load = load_between(model, (0,), step.start, step.start + step.length)
        if load.work:
            own_rates[number] = load.visits / step.length / load.work
        if step.starts_empty:
            present[:] = 0
        shares_ending = -np.expm1(-own_rates * step.length)
        departures = present * shares_ending
        present -= departures
        present[number] = step.rate * shares_ending[number] / own_rates[number]
        departures[number] = step.rate * step.length - present[number]
        time_in_service = (departures / own_rates).sum()
        if time_in_service > 0:
            mixed_rates[number] = departures.sum() / time_in_service
    return mixed_rates


def _abandonment_rate(model: Model, mean_work: float) -> float:
    """Return the rate at which one customer in line gives up, as a mean over the classes."""
    rates = [
        1 / max(one.patience.mean, 1e-3 * mean_work) if one.patience else 0.0
        for one in model.classes
    ]
    people = [model.expected_people(one) + 1e-9 for one in model.classes]
    return float(np.average(rates, weights=people))


def _day_factors(model: Model) -> list[tuple[float, float]]:
    """Return a quiet, a usual and a busy day with their chances, by Gauss-Hermite quadrature."""
    factor = model.classes[0].arrivals.day_factor
    if not factor or not factor.sd:
        return [(1.0, 1.0)]
    spread = min(sqrt(3) * factor.sd / factor.mean, 1)
    return [(1 - spread, 1 / 6), (1.0, 2 / 3), (1 + spread, 1 / 6)]


def _service_changes(model: Model, first: float, last: float) -> Iterator[float]:
    """Yield each time at which service times change sharply, and two more soon after it.

    For a few services after such a change, the mix of those in service is still changing.
    """
    for one in model.classes:
        if not (factor := one.arrivals.service_factor):
            continue
        for (_, _, before), (start, end, after) in pairwise(factor.steps_between(first, last)):
            slower, quicker = max(before, after), min(before, after)
            if slower >= _SHARP_CHANGE * quicker:
                mean = slower * one.stages[0].mean
                yield from (time for time in (start, start + mean, start + 2 * mean) if time < end)


def _steps(model: Model, periods: Periods) -> Iterator[_Step]:
    """Cut each run of the model at every change of period and of interval."""

    def rounded(time: float) -> float:
        return round(float(time), 7)

    numbers = {rounded(start): number for number, (start, _) in enumerate(model.spans)}
    days = {day.weekday: day for day in model.days}
    for run in model.runs:
        # One cycle of warm-up is enough for the chain.
        first = max(run.begins, run.days[0].start - (periods.cycle or np.inf))
        last = run.days[-1].end
        repeat = periods.repeats_after or 2 * last
        offsets = repeat * np.arange(first // repeat, last // repeat + 1)
        period_starts = {rounded(start + one) for start, _ in periods.spans for one in offsets}
        intervals = {
            rounded(start): numbers[rounded(start - day.start + days[day.weekday].start)]
            for day in run.days
            for start in day.interval_edges(run.step)[:-1]
        }
        cuts = (rounded(time) for time in _service_changes(model, first, last))
        within_run = (time for time in period_starts if first < time < last)
        edges = sorted({rounded(first), rounded(last), *intervals, *within_run, *cuts})
        interval = _WARMUP
        for start, end in pairwise(edges):
            interval = intervals.get(start, interval)
            arrivals = sum(one.arrivals.expected_in(start, end) for one in run.classes)
            yield _Step(
                length=end - start,
                start=start,
                rate=arrivals / (end - start),
                period=periods.at((start + end) / 2),
                interval=interval,
                starts_empty=start == edges[0],
                starts_period=start in period_starts,
            )
