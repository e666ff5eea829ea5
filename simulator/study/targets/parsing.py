"""Reading a target from text.

The long form is `[SUBJECT.]METRIC SIGN AMOUNT`, as in `urgent.mean_wait<=20s`. The short form
`80/20` is a service level: 80% served within 20 seconds. Either may end in a scope, which is `each
interval`, `each day` or `overall`.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message, Option
from simulator.messages.suggestions import suggestion
from simulator.model.cells import EVERYONE
from simulator.model.model import Model
from simulator.scenario.read.quantities import HasUnits, Quantities
from simulator.stats.metrics import METRICS, TEAM_METRICS, metrics_of
from simulator.study.targets.target import Scope, Subject, Target
from simulator.text.times import DAY

_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
# Its groups are the subject, the metric, the sign and the amount.
_LONG_FORM = r"(?:(.+)\.)?(\w+)\s*([<>]=?)\s*([-+.0-9].*)"
# Its groups are the subject, the percentage and the time.
_SHORT_FORM = r"(?:(.*[^0-9.].*?)\.)??([0-9]+(?:\.[0-9]+)?)\s*%?\s*/\s*([0-9].*)"
# Its groups are the rest of the target, and "interval" or "day" unless the scope is overall.
_WITH_SCOPE = r"(?i)(.*?)[\s,]+(?:(?:each|every)\s*(interval|day)|overall)"

_TABLES = ("classes.", "stations.", "teams.")  # These prefixes tell apart subjects of one name.
_LONGEST_TEXT = 200
_LARGEST_VALUE = 1e300
_TIME_UNIT = Key("time_unit")


class _Threshold(NamedTuple):
    """The time in a target of the short form, with that target's text and subject."""

    text: str
    subject: Subject
    length: float


def parse_targets(
    texts: str | Iterable[str], model: Model, scope: Scope
) -> tuple[Model, tuple[Target, ...]]:
    """Read one target or several. Those that name no scope get ``scope``.

    The model is returned too, since a target such as `80/20` sets a service-level threshold:
    that of the class which it names, or else that of all the classes without their own.
    """
    targets = []
    thresholds = []
    for given in [texts] if isinstance(texts, str) else texts:
        text = str(given).strip().replace("≥", ">=").replace("≤", "<=")[:_LONGEST_TEXT]
        text, own_scope = _split_off_scope(text, model)
        if short_form := re.fullmatch(_SHORT_FORM, text):
            name, percentage, within = short_form.groups("")
            if re.fullmatch(_NUMBER, within):
                within += " s"
            length = _length(text, within, model)
            long_form = f"{name}.service_level>={percentage}%".removeprefix(".")
            target = _parse_long_form(long_form, model)
            thresholds.append(_Threshold(text, target.subject, length))
        else:
            target = _parse_long_form(text, model)
        targets.append(evolve(target, scope=own_scope or scope, names_scope=bool(own_scope)))
    if not targets:
        raise InputError(
            Message("study.no_target", option=Option("--target"), key=Key("plan.targets"))
        )
    return _with_thresholds(model, thresholds), tuple(targets)


def name_hint(name: str, known: list[str]) -> Message:
    """Return what to suggest when ``name`` is none of a scenario's classes, stations or teams."""
    return suggestion(name, known) if known else Message("study.nothing_is_named")


def _with_thresholds(model: Model, thresholds: Sequence[_Threshold]) -> Model:
    """Return the model with the thresholds that some targets give."""
    general = [one for one in thresholds if not one.subject.class_name]
    within = _agreed_length(general, Key("run.within")) if general else model.within
    classes = []
    for customers in model.classes:
        own = [
            one for one in thresholds if customers.name and one.subject.class_name == customers.name
        ]
        length = _agreed_length(own, customers.key("within")) if own else None
        is_unchanged = length is None or length == customers.threshold(within)
        classes.append(customers if is_unchanged else evolve(customers, within=length))
    model = evolve(model, within=within, classes=tuple(classes))
    for one in general:
        if one.length not in model.thresholds(one.subject.cell):
            keys = [customers.key("within") for customers in model.cells.classes[one.subject.cell]]
            raise InputError(Message("study.threshold_for_nobody", text=one.text, keys=keys))
    return model


def _agreed_length(thresholds: Sequence[_Threshold], key: Key) -> float:
    """Return the time that some targets give for one key, and refuse them if they disagree."""
    texts = {one.length: one.text for one in thresholds}
    if len(texts) > 1:
        first, *others = (Message("study.quoted", text=text) for text in texts.values())
        clashing = [first, *(Message("study.and_also", item=other) for other in others)]
        raise InputError(Message("study.two_thresholds", targets=clashing, key=key))
    return thresholds[0].length


def _split_off_scope(text: str, model: Model) -> tuple[str, Scope | None]:
    """Return a target without the scope at its end, and that scope if it has one."""
    parts = re.fullmatch(_WITH_SCOPE, text)
    if not parts:
        return text, None
    rest, period = parts.groups("")
    if not period:
        return rest, "overall"
    if period.lower() != "day":
        return rest, "each interval"
    if not model.week and model.duration * (model.clock.seconds or 0) > DAY:
        raise InputError(Message("study.target_needs_days", text=text, key=Key("week")))
    return rest, "each day"


def _parse_long_form(text: str, model: Model) -> Target:
    parts = re.fullmatch(_LONG_FORM, text)
    if not parts:
        raise InputError(Message("study.not_a_target", text=text))
    name, metric, sign, amount = parts.groups("")
    metric = metric.lower()
    if metric not in METRICS:
        raise InputError(
            Message("study.no_such_metric", metric=metric, hint=suggestion(metric, METRICS))
        )
    subject = _subject(name, model)
    if metric not in metrics_of(model):
        keys = [Key("retry"), Key("held_through")]
        raise InputError(Message("study.metric_needs_behaviour", metric=metric, keys=keys))
    if subject.team_name and metric not in TEAM_METRICS:
        raise InputError(Message("study.not_a_team_metric", metric=metric))
    target = Target(metric, sign, _amount(text, metric, amount, model), name, subject)
    _require_in_range(target)
    return target


def _require_in_range(target: Target) -> None:
    """Refuse a limit that lies outside the metric's range, or that no value could keep."""
    metric = METRICS[target.metric]
    low, high = metric.bounds
    in_range = low <= target.value <= min(high, _LARGEST_VALUE)
    if not in_range or not (target.holds(low) or target.holds(high)):
        raise InputError(
            Message(
                "study.target_out_of_range",
                target=target.mention,
                metric=target.metric,
                range=Message(
                    "study.range_of_share" if metric.is_share else "study.range_of_amount"
                ),
            )
        )


def _amount(text: str, metric: str, amount: str, model: Model) -> float:
    """Return the limit of the target ``text``. A time is in the model's unit."""
    if percentage := re.fullmatch(rf"({_NUMBER})\s*%", amount):
        if not METRICS[metric].is_share:
            raise InputError(Message("study.not_a_share", metric=metric))
        return float(f"{float(percentage[1]) / 100:.12g}")
    if not re.fullmatch(_NUMBER, amount):
        if not METRICS[metric].is_time:
            raise InputError(Message("study.not_a_time", metric=metric, amount=amount))
        return _length(text, amount, model)
    unit_is_unclear = model.clock.seconds and not model.notes.names_time_unit
    if METRICS[metric].is_time and float(amount) and unit_is_unclear:
        raise InputError(Message("study.unclear_unit", text=text, amount=amount, key=_TIME_UNIT))
    return float(amount)


def _length(text: str, amount: str, model: Model) -> float:
    """Return a length of time, such as "20 s", that is part of the target ``text``."""
    try:
        return Quantities(model.clock).length(Message("study.time_in_target", text=text), amount)
    except HasUnits:
        raise InputError(Message("study.target_needs_unit", text=text, key=_TIME_UNIT)) from None


def _subject(name: str, model: Model) -> Subject:
    """Return the one subject that has this name. The empty name is everyone's."""
    known = _subjects_by_name(model)
    if name not in known:
        short_names = [one for one in known if one and not one.startswith(_TABLES)]
        raise InputError(
            Message("study.no_such_subject", name=name, hint=name_hint(name, short_names))
        )
    if len(known[name]) > 1:
        full_names = [table + name for table in _TABLES if table + name in known]
        choices = [*full_names[:1], *(Message("study.or_else", item=one) for one in full_names[1:])]
        raise InputError(Message("study.ambiguous_subject", name=name, choices=choices))
    return known[name][0]


def _subjects_by_name(model: Model) -> dict[str, list[Subject]]:
    """Return every subject under its short name, `urgent`, and its full one, `classes.urgent`."""
    cells = model.cells
    found: dict[str, list[Subject]] = defaultdict(list)
    for view, cell in cells.of.items():
        class_number, station = view
        names = {}
        if class_number is not None:
            names["classes"] = model.classes[class_number].name
        if station is not None:
            names["stations"] = model.stations[station].name
        if not all(names.values()):
            continue
        teams = tuple(model.teams[number] for number in cells.teams[cell])
        subject = Subject(view, cell, teams, names.get("classes", ""), names.get("stations", ""))
        short_name = ".".join(names.values())
        full_name = ".".join(f"{table}.{name}" for table, name in names.items())
        for name in dict.fromkeys([short_name, full_name]):
            found[name].append(subject)
    for team in model.teams:
        if team.is_named:
            subject = Subject(EVERYONE, cells.of_team[team.key], (team,), team_name=team.name)
            found[team.name].append(subject)
            found[team.key].append(subject)
    return found
