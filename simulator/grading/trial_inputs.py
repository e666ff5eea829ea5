"""Generating valid inputs to try on a program, and making a failing input simpler.

A degenerate input is valid but unlike any sample of the course, such as one with a capacity of 0.
Many otherwise correct programs fail on those, so they are kept apart from the random inputs.
"""

from collections.abc import Iterator
from itertools import accumulate
from random import Random
from typing import NamedTuple

from simulator.course.layouts import (
    ARRIVAL,
    ARRIVAL_RATE,
    CAPACITY,
    COUNT,
    GREEDY,
    GREEDY_CHANCE,
    ID,
    LISTED_SERVICE,
    REST,
    REST_CHANCE,
    REST_RATE,
    SEED,
    SELF_CHECKS,
    SERVERS,
    SERVICE,
    SERVICE_RATE,
    Layout,
)
from simulator.course.level_input import LevelInput
from simulator.course.random import INT_MAX, INT_MIN
from simulator.course.stage import CourseStage
from simulator.text.fields import InputField

MOST_CUSTOMERS = 14

# All the times in one input are multiples of one step, or ties would be rare. Sixteenths give
# halves of a thousandth that a double holds exactly, and 0.1005 gives ones that it does not. Tenths
# give sums that miss a tie by one bit. A value that is listed twice is twice as likely.
_STEPS = (1, 1, 0.5, 0.5, 0.25, 0.0625, 0.1, 0.1005)
_DECIMALS = 4  # As many as any step has.

_FEWEST = {SELF_CHECKS: 0, SERVERS: 1, CAPACITY: 1}  # That shrinking leaves.
_EARLY_CUSTOMERS = 3

Values = dict[InputField, float]


class TrialInput(NamedTuple):
    """A generated input for one stage.

    Each row has a value for every field that any layout gives a customer, and for the list that
    follows the rows. The stage's layout decides which of them are written.
    """

    stage: CourseStage
    header: Values
    rows: list[Values]

    @property
    def customers(self) -> int:
        """Return the number of customers, whether they have rows or are drawn from a seed."""
        return int(self.header.get(COUNT, len(self.rows)))

    @property
    def tail(self) -> tuple[InputField, ...]:
        """Return the field of the list that is written after the rows, or no field.

        The list after rows with ids is left out, as it is Waitline's own extension.
        """
        layout = self.stage.layout
        return (layout.tail,) if layout.tail and ID not in layout.row else ()

    def text(self) -> str:
        """Return the input as a file, with the header and each customer on a row of their own."""
        lines = [_row_text(self.header, self.stage.layout.header)]
        for fields in self.stage.layout.row, self.tail:
            if fields:
                lines += [_row_text(row, fields) for row in self.rows]
        return "\n".join(lines) + "\n"

    def given(self) -> LevelInput:
        """Return the input as a reader would return it."""
        fields = (*self.stage.layout.row, *self.tail)
        return LevelInput(
            self.header, {field: [row[field] for row in self.rows] for field in fields}
        )

    def degeneracy(self) -> str | None:
        """Return what makes this input degenerate, or None if it is an ordinary one."""
        columns = self.given().columns
        arrivals = columns.get(ARRIVAL, ())
        services = columns.get(SERVICE) or columns.get(LISTED_SERVICE, ())
        ids = list(columns.get(ID, ()))
        if self.header.get(CAPACITY) == 0:
            return "capacity 0"
        if self.header[SERVERS] == 0:
            return "only self-checks"
        if 0 in services:
            return "a service time of 0"
        if ids != sorted(ids):
            return "ids out of order"
        if ids and len(set(arrivals)) < len(arrivals):
            return "two arrivals at one instant"
        return None

    def with_header(self, field: InputField, value: float) -> "TrialInput":
        """Return a copy with one value in the header changed."""
        return self._replace(header=self.header | {field: value})

    def with_rows(self, rows: list[Values]) -> "TrialInput":
        """Return a copy with other rows, and with any count in the header to match."""
        counted = self.with_header(COUNT, len(rows)) if COUNT in self.header else self
        return counted._replace(rows=rows)

    def with_column(self, field: InputField, values: list[float]) -> "TrialInput":
        """Return a copy in which the rows have these values for one field."""
        pairs = zip(self.rows, values, strict=True)
        return self.with_rows([row | {field: value} for row, value in pairs])


def _row_text(values: Values, fields: tuple[InputField, ...]) -> str:
    return " ".join(str(field.kind(values[field])).lower() for field in fields)


def plainest(stage: CourseStage) -> TrialInput:
    """Return an input of three customers, whose arrivals any program for this stage gets right."""
    other_than_one = {CAPACITY: 2, COUNT: 3}
    header: Values = {field: other_than_one.get(field, 1) for field in stage.layout.header}
    lengths = dict.fromkeys((SERVICE, LISTED_SERVICE, REST), 1.5)
    rows = [
        {ID: number, ARRIVAL: number / 2, GREEDY: number == 2, **lengths} for number in (1, 2, 3)
    ]
    return TrialInput(stage, header, rows if stage.layout.row else [])


def at_random(stage: CourseStage, random: Random, unsorted: bool = False) -> TrialInput:
    """Return a small random input that is rich in ties, full lines, rests and halves.

    With ``unsorted``, half of the inputs have their rows shuffled. Otherwise none is degenerate.
    """
    count = random.randint(2, random.choice([6, 9, MOST_CUSTOMERS]))
    header = _random_header(stage.layout, count, random)
    rows = _random_rows(stage.layout, count, random)
    if unsorted and random.random() < 0.5:
        random.shuffle(rows)
    return TrialInput(stage, header, rows if stage.layout.row else [])


def _random_header(layout: Layout, count: int, random: Random) -> Values:
    rates = [1, 4, 0.5, 20, 0.1]
    chances = [0, 1, 0.5, 0.5, 0.2]
    choices: dict[InputField, list[float]] = {
        SERVERS: [1, 1, 2, 2, 3],
        SELF_CHECKS: [0, 1, 2, 2, 3],
        CAPACITY: [1, 1, 2, 2, 3],
        # Customers who are drawn from a seed add nothing to the input's length.
        COUNT: [count if layout.row else random.choice([count, 3 * count])],
        # The last of these overflows when a stream's offset is added to it.
        SEED: [*range(20), random.randint(INT_MIN, INT_MAX), INT_MAX - 1],
        ARRIVAL_RATE: rates,
        SERVICE_RATE: rates,
        REST_RATE: rates,
        REST_CHANCE: chances,
        GREEDY_CHANCE: chances,
    }
    return {field: random.choice(choices[field]) for field in layout.header}


def _random_rows(layout: Layout, count: int, random: Random) -> list[Values]:
    step = random.choice(_STEPS)
    # These are in steps. Where customers have ids, a gap of 0 would be degenerate.
    gaps = [1, 1, 2, 4] if ID in layout.row else random.choice([[0, 1, 2, 4], [0, 0, 1], [1, 1, 2]])
    services = random.choice([[1, 2, 3, 4, 8], [2, 3, 4], [4, 5, 6]])
    rests = [0, 0, 1, 2, 5]
    first_id = random.choice([1, 1, 7])
    rows = []
    for number, arrival in enumerate(accumulate(random.choices(gaps, k=count)), first_id):
        row: Values = {ID: number, ARRIVAL: round(arrival * step, _DECIMALS)}
        row[GREEDY] = random.random() < 0.5
        row[REST] = round(random.choice(rests) * step, _DECIMALS)
        row[SERVICE] = row[LISTED_SERVICE] = round(random.choice(services) * step, _DECIMALS)
        rows.append(row)
    return rows


def degenerate(trial: TrialInput) -> Iterator[TrialInput]:
    """Return a variant of the input for each way in which its layout can be degenerate."""
    variants = []
    if CAPACITY in trial.header:
        variants.append(trial.with_header(CAPACITY, 0))
    if trial.header.get(SELF_CHECKS):
        variants.append(trial.with_header(SERVERS, 0))
    if rows := trial.rows:
        served_instantly = rows[0] | {SERVICE: 0, LISTED_SERVICE: 0}
        reversed_ids = [row[ID] for row in reversed(rows)]
        arrivals_in_pairs = [rows[place - place % 2][ARRIVAL] for place in range(len(rows))]
        variants += [
            trial.with_rows([served_instantly, *rows[1:]]),
            trial.with_column(ID, reversed_ids),
            trial.with_column(ARRIVAL, arrivals_in_pairs),
        ]
    return (variant for variant in variants if variant.degeneracy())


def simpler(trial: TrialInput) -> Iterator[TrialInput]:
    """Yield the inputs that are one step simpler and no more degenerate, the boldest step first."""
    degeneracy = trial.degeneracy()
    text = trial.text()
    for simplify in _with_fewer_customers, _with_smaller_shop, _with_plainer_values:
        for option in simplify(trial):
            if option.degeneracy() in (None, degeneracy) and option.text() != text:
                yield option


def _with_fewer_customers(trial: TrialInput) -> Iterator[TrialInput]:
    """Yield the input without half of its customers, then a quarter, and so on down to one."""
    rows = trial.rows
    size = trial.customers // 2
    while size:
        if not rows:
            yield trial.with_header(COUNT, trial.customers - size)
        for start in range(len(rows) - size, -1, -size):
            yield trial.with_rows(rows[:start] + rows[start + size :])
        size //= 2


def _with_smaller_shop(trial: TrialInput) -> Iterator[TrialInput]:
    """Yield the input with one self-check, one server or one waiting place fewer."""
    rows = trial.rows
    for field, fewest in _FEWEST.items():
        if trial.header.get(field, 0) <= fewest:
            continue
        smaller = trial.with_header(field, trial.header[field] - 1)
        if smaller.header[SERVERS] or smaller.header.get(SELF_CHECKS):
            # It takes one customer fewer to fill the smaller shop, so drop an early one too.
            for dropped in range(min(len(rows) - 1, _EARLY_CUSTOMERS)):
                yield smaller.with_rows(rows[:dropped] + rows[dropped + 1 :])
            yield smaller


def _with_plainer_values(trial: TrialInput) -> Iterator[TrialInput]:
    """Yield the input without rests, without greedy customers, and with its first arrival at 0."""
    for chance in REST_CHANCE, GREEDY_CHANCE:
        if chance in trial.header:
            yield trial.with_header(chance, 0)
    if rows := trial.rows:
        for field in REST, GREEDY:
            yield trial.with_column(field, [0] * len(rows))
        opening = min(row[ARRIVAL] for row in rows)
        yield trial.with_column(ARRIVAL, [round(row[ARRIVAL] - opening, _DECIMALS) for row in rows])
