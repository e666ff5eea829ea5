"""What each server is doing: who is idle, whom they take next, and who can be interrupted."""

from attrs import define

from simulator.jit.bits import lowest_bit
from simulator.network.duty import Crew
from simulator.network.lines import Line, Station
from simulator.network.visits import NOBODY, Visit


@define(eq=False)
class Server:
    number: int
    crew: Crew
    speed: float
    lines: list[Line]  # Those that they take customers from.
    serving: Visit | None = None
    began: int = 0  # The order in which that service began.
    resting: bool = False

    def is_free(self) -> bool:
        return not self.serving and not self.resting

    def next_customer(self) -> Visit | None:
        """Of all their lines, the best priority, and of those the first ticket."""
        found: Visit | None = None
        for line in self.lines:
            if line.length:
                head = line.head()
                if not found or (head.priority, head.ticket) < (found.priority, found.ticket):
                    found = head
        return found


@define(eq=False)
class Staff:
    """Servers count from 1, crew by crew, and the lowest is asked first."""

    crews: list[Crew]
    servers: list[Server]  # By number. The first is NOBODY.
    _idle: list[int]  # A bit for each server, 64 to a number.

    def open(self) -> None:
        for crew in self.crews:
            crew.open()
        for server in self.servers:
            server.serving, server.resting = None, False

    def stand_idle(self, server: Server) -> None:
        self._idle[server.number >> 6] |= 1 << (server.number & 63)

    def is_idle(self, number: int) -> bool:
        return self._idle[number >> 6] >> (number & 63) & 1 == 1

    def occupy(self, number: int) -> None:
        self._idle[number >> 6] &= ~(1 << (number & 63))

    def has_idle(self, station: Station) -> bool:
        found = 0
        for place in range(station.first_server >> 6, (station.last_server >> 6) + 1):
            found |= self._idle[place] & station.servers[place]
        return found != 0 or station.unlimited

    def forget_who_is_idle(self) -> None:
        for place in range(len(self._idle)):
            self._idle[place] = 0

    def claim(self, station: Station) -> int:
        """The lowest idle server there, or NOBODY."""
        for place in range(station.first_server >> 6, (station.last_server >> 6) + 1):
            idle = self._idle[place] & station.servers[place]
            if idle:
                self._idle[place] ^= idle & -idle
                return 64 * place + lowest_bit(idle)
        return NOBODY

    def victim(self, now: float, station: Station, newcomer: Visit) -> int:
        """The server of the worst priority there, and of those the last to begin; or NOBODY.

        A service that ends now is let be, and so is a server who is finishing past their shift.
        """
        found, worst, latest = NOBODY, newcomer.priority + 1, 0
        for number in range(station.first_server, station.last_server + 1):
            server = self.servers[number]
            visit = server.serving
            if visit and visit.station == newcomer.station:
                at_work = visit.ended > now and server.crew.on_duty
                if at_work and (visit.priority, server.began) > (worst, latest):
                    found, worst, latest = number, visit.priority, server.began
        return found
