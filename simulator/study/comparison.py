"""Two scenarios on the same customers."""

from typing import Literal

from attrs import evolve, frozen

from simulator.core.errors import InputError
from simulator.replication.metrics import METRICS
from simulator.scenario.scenario import Scenario
from simulator.study.intervals import Estimate, interval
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
    if a.time_unit.lower().removesuffix("s") != b.time_unit.lower().removesuffix("s"):
        raise InputError(
            f"time_unit is {a.time_unit!r} in A and {b.time_unit!r} in B; put both in one unit"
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
    before, after = first.columns(), second.columns()
    differences = {name: _difference(interval(after[name] - before[name])) for name in METRICS}
    results = summarise(a, first, a_warnings), summarise(b, second, b_warnings)
    for label, result in zip("AB", results, strict=True):
        warnings += [f"{label}: {warning}" for warning in result.warnings]
    return Comparison(*results, differences, _verdict(differences), tuple(warnings))


def _difference(gap: Estimate) -> Difference:
    if gap.low is None or gap.high is None:
        return Difference(gap.mean, None, None, "unclear")
    if gap.low > 0 or gap.high < 0:
        return Difference(gap.mean, gap.low, gap.high, "higher" if gap.low > 0 else "lower")
    return Difference(gap.mean, gap.low, gap.high, "same" if gap.low == gap.high else "unclear")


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
