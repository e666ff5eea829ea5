"""Comparing two models on the same customers, so that chance cancels out of their differences."""

from collections.abc import Sequence
from pathlib import Path

from attrs import Factory, evolve, frozen

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.model import Model, with_one_warmup
from simulator.stats.paired import Difference, paired_difference
from simulator.study.result import RunResult, summarise
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner

# These are keys of the [run] table, and attributes of a model too.
_TAKEN_FROM_THE_FIRST = ("seed", "replications", "within")
_LENGTHS = ("duration", "warmup")


@frozen
class UnequalLengths:
    """A length of the run that differs between two models, so that neither can be called better."""

    key: Key
    in_a: float
    in_b: float


@frozen
class ComparisonResult:
    """Two results on the same customers, and how each metric differs from ``a`` to ``b``."""

    a: RunResult
    b: RunResult
    names: tuple[str, str]
    differences: dict[str, Difference]
    warnings: tuple[Message, ...]
    unequal: UnequalLengths | None = None
    # The same differences for each class by name, if both models have the same named classes.
    class_differences: dict[str, dict[str, Difference]] = Factory(dict)

    def difference(self, metric: str, class_name: str = "") -> Difference:
        """Return how a metric differs for one class or, without a name, for everyone."""
        return (self.class_differences[class_name] if class_name else self.differences)[metric]


def compare_on(a: Model, b: Model, runner: Runner, paths: Sequence[str] = ()) -> ComparisonResult:
    """Run both models with the first one's seed and replications, and compare their results.

    ``paths`` are those of their files, from which they get their names.
    """
    names = _short_names(paths)
    first, second = names
    _require_one_unit(a, b, names)
    shared = {key: getattr(a, key) for key in _TAKEN_FROM_THE_FIRST}
    warnings = [
        Message("study.taken_from_first", key=Key(f"run.{key}"), a=first, b=second, value=value)
        for key, value in shared.items()
        if getattr(b, key) != value
    ]
    b = evolve(b, **shared)
    own_thresholds = {one.name: one.within for one in a.classes}
    classes = tuple(evolve(one, within=own_thresholds.get(one.name)) for one in b.classes)
    for given, taken in zip(b.classes, classes, strict=True):
        value = taken.threshold(a.within)
        if given.threshold(a.within) != value:
            key = given.key("within") if given.name else Key("run.within")
            warnings.append(
                Message("study.taken_from_first", key=key, a=first, b=second, value=value)
            )
    a, warnings_of_a = with_warmup(a, runner)
    b, warnings_of_b = with_warmup(evolve(b, classes=classes), runner)
    longer = max(a.warmup, b.warmup)
    a, b = with_one_warmup(
        [evolve(one, warmup=longer) if one.auto_warmup else one for one in (a, b)]
    )

    replications = range(a.replications)
    sample_of_a = runner.run(a, replications, str(Message("study.simulating", name=first)))
    sample_of_b = runner.run(b, replications, str(Message("study.simulating", name=second)))
    comparison = paired(
        summarise(a, sample_of_a, warnings_of_a), summarise(b, sample_of_b, warnings_of_b), names
    )
    unequal = _unequal_lengths(a, b)
    if unequal:
        warnings.append(Message("study.different_times", key=unequal.key))
    elif a.days != b.days:
        warnings.append(Message("study.different_hours", key=Key("week.open")))
    return evolve(comparison, warnings=(*warnings, *comparison.warnings), unequal=unequal)


def paired(a: RunResult, b: RunResult, names: tuple[str, str]) -> ComparisonResult:
    """Compare two results, which must have the same seed and number of replications."""
    differences = {
        name: paired_difference(a.sample, b.sample, name) for name in a.metrics if name in b.metrics
    }
    class_differences = {}
    if a.classes.keys() == b.classes.keys():
        for class_name in a.classes:
            cells = a.model.cell_of_class(class_name), b.model.cell_of_class(class_name)
            class_differences[class_name] = {
                name: paired_difference(a.sample, b.sample, name, cells) for name in differences
            }
    warnings = tuple(
        Message("study.warning_of", name=name, warning=warning)
        for name, result in zip(names, (a, b), strict=True)
        for warning in result.warnings
    )
    return ComparisonResult(a, b, names, differences, warnings, class_differences=class_differences)


def _short_names(paths: Sequence[str]) -> tuple[str, str]:
    """Return the shortest names that tell two files apart."""
    file_names = [Path(path).name for path in paths]
    for names in file_names, paths:
        if len(set(names)) == 2:
            return names[0], names[1]
    return "A", "B"


def _require_one_unit(a: Model, b: Model, names: tuple[str, str]) -> None:
    units = {one.clock.seconds or one.clock.unit.lower().removesuffix("s") for one in (a, b)}
    if len(units) > 1:
        raise InputError(
            Message(
                "study.different_units",
                key=Key("time_unit"),
                a=names[0],
                b=names[1],
                unit_of_a=a.clock.unit,
                unit_of_b=b.clock.unit,
            )
        )


def _unequal_lengths(a: Model, b: Model) -> UnequalLengths | None:
    for name in _LENGTHS:
        if getattr(a, name) != getattr(b, name):
            return UnequalLengths(Key(f"run.{name}"), getattr(a, name), getattr(b, name))
    return None
