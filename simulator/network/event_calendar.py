"""The events that are due, in a heap. The kernel has its own agenda, with the same methods."""

from heapq import heapify, heappop, heappush
from math import inf

from attrs import frozen

from simulator.core.quick import quick
from simulator.core.shop import MAX_SERVERS
from simulator.network.visits import Visit

CLOSE, SHIFT_CHANGE, BACK, DONE, ABANDON, RIPEN, RETURN = range(7)

# At one instant: the close, then shifts, then rests end by server, then customers by number.
CLOSE_RANK, SHIFTS_RANK = -MAX_SERVERS - 2, -MAX_SERVERS - 1


@frozen
class Due:
    """An event to come. Only the end of a rest has a ``server``."""

    time: float
    kind: int
    visit: Visit
    server: int


_due = quick(Due)


class EventCalendar:
    def __init__(self) -> None:
        # The key is the tie rule: time, then rank, then order of scheduling.
        self._heap: list[tuple[float, int, int, Due]] = []
        self._scheduled = 0
        self._cancelled: set[int] = set()

    def clear(self) -> None:
        self._heap.clear()
        self._cancelled.clear()

    def schedule(self, time: float, rank: int, kind: int, visit: Visit, server: int) -> int:
        """Returns a number above 0, by which to cancel it."""
        self._scheduled += 1
        heappush(self._heap, (time, rank, self._scheduled, _due(time, kind, visit, server)))
        return self._scheduled

    def cancel(self, number: int) -> None:
        self._cancelled.add(number)
        # Far-off deadlines of people long served would otherwise fill the heap.
        if 2 * len(self._cancelled) > len(self._heap) + 64:
            self._heap = [entry for entry in self._heap if entry[2] not in self._cancelled]
            heapify(self._heap)
            self._cancelled.clear()

    def next_time(self) -> float:
        while self._cancelled and self._heap[0][2] in self._cancelled:
            self._cancelled.remove(heappop(self._heap)[2])
        return self._heap[0][0] if self._heap else inf

    def take_next(self) -> Due:
        """That whose time ``next_time`` has just given."""
        return heappop(self._heap)[3]
