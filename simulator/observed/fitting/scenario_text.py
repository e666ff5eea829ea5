"""A fit, written as a commented scenario."""

import textwrap
from collections.abc import Iterable, Iterator
from hashlib import sha256
from itertools import accumulate
from math import ceil

from attrs import asdict

from simulator.core.shop import MAX_SERVERS
from simulator.observed.fitting.arrival_fit import ArrivalFit
from simulator.observed.fitting.service_fit import ServiceFit
from simulator.observed.reading.clock import HOUR, MINUTE
from simulator.observed.reading.visits import Visits
from simulator.scenario.distributions import Empirical, name_of
from simulator.scenario.formats import FORMAT
from simulator.scenario.schema import DEFAULT_REPLICATIONS
from simulator.text.console import printable

STARTING_UTILISATION = 0.85
WITHIN_SECONDS = 60
WANTED_CUSTOMERS = 100_000
MOST_REPLICATIONS = 500

_SEAL = "# `waitline fit` replaces this file only until you edit it. Checksum: "


def time_label(seconds: float, by_the_clock: bool) -> str:
    if not by_the_clock:
        return f"{seconds:.10g} s"
    return f"{int(seconds // HOUR) % 24:02}:{int(seconds % HOUR // MINUTE):02}"


def scenario_text(source: str, visits: Visits, arrivals: ArrivalFit, service: ServiceFit) -> str:
    load = max(step.rate for step in arrivals.steps) * service.mean
    wanted = ceil(WANTED_CUSTOMERS / (arrivals.rate * arrivals.duration))
    lines = [
        f"# Fitted to {printable(source)}: {visits.extent}.",
        f"format = {FORMAT}",
        'time_unit = "seconds"',
        "\n[arrivals]",
        *_arrivals(arrivals, visits.by_the_clock),
        "\n[service]",
        *_service(service, visits.rows),
        "\n[servers]",
        f"# Not from the log: enough to be at most {STARTING_UTILISATION:.0%} busy at the peak.",
        f"count = {min(max(ceil(load / STARTING_UTILISATION), 1), MAX_SERVERS)}",
        'lines = "shared"',
        "\n[run]",
        f"duration = {arrivals.duration:.10g}  # The recorded part of a day.",
        "warmup = 0  # Each day starts empty.",
        f"replications = {min(max(wanted, DEFAULT_REPLICATIONS), MOST_REPLICATIONS)}",
        "seed = 1",
        f"within = {WITHIN_SECONDS}  # The service level's threshold. Set your own.",
    ]
    return _sealed("\n".join(lines) + "\n\n")


def _sealed(body: str) -> str:
    return f"{body}{_SEAL}{sha256(body.encode()).hexdigest()[:12]}\n"


def is_unedited(text: str) -> bool:
    return not text or text == _sealed(text.rpartition(_SEAL)[0])


def _arrivals(fit: ArrivalFit, by_the_clock: bool) -> Iterator[str]:
    if len(fit.steps) == 1:
        yield "# The log shows no change through the day."
        yield f"rate = {fit.rate:.6g}  # {fit.rate * HOUR:.4g} an hour."
        return
    yield "# Time 0 is the earliest arrival. Hours that no day recorded are left out."
    yield "profile = ["
    for step, until in zip(fit.steps, accumulate(s.length for s in fit.steps), strict=True):
        start, end = (time_label(time, by_the_clock) for time in (step.start, step.end))
        yield (
            f"    {{until = {until:.10g}, rate = {step.rate:.6g}}},"
            f"  # {start} to {end}, {step.rate * HOUR:.4g} an hour"
        )
    yield "]"


def _service(fit: ServiceFit, rows: int) -> Iterator[str]:
    for one in fit.candidates:
        test = "too few values to test" if one.p_value is None else f"p = {one.p_value:.2g}"
        result = "cannot span the times" if one.aic is None else f"AIC {one.aic:.1f}, {test}"
        yield f"# {name_of(one.distribution)}: {result}"
    yield f'distribution = "{name_of(fit.chosen)}"'
    if isinstance(fit.chosen, Empirical):
        yield _array("values", fit.chosen.values)
        yield _array("weights", (round(weight * rows) for weight in fit.chosen.weights))
    else:
        yield from (f"{key} = {value:.10g}" for key, value in asdict(fit.chosen).items())


def _array(key: str, numbers: Iterable[float]) -> str:
    items = textwrap.fill(", ".join(f"{n:.10g}" for n in numbers), 92, break_on_hyphens=False)
    return f"{key} = [\n{textwrap.indent(items, '    ')},\n]"
