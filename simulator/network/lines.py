"""A station, and its lines: the best priority goes first, and of those whoever came first."""

from attrs import define

from simulator.jit.bits import lowest_bit
from simulator.network.visits import NO_LINE, Visit


@define(eq=False)
class Line:
    """Those of one priority are linked in a circle, from and back to a blank visit in ``ends``."""

    number: int
    ends: list[Visit]  # By priority.
    length: int = 0
    priorities: int = 0  # A bit for each that somebody here has.

    def join(self, visit: Visit) -> None:
        self._stand_before(self.ends[visit.priority], visit)

    def put_back(self, visit: Visit) -> None:
        """At the place that their ticket gives."""
        end = self.ends[visit.priority]
        behind = end.behind
        while behind is not end and behind.ticket < visit.ticket:
            behind = behind.behind
        self._stand_before(behind, visit)

    def remove(self, visit: Visit) -> None:
        ahead, behind = visit.ahead, visit.behind
        ahead.behind, behind.ahead, visit.line = behind, ahead, NO_LINE
        self.priorities ^= int(ahead is behind) << visit.priority
        self.length -= 1

    def head(self) -> Visit:
        return self.ends[lowest_bit(self.priorities)].behind

    def tail(self) -> Visit:
        priority = len(self.ends) - 1
        while not self.priorities >> priority & 1:
            priority -= 1
        return self.ends[priority].ahead

    def _stand_before(self, behind: Visit, visit: Visit) -> None:
        ahead = behind.ahead
        visit.ahead, visit.behind, visit.line = ahead, behind, self.number
        ahead.behind = behind.ahead = visit
        self.priorities |= 1 << visit.priority
        self.length += 1


@define(eq=False)
class Station:
    """It has one line, or one for each server. They count from 1."""

    lines: list[Line]
    capacity: int
    preempt: bool
    unlimited: bool
    first_server: int
    last_server: int
    servers: list[int]  # A bit for each who may serve here, 64 to a number.

    def has_server(self, number: int) -> bool:
        return self.servers[number >> 6] >> (number & 63) & 1 == 1

    def line_of(self, visit: Visit) -> Line:
        return self.lines[visit.line - 1]

    def choose_line(self, greedy: bool) -> Line | None:
        """The first of the shortest, or the first with room."""
        found = self.lines[0]
        for place in range(1, len(self.lines)):
            line = self.lines[place]
            if line.length < found.length and (greedy or found.length >= self.capacity):
                found = line
        return found if found.length < self.capacity else None
