"""The fields that the course's inputs can have, and the layout of each level's input."""

from math import inf, ulp
from sys import float_info
from typing import NamedTuple

from simulator.core.shop import MAX_SERVERS
from simulator.course.random import INT_MAX, INT_MIN
from simulator.messages.message import Message
from simulator.text.fields import InputField, names, time_field


def _count_field(name: str, limit: int, expected: Message) -> InputField:
    return InputField(name, int, expected, 0, limit)


def _java_int_field(name: str) -> InputField:
    expected = Message("course.expected_java_int", low=INT_MIN, high=INT_MAX)
    return InputField(name, int, expected, INT_MIN, INT_MAX)


def _positive_field(name: str) -> InputField:
    return InputField(name, float, Message("course.expected_positive"), ulp(0.0), float_info.max)


def _probability_field(name: str) -> InputField:
    return InputField(name, float, Message("course.expected_probability"), 0, 1)


_COUNTERS = Message("course.expected_counters", limit=MAX_SERVERS)

# The fields of a header.
SERVERS = _count_field("servers", MAX_SERVERS, _COUNTERS)
SELF_CHECKS = _count_field("self-checks", MAX_SERVERS, _COUNTERS)
CAPACITY = InputField("capacity", int, Message("course.expected_capacity"), 0, inf)
COUNT = _count_field("customers (N)", INT_MAX, Message("course.expected_count", limit=INT_MAX))
SEED = _java_int_field("seed")
ARRIVAL_RATE = _positive_field("arrival rate")
SERVICE_RATE = _positive_field("service rate")
REST_RATE = InputField("rest rate", float, Message("course.expected_rest_rate"), 0, float_info.max)
REST_CHANCE = _probability_field("rest probability")
GREEDY_CHANCE = _probability_field("greedy probability")

# The fields of a customer's row.
ID = _java_int_field("id")
ARRIVAL = time_field("arrival time")
SERVICE = time_field("service time")
GREEDY = InputField("greedy", bool, Message("course.expected_truth"), 0, 1)

# The fields of a list that follows the rows.
REST = time_field("rest length")
LISTED_SERVICE = time_field("service length")  # It goes to whichever service begins next.

_DRAWS = (ARRIVAL_RATE, SERVICE_RATE, REST_RATE, REST_CHANCE, GREEDY_CHANCE)


class Layout(NamedTuple):
    """The order of the fields in one level's input, or in that of one stage of an edition.

    The ``header`` comes first, then a ``row`` for each customer. Where the header counts the
    customers, a list of ``tail`` values follows their rows.
    """

    level: int  # In an edition, the number of the stage.
    header: tuple[InputField, ...]
    row: tuple[InputField, ...] = ()
    tail: InputField | None = None
    example: str = ""
    edition: str = ""  # Empty for the five levels.

    @property
    def self_checks(self) -> bool:
        """Return whether the header gives a number of self-checkouts."""
        return SELF_CHECKS in self.header

    @property
    def choice(self) -> str:
        """Return the arguments that pick this level, such as `4 --self-checks`."""
        return f"{self.level} --self-checks" if self.self_checks else f"{self.level}"

    @property
    def name(self) -> str:
        """Return a name such as `level 4 --self-checks` or `edition 2022, stage 3`."""
        return self.short_name if self.edition else f"level {self.choice}"

    @property
    def short_name(self) -> str:
        """Return the name without any flag, such as `level 4` or `edition 2022, stage 3`."""
        if self.edition:
            return f"edition {self.edition}, stage {self.level}"
        return f"level {self.level}"

    def describe(self) -> str:
        """Return the order of the fields in words, such as `servers; then rows of arrival time`."""
        parts = [", ".join(names(self.header))]
        if self.row:
            rows = "N rows" if self.tail else "rows"
            parts.append(f"{rows} of {', '.join(names(self.row))}")
        if self.tail:
            tail = f"{self.tail.name}s"
            if self.tail == REST:
                tail += " (0 for no rest)"
            if ID in self.row:
                tail += ", if not 1.0"
            parts.append(tail)
        return "; then ".join(parts)


LAYOUTS = (
    Layout(1, header=(SERVERS,), row=(ARRIVAL,), example="1\n0.5\n0.6\n0.7"),
    Layout(2, header=(SERVERS, CAPACITY), row=(ARRIVAL, SERVICE), example="1 2\n0.5 1.0\n0.6 2.5"),
    Layout(
        3,
        header=(SERVERS, CAPACITY),
        row=(ARRIVAL, SERVICE, GREEDY),
        example="2 2\n0.5 1.0 false\n0.6 2.5 true",
    ),
    Layout(
        4,
        header=(SERVERS, CAPACITY, COUNT),
        row=(ARRIVAL, SERVICE),
        tail=REST,
        example="1 2 2\n0.5 1.0\n0.6 2.5\n0.75\n0",
    ),
    Layout(
        4,
        header=(SERVERS, SELF_CHECKS, CAPACITY, COUNT),
        row=(ARRIVAL, SERVICE),
        tail=REST,
        example="1 1 2 2\n0.5 1.0\n0.6 2.5\n0.75",
    ),
    Layout(
        5,
        header=(SERVERS, CAPACITY, COUNT, SEED, *_DRAWS),
        example="2 2 10 1 1.0 1.0 0.1 0.5 0.3",
    ),
    Layout(
        5,
        header=(SEED, SERVERS, SELF_CHECKS, CAPACITY, COUNT, *_DRAWS),
        example="1 2 1 2 10 1 1 0.1 0.5 0.3",
    ),
)


def layout_of(level: int, self_checks: bool = False) -> Layout:
    """Return the layout of a level, with or without self-checks. It must exist."""
    (layout,) = (one for one in LAYOUTS if (one.level, one.self_checks) == (level, self_checks))
    return layout
