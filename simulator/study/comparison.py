"""Two scenarios on the same customers."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np
from attrs import evolve, field, frozen

from simulator.errors import InputError
from simulator.messages.phrases import either
from simulator.model.model import Model, with_one_warmup
from simulator.replication.sample import Sample
from simulator.stats.confidence import CONFIDENCE, ROUNDING, WHOLE, around, measure
from simulator.stats.estimates import known
from simulator.stats.metrics import METRICS
from simulator.study.result import Result, summarise
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner

# What a customer notices. The verdict rests on these.
_DECIDING = {
    "mean_wait": "mean wait",
    "p95_wait": "longest waits",
    "time_in_system": "time in the system",
    "p_left": "share turned away",
    "p_abandoned": "share who give up",
    "service_level": "service level",
    "p_lost": "share never served",
}


@frozen
class Difference:
    """B minus A, with its 95% interval."""

    mean: float | None
    low: float | None
    high: float | None
    verdict: Literal["higher", "lower", "same", "unclear"]


@frozen
class Comparison:
    a: Result
    b: Result
    differences: dict[str, Difference]
    verdict: str
    warnings: tuple[str, ...]
    names: tuple[str, str] = field(repr=False)


def _names(paths: Sequence[str]) -> tuple[str, str]:
    """The shortest that tell two files apart."""
    for names in [Path(path).name for path in paths], paths:
        if len(set(names)) == 2:
            return names[0], names[1]
    return "A", "B"


def compare_on(a: Model, b: Model, runner: Runner, paths: Sequence[str] = ()) -> Comparison:
    names = one, other = _names(paths)
    units = {s.clock.seconds or s.clock.unit.lower().removesuffix("s") for s in (a, b)}
    if len(units) > 1:
        raise InputError(
            f"time_unit is {a.clock.unit!r} in {one} and {b.clock.unit!r} in {other}; put both in "
            "one unit"
        )
    warnings = [
        f"run.{key} differs, so {other} uses that of {one}, {getattr(a, key)}."
        for key in ("seed", "replications", "within")
        if getattr(a, key) != getattr(b, key)
    ]
    b = evolve(b, seed=a.seed, replications=a.replications, within=a.within)
    (a, a_warnings), (b, b_warnings) = with_warmup(a, runner), with_warmup(b, runner)
    longer = max(a.warmup, b.warmup)
    a, b = (evolve(s, warmup=longer) if s.auto_warmup else s for s in (a, b))
    a, b = with_one_warmup([a, b])
    first = runner.run(a, range(a.replications), f"Simulating {one}")
    second = runner.run(b, range(a.replications), f"Simulating {other}")
    found = paired(summarise(a, first, a_warnings), summarise(b, second, b_warnings), names)
    verdict = found.verdict
    if unlike := [key for key in ("duration", "warmup") if getattr(a, key) != getattr(b, key)]:
        lengths = (a.clock.length(getattr(s, unlike[0])) for s in (a, b))
        verdict = (
            f"There is no verdict, as run.{unlike[0]} is {' against '.join(lengths)}. The same "
            f"desk gives other figures over another time. Use --set run.{unlike[0]}=… for both."
        )
        warnings.append(f"run.{unlike[0]} differs, so the two measure different times.")
    elif a.days != b.days:
        warnings.append("week.open differs, so the two measure different hours.")
    return evolve(found, verdict=verdict, warnings=(*warnings, *found.warnings))


def paired(a: Result, b: Result, names: tuple[str, str]) -> Comparison:
    """They must have the same seed and replications."""
    differences = {
        name: _difference(a.sample, b.sample, name) for name in a.metrics if name in b.metrics
    }
    warnings = (
        f"{name}: {w}" for name, one in zip(names, (a, b), strict=True) for w in one.warnings
    )
    return Comparison(a, b, differences, _verdict(differences, names), tuple(warnings), names)


def _difference(a: Sample, b: Sample, metric: str) -> Difference:
    # A larger scenario sums its replications into rows sooner, so pair the rows that both have.
    common = np.intersect1d(a.starts, b.starts)
    before, after = measure(a, 0, metric), measure(b, 0, metric)
    pulls_a, pulls_b, sizes = (
        np.add.reduceat(values[:, WHOLE], sample.starts.searchsorted(common))
        for sample, values in ((a, before.pulls), (b, after.pulls), (a, a.rows["days"][:, 0]))
    )
    gap = around(after.value[WHOLE] - before.value[WHOLE], pulls_b - pulls_a, sizes, CONFIDENCE)
    mean, low, high = (known(float(one)) for one in gap[:3])
    if low is None or high is None:
        return Difference(mean, None, None, "unclear")
    if max(-low, high) <= ROUNDING * before.value[WHOLE]:  # Sums in another order.
        return Difference(0.0, 0.0, 0.0, "same")
    if low > 0 or high < 0:
        return Difference(mean, low, high, "higher" if low > 0 else "lower")
    return Difference(mean, low, high, "unclear")


def _verdict(differences: dict[str, Difference], names: tuple[str, str]) -> str:
    wins: tuple[list[str], list[str]] = [], []
    for name, words in _DECIDING.items():
        if name in differences and (direction := differences[name].verdict) in ("higher", "lower"):
            wins[(direction == "higher") == METRICS[name].rises].append(words)
    a, b = (either(words, "and") for words in wins)
    if a and b:
        return f"It is a trade-off: {names[0]} does better on {a}, and {names[1]} on {b}."
    if a or b:
        return f"{names[not a]} is better for customers, on {a or b}."
    if all(differences[name].verdict == "same" for name in _DECIDING if name in differences):
        return "There is no difference for customers: both gave the same in every replication."
    return "There is no clear difference for customers. More replications might show a small one."
