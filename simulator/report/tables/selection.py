"""Choosing which of a result's many figures a table, a chart or a sheet shows."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from simulator.model.model import Model
from simulator.report.words.classes import headline_classes, of_class
from simulator.report.words.figures import metric_name, short_name
from simulator.report.words.targets import subject_clause
from simulator.stats.estimates import Estimate
from simulator.stats.metrics import BEHAVIOUR_METRICS, TEAM_METRICS, main_metric
from simulator.study.result import RunResult
from simulator.study.targets.standing import misses_by_interval
from simulator.study.targets.target import Target

LOSSES = ("p_abandoned", "p_left")
# These describe the desk rather than a customer's lot, so unlike classes share one figure.
_DESK_METRICS = (*TEAM_METRICS, "queue_length", "overtime")
_NO_ESTIMATE = Estimate(None, None, None)


class Indicator(NamedTuple):
    """One metric of one group of customers, such as the mean wait of the urgent class."""

    cell: int
    metric: str
    whose: str  # What follows the metric's name to say so. For everyone it is empty.
    class_name: str = ""  # That of the class, if it is one whole class's.

    @classmethod
    def of_everyone(cls, metric: str) -> "Indicator":
        """Return the indicator of a metric over all the customers."""
        return cls(0, metric, "")

    @classmethod
    def of_class(cls, model: Model, name: str, metric: str) -> "Indicator":
        """Return the indicator of a metric over one class or, for the empty name, everyone."""
        return cls(model.cell_of_class(name), metric, of_class(name), name)

    @classmethod
    def of_target(cls, target: Target) -> "Indicator":
        """Return the indicator on which a target sets its limit."""
        subject = target.subject
        class_name = "" if subject.station_name else subject.class_name
        return cls(subject.cell, target.metric, subject_clause(subject), class_name)

    def for_model(self, model: Model) -> "Indicator":
        """Return the same indicator for another model, which may number its classes otherwise."""
        return self.of_class(model, self.class_name, self.metric) if self.class_name else self

    def name(self, model: Model) -> str:
        """Return what a sentence or a title calls this indicator."""
        return metric_name(self.metric, model, self.cell) + self.whose

    def heading(self, model: Model) -> str:
        """Return what the heading of a column calls this indicator."""
        return short_name(self.metric, model, self.cell) + self.whose

    def name_among(self, models: Iterable[Model], is_heading: bool = False) -> str:
        """Return one name for this indicator in several models, whose thresholds may differ."""
        word = Indicator.heading if is_heading else Indicator.name
        first, *others = {word(self.for_model(model), model) for model in models}
        return f"service level{self.whose}" if others else first

    def estimate(self, result: RunResult) -> Estimate:
        """Return this indicator's estimate over the whole measured time.

        Its mean is None if the result has no value for the metric, or does not measure it.
        """
        metrics = result.parts[self.for_model(result.model).cell].metrics
        return metrics.get(self.metric, _NO_ESTIMATE)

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
    """Return the indicators that have a target, and then the key indicators."""
    return list(dict.fromkeys([*targeted(targets), *key_indicators(result)]))


def main_indicators(*models: Model) -> list[Indicator]:
    """Return what judges some models without a target: the main metric of each headline class."""
    first = models[0]
    return [
        Indicator.of_class(first, name, main_metric(first, first.cell_of_class(name)))
        for name in headline_classes(*models)
    ]


def key_indicators(*results: RunResult) -> list[Indicator]:
    """Return the few indicators that sum some results up, from the main ones to the utilisation."""
    models = [result.model for result in results]
    mains = main_indicators(*models)
    found = list(mains)
    for main in mains:
        has_threshold = any(any(one.thresholds(main.for_model(one).cell)) for one in models)
        share = "service_level" if has_threshold else "p_wait"
        found += [main._replace(metric="mean_wait"), main._replace(metric=share)]
    worth_showing = indicators_worth_showing(*results)
    found += [one for loss in LOSSES for one in worth_showing if one.metric == loss]
    return list(dict.fromkeys([*found, Indicator.of_everyone("utilisation")]))


def indicators_worth_showing(*results: RunResult) -> list[Indicator]:
    """Return an indicator for each metric worth showing. Unlike classes each have their own."""
    metrics = metrics_worth_showing(*results)
    names = headline_classes(*(result.model for result in results))
    if names == [""]:
        return list(map(Indicator.of_everyone, metrics))
    found = []
    for name in names:
        for metric in metrics:
            indicator = Indicator.of_class(results[0].model, name, metric)
            may_be_absent = metric in LOSSES or metric in BEHAVIOUR_METRICS
            is_absent = may_be_absent and not any(indicator.estimate(one).mean for one in results)
            if metric not in _DESK_METRICS and not is_absent:
                found.append(indicator)
    return found + [Indicator.of_everyone(metric) for metric in metrics if metric in _DESK_METRICS]


def key_metrics(result: RunResult, *more: str) -> list[str]:
    """Return the few metrics that sum a result up, the main one first, and then ``more``."""
    model = result.model
    share = "service_level" if any(model.thresholds()) else "p_wait"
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
