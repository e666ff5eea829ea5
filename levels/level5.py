"""Level 5: arrivals, services, rests and greed are all drawn from java.util.Random."""

from simulator.core.policies import Policies, rests_in_turn, services_in_turn
from simulator.core.run import Run, start
from simulator.course import draws
from simulator.course.driver import Level
from simulator.course.layouts import CAPACITY, SERVERS
from simulator.course.level_input import LevelInput


def run(given: LevelInput) -> Run:
    """servers capacity N seed λ μ ρ Pr Pg, or: seed servers self-checks capacity N λ μ ρ Pr Pg"""
    policies = Policies(
        service=services_in_turn(draws.services(given)),
        rest=rests_in_turn(draws.rests(given), given.whole(SERVERS)),
    )
    return start(given.shop(given.whole(CAPACITY)), draws.customers(given), policies)


LEVEL = Level(5, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
