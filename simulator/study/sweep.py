"""One scenario under every mix of some values, all on the same random numbers."""

from collections.abc import Iterable, Mapping
from itertools import islice, product
from math import prod

from attrs import field, frozen

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.model.model import with_one_warmup
from simulator.network.limits import TooManyWaiting
from simulator.scenario.read.loading import varied
from simulator.scenario.scenario import Scenario
from simulator.study.result import Result, summarise
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner

MAX_POINTS = 500


@frozen
class Point:
    """``result`` is None if it is so overloaded that it passed the limit on people waiting."""

    set: dict[str, object]
    result: Result | None

    @property
    def label(self) -> str:
        return ", ".join(f"{key} = {value}" for key, value in self.set.items())


@frozen
class Sweep:
    """The last key changes fastest."""

    points: tuple[Point, ...]
    varied: dict[str, list[object]] = field(repr=False)

    @property
    def results(self) -> dict[str, Result]:
        return {point.label: point.result for point in self.points if point.result}


def sweep_on(scenario: Scenario, vary: Mapping[str, Iterable[object]], runner: Runner) -> Sweep:
    lists = {key: _listed(key, values) for key, values in vary.items()}
    if not lists or prod(map(len, lists.values())) > MAX_POINTS:
        raise InputError(f"a sweep needs a key to vary, and makes at most {MAX_POINTS} mixes")
    mixes = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
    scenarios = with_one_warmup([varied(scenario, mix).model for mix in mixes])
    runner.expect(sum(one.size * one.replications for one in scenarios))
    points = []
    for number, (mix, one) in enumerate(zip(mixes, scenarios, strict=True), 1):
        try:
            settled, warnings = with_warmup(one, runner)
            sample = runner.run(settled, range(one.replications), f"Mix {number} of {len(mixes)}")
            points.append(Point(mix, summarise(settled, sample, warnings)))
        except TooManyWaiting:
            points.append(Point(mix, None))
    return Sweep(tuple(points), lists)


def _listed(key: str, values: Iterable[object]) -> list[object]:
    is_list = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    listed = list(islice(values, MAX_POINTS + 1)) if is_list else []
    if not listed:
        raise InputError(f"{key} needs a list of values to take, not {brief(values)}")
    return [value.item() if hasattr(value, "item") else value for value in listed]
