"""A staffing target, and whether a sample meets it."""

import operator
import re
from collections.abc import Iterable, Sequence
from math import isnan
from typing import Literal

from attrs import evolve, frozen

from simulator.core.errors import InputError, brief
from simulator.replication.metrics import METRICS
from simulator.replication.sample import Sample
from simulator.scenario.cells import EVERYONE, Cells, View
from simulator.scenario.keys import suggestion
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Team
from simulator.study.estimates import Part
from simulator.study.intervals import WHOLE, bounds_of, measure
from simulator.study.wording import Worst, about, shown, worst_of

Verdict = Literal["meets", "misses", "undecided"]

_GRAVEST_FIRST: tuple[Verdict, ...] = "misses", "undecided", "meets"

# A count is looked at up to about five times as replications are added, and each look is a chance
# to be wrong. Stricter looks keep the whole near 95%.
LOOK_CONFIDENCE = 0.99

# If something hardly happened, it must have been expected this often for that to mean anything.
_EXPECTED_AT_TARGET = 20

_SIGNS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
_WORDS = {">=": "at or above", "<=": "at or below", ">": "above", "<": "below"}
_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_FORM = rf"(?:(.+)\.)?(\w+)\s*([<>]=?)\s*({_NUMBER})\s*(%?)"


@frozen
class Subject:
    """Whom a target is about: everyone, a class, a station, both, or a team."""

    words: str
    view: View
    cell: int
    teams: tuple[Team, ...]  # Those who serve them.
    is_team: bool = False


def subjects(scenario: Scenario) -> dict[str, list[Subject]]:
    """By name. If a name fits several, the form `classes.NAME` tells them apart."""
    cells = Cells(scenario)
    found: dict[str, list[Subject]] = {}
    for view, cell in cells.of.items():
        kind = "" if view[0] is None else scenario.classes[view[0]].name
        station = "" if view[1] is None else scenario.stations[view[1]].name
        if (view[0] is None or kind) and (view[1] is None or station):
            teams = tuple(t for t in scenario.teams if cells.stations_in(view) & set(t.serves))
            words = f" of {kind}" * bool(kind) + f" at {station}" * bool(station)
            long = [f"classes.{kind}"] * bool(kind) + [f"stations.{station}"] * bool(station)
            for name in dict.fromkeys([".".join(filter(None, (kind, station))), ".".join(long)]):
                found.setdefault(name, []).append(Subject(words, view, cell, teams))
    for team in (team for team in scenario.teams if team.is_named):
        subject = Subject(f" of {team.name}", EVERYONE, cells.of_team[team.key], (team,), True)
        for name in team.name, team.key:
            found.setdefault(name, []).append(subject)
    return found


def parse_targets(
    texts: str | Iterable[str], scenario: Scenario, every_interval: bool
) -> tuple["Target", ...]:
    known, listed = subjects(scenario), [texts] if isinstance(texts, str) else texts
    targets = tuple(evolve(_parse(text, known), every_interval=every_interval) for text in listed)
    if not targets:
        raise InputError('give at least one target, such as "service_level>=0.8"')
    return targets


def _parse(text: str, known: dict[str, list[Subject]]) -> "Target":
    parts = re.fullmatch(_FORM, text.strip().replace("≥", ">=").replace("≤", "<=")[:1000])
    if not parts:
        raise InputError(
            f'a target looks like "service_level>=0.8", not {brief(text)}. In a shell it '
            "needs the quotes"
        )
    name, metric, sign, number, percent = parts.groups("")
    if metric not in METRICS:
        raise InputError(f"there is no metric {brief(metric)}; {suggestion(metric, METRICS)}")
    if name not in known:
        names = [one for one in known if one and not one.startswith(_TABLES)]
        hint = suggestion(name, names) if names else "this scenario names none"
        raise InputError(f"there is no class, station or team {brief(name)}; {hint}")
    subject, *others = known[name]
    if others:
        forms = " or ".join(table + name for table in _TABLES if table + name in known)
        raise InputError(f"{brief(name)} names more than one thing; write {forms}")
    if subject.is_team and metric != "utilisation":
        raise InputError(f"a team has a utilisation, but no {metric}; name a station or a class")
    if percent and not METRICS[metric].is_share:
        raise InputError(f"{metric} is not a share, so its target cannot be a percentage")
    value = float(f"{float(number) / 100:.12g}" if percent else number)
    target, (low, high) = Target(metric, sign, value, name, subject), bounds_of(metric)
    if not (low <= value <= min(high, 1e300) and (target.holds(low) or target.holds(high))):
        span = (
            "a share from 0 to 1 (write 80% or 0.8)" if high == 1 else "finite and never negative"
        )
        raise InputError(f"the target {target} is unreachable or means nothing: {metric} is {span}")
    return target


_TABLES = ("classes.", "stations.", "teams.")


@frozen
class Target:
    metric: str
    sign: str
    value: float
    name: str
    subject: Subject
    every_interval: bool = False

    def __str__(self) -> str:
        return f"{self.name}{'.' * bool(self.name)}{self.metric}{self.sign}{self.value:.12g}"

    def in_words(self, scenario: Scenario) -> str:
        value = shown(self.metric, self.value, scenario)
        if METRICS[self.metric].is_share:
            value = f"{100 * self.value:.10g}%"
        return f"the {about(self.metric, scenario)}{self.subject.words} {_WORDS[self.sign]} {value}"

    def worst(self, part: Part) -> Worst | None:
        return worst_of(part, self.metric, high_is_bad=self.sign.startswith("<"))

    @property
    def needs_more_servers(self) -> bool:
        return self.sign.startswith(">") == METRICS[self.metric].rises

    def holds(self, value: float) -> bool:
        return bool(_SIGNS[self.sign](value, self.value))

    def asks_the_impossible(self, scenario: Scenario) -> bool:
        """Whether it rules out what Poisson arrivals bring about sooner or later, at any count.

        A finite run with many servers would not see it happen, and would call the target met.
        """
        if not self.needs_more_servers or self.value != METRICS[self.metric].rises:
            return False
        whose, where = self.subject.view
        for number, kind in enumerate(scenario.classes):
            for stage in kind.stages:
                room, patience = scenario.stations[stage.station].capacity, kind.patience
                waits = room != 0 and (patience is None or patience.mean > 0)
                happens = {
                    **dict.fromkeys(("mean_wait", "queue_length", "max_wait"), waits),
                    "p_wait": room != 0,
                    "p_left": room is not None and patience is None,
                    "p_abandoned": room is None and patience is not None,
                    "service_level": True,
                }.get(self.metric, False)
                concerned = whose in (None, number) and where in (None, stage.station)
                finite = not scenario.teams_at(stage.station)[0].unlimited
                if happens and concerned and finite and kind.arrivals.is_poisson and stage.mean:
                    return True
        return False

    def judge(self, sample: Sample) -> Verdict:
        verdicts = self.by_slot(sample)
        return next((one for one in _GRAVEST_FIRST if one in verdicts), "undecided")

    def by_slot(self, sample: Sample) -> list[Verdict | None]:
        """For each interval, or for the whole time alone. None where nobody was measured."""
        cell, slots = self.subject.cell, slice(WHOLE) if self.every_interval else slice(WHOLE, None)
        chances = sample.rows["arrived"][:, cell, slots].sum(axis=0)
        usual = strict = measure(sample, cell, self.metric, LOOK_CONFIDENCE)
        if len(chances) > 1:  # Each interval is one more chance to see a miss that is not there.
            strict = measure(sample, cell, self.metric, 1 - (1 - LOOK_CONFIDENCE) / len(chances))
        ends = usual.low[slots], usual.high[slots], strict.low[slots], strict.high[slots]
        return [
            None if isnan(value) else self._verdict(value, seen, *bounds)
            for value, seen, *bounds in zip(usual.value[slots], chances, *ends, strict=True)
        ]

    def _verdict(self, value: float, chances: float, *ends: float) -> Verdict:
        if isnan(ends[0]):
            return "undecided"
        if METRICS[self.metric].is_share and chances and self.metric != "utilisation":
            nearest = round(value)
            rare = abs(value - nearest) < abs(self.value - nearest)
            if rare and abs(self.value - nearest) * chances < _EXPECTED_AT_TARGET:
                return "undecided"
        if all(map(self.holds, ends[:2])):
            return "meets"
        return "undecided" if any(map(self.holds, ends[2:])) else "misses"


def wanted(targets: Sequence[Target], scenario: Scenario) -> str:
    words = ", and ".join(target.in_words(scenario) for target in targets)
    return words + " in every interval" * targets[0].every_interval


def impossible(targets: Sequence[Target], scenario: Scenario) -> str:
    """Why no head count can meet them, if that is plain without a run."""
    for target in targets:
        if target.asks_the_impossible(scenario):
            return (
                f"The targets are unreachable: {target} allows no exception, but random "
                "arrivals now and then swamp any number of servers. Allow a small margin."
            )
    return ""
