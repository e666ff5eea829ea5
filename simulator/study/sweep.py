"""Running one scenario under every combination of some values, on the same random numbers."""

from collections.abc import Iterable, Mapping
from itertools import islice, product
from math import prod

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.model import Model, with_one_warmup
from simulator.network.limits import TooManyWaiting
from simulator.scenario.read.loading import varied
from simulator.scenario.scenario import Scenario
from simulator.study.result import RunResult, summarise
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner

MAX_POINTS = 500


@frozen
class SweepPoint:
    """One combination of values, by key, and the result that it gave.

    ``result`` is None if the model was so overloaded that it passed the limit on people waiting.
    """

    settings: dict[str, object]
    result: RunResult | None


@frozen
class SweepResult:
    """The points of a sweep, and the values that each key took. The last key changes fastest."""

    points: tuple[SweepPoint, ...]
    varied: dict[str, list[object]]


def label_of(settings: Mapping[str, object]) -> str:
    """Return some settings on one line, such as "servers.count = 3, arrivals.scale = 1.1"."""
    return ", ".join(f"{key} = {value}" for key, value in settings.items())


def sweep_on(
    scenario: Scenario, vary: Mapping[str, Iterable[object]], runner: Runner
) -> SweepResult:
    """Run a scenario once for each combination of the values that ``vary`` gives its keys."""
    choices = {key: _listed(key, values) for key, values in vary.items()}
    if not choices or prod(map(len, choices.values())) > MAX_POINTS:
        raise InputError(Message("study.sweep_size", most=MAX_POINTS))
    combinations = [dict(zip(choices, one, strict=True)) for one in product(*choices.values())]
    models = with_one_warmup([varied(scenario, settings).model for settings in combinations])
    runner.expect(sum(model.size * model.replications for model in models))
    points = []
    for number, (settings, model) in enumerate(zip(combinations, models, strict=True), 1):
        progress = Message("study.sweeping", number=number, count=len(models))
        points.append(SweepPoint(settings, _run_unless_overloaded(model, runner, progress)))
    return SweepResult(tuple(points), choices)


def _run_unless_overloaded(model: Model, runner: Runner, progress: Message) -> RunResult | None:
    try:
        model, warnings = with_warmup(model, runner)
        sample = runner.run(model, range(model.replications), str(progress))
    except TooManyWaiting:
        return None
    return summarise(model, sample, warnings)


def _listed(key: str, values: Iterable[object]) -> list[object]:
    """Return a key's values as a list of plain ones. They may be NumPy's, or be endless."""
    is_list = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    listed = list(islice(values, MAX_POINTS + 1)) if is_list else []
    if not listed:
        raise InputError(Message("study.sweep_needs_list", key=Key(key), value=values))
    return [value.item() if hasattr(value, "item") else value for value in listed]
