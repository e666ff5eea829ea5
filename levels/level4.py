"""Level 4: after each service, the server rests for the next length in a list."""

from simulator.core.policies import Policies, rests_in_turn
from simulator.core.run import Run, start
from simulator.course.driver import Level
from simulator.course.layouts import CAPACITY, REST, SERVERS
from simulator.course.level_input import LevelInput


def run(given: LevelInput) -> Run:
    """Return the run of an input that lists the servers' rests.

    The input holds `servers [self-checks] capacity N`, then N rows of `arrival service`, then the
    lengths of the rests.
    """
    policies = Policies(rest=rests_in_turn(given.listed(REST), given.whole(SERVERS)))
    return start(given.shop(given.whole(CAPACITY)), given.customers(), policies)


LEVEL = Level(4, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
