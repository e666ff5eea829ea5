"""Figures in a manager's words, and what every answer must say beside its own."""

from collections.abc import Mapping
from math import isnan

from attrs import frozen

from simulator.messages.phrases import either
from simulator.model.model import Model
from simulator.stats.estimates import Part
from simulator.stats.metrics import METRICS


def percent(share: float) -> str:
    """Never 0% or 100% for what only comes close."""
    if 0 < share < 0.001:
        return f"{100 * share:.2g}%"
    return "over 99.9%" if 0.9995 <= share < 1 else f"{share:.1%}".replace(".0%", "%")


def shown(metric: str, value: float | None, model: Model, bare: bool = False) -> str:
    """``bare`` leaves out a unit that is only a label, for tables."""
    if value is None or isnan(value):
        return "-"
    if METRICS[metric].is_share:
        return percent(value)
    if METRICS[metric].is_time and (model.clock.seconds or not bare):
        return model.clock.length(value)
    return f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"


def about(metric: str, model: Model) -> str:
    if metric == "service_level" and not model.within:
        return "share served at once"
    return METRICS[metric].about.format(within=model.clock.length(model.within))


def main_metric(model: Model) -> str:
    """What the day is judged by where there is no target."""
    return "service_level" if model.within else "mean_wait"


@frozen
class Worst:
    """The interval where a metric is worst. In JSON, ``start`` and ``end`` are `from` and `to`."""

    metric: str
    start: float
    end: float
    value: float


def worst_of(part: Part, metric: str, high_is_bad: bool) -> Worst | None:
    seen = [
        Worst(metric, one.start, one.end, value)
        for one in part.intervals
        if (value := one.metrics[metric].mean) is not None
    ]
    return (max if high_is_bad else min)(seen, key=lambda one: one.value, default=None)


def worst_words(worst: Worst, model: Model, whose: str = "") -> str:
    return (
        f"The worst interval is {model.span(worst.start, worst.end)}, when the "
        f"{about(worst.metric, model)}{whose} is {shown(worst.metric, worst.value, model)}."
    )


def losses(part: Part, model: Model) -> str:
    """Who is lost, and any overtime: what a short wait can hide. Empty if there is neither."""
    clauses = [
        f"{percent(share)} {words}"
        for name, words in (("p_abandoned", "give up"), ("p_left", "are turned away"))
        if (share := part.metrics[name].mean)
    ]
    if "retry" in model.behaviours and (lost := part.metrics["p_lost"].mean) is not None:
        clauses.append(f"after their retries {percent(lost)} of people are never served")
    if model.closes and (overtime := part.metrics["overtime"].mean):
        clauses.append(f"overtime averages {model.clock.length(overtime)} a day")
    sentence = either(clauses, "and")
    return sentence[:1].upper() + sentence[1:] + "." * bool(clauses)


def holds(stations: Mapping[str, Part], model: Model) -> list[str]:
    """How long servers, such as beds, stay with people whom they are not serving."""
    said = []
    for number, station in enumerate(model.stations if model.behaviours else ()):
        if (part := stations.get(station.name)) and (share := part.metrics["held"].mean):
            duty = sum(
                t.at_once * t.duty(d.start, d.end)
                for t in model.teams_at(number)
                for d in model.days
            )
            lost = sum(part.metrics[name].mean or 0 for name in ("p_left", "p_abandoned"))
            served = sum(one.arrivals for one in part.intervals) * (1 - lost)
            each = (
                f", or about {model.clock.length(share * duty / served)} for each customer"
                if served
                else ""
            )
            said.append(
                f"At {station.name}, servers are held after a service for {percent(share)} of "
                f"their time{each}."
            )
    return said


def period_of(model: Model) -> str:
    """What a replication is."""
    return "week" if model.week else "day"
