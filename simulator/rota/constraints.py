"""Targets as limits on how bad things are: 0 is best, and each server takes off about a like share.

A target for a day or a week is a limit on a weighted mean of its intervals. So the search needs to
know only how each interval responds.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from simulator.jit.arrays import Floats
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE
from simulator.stats.estimates import estimate_metric
from simulator.stats.metrics import METRICS
from simulator.stats.percentiles import share_longer
from simulator.study.targets.target import Target
from simulator.theory.metrics import PERCENTILE


class Scale(NamedTuple):
    """The logarithm, or for a share the log-odds, kept finite. It has an entry for each value."""

    floor: Floats
    is_share: Floats

    def of(self, bad: Floats) -> Floats:
        bad = np.maximum(bad, 0)
        return np.asarray(
            np.log(bad + self.floor) - self.is_share * np.log(np.maximum(1 - bad, 0) + 0.02)
        )

    def slope(self, bad: Floats) -> Floats:
        return np.asarray(1 / (bad + self.floor) + self.is_share / (np.maximum(1 - bad, 0) + 0.02))


class Constraints:
    """Each target has ``pieces``, which are intervals or days, and limits on means of those."""

    def __init__(self, model: Model, targets: Sequence[Target], ample: Sample) -> None:
        self.targets = targets
        days = [(day.start, day.end) for day in model.days]
        self.pieces = [days if _by_day(target) else model.spans for target in targets]
        means = [_means(model, *pair, ample) for pair in zip(targets, self.pieces, strict=True)]
        self.means: Floats = block_diag(*means)
        limits = np.array(list(map(_limit, targets)))
        kinds = (
            0.02 * limits + 1e-3 * (limits == 0),
            np.array([_is_share(t) * 1.0 for t in targets]),
        )
        self.values = limits.repeat([len(one) for one in means])
        self.scale = Scale(*(one.repeat([len(one) for one in means]) for one in kinds))
        self.piece_scale = Scale(*(one.repeat(list(map(len, self.pieces))) for one in kinds))

    def in_pieces(self, sample: Sample) -> Floats:
        return np.concatenate(
            [
                _badness(sample.by_day() if _by_day(t) else sample, t)[0][:WHOLE]
                for t in self.targets
            ]
        )

    def measured(self, sample: Sample) -> tuple[Floats, Floats]:
        """For each limit: how bad it is, and the standard error of that."""
        views = ((target, *target.slots_of(sample)) for target in self.targets)
        bad, errors = np.concatenate(
            [np.array(_badness(view, t))[:, slots] for t, view, slots in views], axis=1
        )
        return bad, errors


def _by_day(target: Target) -> bool:
    """A day's longest wait is no mean of its intervals'."""
    return not target.every_interval and target.metric in ("max_wait", "overtime")


def _is_share(target: Target) -> bool:
    return METRICS[target.metric].is_share or target.metric == "p95_wait"


def _limit(target: Target) -> float:
    if target.metric == "p95_wait":  # The share above it moves smoothly, where it sticks at 0.
        return 1 - PERCENTILE
    return 1 - target.value if METRICS[target.metric].rises else target.value


def _badness(sample: Sample, target: Target) -> tuple[Floats, Floats]:
    if target.metric == "p95_wait":
        figures = share_longer(sample, target.subject.cell, target.value)
    else:
        figures = estimate_metric(sample, target.subject.cell, target.metric)
    bad = 1 - figures.value if METRICS[target.metric].rises else figures.value
    return np.nan_to_num(bad), np.nan_to_num(figures.standard_error)


def _means(
    model: Model, target: Target, pieces: list[tuple[float, float]], ample: Sample
) -> Floats:
    if target.every_interval:
        return np.eye(len(pieces))
    over = "served" if target.metric == "p95_wait" else METRICS[target.metric].denominator
    sums = (ample.by_day() if _by_day(target) else ample).rows[over][:, target.subject.cell, :WHOLE]
    inside = [
        [start <= (a + b) / 2 < end for a, b in pieces] for start, end in target.periods(model)
    ]
    weights = np.array(inside) * sums.sum(axis=0)
    return np.asarray(weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300))
