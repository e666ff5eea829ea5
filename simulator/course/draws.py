"""The course's random times. Each purpose has a java.util.Random of its own."""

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
GAPS, SERVICES, WHETHER_TO_REST, RESTS, GREED = range(5)

# A service is drawn when it begins, so a customer's own service time goes unused.
DRAWN_LATER = 0.0

# Where the input has a chance of rest but no seed, the course fixes these.
_FIXED = {SEED: 1, REST_RATE: 0.1}


def customers(given: LevelInput) -> Iterator[Customer]:
    gaps = exponentials(given.whole(SEED) + GAPS, given[ARRIVAL_RATE])
    greed, chance = doubles(given.whole(SEED) + GREED), given.header.get(GREEDY_CHANCE, 0)
    new_customer, arrival = quick(Customer), 0.0
    for number in range(1, given.whole(COUNT) + 1):
        yield new_customer(number, arrival, DRAWN_LATER, next(greed) < chance, inf)
        arrival += next(gaps)


def services(given: LevelInput) -> Iterator[float]:
    return exponentials(given.whole(SEED) + SERVICES, given[SERVICE_RATE])


def rests(given: LevelInput) -> Iterator[float]:
    values = _FIXED | given.header
    seed, chance = int(values[SEED]), values.get(REST_CHANCE, 0)
    lengths = exponentials(seed + RESTS, values[REST_RATE])
    for uniform in doubles(seed + WHETHER_TO_REST):
        yield next(lengths) if uniform < chance else 0.0
