"""Orders of service other than first come. Each has a heap beside its line, for each priority."""

from attrs import Factory, define

from simulator.network.visits import Visit

FIRST_COME, LAST_COME, RANDOM, SHORTEST_JOB = range(4)


@define(eq=False)
class Heap:
    order: int
    visits: list[Visit] = Factory(list)

    def pick(self, chance: float) -> Visit:
        return self.visits[int(chance * len(self.visits))]

    def add(self, visit: Visit) -> None:
        self.visits.append(visit)
        self._settle(visit, len(self.visits) - 1)

    def remove(self, visit: Visit) -> None:
        last = self.visits.pop()
        if last is not visit:
            self._settle(last, visit.place)

    def _settle(self, visit: Visit, place: int) -> None:
        visits = self.visits
        while place and self._goes_before(visit, visits[place - 1 >> 1]):
            self._put(visits[place - 1 >> 1], place)
            place = place - 1 >> 1
        while 2 * place + 1 < len(visits):
            child = 2 * place + 1
            child += int(
                child + 1 < len(visits) and self._goes_before(visits[child + 1], visits[child])
            )
            if not self._goes_before(visits[child], visit):
                break
            self._put(visits[child], place)
            place = child
        self._put(visit, place)

    def _put(self, visit: Visit, place: int) -> None:
        self.visits[place], visit.place = visit, place

    def _goes_before(self, one: Visit, other: Visit) -> bool:
        if self.order == SHORTEST_JOB:
            return (one.work, one.ticket) < (other.work, other.ticket)
        return self.order == LAST_COME and one.ticket > other.ticket


@define(eq=False)
class Ordering:
    """That of one station."""

    priorities: int
    heaps: list[Heap]  # By line and priority. Empty for first come.

    def heap_of(self, visit: Visit) -> Heap | None:
        return (
            self.heaps[(visit.line - 1) * self.priorities + visit.priority]
            if len(self.heaps)
            else None
        )
