"""A fit, written as a commented scenario."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from hashlib import sha256
from math import ceil

import numpy as np
from attrs import asdict

from simulator.observed.fitting.model import ClassFit, Model
from simulator.observed.fitting.watch import Watch
from simulator.observed.reading.clock import DAY, HOUR
from simulator.scenario.clock import Clock, time_of_day
from simulator.scenario.distributions import Distribution, Empirical, name_of
from simulator.scenario.formats import FORMAT
from simulator.scenario.schema import DEFAULT_REPLICATIONS
from simulator.text.console import printable

WITHIN_SECONDS = 60
WANTED_CUSTOMERS = 100_000
MOST_REPLICATIONS = 500

_SEAL = "# `waitline fit` replaces this file only until you edit it. Checksum: "


def scenario_text(source: str, extent: str, model: Model) -> str:
    watch, edges = model.watch, model.watch.edges
    wanted = ceil(WANTED_CUSTOMERS / (model.whole.arrivals.rates @ np.diff(edges)))
    fewest = MOST_REPLICATIONS // 2 if model.whole.arrivals.day_factor else DEFAULT_REPLICATIONS
    lines = [
        f"# Fitted to {printable(source)}: {extent}.",
        f"format = {FORMAT}",
        'time_unit = "seconds"',
        *[f'opens = "{time_of_day(edges[0])}"'] * watch.by_the_clock,
        *(line for one in model.classes for line in _class(one, watch)),
        "\n[servers]",
        f"count = {model.servers}  # {model.about_servers}.",
        'lines = "shared"',
        "\n[run]",
        f"duration = {edges[-1] - edges[0]:.10g}  # The recorded part of a day.",
        f"warmup = {DAY}  # The desk never closes, so a day runs before the one measured."
        if watch.never_closes
        else "warmup = 0  # Each day starts empty.",
        f"replications = {min(max(wanted, fewest), MOST_REPLICATIONS)}",
        "seed = 1",
        f"within = {WITHIN_SECONDS}  # The service level's threshold. Set your own.",
    ]
    return _sealed("\n".join(lines) + "\n\n")


def _sealed(body: str) -> str:
    return f"{body}{_SEAL}{sha256(body.encode()).hexdigest()[:12]}\n"


def is_unedited(text: str) -> bool:
    return not text or text == _sealed(text.rpartition(_SEAL)[0])


def _class(fit: ClassFit, watch: Watch) -> Iterator[str]:
    name = printable(fit.name)
    name = name if re.fullmatch(r"[\w-]+", name, re.ASCII) else json.dumps(name, ensure_ascii=False)
    prefix = f"classes.{name}." * bool(fit.name)
    yield f"\n[{prefix}arrivals]"
    yield from _arrivals(fit, watch)
    if fit.arrivals.day_factor:
        yield f"\n[{prefix}arrivals.day_factor]  # How busy each recorded day was."
        yield from _distribution(fit.arrivals.day_factor)
    yield f"\n[{prefix}service]" + "  # ASSUMED: the log shows none." * (fit.service is None)
    for one in fit.service.candidates if fit.service else ():
        test = "too few values to test" if one.p_value is None else f"p = {one.p_value:.2g}"
        result = "cannot span the times" if one.aic is None else f"AIC {one.aic:.1f}, {test}"
        yield f"# {name_of(one.distribution)}: {result}"
    yield from _distribution(fit.service_distribution)
    if fit.patience:
        yield f"\n[{prefix or 'customers.'}patience]"
        yield from _distribution(fit.patience)


def _arrivals(fit: ClassFit, watch: Watch) -> Iterator[str]:
    steps, opens = fit.arrivals.steps(watch.edges), float(watch.edges[0])
    if len(steps) == 1:
        yield "# The log shows no change through the day."
        yield f"rate = {steps[0][2]:.6g}  # {steps[0][2] * HOUR:.4g} an hour."
        return
    clock = Clock("seconds", opens % DAY if watch.by_the_clock and opens.is_integer() else None)
    yield "profile = ["
    for start, end, rate in steps:
        until = json.dumps(clock.written(float(f"{end - opens:.10g}"), start - opens, is_end=True))
        yield f"    {{until = {until}, rate = {rate:.6g}}},  # {rate * HOUR:.4g} an hour"
    yield "]"


def _distribution(distribution: Distribution) -> Iterator[str]:
    yield f'distribution = "{name_of(distribution)}"'
    if isinstance(distribution, Empirical):
        yield _array("values", distribution.values)
        yield _array(
            "weights",
            (round(weight / min(distribution.weights), 6) for weight in distribution.weights),
        )
    else:
        yield from (f"{key} = {value:.10g}" for key, value in asdict(distribution).items())


def _array(key: str, numbers: Iterable[float]) -> str:
    items = textwrap.fill(", ".join(f"{n:.10g}" for n in numbers), 92, break_on_hyphens=False)
    return f"{key} = [\n{textwrap.indent(items, '    ')},\n]"
