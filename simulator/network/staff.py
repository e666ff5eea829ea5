"""What each server is doing: who is idle, whom they take next, and who can be preempted."""

from attrs import define

from simulator.jit.arrays import Bits
from simulator.jit.bits import lowest_bit
from simulator.jit.subset import compiled_separately
from simulator.network.duty import ServerGroup
from simulator.network.lines import BIT_MASK, WORD_BITS, WORD_SHIFT, StationState, WaitingLine
from simulator.network.visits import NOBODY, Visit


@define(eq=False)
class ServerState:
    """One server during a run."""

    number: int
    group: ServerGroup
    speed: float
    lines: list[WaitingLine]  # The lines that they take customers from.
    serving: Visit | None = None
    service_number: int = 0  # That service's place in the order in which all services began.
    resting: bool = False  # This is also true while they wrap up, or are held by a customer.

    def is_free(self) -> bool:
        """Return whether they are neither serving nor resting. They may still be off duty."""
        return not self.serving and not self.resting

    def next_customer(self) -> Visit | None:
        """Return the earliest arrival of the best priority in all their lines, if anyone waits."""
        best: Visit | None = None
        for line in self.lines:
            if line.length:
                head = line.head()
                if not best or (head.priority, head.ticket) < (best.priority, best.ticket):
                    best = head
        return best


@define(eq=False)
class Staff:
    """All the servers of a network, and the set of those who are idle.

    Servers are numbered from 1, group by group. An arrival goes to the lowest idle number.
    """

    groups: list[ServerGroup]
    servers: list[ServerState]  # By number. The first is a placeholder for NOBODY.
    _idle: list[Bits]  # A set of servers, in the form that ``lines`` describes.

    @compiled_separately
    def open(self) -> None:
        """Get ready for a run, with every server free and off duty."""
        for group in self.groups:
            group.open()
        for server in self.servers:
            server.serving = None
            server.resting = False

    def stand_idle(self, server: ServerState) -> None:
        """Add a server to those who are idle."""
        self._idle[server.number >> WORD_SHIFT] |= 1 << (server.number & BIT_MASK)

    def is_idle(self, number: int) -> bool:
        """Return whether a server is on duty and waiting for a customer."""
        return (self._idle[number >> WORD_SHIFT] >> (number & BIT_MASK)) & 1 == 1

    def occupy(self, number: int) -> None:
        """Remove a server from those who are idle."""
        self._idle[number >> WORD_SHIFT] &= ~(1 << (number & BIT_MASK))

    def forget_who_is_idle(self) -> None:
        """Empty the set of idle servers, so that it can be built again."""
        for word in range(len(self._idle)):
            self._idle[word] = 0

    def has_idle(self, station: StationState) -> bool:
        """Return whether an arrival at a station would find a server at once."""
        idle = 0
        last_word = station.last_server >> WORD_SHIFT
        for word in range(station.first_server >> WORD_SHIFT, last_word + 1):
            idle |= self._idle[word] & station.servers[word]
        return idle != 0 or station.unlimited

    def claim(self, station: StationState) -> int:
        """Occupy the lowest idle server of a station, and return their number or NOBODY."""
        last_word = station.last_server >> WORD_SHIFT
        for word in range(station.first_server >> WORD_SHIFT, last_word + 1):
            idle = self._idle[word] & station.servers[word]
            if idle:
                self._idle[word] ^= idle & -idle  # This clears the lowest of those bits.
                return WORD_BITS * word + lowest_bit(idle)
        return NOBODY

    def server_to_preempt(self, now: float, station: StationState, arrival: Visit) -> int:
        """Return the server whom an arrival takes from a worse priority, or NOBODY.

        It is the one who serves the worst priority at the station, and of those the last to begin.
        A service that ends now is left alone, and so is a server who is finishing past their shift.
        """
        chosen = NOBODY
        worst_priority = arrival.priority + 1
        latest_service = 0
        for number in range(station.first_server, station.last_server + 1):
            server = self.servers[number]
            visit = server.serving
            if visit and visit.station == arrival.station:
                can_stop = visit.ended > now and server.group.on_duty
                rank = visit.priority, server.service_number
                if can_stop and rank > (worst_priority, latest_service):
                    chosen = number
                    worst_priority, latest_service = rank
        return chosen
