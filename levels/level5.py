"""Level 5: arrivals, services, rests and greed are all drawn from java.util.Random."""

from collections.abc import Iterator
from math import inf

from simulator.core.customer import Customer
from simulator.core.policies import Policies, rests_in_turn, services_in_turn
from simulator.core.quick import quick
from simulator.core.run import Run, start
from simulator.course.driver import Level
from simulator.course.layouts import (
    ARRIVAL_RATE,
    CAPACITY,
    COUNT,
    GREEDY_CHANCE,
    REST_CHANCE,
    REST_RATE,
    SEED,
    SERVERS,
    SERVICE_RATE,
)
from simulator.course.level_input import LevelInput
from simulator.course.random import doubles, exponentials

# What each stream adds to the seed.
GAPS, SERVICES, WHETHER_TO_REST, RESTS, GREED = range(5)

# A service is drawn when it begins, so a customer's own service time goes unused.
DRAWN_LATER = 0.0


def run(given: LevelInput) -> Run:
    """servers capacity N seed λ μ ρ Pr Pg, or: seed servers self-checks capacity N λ μ ρ Pr Pg"""
    services = exponentials(given.whole(SEED) + SERVICES, given[SERVICE_RATE])
    policies = Policies(
        service=services_in_turn(services), rest=rests_in_turn(rests(given), given.whole(SERVERS))
    )
    return start(given.shop(given.whole(CAPACITY)), customers(given), policies)


def customers(given: LevelInput) -> Iterator[Customer]:
    gaps = exponentials(given.whole(SEED) + GAPS, given[ARRIVAL_RATE])
    greed, chance = doubles(given.whole(SEED) + GREED), given[GREEDY_CHANCE]
    new_customer, arrival = quick(Customer), 0.0
    for number in range(1, given.whole(COUNT) + 1):
        yield new_customer(number, arrival, DRAWN_LATER, next(greed) < chance, inf)
        arrival += next(gaps)


def rests(given: LevelInput) -> Iterator[float]:
    lengths, chance = exponentials(given.whole(SEED) + RESTS, given[REST_RATE]), given[REST_CHANCE]
    for uniform in doubles(given.whole(SEED) + WHETHER_TO_REST):
        yield next(lengths) if uniform < chance else 0.0


LEVEL = Level(5, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
