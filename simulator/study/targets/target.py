"""A service target: a limit on one metric of some customers, over some periods of time."""

import operator
from collections.abc import Sequence
from typing import Literal

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.cells import View
from simulator.model.customers import CustomerClass, Stage
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE
from simulator.stats.metrics import METRICS

Scope = Literal["each interval", "each day", "overall"]
Period = tuple[float, float]  # Its start and its end.

_COMPARISONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}


@frozen
class Subject:
    """Whom a target is about: everyone, a class, a station, a class at a station, or a team.

    The names that do not apply are empty.
    """

    view: View
    cell: int
    teams: tuple[Team, ...]  # Those who serve these customers, or else the team itself.
    class_name: str = ""
    station_name: str = ""
    team_name: str = ""


@frozen
class Target:
    """A limit such as `urgent.mean_wait<=20`, which must hold in every period of its ``scope``."""

    metric: str
    sign: str  # One of >=, <=, > and <.
    value: float
    name: str  # Of the subject, as the user wrote it. It is empty for everyone.
    subject: Subject
    scope: Scope = "overall"
    names_scope: bool = False  # Whether the user wrote the scope, or left it to the command.

    def __str__(self) -> str:
        prefix = f"{self.name}." if self.name else ""
        suffix = f" {self.scope}" if self.names_scope else ""
        return f"{prefix}{self.metric}{self.sign}{self.value:.12g}{suffix}"

    @property
    def mention(self) -> Message:
        """Return the target as a value for a message, which a front can word in its own way."""
        return Message("study.target", text=str(self))

    @property
    def every_interval(self) -> bool:
        """Say whether the target must hold in each interval by itself."""
        return self.scope == "each interval"

    @property
    def is_upper_limit(self) -> bool:
        """Say whether the metric must stay below the target's value, rather than above it."""
        return self.sign in ("<", "<=")

    @property
    def needs_more_servers(self) -> bool:
        """Say whether more servers help. They do not help, say, a least utilisation."""
        return self.is_upper_limit != METRICS[self.metric].rises

    def holds(self, value: float) -> bool:
        """Say whether this value of the metric is within the limit."""
        return bool(_COMPARISONS[self.sign](value, self.value))

    def threshold(self, model: Model) -> float:
        """Return the longest service-level threshold of the customers whom the target is about."""
        return max(model.thresholds(self.subject.cell))

    def periods(self, model: Model) -> list[Period]:
        """Return the periods in which the target must hold, in order."""
        if self.every_interval:
            return model.spans
        if self.scope == "each day":
            return [(day.start, day.end) for day in model.days]
        return [(model.days[0].start, model.days[-1].end)]

    def slots_of(self, sample: Sample) -> tuple[Sample, slice]:
        """Return a form of the sample with a slot for each period, and which slots those are."""
        if self.every_interval:
            return sample, slice(WHOLE)
        if self.scope == "each day":
            return sample.by_day(), slice(WHOLE)
        return sample, slice(WHOLE, None)


def refuse_asking_for_fewer(targets: Sequence[Target]) -> None:
    """Refuse a target that more servers hurt, which has no place in a search for the least cost."""
    for target in targets:
        if not target.needs_more_servers:
            raise InputError(Message("study.asks_for_fewer", target=target.mention))


def why_impossible(targets: Sequence[Target], model: Model) -> Message | None:
    """Return why no head count can meet the targets, if that is plain without a simulation.

    It is so for a target that allows no exception, such as `p_wait<=0`, since Poisson arrivals
    bring one about sooner or later. A finite run with many servers would call that target met.
    """
    for target in targets:
        perfect = 1 if METRICS[target.metric].rises else 0
        if target.needs_more_servers and target.value == perfect and _has_exceptions(target, model):
            return Message("study.allows_no_exception", target=target.mention)
    return None


def _has_exceptions(target: Target, model: Model) -> bool:
    """Say whether a burst of arrivals can spoil the target's metric, at any head count."""
    class_number, station = target.subject.view
    for number, customer_class in enumerate(model.classes):
        for stage in customer_class.stages:
            is_concerned = class_number in (None, number) and station in (None, stage.station)
            is_limited = not model.teams_at(stage.station)[0].unlimited
            can_be_full = is_limited and customer_class.arrivals.is_poisson and stage.mean
            if (
                is_concerned
                and can_be_full
                and _suffers(target.metric, model, customer_class, stage)
            ):
                return True
    return False


def _suffers(metric: str, model: Model, customer_class: CustomerClass, stage: Stage) -> bool:
    """Say whether a metric is sure to suffer when these customers find every server busy."""
    capacity = model.stations[stage.station].capacity
    patience = customer_class.patience
    if metric in ("mean_wait", "queue_length", "max_wait"):
        return capacity != 0 and (patience is None or patience.mean > 0)
    if metric == "p_wait":
        return capacity != 0
    if metric == "p_left":
        return capacity is not None and patience is None
    if metric == "p_abandoned":
        return capacity is None and patience is not None
    return metric == "service_level"
