"""Running one scenario under every combination of some values, on the same random numbers.

Each combination is a *point*. A point that cannot be simulated, and Ctrl-C, cost only the points
that they reach: the sweep is returned with those that finished, and says why each other is missing.
"""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from itertools import islice, product
from math import prod
from typing import Literal

from attrs import evolve, field, frozen

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.model import Model, with_one_warmup
from simulator.network.limits import Deadlock, TooManyPresent, TooManyShifts, TooManyWaiting
from simulator.replication.sample import Sample
from simulator.scenario.read.loading import varied
from simulator.scenario.scenario import Scenario
from simulator.stats.estimates import Part
from simulator.study.result import RunResult, summarise
from simulator.study.result_store import ResultStore, StoredResult
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner

MAX_POINTS = 500

# An overloaded point passed the limit on people waiting, which is an answer of a kind. A point is
# not run if the workers failed before its turn, and interrupted if Ctrl-C came before its end.
PointStatus = Literal["finished", "overloaded", "failed", "not run", "interrupted"]


@frozen
class SweepPoint:
    """One combination of values, by key, with its result or else the ``problem`` that it met.

    ``totals`` is the result with only its warnings and the whole-run metrics of everyone and, in
    ``parts``, of each class. It is at hand, whereas the full result is loaded from ``stored``.
    """

    settings: dict[str, object]
    status: PointStatus
    problem: Message | None = None
    totals: RunResult | None = None
    stored: StoredResult | None = field(default=None, repr=False, eq=False)


@frozen
class SweepResult:
    """The points of a sweep, and the values that each key took. The last key changes fastest."""

    points: tuple[SweepPoint, ...]
    varied: dict[str, list[object]]

    def has(self, status: PointStatus) -> bool:
        """Say whether any point has this status."""
        return any(point.status == status for point in self.points)


def label_of(settings: Mapping[str, object]) -> str:
    """Return some settings on one line, such as "servers.count = 3, arrivals.scale = 1.1"."""
    return ", ".join(f"{key} = {value}" for key, value in settings.items())


def setting_phrases(settings: Mapping[str, object]) -> list[Message]:
    """Return a phrase for each setting, such as "servers.count = 3"."""
    return [
        Message("report.setting", key=Key(key), value=str(one)) for key, one in settings.items()
    ]


def sweep_on(
    scenario: Scenario, vary: Mapping[str, Iterable[object]], runner: Runner
) -> SweepResult:
    """Run a scenario once for each combination of the values that ``vary`` gives its keys.

    A failure or Ctrl-C is raised only if no point has finished, so that there is nothing to lose.
    """
    choices = {key: _listed(key, values) for key, values in vary.items()}
    if not choices or prod(map(len, choices.values())) > MAX_POINTS:
        raise InputError(Message("study.sweep_size", most=MAX_POINTS))
    combinations = [dict(zip(choices, one, strict=True)) for one in product(*choices.values())]
    slowest_to_settle = _check_points(scenario, combinations, runner)
    store = ResultStore()
    points: list[SweepPoint] = []
    first_error: Exception | None = None
    try:
        for number, settings in enumerate(combinations, 1):
            model, _ = with_one_warmup([varied(scenario, settings).model, slowest_to_settle])
            progress = Message("study.sweeping", number=number, count=len(combinations))
            try:
                points.append(_simulate(settings, model, runner, store, progress))
            except TooManyWaiting as error:
                points.append(SweepPoint(settings, "overloaded", error.cause))
            except Exception as error:  # Whatever it is, it must not cost the finished points.
                points.append(SweepPoint(settings, "failed", _problem_of(error)))
                first_error = first_error or _at_point(error, settings)
                if _is_fault_of_workers(error):
                    break
        status: PointStatus = "not run"
        problem = Message("study.mix_not_run")
    except KeyboardInterrupt:
        if not any(point.totals for point in points):
            raise
        status = "interrupted"
        problem = Message("study.mix_interrupted")
    if first_error and not any(point.totals for point in points):
        raise first_error
    points += [SweepPoint(settings, status, problem) for settings in combinations[len(points) :]]
    return SweepResult(tuple(points), choices)


def _check_points(
    scenario: Scenario, combinations: Sequence[Mapping[str, object]], runner: Runner
) -> Model:
    """Refuse any bad value before the work begins, and tell the runner how much work there is.

    Return the model whose warm-up the others share, if they are weeks that never close. The others
    are let go, as each may be large.
    """
    visits = 0.0
    slowest: Model | None = None
    for settings in combinations:
        (model,) = with_one_warmup([varied(scenario, settings).model])
        visits += model.size * model.replications
        if slowest is None or model.least_weekly_warmup > slowest.least_weekly_warmup:
            slowest = model
    runner.expect(visits)
    assert slowest is not None
    return slowest


def _simulate(
    settings: dict[str, object], model: Model, runner: Runner, store: ResultStore, progress: Message
) -> SweepPoint:
    """Run one point, and put its full result in the store."""
    model, warnings = with_warmup(model, runner)
    sample = runner.run(model, range(model.replications), str(progress))
    result = summarise(model, sample, warnings)
    cells = {0, *map(model.cell_of_class, result.classes)}
    totals = evolve(
        result,
        intervals=(),
        classes={},
        stations={},
        teams={},
        weekdays={},
        parts={cell: Part(result.parts[cell].metrics, intervals=()) for cell in cells},
        model=evolve(model),  # A copy has none of the cached properties.
        sample=Sample(),
    )
    return SweepPoint(settings, "finished", totals=totals, stored=store.keep(result))


def _problem_of(error: Exception) -> Message:
    """Return the message that says why a point failed."""
    if isinstance(error, InputError):
        return error.cause
    if isinstance(error, MemoryError):
        return Message("study.mix_out_of_memory")
    if isinstance(error, BrokenExecutor):
        return Message("simulation.workers_lost")
    return Message("study.mix_unexpected_error", kind=type(error).__name__, text=str(error))


def _is_fault_of_model(error: Exception) -> bool:
    """Say whether a point's own values led to an error."""
    if isinstance(error, Deadlock | TooManyPresent | TooManyShifts):
        return True
    return isinstance(error, InputError) and bool(error.cause.keys)


def _is_fault_of_workers(error: Exception) -> bool:
    """Say whether the workers are lost or out of reach, so that every later point would fail."""
    is_foreseen = isinstance(error, InputError | BrokenExecutor | OSError)
    return is_foreseen and not _is_fault_of_model(error)


def _at_point(error: Exception, settings: Mapping[str, object]) -> Exception:
    """Return the error to raise if no point finishes. It names the point, if that is at fault."""
    if not _is_fault_of_model(error):
        return error
    at = setting_phrases(settings)
    return InputError(Message("study.no_mix_finished", settings=at, problem=_problem_of(error)))


def _listed(key: str, values: Iterable[object]) -> list[object]:
    """Return a key's values as a list of plain ones. They may be NumPy's, or be endless."""
    is_list = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    listed = list(islice(values, MAX_POINTS + 1)) if is_list else []
    if not listed:
        raise InputError(Message("study.sweep_needs_list", key=Key(key), value=values))
    return [value.item() if hasattr(value, "item") else value for value in listed]
