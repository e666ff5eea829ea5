"""Reading a target, such as `urgent.mean_wait<=20s` or `80/20`."""

import re
from collections.abc import Iterable

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.messages.suggestions import suggestion
from simulator.model.cells import EVERYONE
from simulator.model.model import Model
from simulator.scenario.read.quantities import HasUnits, Quantities
from simulator.stats.confidence import bounds_of
from simulator.stats.metrics import METRICS, metrics_of
from simulator.study.targets import Scope, Subject, Target
from simulator.text.times import DAY

_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_FORM = r"(?:(.+)\.)?(\w+)\s*([<>]=?)\s*([-+.0-9].*)"
_SHARE_WITHIN = r"(?:(.*[^0-9.].*?)\.)??([0-9]+(?:\.[0-9]+)?)\s*%?\s*/\s*([0-9].*)"
_TABLES = ("classes.", "stations.", "teams.")


def parse_targets(
    texts: str | Iterable[str], model: Model, scope: Scope
) -> tuple[Model, tuple[Target, ...]]:
    """With the scenario, whose run.within a target may set. ``scope`` is the default."""
    targets, thresholds = [], {}
    for given in [texts] if isinstance(texts, str) else texts:
        text = str(given).strip().replace("≥", ">=").replace("≤", "<=")[:200]
        text, own_scope = _without_scope(text, model)
        if parts := re.fullmatch(_SHARE_WITHIN, text):
            name, share, within = parts.groups("")
            is_plain = re.fullmatch(_NUMBER, within)
            thresholds[_length(text, within + " s" * bool(is_plain), model)] = text
            text = f"{name}.service_level>={share}%".removeprefix(".")
        targets.append(
            evolve(
                _parse(text, model),
                scope=own_scope or scope,
                suffix=f" {own_scope or ''}".rstrip(),
            )
        )
    if not targets:
        raise InputError('give at least one target, such as "80/20" or "mean_wait<=1min"')
    if len(thresholds) > 1:
        both = " and ".join(map(brief, thresholds.values()))
        raise InputError(f"{both} have different times, but a scenario has one run.within")
    return evolve(model, within=next(iter(thresholds), model.within)), tuple(targets)


def _without_scope(text: str, model: Model) -> tuple[str, Scope | None]:
    if not (
        parts := re.fullmatch(r"(?i)(.*?)[\s,]+(?:(?:each|every)\s*(interval|day)|overall)", text)
    ):
        return text, None
    per = (parts[2] or "").lower()
    if per == "day" and not model.week and model.duration * (model.clock.seconds or 0) > DAY:
        raise InputError(f"the target {brief(text)} needs a [week], or a run of one day")
    return parts[1], "each day" if per == "day" else "each interval" if per else "overall"


def _length(target: str, text: str, model: Model) -> float:
    try:
        return Quantities(model.clock).length(f"the time in the target {brief(target)}", text)
    except HasUnits:
        raise InputError(f"the target {brief(target)} needs a scenario with a time_unit") from None


def _parse(text: str, model: Model) -> Target:
    if not (parts := re.fullmatch(_FORM, text)):
        raise InputError(
            f'a target looks like "service_level>=0.8" or "80/20", not {brief(text)}. In a shell '
            "it "
            "needs the quotes"
        )
    name, metric, sign, amount = parts.groups("")
    if (metric := metric.lower()) not in METRICS:
        raise InputError(f"there is no metric {brief(metric)}; {suggestion(metric, METRICS)}")
    subject = _subject(name, _subjects(model))
    if metric not in metrics_of(model):
        raise InputError(
            f"{metric} is measured only where a key such as retry or held_through is used"
        )
    if subject.is_team and metric not in ("utilisation", "held"):
        raise InputError(f"a team has a utilisation, but no {metric}; name a station or a class")
    target = Target(metric, sign, _value(text, metric, amount, model), name, subject)
    low, high = bounds_of(metric)
    if not (low <= target.value <= min(high, 1e300) and (target.holds(low) or target.holds(high))):
        span = (
            "a share from 0 to 1 (write 80% or 0.8)" if high == 1 else "finite and never negative"
        )
        raise InputError(f"the target {target} is unreachable or means nothing: {metric} is {span}")
    return target


def _value(text: str, metric: str, amount: str, model: Model) -> float:
    if percent := re.fullmatch(rf"({_NUMBER})\s*%", amount):
        if not METRICS[metric].is_share:
            raise InputError(f"{metric} is not a share, so its target cannot be a percentage")
        return float(f"{float(percent[1]) / 100:.12g}")
    is_plain = re.fullmatch(_NUMBER, amount)
    if not METRICS[metric].is_time:
        if not is_plain:
            raise InputError(f"{metric} is not a time, so its target cannot be {brief(amount)}")
        return float(amount)
    if is_plain and float(amount) and model.clock.seconds and not model.notes.names_time_unit:
        raise InputError(
            f'the target {brief(text)} could mean "{amount} s" or "{amount} min"; write its unit, '
            "or give the file a time_unit"
        )
    return float(amount) if is_plain else _length(text, amount, model)


def _subject(name: str, known: dict[str, list[Subject]]) -> Subject:
    if name not in known:
        names = [one for one in known if one and not one.startswith(_TABLES)]
        hint = suggestion(name, names) if names else "this scenario names none"
        raise InputError(f"there is no class, station or team {brief(name)}; {hint}")
    if len(known[name]) > 1:
        forms = " or ".join(table + name for table in _TABLES if table + name in known)
        raise InputError(f"{brief(name)} names more than one thing; write {forms}")
    return known[name][0]


def _subjects(model: Model) -> dict[str, list[Subject]]:
    """By name. If a name fits several, the form `classes.NAME` tells them apart."""
    cells = model.cells
    found: dict[str, list[Subject]] = {}
    for view, cell in cells.of.items():
        kind = "" if view[0] is None else model.classes[view[0]].name
        station = "" if view[1] is None else model.stations[view[1]].name
        if (view[0] is None or kind) and (view[1] is None or station):
            teams = tuple(t for t in model.teams if cells.stations_in(view) & set(t.serves))
            words = f" of {kind}" * bool(kind) + f" at {station}" * bool(station)
            long = [f"classes.{kind}"] * bool(kind) + [f"stations.{station}"] * bool(station)
            for name in dict.fromkeys([".".join(filter(None, (kind, station))), ".".join(long)]):
                found.setdefault(name, []).append(Subject(words, view, cell, teams))
    for team in (team for team in model.teams if team.is_named):
        subject = Subject(f" of {team.name}", EVERYONE, cells.of_team[team.key], (team,), True)
        for name in team.name, team.key:
            found.setdefault(name, []).append(subject)
    return found
