"""The targets as constraints: upper limits on figures for which 0 is best.

A service level of at least 80% becomes a share of at most 20% who are not served in time. A target
gives one constraint for each interval, for each day, or for the whole time. Every constraint is on
a weighted mean of *parts*, each of which is the target's figure in one interval. So the search
needs to know only how each part responds to the staffing around it.

One more server takes about the same share off such a figure, whatever its size. The search
therefore works on a *score*: the figure's logarithm or, for a share, its log-odds.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE
from simulator.stats.estimates import estimate_metric
from simulator.stats.metrics import METRICS
from simulator.stats.percentiles import share_longer
from simulator.study.targets.target import Target
from simulator.theory.metrics import PERCENTILE

# To keep a score finite, a *floor* of this share of the limit is added to the figure. The same
# number is added, as it is, to a share's complement.
MARGIN_OF_SCALE = 0.02
_FLOOR_OF_ZERO_LIMIT = 1e-3

Span = tuple[float, float]


class Scale(NamedTuple):
    """Turns an array of figures into scores. It has an entry for each of them."""

    floor: Floats
    is_share: np.ndarray

    def score(self, figures: Floats) -> Floats:
        """Return the scores of some figures."""
        figures = np.maximum(figures, 0)
        complement = np.maximum(1 - figures, 0) + MARGIN_OF_SCALE
        return np.asarray(np.log((figures + self.floor) / np.where(self.is_share, complement, 1)))

    def figure(self, scores: Floats) -> Floats:
        """Return the figures that have some scores."""
        odds = np.exp(scores)
        of_share = ((1 + MARGIN_OF_SCALE) * odds - self.floor) / (1 + odds)
        return np.asarray(np.where(self.is_share, of_share, odds - self.floor))

    def slope(self, figures: Floats) -> Floats:
        """Return how fast each score rises with its figure."""
        complement = np.maximum(1 - figures, 0) + MARGIN_OF_SCALE
        return np.asarray(1 / (figures + self.floor) + np.where(self.is_share, 1 / complement, 0))


class Constraints:
    """The constraints of some targets, and their parts, each numbered in one series.

    By part: ``spans`` has its time, ``target_of`` its target, ``constraint_of`` the constraint that
    it counts in, and ``shares`` its weight there. By constraint: ``limits`` has the most that its
    figure may be, ``customers`` the mean number of customers whom it is about, ``is_mean`` whether
    it has several parts, and ``importance`` its weight in the shortfall.
    """

    def __init__(self, model: Model, targets: Sequence[Target], pilot: Sample) -> None:
        """The weights come from a ``pilot`` sample, in which nobody lacks a server."""
        self.targets = targets
        self.spans: list[Span] = []
        target_of, constraint_of, weights, customers = [], [], [], []  # By part.
        owners: list[int] = []  # The target of each constraint.
        for number, target in enumerate(targets):
            spans = [(d.start, d.end) for d in model.days] if _is_by_day(target) else model.spans
            places = target.periods(model)
            ends = np.array([end for _, end in places])
            middles = np.array([(start + end) / 2 for start, end in spans])
            constraint_of += (len(owners) + ends.searchsorted(middles)).tolist()
            owners += [number] * len(places)
            target_of += [number] * len(spans)
            self.spans += spans
            sums = (pilot.by_day() if _is_by_day(target) else pilot).rows[:, target.subject.cell]
            over = "served" if target.metric == "p95_wait" else METRICS[target.metric].denominator
            # Those whom the pilot did not serve may still be served under a rota.
            weights += sums["arrived" if over == "served" else over][:, :WHOLE].sum(axis=0).tolist()
            customers += (sums["arrived"][:, :WHOLE].sum(axis=0) / pilot.replications).tolist()
        self.target_of: Counts = np.array(target_of)
        self.constraint_of: Counts = np.array(constraint_of)
        totals = np.bincount(self.constraint_of, weights)
        self.shares: Floats = np.array(weights) / np.maximum(totals, 1e-300)[self.constraint_of]
        self.is_mean = np.bincount(self.constraint_of) > 1
        self.shares[~self.is_mean[self.constraint_of]] = 1
        self.customers: Floats = np.bincount(self.constraint_of, customers).astype(float)

        limits = np.array([_limit(target) for target in targets])
        floors = np.where(limits > 0, MARGIN_OF_SCALE * limits, _FLOOR_OF_ZERO_LIMIT)
        is_share = np.array([_is_share(target) for target in targets])
        self.limits: Floats = limits[owners]
        self.scale = Scale(floors[owners], is_share[owners])
        self.part_scale = Scale(floors[self.target_of], is_share[self.target_of])
        self.limit_scores = self.scale.score(self.limits)
        self._shares_of_customers = self.customers / max(self.customers.sum(), 1e-300) + 1e-9
        units = np.where(self.scale.is_share, 1, self.scale.floor / MARGIN_OF_SCALE)
        self.importance: Floats = self._shares_of_customers / units**2  # In the shortfall.

    def of_parts(self, parts: Floats) -> Floats:
        """Return each constraint's figure, given those of the parts."""
        return np.bincount(self.constraint_of, self.shares * parts).astype(float)

    def poorness(self, figures: Floats) -> float:
        """Return how poor a service is: the mean, over customers, of a figure over its limit."""
        return float(self._shares_of_customers @ (figures / (self.limits + self.scale.floor)))

    def shortfall(self, figures: Floats, limits: Floats) -> float:
        """Return the root mean square, over customers, of how far their figure is above its limit.

        A share's excess counts as it is, and any other figure's as a multiple of its limit.
        """
        return float(np.sqrt(self.importance @ np.maximum(figures - limits, 0) ** 2))

    def parts_in(self, sample: Sample) -> Floats:
        """Return the figure of each part in a sample."""
        return np.concatenate(
            [
                _figures(sample.by_day() if _is_by_day(target) else sample, target)[0][:WHOLE]
                for target in self.targets
            ]
        )

    def measured(self, sample: Sample) -> tuple[Floats, Floats]:
        """Return each constraint's figure in a sample, and the standard error of that."""
        figures, errors = [], []
        for target in self.targets:
            view, slots = target.slots_of(sample)
            own_figures, own_errors = _figures(view, target)
            figures.append(own_figures[slots])
            errors.append(own_errors[slots])
        return np.concatenate(figures), np.concatenate(errors)


def waits_that_matter(model: Model, target: Target) -> float:
    """Return about how long the waits are that decide whether a target is met."""
    if target.metric == "service_level":
        return target.threshold(model)
    return target.value if METRICS[target.metric].is_time else 0.0


def _is_by_day(target: Target) -> bool:
    """Say whether a target's parts are whole days, as its figure is no mean over intervals."""
    return not target.every_interval and target.metric in ("max_wait", "overtime")


def _is_share(target: Target) -> bool:
    return METRICS[target.metric].is_share or target.metric == "p95_wait"


def _limit(target: Target) -> float:
    """Return the most that a target's figure may be."""
    if target.metric == "p95_wait":
        # The percentile itself sticks at 0, but the share who wait longer than it moves smoothly.
        return 1 - PERCENTILE
    return 1 - target.value if METRICS[target.metric].rises else target.value


def _figures(sample: Sample, target: Target) -> tuple[Floats, Floats]:
    """Return a target's figure and its standard error in each slot.

    With nobody there, both are 0.
    """
    if target.metric == "p95_wait":
        found = share_longer(sample, target.subject.cell, target.value)
    else:
        found = estimate_metric(sample, target.subject.cell, target.metric)
    figures = 1 - found.value if METRICS[target.metric].rises else found.value
    return np.nan_to_num(figures), np.nan_to_num(found.standard_error)
