"""Running one model, and gathering its estimates and warnings into a result."""

from collections.abc import Sequence

from attrs import evolve, field, frozen

from simulator.messages.message import Message
from simulator.model.cells import EVERYONE
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.estimates import Estimate, Interval, Part, estimate_part
from simulator.stats.metrics import METRICS, TEAM_METRICS, main_metric, metrics_of
from simulator.study.formulas import Theory, theory_of
from simulator.study.warmup import with_warmup
from simulator.study.warnings.overload import overload_warnings
from simulator.study.warnings.people import people_warnings
from simulator.study.warnings.reliability import reliability_warnings
from simulator.study.warnings.settings import setting_warnings
from simulator.workers.runner import Runner


@frozen
class Worst:
    """The interval where a metric is worst. In JSON, ``start`` and ``end`` are `from` and `to`."""

    metric: str
    start: float
    end: float
    value: float


@frozen
class RunResult:
    """The estimates from some replications of one model.

    ``metrics``, ``intervals`` and a week's ``weekdays`` are for everyone together. ``classes``,
    ``stations`` and ``teams`` hold those that have names.
    """

    customers: int  # Everyone who was simulated, in the warm-up too.
    replications: int
    metrics: dict[str, Estimate]
    warnings: tuple[Message, ...]
    worst: Worst | None  # By the model's main metric.
    intervals: tuple[Interval, ...]
    classes: dict[str, Part]
    stations: dict[str, Part]
    teams: dict[str, Part]
    weekdays: dict[str, Interval]
    parts: dict[int, Part] = field(repr=False, eq=False)  # By cell.
    theory: Theory = field(repr=False, eq=False)
    model: Model = field(repr=False, eq=False)
    sample: Sample = field(repr=False, eq=False)

    def part_of(self, class_name: str) -> Part:
        """Return the estimates of one class or, for the empty name, of everyone."""
        return self.classes[class_name] if class_name else self.parts[0]


def run_on(model: Model, runner: Runner) -> RunResult:
    """Simulate all of a model's replications, and return their estimates."""
    model, warnings = with_warmup(model, runner)
    return summarise(model, runner.run(model, range(model.replications)), warnings)


def summarise(model: Model, sample: Sample, warmup_warnings: Sequence[Message] = ()) -> RunResult:
    """Return the estimates that a model's sample gives, with the reasons to doubt them."""
    theory = theory_of(model)
    cells = model.cells
    parts = _parts_by_cell(model, sample, theory)

    def stations_of(class_number: int | None) -> dict[str, Part]:
        return {
            station.name: parts[cells.of[class_number, number]]
            for number, station in enumerate(model.stations)
            if station.name and (class_number, number) in cells.of
        }

    everyone = parts[cells.of[EVERYONE]]
    metric = main_metric(model)
    return RunResult(
        customers=sample.customers,
        replications=sample.replications,
        metrics=everyone.metrics,
        warnings=(
            *model.notes.of_rota,
            *model.notes.ineffective_settings,
            *model.notes.warnings,
            *overload_warnings(model, sample),
            *setting_warnings(model),
            *people_warnings(model),
            *warmup_warnings,
            *reliability_warnings(model, sample),
        ),
        worst=worst_interval(everyone, metric, high_is_bad=not METRICS[metric].rises),
        intervals=everyone.intervals,
        classes={
            one.name: evolve(parts[cells.of[number, None]], stations=stations_of(number))
            for number, one in enumerate(model.classes)
            if one.name
        },
        stations=stations_of(None),
        teams={team.name: parts[cells.of_team[team.key]] for team in model.teams if team.is_named},
        weekdays=everyone.weekdays,
        parts=parts,
        theory=theory,
        model=model,
        sample=sample,
    )


def worst_interval(part: Part, metric: str, high_is_bad: bool) -> Worst | None:
    """Return the interval with the worst estimate of a metric, or None if none has one."""
    measured = [
        Worst(metric, interval.start, interval.end, value)
        for interval in part.intervals
        if (value := interval.metrics[metric].mean) is not None
    ]
    choose = max if high_is_bad else min
    return choose(measured, key=lambda one: one.value, default=None)


def _parts_by_cell(model: Model, sample: Sample, theory: Theory) -> dict[int, Part]:
    """Estimate every cell once, however many views share it."""
    metrics = metrics_of(model)
    parts: dict[int, Part] = {}
    # The narrowest views come last, and theory knows most about those.
    for view, cell in reversed(model.cells.of.items()):
        if cell not in parts:
            parts[cell] = estimate_part(model, sample, cell, metrics, theory.of(view))
    team_metrics = [name for name in TEAM_METRICS if name in metrics]
    for team in model.teams:
        if team.is_named:
            cell = model.cells.of_team[team.key]
            exact = theory.of((None, team.serves[0]))
            parts[cell] = estimate_part(model, sample, cell, team_metrics, exact)
    return parts
