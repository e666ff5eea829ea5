"""The levels' rule for choosing a line, which finds the line without scanning them all."""

from collections.abc import Sequence
from heapq import heappop, heappush

from simulator.core.customer import Customer
from simulator.core.queue import Queue

# The heap of lengths is rebuilt when outdated entries have made it longer than this allows.
_MOST_ENTRIES_PER_LINE = 4
_SPARE_ENTRIES = 64


class FirstOrShortest:
    """A typical customer joins the first line with room, a greedy one the first of the shortest.

    Each answer is the top of a heap. The heaps are told when a line shortens, but find out that
    it has grown only when it comes to the top, which keeps a choice at O(log lines).
    """

    def open(self, queues: Sequence[Queue]) -> None:
        """Begin a run with these lines, which are all empty."""
        self._queues = {queue.number: queue for queue in queues}
        # A heap of the numbers of the lines that are not known to be full.
        self._maybe_room = [queue.number for queue in queues]
        self._full: set[int] = set()
        self._list_lengths()

    def choose(self, customer: Customer) -> Queue | None:
        """Return the line that this customer joins, or None if every line is full."""
        return self._shortest() if customer.greedy else self._first_with_room()

    def shortened(self, queue: Queue) -> None:
        """Update both heaps for a line that one customer has left."""
        number, length = queue.number, len(queue.waiting)
        if number in self._full:
            self._full.remove(number)
            heappush(self._maybe_room, number)
        if length < self._listed[number]:
            self._listed[number] = length
            heappush(self._by_length, (length, number))
            if len(self._by_length) > _MOST_ENTRIES_PER_LINE * len(self._queues) + _SPARE_ENTRIES:
                self._list_lengths()

    def _first_with_room(self) -> Queue | None:
        while self._maybe_room:
            queue = self._queues[self._maybe_room[0]]
            if len(queue.waiting) < queue.capacity:
                return queue
            self._full.add(heappop(self._maybe_room))
        return None

    def _shortest(self) -> Queue | None:
        """Return the shortest line with room, correcting outdated entries on the way to it."""
        while self._by_length:
            listed, number = self._by_length[0]
            queue = self._queues[number]
            length = len(queue.waiting)
            if listed == length < queue.capacity:
                return queue
            heappop(self._by_length)
            if listed == self._listed[number]:  # Otherwise a newer entry has replaced this one.
                self._listed[number] = length
                if length < queue.capacity:
                    heappush(self._by_length, (length, number))
        return None

    def _list_lengths(self) -> None:
        """Build the heap of (length, line number) afresh, without any outdated entries."""
        # The length in each line's latest entry. The line may have grown since.
        self._listed = {number: len(queue.waiting) for number, queue in self._queues.items()}
        self._by_length = sorted((length, number) for number, length in self._listed.items())
