"""Two scenarios on the same customers."""

from typing import Literal

import numpy as np
from attrs import evolve, frozen

from simulator.core.errors import InputError
from simulator.replication.metrics import METRICS
from simulator.replication.sample import Sample
from simulator.scenario.scenario import Scenario
from simulator.study.estimates import known
from simulator.study.intervals import CONFIDENCE, ROUNDING, WHOLE, around, measure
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


def compare_on(a: Scenario, b: Scenario, runner: Runner) -> Comparison:
    units = {one.clock.seconds or one.clock.unit.lower().removesuffix("s") for one in (a, b)}
    if len(units) > 1:
        raise InputError(
            f"time_unit is {a.clock.unit!r} in A and {b.clock.unit!r} in B; put both in one unit"
        )
    warnings = [
        f"run.{key} differs, so B uses A's, {getattr(a, key)}."
        for key in ("seed", "replications", "within")
        if getattr(a, key) != getattr(b, key)
    ]
    b = evolve(b, seed=a.seed, replications=a.replications, within=a.within)
    (a, a_warnings), (b, b_warnings) = with_warmup(a, runner), with_warmup(b, runner)
    longer = max(a.warmup, b.warmup)
    a, b = (evolve(one, warmup=longer) if one.auto_warmup else one for one in (a, b))
    if (a.warmup, a.duration) != (b.warmup, b.duration):
        warnings.append("run.warmup or run.duration differs, so A and B measure different times.")

    first, second = (
        runner.run(a, range(a.replications), "A"),
        runner.run(b, range(a.replications), "B"),
    )
    differences = {name: _difference(first, second, name) for name in METRICS}
    results = summarise(a, first, a_warnings), summarise(b, second, b_warnings)
    for label, result in zip("AB", results, strict=True):
        warnings += [f"{label}: {warning}" for warning in result.warnings]
    return Comparison(*results, differences, _verdict(differences), tuple(warnings))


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


def _verdict(differences: dict[str, Difference]) -> str:
    wins: dict[str, list[str]] = {"A": [], "B": []}
    for name, words in _DECIDING.items():
        if (direction := differences[name].verdict) in ("higher", "lower"):
            wins["B" if (direction == "higher") == METRICS[name].rises else "A"].append(words)
    a, b = (" and ".join(", ".join(words).rsplit(", ", 1)) for words in wins.values())
    if a and b:
        return f"It is a trade-off: A does better on {a}, and B on {b}."
    if a or b:
        return f"{'A' if a else 'B'} is better for customers, on {a or b}."
    if all(differences[name].verdict == "same" for name in _DECIDING):
        return "There is no difference for customers: A and B gave the same in every replication."
    return "There is no clear difference for customers. More replications might show a small one."
