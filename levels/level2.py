"""Level 2: customers bring their own service times, and wait in FIFO lines."""

from simulator.core.run import Run, start
from simulator.course.driver import Level
from simulator.course.layouts import CAPACITY
from simulator.course.level_input import LevelInput


def run(given: LevelInput) -> Run:
    """Return the run of an input that holds `servers capacity`, then rows of `arrival service`."""
    return start(given.shop(given.whole(CAPACITY)), given.customers())


LEVEL = Level(2, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
