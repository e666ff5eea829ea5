"""Level 3: a greedy customer joins the shortest line, not the first with room."""

from simulator.core.run import Run, start
from simulator.course.driver import Level
from simulator.course.layouts import CAPACITY
from simulator.course.level_input import LevelInput


def run(given: LevelInput) -> Run:
    """Return the run of an input that marks each customer as greedy or not.

    The input holds `servers capacity`, then rows of `arrival service greedy`.
    """
    return start(given.shop(given.whole(CAPACITY)), given.customers())


LEVEL = Level(3, __doc__, run)

if __name__ == "__main__":
    raise SystemExit(LEVEL.main())
