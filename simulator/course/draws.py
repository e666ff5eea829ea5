"""The course's random draws: arrivals, services, rests and which customers are greedy.

Each purpose has a ``java.util.Random`` of its own, seeded with the input's seed plus an offset.
"""

from collections.abc import Iterator
from math import inf

from simulator.core.customer import Customer
from simulator.core.quick import quick
from simulator.course.layouts import (
    ARRIVAL_RATE,
    COUNT,
    GREEDY_CHANCE,
    REST_CHANCE,
    REST_RATE,
    SEED,
    SERVICE_RATE,
)
from simulator.course.level_input import LevelInput
from simulator.course.random import doubles, exponentials

# What each stream adds to the seed.
GAPS = 0
SERVICES = 1
WHETHER_TO_REST = 2
RESTS = 3
GREED = 4

# A service is drawn when it begins, so a customer's own service time goes unused.
DRAWN_LATER = 0.0

# Where the input has a chance of rest but no seed, the course fixes these.
_FIXED = {SEED: 1, REST_RATE: 0.1}


def customers(given: LevelInput) -> Iterator[Customer]:
    """Yield the customers of a Poisson process, of whom the first arrives at time 0."""
    gaps = exponentials(given.whole(SEED) + GAPS, given[ARRIVAL_RATE])
    greed = doubles(given.whole(SEED) + GREED)
    greedy_chance = given.header.get(GREEDY_CHANCE, 0)
    new_customer = quick(Customer)
    arrival = 0.0
    for number in range(1, given.whole(COUNT) + 1):
        yield new_customer(number, arrival, DRAWN_LATER, next(greed) < greedy_chance, inf)
        arrival += next(gaps)


def services(given: LevelInput) -> Iterator[float]:
    """Return the exponential service times, in the order in which services begin."""
    return exponentials(given.whole(SEED) + SERVICES, given[SERVICE_RATE])


def rests(given: LevelInput) -> Iterator[float]:
    """Yield the length of the rest after each service, which is 0 if the server takes none."""
    values = _FIXED | given.header
    seed = int(values[SEED])
    chance = values.get(REST_CHANCE, 0)
    lengths = exponentials(seed + RESTS, values[REST_RATE])
    for uniform in doubles(seed + WHETHER_TO_REST):
        yield next(lengths) if uniform < chance else 0.0
