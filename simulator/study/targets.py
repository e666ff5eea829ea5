"""A staffing target, and whether a sample meets it."""

import operator
import re
from collections.abc import Iterable
from typing import Literal

from attrs import frozen

from simulator.core.errors import InputError, brief
from simulator.replication.metrics import METRICS
from simulator.replication.sample import Sample
from simulator.scenario.cells import EVERYONE, Cells, View
from simulator.scenario.keys import suggestion
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Team
from simulator.study.intervals import WHOLE, bounds_of, measure

Verdict = Literal["meets", "misses", "undecided"]

# A count is looked at up to about five times as replications are added, and each look is a chance
# to be wrong. Stricter looks keep the whole near 95%.
LOOK_CONFIDENCE = 0.99

# If something never happened, it must have been expected this often for that to mean anything.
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


def parse_targets(texts: str | Iterable[str], scenario: Scenario) -> tuple["Target", ...]:
    known = subjects(scenario)
    targets = tuple(_parse(text, known) for text in ([texts] if isinstance(texts, str) else texts))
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

    def __str__(self) -> str:
        return f"{self.name}{'.' * bool(self.name)}{self.metric}{self.sign}{self.value:.12g}"

    def in_words(self, scenario: Scenario) -> str:
        metric, unit = METRICS[self.metric], scenario.clock.unit
        about = metric.about.format(within=f"{scenario.within:g} {unit}") + self.subject.words
        value = f"{100 * self.value:.10g}%" if metric.is_share else f"{self.value:.10g}"
        return f"the {about} {_WORDS[self.sign]} {value}" + f" {unit}" * metric.is_time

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
            for stop in kind.stops:
                room, patience = scenario.stations[stop.station].capacity, kind.patience
                waits = room != 0 and (patience is None or patience.mean > 0)
                happens = {
                    **dict.fromkeys(("mean_wait", "queue_length", "max_wait"), waits),
                    "p_wait": room != 0,
                    "p_left": room is not None and patience is None,
                    "p_abandoned": room is None and patience is not None,
                    "service_level": True,
                }.get(self.metric, False)
                concerned = whose in (None, number) and where in (None, stop.station)
                finite = not scenario.teams_at(stop.station)[0].unlimited
                if happens and concerned and finite and kind.arrivals.is_poisson and stop.mean:
                    return True
        return False

    def judge(self, sample: Sample) -> Verdict:
        figures = measure(sample, self.subject.cell, self.metric, LOOK_CONFIDENCE)
        low, high = figures.low[WHOLE], figures.high[WHOLE]
        if low != low or self.holds(low) != self.holds(high):
            return "undecided"
        never_seen = METRICS[self.metric].is_share and low == high and low in (0, 1)
        chances = sample.rows["arrived"][:, self.subject.cell, WHOLE].sum()
        if never_seen and 0 < abs(self.value - low) * chances < _EXPECTED_AT_TARGET:
            return "undecided"
        return "meets" if self.holds(low) else "misses"
