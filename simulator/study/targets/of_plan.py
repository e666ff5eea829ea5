"""A scenario's own [plan]: its settings as the defaults of a study, and its targets in a run."""

from collections.abc import Iterable

from attrs import evolve, frozen

from simulator.model.model import Model
from simulator.study.result import RunResult
from simulator.study.targets.parsing import parse_targets
from simulator.study.targets.standing import missed_periods
from simulator.study.targets.target import Scope, Target
from simulator.study.targets.verdicts import verdict_on

Texts = str | Iterable[str] | None


@frozen
class TargetVerdict:
    """Whether a run's estimates meet a target. ``is_close`` says that this may be chance."""

    target: str
    met: bool
    is_close: bool


def with_options(model: Model, targets: Texts, shrinkage: float | None, staff: Texts) -> Model:
    """Return the model with a study's options in its plan. None leaves the plan's own setting."""
    plan = model.plan
    if targets is not None:
        plan = evolve(plan, targets=_as_tuple(targets))
    if shrinkage is not None:
        plan = evolve(plan, shrinkage=shrinkage)
    if names := _as_tuple(staff or ()):
        plan = evolve(plan, staff=names)
    return evolve(model, plan=plan)


def own_targets(model: Model) -> tuple[Model, tuple[Target, ...]]:
    """Return the model with the thresholds that its plan's targets set, and those targets.

    A target that names no scope is read as `schedule` reads it if the scenario has shift types, and
    otherwise as `staff` does.
    """
    if not model.plan.targets:
        return model, ()
    scope: Scope = "each interval" if model.shift_types else "overall"
    return parse_targets(model.plan.targets, model, scope)


def verdicts_on(result: RunResult, targets: Iterable[Target]) -> tuple[TargetVerdict, ...]:
    """Return whether a result meets each target. One that nothing measures is not met."""
    verdicts = []
    for target in targets:
        estimate = result.parts[target.subject.cell].metrics[target.metric].mean
        met = estimate is not None and not missed_periods(result, [target])
        is_close = verdict_on(result.sample, [target]) == "undecided"
        verdicts.append(TargetVerdict(str(target), met, is_close))
    return tuple(verdicts)


def _as_tuple(texts: str | Iterable[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)
