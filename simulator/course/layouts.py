"""What each level's input holds, and in what order."""

from math import inf, ulp
from sys import float_info
from typing import NamedTuple

from simulator.core.shop import MAX_SERVERS
from simulator.course.random import INT_MAX, INT_MIN
from simulator.text.fields import InputField, names, time_field

_COUNTERS = f"a whole number from 0 to the limit of {MAX_SERVERS:,}"
_POSITIVE = ("a finite number above 0", ulp(0.0), float_info.max)
_PROBABILITY = ("a probability from 0 to 1", 0, 1)

SERVERS = InputField("servers", int, _COUNTERS, 0, MAX_SERVERS)
SELF_CHECKS = InputField("self-checks", int, _COUNTERS, 0, MAX_SERVERS)
CAPACITY = InputField("capacity", int, "a whole number of waiting places, 0 or more", 0, inf)
COUNT = InputField(
    "customers (N)", int, f"a whole number from 0 to the limit of {INT_MAX}", 0, INT_MAX
)
SEED = InputField(
    "seed", int, f"a whole number within the limits {INT_MIN} to {INT_MAX}", INT_MIN, INT_MAX
)
ARRIVAL_RATE = InputField("arrival rate", float, *_POSITIVE)
SERVICE_RATE = InputField("service rate", float, *_POSITIVE)
REST_RATE = InputField("rest rate", float, "a finite number, 0 or more", 0, float_info.max)
REST_CHANCE = InputField("rest probability", float, *_PROBABILITY)
GREEDY_CHANCE = InputField("greedy probability", float, *_PROBABILITY)
ARRIVAL = time_field("arrival time")
SERVICE = time_field("service time")
GREEDY = InputField("greedy", bool, "true or false", 0, 1)
REST = time_field("rest length")
LISTED_SERVICE = time_field("service length")  # It goes to whichever service begins next.
ID = SEED._replace(name="id")

_DRAWS = (ARRIVAL_RATE, SERVICE_RATE, REST_RATE, REST_CHANCE, GREEDY_CHANCE)


class Layout(NamedTuple):
    """A header, then rows. Where the header counts the rows, a list of ``tail`` follows them."""

    level: int  # In an edition, the stage.
    header: tuple[InputField, ...]
    row: tuple[InputField, ...]
    tail: InputField | None = None
    example: str = ""
    edition: str = ""

    @property
    def self_checks(self) -> bool:
        return SELF_CHECKS in self.header

    @property
    def choice(self) -> str:
        """What picks a level on the command line."""
        return f"{self.level}" + " --self-checks" * self.self_checks

    @property
    def name(self) -> str:
        return (
            f"edition {self.edition}, stage {self.level}"
            if self.edition
            else f"level {self.choice}"
        )

    def describe(self) -> str:
        parts = [names(self.header)]
        if self.row:
            parts.append(f"{'N rows' if self.tail else 'rows'} of {names(self.row)}")
        if self.tail:
            remark = " (0 for no rest)" * (self.tail == REST) + ", if not 1.0" * (ID in self.row)
            parts.append(f"{self.tail.name}s{remark}")
        return "; then ".join(parts)


LAYOUTS = (
    Layout(1, (SERVERS,), (ARRIVAL,), None, "1\n0.5\n0.6\n0.7"),
    Layout(2, (SERVERS, CAPACITY), (ARRIVAL, SERVICE), None, "1 2\n0.5 1.0\n0.6 2.5"),
    Layout(
        3, (SERVERS, CAPACITY), (ARRIVAL, SERVICE, GREEDY), None, "2 2\n0.5 1.0 false\n0.6 2.5 true"
    ),
    Layout(
        4, (SERVERS, CAPACITY, COUNT), (ARRIVAL, SERVICE), REST, "1 2 2\n0.5 1.0\n0.6 2.5\n0.75\n0"
    ),
    Layout(
        4,
        (SERVERS, SELF_CHECKS, CAPACITY, COUNT),
        (ARRIVAL, SERVICE),
        REST,
        "1 1 2 2\n0.5 1.0\n0.6 2.5\n0.75",
    ),
    Layout(5, (SERVERS, CAPACITY, COUNT, SEED, *_DRAWS), (), None, "2 2 10 1 1.0 1.0 0.1 0.5 0.3"),
    Layout(
        5,
        (SEED, SERVERS, SELF_CHECKS, CAPACITY, COUNT, *_DRAWS),
        (),
        None,
        "1 2 1 2 10 1 1 0.1 0.5 0.3",
    ),
)


def layout_of(level: int, self_checks: bool = False) -> Layout:
    (layout,) = (one for one in LAYOUTS if (one.level, one.self_checks) == (level, self_checks))
    return layout
