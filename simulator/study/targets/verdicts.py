"""Whether a sample shows, beyond reasonable doubt, that a target is met or missed.

A target is met if the whole confidence interval lies within its limit, and missed if none of it
does. Otherwise it is undecided, and a search may add replications.
"""

from collections.abc import Iterable
from math import isnan
from typing import Literal

from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.estimates import estimate_metric
from simulator.stats.metrics import METRICS, TEAM_METRICS
from simulator.study.targets.target import Period, Target

Verdict = Literal["meets", "misses", "undecided"]

# A count is looked at up to about five times as replications are added, and each look is a chance
# to be wrong. Stricter looks keep the whole near 95%.
_LOOK_CONFIDENCE = 0.99

# If something hardly happened, it must have been expected this often for that to mean anything.
_EXPECTED_AT_TARGET = 20


def verdict_on(sample: Sample, targets: Iterable[Target]) -> Verdict:
    """Return "misses" if any target is missed in any period, and "meets" if all are met in all."""
    verdicts: set[Verdict] = set()
    for target in targets:
        measured = [one for one in _verdicts_by_period(sample, target) if one is not None]
        verdicts.update(measured or ["undecided"])
    if "misses" in verdicts:
        return "misses"
    return "undecided" if "undecided" in verdicts else "meets"


def sure_misses(model: Model, sample: Sample, target: Target) -> list[Period]:
    """Return the periods in which a target is missed beyond doubt."""
    judged = zip(target.periods(model), _verdicts_by_period(sample, target), strict=True)
    return [period for period, verdict in judged if verdict == "misses"]


def _verdicts_by_period(sample: Sample, target: Target) -> list[Verdict | None]:
    """Return the verdict in each of a target's periods, or None where nobody was measured."""
    sample, slots = target.slots_of(sample)
    cell = target.subject.cell
    arrivals = sample.rows["arrived"][:, cell, slots].sum(axis=0)
    usual = wide = estimate_metric(sample, cell, target.metric, _LOOK_CONFIDENCE)
    if len(arrivals) > 1:
        # Each period is one more chance to see a miss that is not there: Bonferroni's correction.
        confidence = 1 - (1 - _LOOK_CONFIDENCE) / len(arrivals)
        wide = estimate_metric(sample, cell, target.metric, confidence)
    usual_ends = zip(usual.low[slots], usual.high[slots], strict=True)
    wide_ends = zip(wide.low[slots], wide.high[slots], strict=True)
    periods = zip(usual.value[slots], arrivals, usual_ends, wide_ends, strict=True)
    return [_verdict(target, *period) for period in periods]


def _verdict(
    target: Target,
    estimate: float,
    arrivals: float,
    usual_ends: tuple[float, float],
    wide_ends: tuple[float, float],
) -> Verdict | None:
    """Judge one period. It takes the usual interval to meet a target, and the wide one to miss."""
    if isnan(estimate):
        return None
    if isnan(usual_ends[0]) or _is_too_rare_to_tell(target, estimate, arrivals):
        return "undecided"
    if all(map(target.holds, usual_ends)):
        return "meets"
    return "undecided" if any(map(target.holds, wide_ends)) else "misses"


def _is_too_rare_to_tell(target: Target, estimate: float, arrivals: float) -> bool:
    """Say whether a share of customers may be so near 0 or 1 only because too few have come."""
    if not METRICS[target.metric].is_share or target.metric in TEAM_METRICS or not arrivals:
        return False
    extreme = round(estimate)
    allowed = abs(target.value - extreme)
    return abs(estimate - extreme) < allowed and allowed * arrivals < _EXPECTED_AT_TARGET
