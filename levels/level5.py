"""Level 5: arrivals, services, rests and greed are all drawn from java.util.Random."""

from simulator.core.policies import Policies, rests_in_turn, services_in_turn
from simulator.core.run import Run, start
from simulator.course import draws
from simulator.course.driver import Level
from simulator.course.layouts import CAPACITY, SERVERS
from simulator.course.level_input import LevelInput


def run(given: LevelInput) -> Run:
    """Return the run of an input that gives a seed and rates in place of customers.

    The input is `servers capacity N seed λ μ ρ Pr Pg`, or with self-checks `seed servers
    self-checks capacity N λ μ ρ Pr Pg`. The last five are the rates of arrival, service and rest,
    and the probabilities of a rest and of a greedy customer.
    """
    policies = Policies(
        service=services_in_turn(draws.services(given)),
        rest=rests_in_turn(draws.rests(given), given.whole(SERVERS)),
    )
    return start(given.shop(given.whole(CAPACITY)), draws.customers(given), policies)


LEVEL = Level(5, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
