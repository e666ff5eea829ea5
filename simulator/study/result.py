"""One scenario's estimates, with what a reader should know about them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import ulp

import numpy as np
from attrs import evolve, field, frozen

from simulator.core.shop import MAX_SERVERS
from simulator.replication.outcomes import TooManyWaiting
from simulator.replication.sample import Sample
from simulator.scenario.scenario import Profile, Scenario
from simulator.study.formulas import theory_of
from simulator.study.intervals import Estimate, bounds_of, interval
from simulator.study.warmup import with_warmup
from simulator.theory.erlang import is_stable
from simulator.workers.runner import Runner

NEIGHBOURS = 2

# A time of fewer steps of the clock than this is rounded by over 0.05%.
_FEWEST_TICKS = 1000

# With fewer customers in a replication, the mean of the replications is noticeably not the mean
# over all customers, as a busy day counts no more than a quiet one.
_FEW_CUSTOMERS = 50


@frozen
class Result:
    """``customers`` counts everyone simulated in the replications, their warm-up included."""

    customers: int
    replications: int
    warmup: float
    seed: int
    metrics: dict[str, Estimate]
    warnings: tuple[str, ...]
    model: str | None = field(repr=False, eq=False)  # The formulas behind the metrics' theory.
    scenario: Scenario = field(repr=False, eq=False)
    sample: Sample = field(repr=False, eq=False)


def run_on(scenario: Scenario, runner: Runner) -> Result:
    scenario, warnings = with_warmup(scenario, runner)
    return summarise(scenario, runner.run(scenario, range(scenario.replications)), warnings)


def neighbours(result: Result, runner: Runner) -> Iterator[tuple[int, Result]]:
    """The same customers with a few servers more and fewer, each with its number of servers."""
    for count in counts_near(result.scenario.servers):
        scenario = evolve(result.scenario, servers=count, auto_warmup=False)
        with suppress(TooManyWaiting):
            yield count, result if count == result.scenario.servers else run_on(scenario, runner)


def counts_near(servers: int) -> range:
    return range(max(servers - NEIGHBOURS, 1), min(servers + NEIGHBOURS, MAX_SERVERS) + 1)


def summarise(scenario: Scenario, sample: Sample, warnings: Sequence[str] = ()) -> Result:
    model, theory, _ = theory_of(scenario)
    metrics = {
        name: interval(values, bounds=bounds_of(name), theory=theory[name])
        for name, values in sample.columns().items()
    }
    warnings = (
        *_load_warnings(scenario),
        *_clock_warnings(scenario),
        *warnings,
        *_sample_warnings(scenario, sample),
    )
    counts = sample.customers, len(sample.rows)
    return Result(
        *counts, scenario.warmup, scenario.seed, metrics, warnings, model, scenario, sample
    )


def _load_warnings(scenario: Scenario) -> Iterator[str]:
    if not is_stable(scenario.load, scenario.servers):
        consequence = (
            "The line has no steady state: waits grow with run.duration."
            if scenario.nobody_is_lost
            else "Those who cannot be served leave or give up, and are not in the waits."
        )
        yield (
            f"Overloaded: the customers bring work for {scenario.load:.4g} servers, against "
            f"servers.count = {scenario.servers}. {consequence}"
        )
    if isinstance(profile := scenario.arrivals, Profile):
        start, end, rate = max(
            (step for step in profile.steps() if step[0] < scenario.end), key=lambda step: step[2]
        )
        peak = rate * scenario.work_per_customer
        if is_stable(scenario.load, scenario.servers) and not is_stable(peak, scenario.servers):
            yield (
                f"Overloaded at the peak: from {start:g} to {end:g} there is work for {peak:.3g} "
                "servers, so waits then are longer than the whole run's figures."
            )
        if profile.untils[-1] < scenario.end:
            yield (
                f"arrivals.profile ends at {profile.untils[-1]:g} and the run at {scenario.end:g}, "
                "so the profile repeats."
            )


def _clock_warnings(scenario: Scenario) -> Iterator[str]:
    tick = ulp(scenario.end)
    times = {
        "service": scenario.service,
        "customers.patience": scenario.patience,
        "rests.length": scenario.rest_length,
    }
    for key, distribution in times.items():
        if distribution and 0 < distribution.mean < _FEWEST_TICKS * tick:
            yield (
                f"The times of {key} (mean {distribution.mean:g}) are too small to add to a clock "
                f"that runs to {scenario.end:g}, in steps of {tick:.2g}. They are rounded or "
                "lost, so the figures may be wrong. Shorten run.duration, and add replications."
            )


def _sample_warnings(scenario: Scenario, sample: Sample) -> Iterator[str]:
    count, columns = len(sample.rows), sample.columns()
    if count < 2:
        yield "One replication gives no interval. Raise run.replications."
    if empty := int(np.isnan(columns["mean_wait"]).sum()):
        yield f"Nobody was served in {empty} of the {count} replications; the waits omit those."
    if sample.measured < _FEW_CUSTOMERS * count:
        yield (
            f"A replication measures only {sample.measured / count:.3g} customers. Each counts "
            "equally, so the figures describe the average run, not the average customer."
        )
    for name, possible in (
        ("p_left", scenario.capacity is not None),
        ("p_abandoned", scenario.patience),
    ):
        if possible and sample.measured and not np.nansum(columns[name]):
            yield (
                f"{name} was 0 among {sample.measured:,} customers. That shows that it is rare, "
                "not that it is impossible."
            )
