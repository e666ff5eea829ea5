"""Queue disciplines other than first come, first served.

A line always stays in order of arrival. Under another discipline, each priority of each line also
has a heap of the same visits, which says whom to serve next.
"""

from attrs import Factory, define

from simulator.jit.subset import compiled_separately
from simulator.network.visits import Visit

FIRST_COME, LAST_COME, RANDOM, SHORTEST_JOB = range(4)


@define(eq=False)
class VisitHeap:
    """A binary heap of waiting visits, from which any one can be removed.

    The root is at 0, and the children of n are at 2n + 1 and 2n + 2. Under the RANDOM discipline
    no visit goes before another, so the heap is just a list.
    """

    discipline: int
    visits: list[Visit] = Factory(list)

    def pick(self, share: float) -> Visit:
        """Return the visit that is this share of the way along the heap. At 0 is the root."""
        return self.visits[int(share * len(self.visits))]

    def add(self, visit: Visit) -> None:
        """Put a visit in the heap."""
        self.visits.append(visit)
        self._sift(visit, len(self.visits) - 1)

    def remove(self, visit: Visit) -> None:
        """Take a visit out of the heap, wherever it is."""
        last = self.visits.pop()
        if last is not visit:
            self._sift(last, visit.heap_index)

    @compiled_separately
    def _sift(self, visit: Visit, index: int) -> None:
        """Put a visit in the gap at an index, and move it up or down until the heap is in order."""
        visits = self.visits
        while index:
            parent = (index - 1) >> 1
            if not self._goes_before(visit, visits[parent]):
                break
            self._put(visits[parent], index)
            index = parent
        while 2 * index + 1 < len(visits):
            child = 2 * index + 1
            if child + 1 < len(visits) and self._goes_before(visits[child + 1], visits[child]):
                child += 1
            if not self._goes_before(visits[child], visit):
                break
            self._put(visits[child], index)
            index = child
        self._put(visit, index)

    def _put(self, visit: Visit, index: int) -> None:
        self.visits[index] = visit
        visit.heap_index = index

    def _goes_before(self, one: Visit, other: Visit) -> bool:
        if self.discipline == SHORTEST_JOB:
            return (one.remaining_work, one.ticket) < (other.remaining_work, other.ticket)
        return self.discipline == LAST_COME and one.ticket > other.ticket


@define(eq=False)
class QueueDiscipline:
    """The heaps of one station."""

    priorities: int  # How many there are.
    heaps: list[VisitHeap]  # By line and then priority. First come, first served has none.

    def heap_of(self, visit: Visit) -> VisitHeap | None:
        """Return the heap for a waiting visit's line and priority, if the station has heaps."""
        if not len(self.heaps):
            return None
        return self.heaps[(visit.line - 1) * self.priorities + visit.priority]
