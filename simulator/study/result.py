"""One scenario's estimates, with what a reader should know about them."""

from collections.abc import Sequence

from attrs import evolve, field, frozen

from simulator.model.cells import EVERYONE, View
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.estimates import Estimate, Interval, Part, part_of
from simulator.stats.metrics import METRICS, metrics_of
from simulator.study.cautions import cautions
from simulator.study.formulas import theory_of
from simulator.study.reliability import doubts
from simulator.study.warmup import with_warmup
from simulator.study.wording import Worst, main_metric, worst_of
from simulator.workers.runner import Runner


@frozen
class Result:
    """``customers`` counts everyone simulated in the replications, their warm-up included.

    ``classes``, ``stations`` and ``teams`` hold those that have names.
    ``weekdays`` has a week's open days.
    """

    customers: int
    replications: int
    warmup: float
    seed: int
    metrics: dict[str, Estimate]
    warnings: tuple[str, ...]
    worst: Worst | None
    intervals: tuple[Interval, ...]
    classes: dict[str, Part]
    stations: dict[str, Part]
    teams: dict[str, Part]
    weekdays: dict[str, Interval]
    parts: dict[int, Part] = field(repr=False, eq=False)  # By cell.
    formula: str | None = field(repr=False, eq=False)  # The formulas behind the metrics' theory.
    model: Model = field(repr=False, eq=False)
    sample: Sample = field(repr=False, eq=False)


def run_on(model: Model, runner: Runner) -> Result:
    model, warnings = with_warmup(model, runner)
    return summarise(model, runner.run(model, range(model.replications)), warnings)


def summarise(model: Model, sample: Sample, warnings: Sequence[str] = ()) -> Result:
    theory, cells = theory_of(model), model.cells
    parts: dict[int, Part] = {}
    for view, cell in reversed(cells.of.items()):  # Theory knows most about a single station.
        if cell not in parts:
            teams = (t for t in model.teams if cells.stations_in(view).intersection(t.serves))
            parts[cell] = part_of(model, sample, cell, teams, theory.of(view), metrics_of(model))
    named = [team for team in model.teams if team.is_named]
    for team in named:
        cell, exact = cells.of_team[team.key], theory.of((None, team.serves[0]))
        parts[cell] = part_of(
            model,
            sample,
            cell,
            [team],
            exact,
            ["utilisation", *["held"] * bool(model.behaviours)],
        )

    def stations_of(kind: int | None) -> dict[str, Part]:
        views: dict[str, View] = {s.name: (kind, n) for n, s in enumerate(model.stations)}
        return {name: parts[cells.of[v]] for name, v in views.items() if name and v in cells.of}

    whole = parts[cells.of[EVERYONE]]
    return Result(
        sample.customers,
        sample.replications,
        model.warmup,
        model.seed,
        whole.metrics,
        (*cautions(model, sample), *warnings, *doubts(model, sample)),
        worst_of(whole, main_metric(model), not METRICS[main_metric(model)].rises),
        whole.intervals,
        {
            kind.name: evolve(parts[cells.of[number, None]], stations=stations_of(number))
            for number, kind in enumerate(model.classes)
            if kind.name
        },
        stations_of(None),
        {team.name: parts[cells.of_team[team.key]] for team in named},
        whole.weekdays,
        parts,
        theory.formula,
        model,
        sample,
    )
