"""Level 1: every service takes 1.0, and each server has one waiting place."""

from simulator.core.run import Run, start
from simulator.course.driver import Level
from simulator.course.level_input import LevelInput

SERVICE_TIME = 1.0
WAITING_PLACES = 1


def run(given: LevelInput) -> Run:
    """Return the run of an input that holds the number of servers, then each arrival time."""
    return start(given.shop(WAITING_PLACES), given.customers(service=SERVICE_TIME))


LEVEL = Level(1, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
