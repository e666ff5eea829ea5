"""Simulating a plan with a log's arrivals, and perhaps its service times, in place of its own.

The arrivals become bookings. Each replication has its own, since a report says only how many came
in an interval, and their times within it are drawn afresh. Service times reach the engine as a
service factor that has a step for each arrival.

A plan of one day is simulated for each day of the log. A plan of a week is simulated for each
seven days in turn, so that a line can last past midnight.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from attrs import evolve

from simulator.jit.arrays import Floats
from simulator.logs.replaying.plan_days import RecordedDay
from simulator.model.arrivals import Bookings, ServiceFactor
from simulator.model.distributions import Constant
from simulator.model.model import Model
from simulator.replication.sample import Sample, replicate
from simulator.workers.runner import Runner

_SEEDS = 1 << 64
_LEAST_GAP = 1e-5  # Seconds between arrivals, so that each has a step of the factor to itself.
_MARGIN = 1e-3  # Seconds left free at the end of an interval, so that those gaps stay within it.


def simulate_days(
    plan: Model, days: Sequence[RecordedDay], runner: Runner, label: str, *, real_service: bool
) -> list[Sample]:
    """Return a sample for each working day. The plan has one class, and ``label`` is for progress.

    The arrival times and the seeds are the same with and without ``real_service``.
    """
    known = np.concatenate([np.repeat(day.service, day.count) for day in days])
    known = known[~np.isnan(known)]
    days_in_plan = 7 if plan.week else 1
    samples: list[Sample] = []
    for index, group in groupby(days, lambda day: (day.number - days[0].number) // days_in_plan):
        together = list(group)
        seeded = evolve(plan, seed=(plan.seed + index) % _SEEDS)
        total: Sample | None = None
        for replication in range(plan.replications):
            done = len(samples) + len(together) * replication / plan.replications
            runner.progress(label, done / len(days))
            random = np.random.default_rng([seeded.seed, replication])
            model = _with_demand(seeded, together, known if real_service else None, random)
            engine = runner.engine_for(model, 1)
            sample = replicate(model, range(replication, replication + 1), engine)
            if total is None:
                total = sample
            else:
                total.merge(sample)
        assert total
        samples += [total.days[plan.days.index(day.hours)] for day in together]
    return samples


def _with_demand(
    plan: Model, days: Sequence[RecordedDay], known: Floats | None, random: np.random.Generator
) -> Model:
    """Return the plan with one draw of these days' arrivals.

    ``known`` has all the service times that the log shows, or is None to keep the plan's.
    """
    unit = plan.clock.seconds
    assert unit
    (customers,) = plan.classes
    times = np.concatenate([day.hours.start + _arrival_times(day, random) / unit for day in days])
    if plan.week:
        period = plan.week.length
    elif plan.duration >= plan.clock.day:
        period = plan.clock.day  # The day itself serves as any warm-up.
    else:
        period = plan.end
    times %= period
    order = np.argsort(times, kind="stable")
    spacing = np.arange(len(times)) * _LEAST_GAP / unit
    times = np.maximum.accumulate(times[order] - spacing) + spacing + _LEAST_GAP / unit
    bookings = Bookings(tuple(times.tolist()), (1,) * len(times), no_show=0.0, period=period)
    arrivals = evolve(
        customers.arrivals, source=bookings, batch=None, day_factor=None, population=0
    )
    if known is not None and len(times):
        (stage,) = customers.stages
        are_visits = all(np.array_equal(day.start, day.end) for day in days)
        if are_visits or not stage.mean:  # The factor is then the service time itself.
            stage = evolve(stage, service=Constant(1.0), mean=1.0)
        service = np.concatenate([_service_times(day, known, are_visits, random) for day in days])
        factors = service[order] / unit / stage.mean
        untils = np.append((times[:-1] + times[1:]) / 2, period)
        factor = ServiceFactor(tuple(untils.tolist()), tuple(factors.tolist()))
        arrivals = evolve(arrivals, service_factor=factor)
        customers = evolve(customers, stages=(stage,))
    return evolve(plan, classes=(evolve(customers, arrivals=arrivals),))


def _arrival_times(day: RecordedDay, random: np.random.Generator) -> Floats:
    """Return each arrival's seconds since the opening, uniform within the span of its row."""
    latest = np.maximum(day.start, day.end - _MARGIN)
    return random.uniform(np.repeat(day.start, day.count), np.repeat(latest, day.count))


def _service_times(
    day: RecordedDay, known: Floats, are_visits: bool, random: np.random.Generator
) -> Floats:
    """Return each arrival's service time, or for a report its mean.

    A visit without one gets that of another at random, and an interval without one gets the mean.
    Those come from the same day if it shows any, and otherwise from the whole log.
    """
    service = np.repeat(day.service, day.count)
    is_missing = np.isnan(service)
    if is_missing.any():
        others = known if is_missing.all() else service[~is_missing]
        service[is_missing] = (
            random.choice(others, is_missing.sum()) if are_visits else others.mean()
        )
    return service
