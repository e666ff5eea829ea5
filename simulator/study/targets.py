"""A staffing target, and whether a sample meets it."""

import operator
from collections.abc import Iterable, Sequence
from math import isnan
from typing import Literal

from attrs import frozen

from simulator.errors import InputError
from simulator.model.cells import View
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE, measure
from simulator.stats.estimates import Interval, Part
from simulator.stats.metrics import METRICS
from simulator.study.wording import Worst, about, shown, worst_of

Scope = Literal["each interval", "each day", "overall"]
Verdict = Literal["meets", "misses", "undecided"]

_GRAVEST_FIRST: tuple[Verdict, ...] = "misses", "undecided", "meets"

# A count is looked at up to about five times as replications are added, and each look is a chance
# to be wrong. Stricter looks keep the whole near 95%.
LOOK_CONFIDENCE = 0.99

# If something hardly happened, it must have been expected this often for that to mean anything.
_EXPECTED_AT_TARGET = 20

_SIGNS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
_WORDS = {">=": "at or above", "<=": "at or below", ">": "above", "<": "below"}


@frozen
class Subject:
    """Whom a target is about: everyone, a class, a station, both, or a team."""

    words: str
    view: View
    cell: int
    teams: tuple[Team, ...]  # Those who serve them.
    is_team: bool = False


@frozen
class Target:
    metric: str
    sign: str
    value: float
    name: str
    subject: Subject
    scope: Scope = "overall"
    suffix: str = ""  # The scope, if the user wrote it.

    @property
    def every_interval(self) -> bool:
        return self.scope == "each interval"

    def __str__(self) -> str:
        whose = f"{self.name}." * bool(self.name)
        return f"{whose}{self.metric}{self.sign}{self.value:.12g}{self.suffix}"

    def in_words(self, model: Model) -> str:
        value = shown(self.metric, self.value, model)
        if METRICS[self.metric].is_share:
            value = f"{100 * self.value:.10g}%"
        return f"the {about(self.metric, model)}{self.subject.words} {_WORDS[self.sign]} {value}"

    def worst(self, part: Part) -> Worst | None:
        return worst_of(part, self.metric, high_is_bad=self.sign.startswith("<"))

    @property
    def needs_more_servers(self) -> bool:
        return self.sign.startswith(">") == METRICS[self.metric].rises

    def holds(self, value: float) -> bool:
        return bool(_SIGNS[self.sign](value, self.value))

    def asks_the_impossible(self, model: Model) -> bool:
        """Whether it rules out what Poisson arrivals bring about sooner or later, at any count.

        A finite run with many servers would not see it happen, and would call the target met.
        """
        if not self.needs_more_servers or self.value != METRICS[self.metric].rises:
            return False
        whose, where = self.subject.view
        for number, kind in enumerate(model.classes):
            for stage in kind.stages:
                room, patience = model.stations[stage.station].capacity, kind.patience
                waits = room != 0 and (patience is None or patience.mean > 0)
                happens = {
                    **dict.fromkeys(("mean_wait", "queue_length", "max_wait"), waits),
                    "p_wait": room != 0,
                    "p_left": room is not None and patience is None,
                    "p_abandoned": room is None and patience is not None,
                    "service_level": True,
                }.get(self.metric, False)
                concerned = whose in (None, number) and where in (None, stage.station)
                finite = not model.teams_at(stage.station)[0].unlimited
                if happens and concerned and finite and kind.arrivals.is_poisson and stage.mean:
                    return True
        return False

    def judge(self, sample: Sample) -> Verdict:
        verdicts = self.by_slot(sample)
        return next((one for one in _GRAVEST_FIRST if one in verdicts), "undecided")

    def slots_of(self, sample: Sample) -> tuple[Sample, slice]:
        """Those in which it must hold."""
        if self.scope == "overall":
            return sample, slice(WHOLE, None)
        return sample if self.every_interval else sample.by_day(), slice(WHOLE)

    def places(self, model: Model) -> list[tuple[float, float]]:
        """The start and end of each of those."""
        days = [(day.start, day.end) for day in model.days]
        whole = [(days[0][0], days[-1][1])]
        return model.spans if self.every_interval else days if self.scope == "each day" else whole

    def estimates(self, part: Part) -> list[float | None]:
        """And its metric there."""
        days = list(part.weekdays.values()) if self.scope == "each day" else []
        holders: Sequence[Interval | Part] = days or [part]
        holders = part.intervals if self.every_interval else holders
        return [one.metrics[self.metric].mean for one in holders]

    def by_slot(self, sample: Sample) -> list[Verdict | None]:
        """For each interval, each day, or the whole time alone. None where nobody was measured."""
        cell, (sample, slots) = self.subject.cell, self.slots_of(sample)
        chances = sample.rows["arrived"][:, cell, slots].sum(axis=0)
        usual = strict = measure(sample, cell, self.metric, LOOK_CONFIDENCE)
        if len(chances) > 1:  # Each interval is one more chance to see a miss that is not there.
            strict = measure(sample, cell, self.metric, 1 - (1 - LOOK_CONFIDENCE) / len(chances))
        ends = usual.low[slots], usual.high[slots], strict.low[slots], strict.high[slots]
        return [
            None if isnan(value) else self._verdict(value, seen, *bounds)
            for value, seen, *bounds in zip(usual.value[slots], chances, *ends, strict=True)
        ]

    def sure_misses(self, model: Model, sample: Sample) -> list[tuple[float, float]]:
        """The ``places`` where it is missed beyond doubt."""
        pairs = zip(self.places(model), self.by_slot(sample), strict=True)
        return [span for span, verdict in pairs if verdict == "misses"]

    def _verdict(self, value: float, chances: float, *ends: float) -> Verdict:
        if isnan(ends[0]):
            return "undecided"
        if METRICS[self.metric].is_share and chances and self.metric not in ("utilisation", "held"):
            nearest = round(value)
            rare = abs(value - nearest) < abs(self.value - nearest)
            if rare and abs(self.value - nearest) * chances < _EXPECTED_AT_TARGET:
                return "undecided"
        if all(map(self.holds, ends[:2])):
            return "meets"
        return "undecided" if any(map(self.holds, ends[2:])) else "misses"


def verdict_on(sample: Sample, targets: Iterable[Target]) -> Verdict:
    verdicts = {target.judge(sample) for target in targets}
    return next((one for one in _GRAVEST_FIRST if one in verdicts), "meets")


def wanted(targets: Sequence[Target], model: Model) -> str:
    endings = {"each interval": " in every interval", "each day": " on each day", "overall": ""}
    if len({target.scope for target in targets}) == 1:
        return ", and ".join(t.in_words(model) for t in targets) + endings[targets[0].scope]
    return ", and ".join(t.in_words(model) + (endings[t.scope] or " overall") for t in targets)


def impossible(targets: Sequence[Target], model: Model) -> str:
    """Why no head count can meet them, if that is plain without a run."""
    for target in targets:
        if target.asks_the_impossible(model):
            return (
                f"The targets are unreachable: {target} allows no exception, but random "
                "arrivals now and then swamp any number of servers. Allow a small margin."
            )
    return ""


def refuse_asking_for_fewer(targets: Sequence[Target]) -> None:
    for target in targets:
        if not target.needs_more_servers:
            raise InputError(
                f"{target} asks for fewer servers, as the least cost does already. Give only "
                "targets that more servers help"
            )
