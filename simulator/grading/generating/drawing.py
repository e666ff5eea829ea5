"""Drawing a random input of a given size and timing.

Every draw comes from ``random()``, so a seed gives the same inputs in every version of Python.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from simulator.classics.seeds import stream
from simulator.course import layouts
from simulator.course.stage import CourseStage
from simulator.grading.generating.topics import StageFeature, Timing, features
from simulator.grading.trial_inputs import TrialInput, Values

_Value = TypeVar("_Value")

_DECIMALS = 4  # As many as any step has.
_LARGEST_SEED = 999_999
_LATEST_OPENING = 10  # The latest time of the first arrival, but for one gap.

# Every time in an input is a multiple of one of these steps.
_STEPS = {
    Timing.APART: (0.001,),
    Timing.HALVES: (0.0005,),
    Timing.INEXACT: (0.1, 0.04, 0.04),
    Timing.TIED: (0.125, 0.25, 0.25, 0.5, 0.5),
}
_TIED_SERVICES = (0.5, 1, 1, 1.5, 2)  # Where events should coincide, the mean service times.
_MEAN_SERVICES = (0.5, 1, 2, 4)


class ShopShape(NamedTuple):
    """The values from which an input is drawn. One that is listed twice is twice as likely.

    A load is the work that arrives in a unit of time, for each server or self-check.
    """

    customers: int
    timing: Timing = Timing.APART
    servers: Sequence[int] = (1, 1, 2, 2, 3)
    self_checks: Sequence[int] = (0, 1, 2, 2, 3)
    capacities: Sequence[int] = (1, 1, 2, 2, 3)
    loads: Sequence[float] = (0.5, 1, 1.5, 2, 3)
    rest_chances: Sequence[float] = (0.2, 0.5, 0.8)
    greedy_chances: Sequence[float] = (0.2, 0.5, 0.8)


class InputSource:
    """A repeatable series of random inputs for one stage. Each purpose has a series of its own."""

    def __init__(self, stage: CourseStage, seed: int, purpose: str) -> None:
        self._stage = stage
        self._features = features(stage)
        self._uniform = stream(seed, f"{stage.layout.name} {purpose}")

    def between(self, low: int, high: int) -> int:
        """Return a random whole number from ``low`` to ``high``, both included."""
        return low + int(self._uniform() * (high - low + 1))

    def one_of(self, values: Sequence[_Value]) -> _Value:
        """Return one of the values at random."""
        return values[self.between(0, len(values) - 1)]

    def shuffled(self, trial: TrialInput) -> TrialInput:
        """Return a copy of an input with its customers in a random order, and any ids in place."""
        rows = sorted(trial.rows, key=lambda row: self._uniform())
        ids = [row[layouts.ID] for row in trial.rows]
        return trial.with_rows(rows).with_column(layouts.ID, ids)

    def draw(self, shape: ShopShape) -> TrialInput:
        """Return a random input of this shape."""
        layout = self._stage.layout
        servers = self.one_of(shape.servers)
        self_checks = self.one_of(shape.self_checks) if layout.self_checks else 0
        mean_service = self._mean_service(shape.timing)
        mean_gap = mean_service / (self.one_of(shape.loads) * (servers + self_checks))
        values: Values = {
            layouts.SERVERS: servers,
            layouts.SELF_CHECKS: self_checks,
            layouts.CAPACITY: self.one_of(shape.capacities),
            layouts.COUNT: shape.customers,
            layouts.SEED: self.between(1, _LARGEST_SEED),
            layouts.ARRIVAL_RATE: round(1 / mean_gap, 2),
            layouts.SERVICE_RATE: 1 / mean_service,
            layouts.REST_RATE: self.one_of((0.5, 1, 2)) / mean_service,
            layouts.REST_CHANCE: self.one_of(shape.rest_chances),
            layouts.GREEDY_CHANCE: self.one_of(shape.greedy_chances),
        }
        rows = self._rows(shape, values, mean_gap, mean_service) if layout.row else []
        return TrialInput(self._stage, {field: values[field] for field in layout.header}, rows)

    def _mean_service(self, timing: Timing) -> float:
        """Return a mean service time. It is 1 in the stages where every service takes that."""
        if StageFeature.ROWS in self._features and StageFeature.SERVICE_TIMES not in self._features:
            return 1
        return self.one_of(_TIED_SERVICES if timing is Timing.TIED else _MEAN_SERVICES)

    def _rows(
        self, shape: ShopShape, values: Values, mean_gap: float, mean_service: float
    ) -> list[Values]:
        """Return the customers' rows, with times that are uniform about these means."""
        step = self.one_of(_STEPS[shape.timing])
        may_coincide = shape.timing is Timing.TIED and StageFeature.JOINT_ARRIVALS in self._features
        shortest_gap = 0 if may_coincide else 1

        def steps(mean: float, fewest: int = 1) -> int:
            return max(fewest, round(2 * mean * self._uniform() / step))

        def time(count: int) -> float:
            return round(count * step, _DECIMALS)

        rows = []
        arrival = self.between(0, round(_LATEST_OPENING / step))
        for number in range(1, shape.customers + 1):
            arrival += steps(mean_gap, shortest_gap)
            service = time(steps(mean_service))
            rests = self._uniform() < values[layouts.REST_CHANCE]
            row: Values = {
                layouts.ID: number,
                layouts.ARRIVAL: time(arrival),
                layouts.SERVICE: service,
                layouts.LISTED_SERVICE: service,
                layouts.GREEDY: self._uniform() < values[layouts.GREEDY_CHANCE],
                layouts.REST: time(steps(mean_service)) if rests else 0,
            }
            rows.append(row)
        return rows
