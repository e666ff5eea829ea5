"""Writing a fit as a scenario file, with comments for whoever goes on to edit it.

The file ends in a checksum, by which `fit` can tell that it may replace a file of its own.
"""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from datetime import date
from hashlib import sha256
from math import ceil

import numpy as np
from attrs import asdict

from simulator.logs.fitting.arrival_fit import ArrivalFit
from simulator.logs.fitting.model import ClassFit, FittedModel
from simulator.logs.fitting.service_factor_fit import ServiceFactorFit
from simulator.logs.fitting.week_fit import opening_weekday
from simulator.model.clock import Clock
from simulator.model.distributions import Distribution, Empirical, Lognormal, name_of
from simulator.model.week import MeasuredDay
from simulator.scenario.formats import FIRST_STRICT_FORMAT
from simulator.scenario.read.quantities import Quantities
from simulator.scenario.read.schema import DEFAULT_REPLICATIONS
from simulator.text.console import printable
from simulator.text.times import DAY, DAY_KEYS, HOUR, length_text, time_of_day, weekdays_text

_WANTED_CUSTOMERS = 100_000  # In all the replications together.
_MOST_REPLICATIONS = 500
_FEWEST_WITH_DAY_FACTOR = 250  # Rare busy days make most of the waits, so many must be seen.
_FEWEST_WEEKS = 100
_FACTOR_AND_PLAN_FORMAT = 4
_LINE_LENGTH = 100
_INDENT = "    "

_BEFORE_CHECKSUM = "# `waitline fit` replaces this file only until you edit it. Checksum: "


def scenario_text(
    source: str, extent: str, fitted: FittedModel, week_of: date | None = None
) -> str:
    """Return the file of a fit. Its first line names the ``source`` and says how much it held."""
    has_factor = any(one.service_factor for one in fitted.classes)
    lines = [
        f"# Fitted to {printable(source)}: {extent}.",
        f"format = {_FACTOR_AND_PLAN_FORMAT if has_factor or week_of else FIRST_STRICT_FORMAT}",
        'time_unit = "seconds"  # Of plain numbers, here and in the results.',
    ]
    if week_of:
        lines += ["\n[plan]", f"week_of = {week_of}"]
    if fitted.hours:
        lines += ["\n[week]", f"open = {_opening_hours(fitted)}"]
    elif fitted.window.by_the_clock:
        lines.append(f'opens = "{time_of_day(fitted.window.edges[0])}"')
    for customers in fitted.classes:
        lines += _class(customers, fitted)
    lines += ["\n[servers]", f"count = {fitted.servers}  # {fitted.about_servers}."]
    if fitted.wrap_up:
        lines.append(f'wrap_up = {{mean = "{length_text(fitted.wrap_up, 4)}"}}')
    lines += _run(fitted)
    return _with_checksum("\n".join(lines) + "\n\n")


def is_unedited(text: str) -> bool:
    """Say whether a file is empty, or just as `fit` wrote it, so that it is safe to replace."""
    return not text or text == _with_checksum(text.rpartition(_BEFORE_CHECKSUM)[0])


def _with_checksum(body: str) -> str:
    return f"{body}{_BEFORE_CHECKSUM}{sha256(body.encode()).hexdigest()[:12]}\n"


def _run(fitted: FittedModel) -> Iterator[str]:
    yield "\n[run]"
    edges = fitted.window.edges
    if not fitted.hours:
        yield f'duration = "{length_text(edges[-1] - edges[0])}"  # The recorded part of a day.'
        if fitted.window.never_closes:
            reason = "The desk never closes, so a day runs before the one measured."
            yield f'warmup = "1 day"  # {reason}'
        else:
            yield "warmup = 0  # Each day starts empty."
    yield f"replications = {_replications(fitted)}"
    yield 'within = "1 min"  # The service level\'s threshold. Set your own.'


def _replications(fitted: FittedModel) -> int:
    arrivals = fitted.whole.arrivals
    days_wanted = ceil(_WANTED_CUSTOMERS / (arrivals.rates @ np.diff(fitted.window.edges)))
    days_in_replication = len(fitted.hours) or 1
    fewest = _FEWEST_WITH_DAY_FACTOR if arrivals.day_factor else DEFAULT_REPLICATIONS
    if days_in_replication > 1:
        fewest = max(fewest, _FEWEST_WEEKS)
    return min(max(days_wanted // days_in_replication, fewest), _MOST_REPLICATIONS)


def _opening_hours(fitted: FittedModel) -> str:
    """Return the value of `week.open`, in which days with the same hours share a key."""
    edges = fitted.window.edges
    days_by_hours: dict[str, list[int]] = {}
    for weekday, slots in fitted.hours.items():
        hours = f"{time_of_day(edges[slots.start])}-{time_of_day(edges[slots.stop])}"
        if hours == "00:00-00:00":
            hours = "always"
        days_by_hours.setdefault(hours, []).append(opening_weekday(fitted.window, weekday, slots))
    if days_by_hours == {"always": list(range(7))}:
        return '"always"'
    pairs = [f'{_key(weekdays_text(days))} = "{hours}"' for hours, days in days_by_hours.items()]
    return "{" + ", ".join(pairs) + "}"


def _key(name: str) -> str:
    """Return a name as a TOML key, in quotes if it needs them."""
    return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else json.dumps(name, ensure_ascii=False)


def _class(fit: ClassFit, fitted: FittedModel) -> Iterator[str]:
    prefix = f"classes.{_key(printable(fit.name))}." if fit.name else ""
    yield from _arrivals(fit.arrivals, fitted, f"{prefix}arrivals")
    if isinstance(factor := fit.arrivals.day_factor, Lognormal):
        yield f"\n[{prefix}arrivals.day_factor]  # How far a day may be from its forecast."
        yield from (
            'distribution = "lognormal"',
            f"mean = {factor.mean:g}",
            f"sd = {factor.sd:.3g}",
        )
    elif factor:
        yield f"\n[{prefix}arrivals.day_factor]  # How busy each recorded day was."
        yield from _distribution(factor)
    if fit.service_factor:
        yield f"\n[{prefix}arrivals.service_factor]  # On service times, by step of arrival."
        yield from _service_factor(fit.service_factor, fitted)
    remark = "" if fit.service else "  # ASSUMED: the log shows none."
    yield f"\n[{prefix}service]{remark}"
    yield from _distribution(fit.service_distribution)
    if fit.patience:
        yield f"\n[{prefix or 'customers.'}patience]"
        yield from _distribution(fit.patience)


def _arrivals(fit: ArrivalFit, fitted: FittedModel, path: str) -> Iterator[str]:
    """Yield the arrivals in whichever form is shortest: counts, one rate, or a profile."""
    window = fitted.window
    steps = fit.steps(window.edges)
    lengths = np.diff(window.edges)
    slots_are_even = window.by_the_clock and np.ptp(lengths) == 0
    most_slots_differ = 2 * len(steps) > len(lengths) > 2
    if fit.week or (slots_are_even and most_slots_differ):
        yield f"\n[{path}.counts]  # Expected in each step from the opening."
        yield f'every = "{length_text(lengths[0])}"'
        if fit.week:
            for weekday, slots in fitted.hours.items():
                counts = (fit.week.rates[weekday] * lengths)[slots]
                yield _array(DAY_KEYS[opening_weekday(window, weekday, slots)], counts, digits=3)
        else:
            yield _array("all", fit.rates * lengths, digits=4)
        return

    yield f"\n[{path}]"
    if len(steps) == 1:
        yield f'rate = "{fit.rates[0] * HOUR:.5g}/hour"  # The log shows no change through the day.'
        return
    opens = float(window.edges[0])
    clock = Clock("seconds", opens % DAY if window.by_the_clock and opens.is_integer() else None)
    yield "profile = ["
    for start, end, rate in steps:
        until = clock.written(float(f"{end - opens:.12g}"), start - opens, is_end=True)
        yield f'{_INDENT}{{until = "{until}", rate = "{rate * HOUR:.4g}/hour"}},'
    yield "]"


def _service_factor(fit: ServiceFactorFit, fitted: FittedModel) -> Iterator[str]:
    """Yield the step and the lists of factors. Weekdays with the same factors share a list."""
    window = fitted.window
    every = length_text(fit.step)
    yield f'every = "{every}"'
    if not fitted.hours:
        # The file's lengths are rounded, and it is they that say how many steps there are.
        quantities = Quantities(Clock("seconds", None))
        duration = quantities.length("duration", length_text(window.edges[-1] - window.edges[0]))
        count = MeasuredDay(0, duration).interval_count(quantities.length("every", every))
        yield _array("all", fit.factors[0].take(range(count), mode="clip"), digits=3)
        return
    days_by_factors: dict[tuple[float, ...], list[int]] = {}
    for weekday, slots in fitted.hours.items():
        factors = tuple(fit.factors[weekday, slots].tolist())
        days_by_factors.setdefault(factors, []).append(opening_weekday(window, weekday, slots))
    for factors, days in days_by_factors.items():
        yield _array(_key(weekdays_text(days)), factors, digits=3)


def _distribution(distribution: Distribution) -> Iterator[str]:
    yield f'distribution = "{name_of(distribution)}"'
    if isinstance(distribution, Empirical):
        yield _array("values", distribution.values, digits=6)
        least = min(distribution.weights)
        weights = [weight / least for weight in distribution.weights]
        if max(weights) > 1:
            yield _array("weights", weights, digits=5)
    else:
        for key, seconds in asdict(distribution).items():
            yield f'{key} = "{length_text(seconds, 4)}"'


def _array(key: str, numbers: Iterable[float], digits: int) -> str:
    """Return a key with a list of rounded numbers, on several lines if it is long."""
    rounded = (float(f"{number:.{digits}g}") for number in numbers)
    items = ", ".join(f"{number:g}" for number in rounded)
    line = f"{key} = [{items}]"
    if len(line) <= _LINE_LENGTH:
        return line
    rows = textwrap.fill(items, _LINE_LENGTH - len(_INDENT), break_on_hyphens=False)
    return f"{key} = [\n{textwrap.indent(rows, _INDENT)},\n]"
