"""The event calendar, which holds the events to come and gives them back in order of time.

Simultaneous events go in order of rank. The close comes first, then a change of shifts, then the
ends of rests by server number, and last the customers' events by customer number.

The kernel has a calendar of its own with the same methods, in ``replication.kernel``.
"""

from heapq import heapify, heappop, heappush
from math import inf

from attrs import frozen

from simulator.core.quick import quick
from simulator.core.shop import MAX_SERVERS
from simulator.network.visits import Visit

# The kinds of event.
CLOSE = 0  # The place closes, and those who are waiting are sent away.
SHIFT_CHANGE = 1
BACK = 2  # A server finishes a rest or a wrap-up.
DONE = 3  # A service ends.
ABANDON = 4  # A customer's patience runs out.
WAIT_THRESHOLD = 5  # A customer has waited long enough to escalate or to overflow.
RETURN = 6  # Someone who had left comes back.

# A customer's rank is their number, and a server's is SHIFTS_RANK plus their number.
CLOSE_RANK = -MAX_SERVERS - 2
SHIFTS_RANK = -MAX_SERVERS - 1

_CANCELLED_SLACK = 64  # A small heap is not worth rebuilding, however much of it is cancelled.


@frozen
class ScheduledEvent:
    """An event to come. Only a customer's has a real ``visit``, and only BACK has a ``server``."""

    time: float
    kind: int
    visit: Visit
    server: int


_scheduled_event = quick(ScheduledEvent)


class EventCalendar:
    """A calendar in a binary heap. A cancelled event stays there until it reaches the top."""

    def __init__(self) -> None:
        # Each entry is the time, the rank, the handle and the event. Handles count up.
        self._heap: list[tuple[float, int, int, ScheduledEvent]] = []
        self._last_handle = 0
        self._cancelled: set[int] = set()

    def clear(self) -> None:
        """Remove every event."""
        self._heap.clear()
        self._cancelled.clear()

    def schedule(self, time: float, rank: int, kind: int, visit: Visit, server: int) -> int:
        """Add an event, and return a handle above 0 by which to cancel it."""
        self._last_handle += 1
        event = _scheduled_event(time, kind, visit, server)
        heappush(self._heap, (time, rank, self._last_handle, event))
        return self._last_handle

    def cancel(self, handle: int) -> None:
        """Cancel an event that has not yet been taken."""
        self._cancelled.add(handle)
        # The far-off deadlines of people long served would otherwise fill the heap.
        if 2 * len(self._cancelled) > len(self._heap) + _CANCELLED_SLACK:
            self._heap = [entry for entry in self._heap if entry[2] not in self._cancelled]
            heapify(self._heap)
            self._cancelled.clear()

    def next_time(self) -> float:
        """Return the time of the next event, or infinity if there is none."""
        while self._cancelled and self._heap[0][2] in self._cancelled:
            self._cancelled.remove(heappop(self._heap)[2])
        return self._heap[0][0] if self._heap else inf

    def take_next(self) -> ScheduledEvent:
        """Remove and return the next event. Call ``next_time`` just before this."""
        return heappop(self._heap)[3]
