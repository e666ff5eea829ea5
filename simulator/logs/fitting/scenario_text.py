"""A fit, written as a commented scenario."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from hashlib import sha256
from math import ceil

import numpy as np
from attrs import asdict

from simulator.logs.fitting.arrival_fit import ArrivalFit
from simulator.logs.fitting.model import ClassFit, FittedModel
from simulator.model.clock import Clock
from simulator.model.distributions import Distribution, Empirical, name_of
from simulator.scenario.formats import FIRST_STRICT_FORMAT
from simulator.scenario.read.schema import DEFAULT_REPLICATIONS
from simulator.text.console import printable
from simulator.text.times import DAY, DAY_KEYS, HOUR, length_text, time_of_day, weekdays_text

WITHIN = "1 min"
WANTED_CUSTOMERS = 100_000
MOST_REPLICATIONS = 500

_SEAL = "# `waitline fit` replaces this file only until you edit it. Checksum: "


def scenario_text(source: str, extent: str, model: FittedModel) -> str:
    watch, edges = model.watch, model.watch.edges
    wanted = ceil(WANTED_CUSTOMERS / (model.whole.arrivals.rates @ np.diff(edges)))
    fewest = MOST_REPLICATIONS // 2 if model.whole.arrivals.day_factor else DEFAULT_REPLICATIONS
    days, run = len(model.hours) or 1, []
    if not model.hours:
        run = [
            f'duration = "{length_text(edges[-1] - edges[0])}"  # The recorded part of a day.',
            'warmup = "1 day"  # The desk never closes, so a day runs before the one measured.'
            if watch.never_closes
            else "warmup = 0  # Each day starts empty.",
        ]
    lines = [
        f"# Fitted to {printable(source)}: {extent}.",
        f"format = {FIRST_STRICT_FORMAT}",
        'time_unit = "seconds"  # Of plain numbers, here and in the results.',
        *(
            _week(model)
            if model.hours
            else [f'opens = "{time_of_day(edges[0])}"'] * watch.by_the_clock
        ),
        *(line for one in model.classes for line in _class(one, model)),
        "\n[servers]",
        f"count = {model.servers}  # {model.about_servers}.",
        *[f'wrap_up = {{mean = "{length_text(model.wrap_up, 4)}"}}'] * bool(model.wrap_up),
        "\n[run]",
        *run,
        f"replications = {min(max(wanted // days, fewest, 100 * (days > 1)), MOST_REPLICATIONS)}",
        f'within = "{WITHIN}"  # The service level\'s threshold. Set your own.',
    ]
    return _sealed("\n".join(lines) + "\n\n")


def _sealed(body: str) -> str:
    return f"{body}{_SEAL}{sha256(body.encode()).hexdigest()[:12]}\n"


def is_unedited(text: str) -> bool:
    return not text or text == _sealed(text.rpartition(_SEAL)[0])


def _week(model: FittedModel) -> list[str]:
    edges, alike = model.watch.edges, dict[str, list[int]]()
    for weekday, slots in model.hours.items():
        opens, closes = edges[slots.start], edges[slots.stop]
        hours = f"{time_of_day(opens)}-{time_of_day(closes)}"
        alike.setdefault("always" if hours == "00:00-00:00" else hours, []).append(
            _day_of(weekday, opens)
        )
    if alike == {"always": list(range(7))}:
        return ["\n[week]", 'open = "always"']
    listed = (f'{_key(weekdays_text(days))} = "{hours}"' for hours, days in alike.items())
    return ["\n[week]", f"open = {{{', '.join(listed)}}}"]


def _day_of(weekday: int, opens: float) -> int:
    """A night's first hours may all lie after midnight."""
    return (weekday + int(opens // DAY)) % 7


def _key(name: str) -> str:
    return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else json.dumps(name, ensure_ascii=False)


def _class(fit: ClassFit, model: FittedModel) -> Iterator[str]:
    prefix = f"classes.{_key(printable(fit.name))}." * bool(fit.name)
    yield from _arrivals(fit.arrivals, model, f"{prefix}arrivals")
    if fit.arrivals.day_factor:
        yield f"\n[{prefix}arrivals.day_factor]  # How busy each recorded day was."
        yield from _distribution(fit.arrivals.day_factor)
    yield f"\n[{prefix}service]" + "  # ASSUMED: the log shows none." * (fit.service is None)
    yield from _distribution(fit.service_distribution)
    if fit.patience:
        yield f"\n[{prefix or 'customers.'}patience]"
        yield from _distribution(fit.patience)


def _arrivals(fit: ArrivalFit, model: FittedModel, path: str) -> Iterator[str]:
    edges = model.watch.edges
    steps, opens, lengths = fit.steps(edges), float(edges[0]), np.diff(edges)
    are_even = model.watch.by_the_clock and np.ptp(lengths) == 0
    if fit.week or (are_even and 2 * len(steps) > len(lengths) > 2):
        yield f"\n[{path}.counts]  # Expected in each step from the opening."
        yield f'every = "{length_text(lengths[0])}"'
        for weekday, slots in model.hours.items() if fit.week else ():
            counts = (fit.week.rates[weekday] * lengths)[slots] if fit.week else lengths
            yield _array(DAY_KEYS[_day_of(weekday, edges[slots.start])], counts, 3)
        yield from [] if fit.week else [_array("all", fit.rates * lengths, 4)]
        return
    yield f"\n[{path}]"
    if len(steps) == 1:
        yield f'rate = "{steps[0][2] * HOUR:.5g}/hour"  # The log shows no change through the day.'
        return
    clock = Clock(
        "seconds", opens % DAY if model.watch.by_the_clock and opens.is_integer() else None
    )
    yield "profile = ["
    for start, end, rate in steps:
        until = clock.written(float(f"{end - opens:.12g}"), start - opens, is_end=True)
        yield f'    {{until = "{until}", rate = "{rate * HOUR:.4g}/hour"}},'
    yield "]"


def _distribution(distribution: Distribution) -> Iterator[str]:
    yield f'distribution = "{name_of(distribution)}"'
    if isinstance(distribution, Empirical):
        yield _array("values", distribution.values, 6)
        weights = [weight / min(distribution.weights) for weight in distribution.weights]
        yield from [_array("weights", weights, 5)] * (max(weights) > 1)
    else:
        yield from (f'{key} = "{length_text(n, 4)}"' for key, n in asdict(distribution).items())


def _array(key: str, numbers: Iterable[float], digits: int) -> str:
    items = ", ".join(f"{float(f'{n:.{digits}g}'):g}" for n in numbers)
    if len(line := f"{key} = [{items}]") <= 100:
        return line
    rows = textwrap.fill(items, 96, break_on_hyphens=False)
    return f"{key} = [\n{textwrap.indent(rows, '    ')},\n]"
