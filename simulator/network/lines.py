"""A station and its waiting lines.

A line is in order of priority, and within a priority first come, first served.
"""

from attrs import define

from simulator.jit.arrays import Bits
from simulator.jit.bits import lowest_bit
from simulator.network.visits import NO_LINE, Visit

# A set of servers is a list of 64-bit words. Server n is bit n & BIT_MASK of word n >> WORD_SHIFT.
WORD_SHIFT = 6
WORD_BITS = 1 << WORD_SHIFT
BIT_MASK = WORD_BITS - 1


@define(eq=False)
class WaitingLine:
    """One waiting line, which anyone can leave in constant time.

    The visits of each priority form a circular, doubly linked list. It starts and ends at a blank
    visit, its sentinel, so the head is behind the sentinel and the tail is ahead of it.
    """

    number: int  # From 1, within its station.
    sentinels: list[Visit]  # By priority.
    length: int = 0
    priorities: int = 0  # One bit for each priority that somebody in the line has.

    def join(self, visit: Visit) -> None:
        """Put a visit behind all the others of its priority."""
        self._insert_before(self.sentinels[visit.priority], visit)

    def put_back(self, visit: Visit) -> None:
        """Put a visit among those of its priority, at the place that its ticket gives."""
        sentinel = self.sentinels[visit.priority]
        behind = sentinel.behind
        while behind is not sentinel and behind.ticket < visit.ticket:
            behind = behind.behind
        self._insert_before(behind, visit)

    def remove(self, visit: Visit) -> None:
        """Take a visit out of the line, wherever it stands."""
        ahead, behind = visit.ahead, visit.behind
        ahead.behind = behind
        behind.ahead = ahead
        visit.line = NO_LINE
        only_sentinel_is_left = ahead is behind
        self.priorities ^= (1 << visit.priority) if only_sentinel_is_left else 0
        self.length -= 1

    def head(self) -> Visit:
        """Return the first visit of the best priority. The line must not be empty."""
        return self.sentinels[lowest_bit(self.priorities)].behind

    def tail(self) -> Visit:
        """Return the last visit of the worst priority. The line must not be empty."""
        priority = len(self.sentinels) - 1
        while not self.priorities & (1 << priority):
            priority -= 1
        return self.sentinels[priority].ahead

    def _insert_before(self, behind: Visit, visit: Visit) -> None:
        ahead = behind.ahead
        visit.ahead, visit.behind = ahead, behind
        ahead.behind = behind.ahead = visit
        visit.line = self.number
        self.priorities |= 1 << visit.priority
        self.length += 1


@define(eq=False)
class StationState:
    """A station during a run. It has one shared line, or a separate line for each server."""

    lines: list[WaitingLine]
    capacity: int  # How many may wait in each line.
    preempt: bool  # Whether an arrival interrupts the service of a worse priority.
    unlimited: bool  # Whether it has a server for everyone.
    # All who work here have numbers in this range, though not all in the range work here.
    first_server: int
    last_server: int
    servers: list[Bits]  # The set of servers who may take a customer on arrival.
    is_unstaffed: bool = False  # Whether the run is over, and absence has left nobody to serve.

    def has_server(self, number: int) -> bool:
        """Return whether a server may take a customer who arrives here."""
        return (self.servers[number >> WORD_SHIFT] >> (number & BIT_MASK)) & 1 == 1

    def line_of(self, visit: Visit) -> WaitingLine:
        """Return the line in which a visit is waiting."""
        return self.lines[visit.line - 1]

    def choose_line(self, greedy: bool) -> WaitingLine | None:
        """Return the line that an arrival joins, or None if all are full.

        A greedy customer takes the first of the shortest lines, and any other the first with room.
        """
        chosen = self.lines[0]
        for index in range(1, len(self.lines)):
            line = self.lines[index]
            if line.length < chosen.length and (greedy or chosen.length >= self.capacity):
                chosen = line
        return chosen if chosen.length < self.capacity else None
