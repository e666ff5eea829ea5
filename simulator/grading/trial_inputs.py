"""Valid inputs that can be made at random, and made simpler."""

from collections.abc import Iterator
from itertools import accumulate
from random import Random
from typing import NamedTuple

from simulator.course import layouts as at
from simulator.course.level_input import LevelInput
from simulator.course.random import INT_MAX, INT_MIN
from simulator.course.stage import CourseStage
from simulator.text.fields import InputField

MOST_CUSTOMERS = 14

# Each input keeps to one grid, or ties would be rare: whole units, halves, quarters, sixteenths
# (halves that a double holds exactly), tenths (sums that miss a tie by one bit), decimal halves.
_GRIDS = (1, 1, 0.5, 0.5, 0.25, 0.0625, 0.1, 0.1005)
_PLAIN = {at.CAPACITY: 2, at.COUNT: 3}


class TrialInput(NamedTuple):
    """A row has a value for every field that any layout has, the list that follows included."""

    stage: CourseStage
    header: dict[InputField, float]
    rows: list[dict[InputField, float]]

    @property
    def customers(self) -> int:
        return int(self.header.get(at.COUNT, len(self.rows)))

    @property
    def tail(self) -> tuple[InputField, ...]:
        """The list after rows with ids is our own extension, which few programs read."""
        layout = self.stage.layout
        return (layout.tail,) if layout.tail and at.ID not in layout.row else ()

    def text(self) -> str:
        lines = [_spelt(self.header, self.stage.layout.header)]
        for fields in filter(None, (self.stage.layout.row, self.tail)):
            lines += [_spelt(row, fields) for row in self.rows]
        return "\n".join(lines) + "\n"

    def given(self) -> LevelInput:
        fields = (*self.stage.layout.row, *self.tail)
        return LevelInput(self.header, {one: [row[one] for row in self.rows] for one in fields})

    def degeneracy(self) -> str | None:
        """What makes the input degenerate: valid, but unlike any sample of the course."""
        given = self.given()
        arrivals, ids = given.columns.get(at.ARRIVAL, ()), list(given.columns.get(at.ID, ()))
        services = given.columns.get(at.SERVICE) or given.columns.get(at.LISTED_SERVICE, ())
        oddities = {
            "capacity 0": self.header.get(at.CAPACITY) == 0,
            "only self-checks": self.header[at.SERVERS] == 0,
            "a service time of 0": 0 in services,
            "ids out of order": ids != sorted(ids),
            "two arrivals at one instant": bool(ids) and len(set(arrivals)) < len(arrivals),
        }
        return next((name for name, holds in oddities.items() if holds), None)

    def with_header(self, field: InputField, value: float) -> "TrialInput":
        return self._replace(header=self.header | {field: value})

    def with_rows(self, rows: list[dict[InputField, float]]) -> "TrialInput":
        counted = self.with_header(at.COUNT, len(rows)) if at.COUNT in self.header else self
        return counted._replace(rows=rows)

    def with_column(self, field: InputField, values: list[float]) -> "TrialInput":
        return self.with_rows([r | {field: v} for r, v in zip(self.rows, values, strict=True)])


def _spelt(values: dict[InputField, float], fields: tuple[InputField, ...]) -> str:
    return " ".join(str(field.kind(values[field])).lower() for field in fields)


def plain(stage: CourseStage) -> TrialInput:
    """An input on which any program for this stage gets the arrivals right."""
    header: dict[InputField, float] = {field: _PLAIN.get(field, 1) for field in stage.layout.header}
    lengths = dict.fromkeys((at.SERVICE, at.LISTED_SERVICE, at.REST), 1.5)
    rows = [{at.ID: n, at.ARRIVAL: n / 2, at.GREEDY: n == 2, **lengths} for n in (1, 2, 3)]
    return TrialInput(stage, header, rows if stage.layout.row else [])


def at_random(stage: CourseStage, random: Random, unsorted: bool = False) -> TrialInput:
    """Rich in ties, full lines, rests and halves, and never degenerate."""
    pick, layout = random.choice, stage.layout
    count = random.randint(2, pick([6, 9, MOST_CUSTOMERS]))
    choices: dict[InputField, list[float]] = {
        at.SERVERS: [1, 1, 2, 2, 3],
        at.SELF_CHECKS: [0, 1, 2, 2, 3],
        at.CAPACITY: [1, 1, 2, 2, 3],
        at.COUNT: [count if layout.row else pick([count, 3 * count])],
        at.SEED: [*range(20), random.randint(INT_MIN, INT_MAX), INT_MAX - 1],
    }
    choices |= {r: [1, 4, 0.5, 20, 0.1] for r in (at.ARRIVAL_RATE, at.SERVICE_RATE, at.REST_RATE)}
    choices |= {chance: [0, 1, 0.5, 0.5, 0.2] for chance in (at.REST_CHANCE, at.GREEDY_CHANCE)}
    header = {field: pick(choices[field]) for field in layout.header}
    grid = pick(_GRIDS)
    gaps = [1, 1, 2, 4] if at.ID in layout.row else pick([[0, 1, 2, 4], [0, 0, 1], [1, 1, 2]])
    lengths, first_id = pick([[1, 2, 3, 4, 8], [2, 3, 4], [4, 5, 6]]), pick([1, 1, 7])
    rows = [
        {
            at.ID: number,
            at.ARRIVAL: round(ticks * grid, 4),
            at.GREEDY: random.random() < 0.5,
            at.REST: round(pick([0, 0, 1, 2, 5]) * grid, 4),
            **dict.fromkeys((at.SERVICE, at.LISTED_SERVICE), round(pick(lengths) * grid, 4)),
        }
        for number, ticks in enumerate(accumulate(random.choices(gaps, k=count)), first_id)
    ]
    if unsorted and random.random() < 0.5:
        random.shuffle(rows)
    return TrialInput(stage, header, rows if layout.row else [])


def degenerate(trial: TrialInput) -> Iterator[TrialInput]:
    """The input with each oddity that its layout allows."""
    changed = [trial.with_header(at.CAPACITY, 0)] if at.CAPACITY in trial.header else []
    if trial.header.get(at.SELF_CHECKS):
        changed.append(trial.with_header(at.SERVERS, 0))
    if rows := trial.rows:
        first = rows[0] | {at.SERVICE: 0, at.LISTED_SERVICE: 0}
        changed += [
            trial.with_rows([first, *rows[1:]]),
            trial.with_column(at.ID, [row[at.ID] for row in reversed(rows)]),
            trial.with_column(at.ARRIVAL, [rows[n // 2 * 2][at.ARRIVAL] for n in range(len(rows))]),
        ]
    return (one for one in changed if one.degeneracy())


def simpler(trial: TrialInput) -> Iterator[TrialInput]:
    """Its neighbours that are simpler and no more degenerate, the boldest first."""
    degeneracy = trial.degeneracy()
    return (
        s
        for s in _simpler(trial)
        if s.degeneracy() in (None, degeneracy) and s.text() != trial.text()
    )


def _simpler(trial: TrialInput) -> Iterator[TrialInput]:
    rows, size = trial.rows, trial.customers // 2
    while size:
        if not rows:
            yield trial.with_header(at.COUNT, trial.customers - size)
        for start in range(len(rows) - size, -1, -size):
            yield trial.with_rows(rows[:start] + rows[start + size :])
        size //= 2
    for field in at.SELF_CHECKS, at.SERVERS, at.CAPACITY:
        if trial.header.get(field, 0) > (field != at.SELF_CHECKS):
            smaller = trial.with_header(field, trial.header[field] - 1)
            if smaller.header[at.SERVERS] or smaller.header.get(at.SELF_CHECKS):
                # With a counter or a place fewer, it takes one customer fewer to fill the shop.
                yield from (
                    smaller.with_rows(rows[:n] + rows[n + 1 :])
                    for n in range(min(len(rows) - 1, 3))
                )
                yield smaller
    yield from (
        trial.with_header(f, 0) for f in (at.REST_CHANCE, at.GREEDY_CHANCE) if f in trial.header
    )
    if rows:
        yield from (trial.with_column(field, [0] * len(rows)) for field in (at.REST, at.GREEDY))
        opening = min(row[at.ARRIVAL] for row in rows)
        yield trial.with_column(at.ARRIVAL, [round(row[at.ARRIVAL] - opening, 4) for row in rows])
