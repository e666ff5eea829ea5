"""Targets in plain words: what they ask for, and how often a result misses them."""

from collections.abc import Sequence

from simulator.messages.phrases import either
from simulator.model.model import Model
from simulator.report.words.figures import metric_name, metric_text
from simulator.stats.metrics import METRICS
from simulator.study.result import RunResult
from simulator.study.targets.standing import missed_periods
from simulator.study.targets.target import Subject, Target
from simulator.study.targets.verdicts import sure_misses

_SIGNS = {">=": "at or above", "<=": "at or below", ">": "above", "<": "below"}
_SCOPES = {"each interval": " in every interval", "each day": " on each day", "overall": " overall"}


def subject_clause(subject: Subject) -> str:
    """Return what follows a metric's name to say whose it is, such as " of urgent at triage"."""
    name = subject.team_name or subject.class_name
    whose = f" of {name}" if name else ""
    return f"{whose} at {subject.station_name}" if subject.station_name else whose


def goal_of(targets: Sequence[Target], model: Model) -> str:
    """Return what the targets ask us to keep, such as "the mean wait at or below 2 min"."""
    scopes = {target.scope for target in targets}
    if len(scopes) > 1:
        return ", and ".join(_limit(target, model) + _SCOPES[target.scope] for target in targets)
    (scope,) = scopes
    limits = ", and ".join(_limit(target, model) for target in targets)
    return limits if scope == "overall" else limits + _SCOPES[scope]


def _limit(target: Target, model: Model) -> str:
    if METRICS[target.metric].is_share:
        value = f"{100 * target.value:.10g}%"  # As the user gave it, with no rounding.
    else:
        value = metric_text(target.metric, target.value, model)
    what = metric_name(target.metric, model, target.subject.cell) + subject_clause(target.subject)
    return f"the {what} {_SIGNS[target.sign]} {value}"


def misses_phrase(result: RunResult, targets: Sequence[Target]) -> str:
    """Return how often the estimates miss the targets, such as "misses in 3 of 20 intervals"."""
    periods = {period for target in targets for period in target.periods(result.model)}
    missed = len(missed_periods(result, targets))
    if len(periods) == 1:
        return "misses" if missed else "does not miss"
    kinds = dict.fromkeys("intervals" if target.every_interval else "days" for target in targets)
    return f"misses in {missed or 'none'} of {len(periods)} {either(list(kinds), 'and')}"


def chance_clause(result: RunResult, targets: Sequence[Target]) -> str:
    """Return a clause on the misses that may be only chance.

    It is empty if all are beyond doubt.
    """
    sure = {period for one in targets for period in sure_misses(result.model, result.sample, one)}
    close = len(set(missed_periods(result, targets)) - sure)
    if not close:
        return ""
    which = f"{close} of them" if sure else "but"
    return f", {which} by so little that it may be chance"
