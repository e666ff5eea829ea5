"""The sentences that follow an answer, on what its headline figure can hide.

A short mean wait may come from customers giving up, from overtime, or from a quiet afternoon that
makes up for a bad morning. Each function returns a list, which is empty if there is nothing to say.
"""

from collections.abc import Sequence

from simulator.messages.message import Key, Message
from simulator.messages.phrases import either, percent
from simulator.model.model import Model
from simulator.report.findings import Sentence
from simulator.report.words.classes import headline_classes, mean_waits, of_class
from simulator.report.words.figures import metric_name, metric_text, with_capital
from simulator.report.words.targets import subject_clause
from simulator.stats.estimates import Part
from simulator.stats.metrics import METRICS, main_metric
from simulator.study.result import RunResult, Worst, worst_interval
from simulator.study.targets.standing import Standing
from simulator.study.targets.target import Target

# With one of these behaviours, an added server can make a metric worse. The searches assume not.
_NOT_MONOTONE = ("retry", "route", "population", "after", "when_full", "held_through")


def run_caveats(result: RunResult) -> list[str]:
    """Return the caveats of a result that has no target."""
    return [
        *_losses(result),
        *_held_servers(result),
        *_worst_intervals(result),
        *bottleneck_caveat(result),
    ]


def target_caveats(
    result: RunResult, targets: Sequence[Target], standings: Sequence[Standing]
) -> list[Sentence]:
    """Return the caveats of a result that a search chose to meet some targets."""
    sentences: list[Sentence] = [*_losses(result), *_held_servers(result)]
    which = "the" if len(targets) == 1 else "that"
    for target, standing in zip(targets, standings, strict=True):
        whose = subject_clause(target.subject)
        sentences += _worst_interval(standing.worst, result.model, target.subject.cell, whose)
        if standing.days_missed is not None:
            share = percent(standing.days_missed)
            sentences.append(f"Taken whole, {share} of days miss {which} target.")
    if keys := [Key(key) for key in result.model.behaviours if key in _NOT_MONOTONE]:
        sentences.append(Message("report.not_monotone", keys=keys))
    return sentences


def longest_line(result: RunResult) -> str | None:
    """Return the station with the most people waiting, if there are several and anybody waits."""
    lines = {name: part.metrics["queue_length"].mean or 0 for name, part in result.stations.items()}
    if len(lines) < 2 or not any(lines.values()):
        return None
    return max(lines, key=lines.__getitem__)


def bottleneck_caveat(result: RunResult) -> list[str]:
    """Return a sentence that names the station with the longest line."""
    name = longest_line(result)
    if not name:
        return []

    def at_station(class_name: str) -> Part | None:
        return (result.classes[class_name] if class_name else result).stations.get(name)

    wait = mean_waits(result.model, at_station)
    return [f"The bottleneck is {name}, with the longest line and a mean wait of {wait}."]


def _worst_intervals(result: RunResult) -> list[str]:
    """Return a sentence on the worst interval of everyone, or of each of some unlike classes."""
    model = result.model
    sentences = []
    for name in headline_classes(model):
        cell = model.cell_of_class(name)
        metric = main_metric(model, cell)
        worst = worst_interval(result.parts[cell], metric, high_is_bad=not METRICS[metric].rises)
        sentences += _worst_interval(worst, model, cell, of_class(name))
    return sentences


def _worst_interval(worst: Worst | None, model: Model, cell: int, whose: str) -> list[str]:
    if not worst:
        return []
    span = model.span(worst.start, worst.end)
    name = metric_name(worst.metric, model, cell) + whose
    value = metric_text(worst.metric, worst.value, model)
    return [f"The worst interval is {span}, when the {name} is {value}."]


def _losses(result: RunResult) -> list[str]:
    """Return a sentence on the customers who are lost, and on any overtime."""
    model = result.model
    clauses = []
    for name in headline_classes(model):
        metrics = result.part_of(name).metrics
        if abandoned := metrics["p_abandoned"].mean:
            clauses.append(f"{percent(abandoned)}{of_class(name)} give up")
        if turned_away := metrics["p_left"].mean:
            clauses.append(f"{percent(turned_away)}{of_class(name)} are turned away")
        retries = any(one.retry for one in model.cells.classes[model.cell_of_class(name)])
        if retries and (lost := metrics["p_lost"].mean) is not None:
            who = name or "people"
            clauses.append(f"after their retries {percent(lost)} of {who} are never served")
    if model.closes and (overtime := result.metrics["overtime"].mean):
        clauses.append(f"overtime averages {model.clock.length(overtime)} a day")
    return [with_capital(either(clauses, "and")) + "."] if clauses else []


def _held_servers(result: RunResult) -> list[str]:
    """Return a sentence for each station whose servers, such as beds, are held after a service."""
    model = result.model
    if not model.behaviours:
        return []
    sentences = []
    for number, station in enumerate(model.stations):
        part = result.stations.get(station.name)
        if part and (share := part.metrics["held"].mean):
            sentences.append(
                f"At {station.name}, servers are held after a service for {percent(share)} of "
                f"their time{_held_for_each(model, number, part, share)}."
            )
    return sentences


def _held_for_each(model: Model, station: int, part: Part, share_held: float) -> str:
    """Return a clause on how long a server is held for each customer, if anybody is served."""
    lost = sum(part.metrics[name].mean or 0 for name in ("p_left", "p_abandoned"))
    served = sum(interval.arrivals for interval in part.intervals) * (1 - lost)
    if not served:
        return ""
    duty = sum(
        team.at_once * team.attended_duty(day.start, day.end)
        for team in model.teams_at(station)
        for day in model.days
    )
    return f", or about {model.clock.length(share_held * duty / served)} for each customer"
