"""How the bank's customers choose a line, and what a teller does whose line is empty."""

from collections import defaultdict
from collections.abc import Sequence

from simulator.classics.seeds import Uniform
from simulator.core.customer import Customer
from simulator.core.queue import Queue

SECONDS_PER_MINUTE = 60

# The shortest and the longest spell of other duties: at opening time, and after that.
FIRST_DUTIES_SECONDS = (1, 600)
LATER_DUTIES_SECONDS = (1, 150)


class RandomShortest:
    """A customer joins the shortest line, at random among equals. The lines must have no limit.

    The lines are kept sorted by length. One that grows or shrinks by one only swaps places with the
    line at the edge of its group, so every step takes the same time however many there are.
    """

    def __init__(self, uniform: Uniform) -> None:
        self._uniform = uniform

    def open(self, queues: Sequence[Queue]) -> None:
        """Begin a run with these lines, which are all empty."""
        self._sorted = list(queues)
        self._place = {queue: place for place, queue in enumerate(queues)}
        # For each length, how many lines are no longer. That is also where the next group begins.
        self._no_longer_than: dict[int, int] = defaultdict(lambda: len(queues))

    def choose(self, customer: Customer) -> Queue:
        """Return one of the shortest lines, and move it to the group that is one longer."""
        length = len(self._sorted[0].waiting)
        queue = self._pick(0, self._no_longer_than[length])
        self._no_longer_than[length] -= 1
        self._move(queue, self._no_longer_than[length])
        return queue

    def shortened(self, queue: Queue) -> None:
        """Move a line that one customer has left to the group that is one shorter."""
        length = len(queue.waiting)
        self._move(queue, self._no_longer_than[length])
        self._no_longer_than[length] += 1

    def any_occupied(self) -> Queue | None:
        """Return a random line that has someone in it, or None if all are empty."""
        empty_lines = self._no_longer_than[0]
        all_lines = len(self._sorted)
        return self._pick(empty_lines, all_lines) if empty_lines < all_lines else None

    def _pick(self, first: int, end: int) -> Queue:
        """Return the line at a random place from ``first`` up to, but not including, ``end``."""
        return self._sorted[first + int(self._uniform() * (end - first))]

    def _move(self, queue: Queue, place: int) -> None:
        """Swap a line with the one that is at ``place`` in the sorted order."""
        other, vacated = self._sorted[place], self._place[queue]
        self._sorted[place], self._sorted[vacated] = queue, other
        self._place[other], self._place[queue] = vacated, place


class OtherDuties:
    """A teller helps out at a random line that has someone, and otherwise goes off for a while."""

    def __init__(self, lines: RandomShortest, uniform: Uniform) -> None:
        self._lines = lines
        self._uniform = uniform

    def other_queue(self, server: int) -> Queue | None:
        """Return a random line that has someone in it, or None if all are empty."""
        return self._lines.any_occupied()

    def time_away(self, server: int, now: float) -> float:
        """Return the minutes that the teller spends on other duties, which are uniform."""
        low, high = LATER_DUTIES_SECONDS if now else FIRST_DUTIES_SECONDS
        return (low + (high - low) * self._uniform()) / SECONDS_PER_MINUTE
