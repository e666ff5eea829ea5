"""Choosing which of a result's many figures a table, a chart or a sheet shows."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from simulator.model.model import Model
from simulator.report.words.figures import metric_name, short_name
from simulator.report.words.targets import subject_clause
from simulator.stats.estimates import Estimate
from simulator.stats.metrics import BEHAVIOUR_METRICS, main_metric
from simulator.study.result import RunResult
from simulator.study.targets.standing import misses_by_interval
from simulator.study.targets.target import Target

LOSSES = ("p_abandoned", "p_left")


class Indicator(NamedTuple):
    """One metric of one group of customers, such as the mean wait of the urgent class."""

    cell: int
    metric: str
    whose: str  # What follows the metric's name to say so. For everyone it is empty.

    @classmethod
    def of_everyone(cls, metric: str) -> "Indicator":
        """Return the indicator of a metric over all the customers."""
        return cls(0, metric, "")

    @classmethod
    def of_target(cls, target: Target) -> "Indicator":
        """Return the indicator on which a target sets its limit."""
        return cls(target.subject.cell, target.metric, subject_clause(target.subject))

    def name(self, model: Model) -> str:
        """Return what a sentence or a title calls this indicator."""
        return metric_name(self.metric, model) + self.whose

    def heading(self, model: Model) -> str:
        """Return what the heading of a column calls this indicator."""
        return short_name(self.metric, model) + self.whose

    def estimate(self, result: RunResult) -> Estimate:
        """Return this indicator's estimate over the whole measured time."""
        return result.parts[self.cell].metrics[self.metric]

    def by_interval(self, result: RunResult) -> list[float | None]:
        """Return this indicator's estimated value in each interval."""
        return [one.metrics[self.metric].mean for one in result.parts[self.cell].intervals]

    def misses(self, result: RunResult, targets: Sequence[Target]) -> list[bool]:
        """Say, for each interval, whether this indicator misses one of the targets there."""
        return misses_by_interval(result, targets, self.cell, self.metric)


def targeted(targets: Iterable[Target]) -> list[Indicator]:
    """Return the indicators that have a target, each once."""
    return list(dict.fromkeys(map(Indicator.of_target, targets)))


def targeted_then_usual(result: RunResult, targets: Iterable[Target]) -> list[Indicator]:
    """Return the indicators that have a target, and then everyone's key metrics and utilisation."""
    usual = map(Indicator.of_everyone, key_metrics(result, "utilisation"))
    return list(dict.fromkeys([*targeted(targets), *usual]))


def key_metrics(result: RunResult, *more: str) -> list[str]:
    """Return the few metrics that sum a result up, the main one first, and then ``more``."""
    model = result.model
    share = "service_level" if model.within else "p_wait"
    losses = [name for name in LOSSES if result.metrics[name].mean]
    return list(dict.fromkeys([main_metric(model), "mean_wait", share, *losses, *more]))


def metrics_worth_showing(*results: RunResult) -> list[str]:
    """Return the metrics that all the results have, less those that say nothing about any."""

    def is_worth_showing(name: str) -> bool:
        if not all(name in result.metrics for result in results):
            return False
        if name in LOSSES or name in BEHAVIOUR_METRICS:
            return any(result.metrics[name].mean for result in results)
        if name == "overtime":
            return any(result.model.closes for result in results)
        return True

    return list(filter(is_worth_showing, results[0].metrics))
