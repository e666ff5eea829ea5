"""Blocking, in which a customer holds a server after their service has ended.

That happens in two ways. A customer who finds the next station's line full may wait where they are
until it has room, which is blocking after service. Or a station's servers may be held through later
stations, as a bed is while its patient sees the doctor.

Customers who hold each other's servers may never move again. This file also detects that deadlock.
"""

from math import inf

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.network.limits import Deadlock
from simulator.network.lines import StationState, WaitingLine
from simulator.network.staff import Staff
from simulator.network.visits import NOBODY, Visit


@define(eq=False)
class ServerHold:
    """Who holds one server. A customer's holds form a chain, from ``Visit.held_server``."""

    visit: Visit | None = None  # The visit that this server finished, or None if they are not held.
    earlier: int = NOBODY  # The server whom the same customer began to hold before this one.


@define(eq=False)
class Blocking:
    """Which servers are held, and which customers are blocked."""

    stations: list[StationState]
    staff: Staff
    # Whether a server stays held, by the server's station and then by the customer's.
    held_through: list[bool]
    # These four have an item for each station.
    blocks: list[bool]  # Whether those who find it full wait upstream, rather than leave.
    blocked: list[WaitingLine]  # The customers blocked upstream of it, first come first.
    deadlocked_since: list[float]  # Infinity, until a ``Deadlock`` that involves it is raised.
    known_to_move: list[bool]  # The working space of ``check_for_deadlock``.
    holds: list[ServerHold]  # By server.

    def would_block(self, visit: Visit) -> bool:
        """Return whether a visit would have to wait upstream for room at its station."""
        return self.blocks[visit.station] and not self.has_room(visit)

    def has_room(self, visit: Visit) -> bool:
        """Return whether a visit's station has an idle server or a place in a line.

        An unstaffed station blocks nobody, since it sends away whoever comes.
        """
        station = self.stations[visit.station]
        if station.is_unstaffed:
            return True
        return self.staff.has_idle(station) or bool(station.choose_line(visit.greedy))

    def is_held_through(self, visit: Visit, station: int) -> bool:
        """Return whether a visit's server stays held while the customer is at a later station."""
        return self.held_through[visit.station * len(self.stations) + station]

    def hold(self, visit: Visit, following: Visit) -> None:
        """Hold the server of a finished visit, on behalf of the customer's following visit."""
        hold = self.holds[visit.server]
        hold.visit = visit
        hold.earlier = following.held_server
        following.held_server = visit.server
        self.staff.servers[visit.server].resting = True

    def release_one(self, current: Visit, is_leaving: bool) -> Visit | None:
        """Release one server whom a customer no longer needs, and return the visit they served.

        A customer who is leaving the network needs none. Return None if none can be released.
        """
        server = current.held_server
        later = NOBODY
        while server:
            hold = self.holds[server]
            visit = hold.visit
            if visit and (is_leaving or not self.is_held_through(visit, current.station)):
                if later:
                    self.holds[later].earlier = hold.earlier
                else:
                    current.held_server = hold.earlier
                hold.visit = None
                self.staff.servers[server].resting = False
                return visit
            later = server
            server = hold.earlier
        return None

    @compiled_separately
    def check_for_deadlock(self, now: float, station: int) -> None:
        """Raise ``Deadlock`` if a station's line can never move again.

        A station moves if one of its servers is not held, or is held by a customer who will go on.
        That may depend on other stations, so those that move are marked until no more can be.
        """
        for other in range(len(self.known_to_move)):
            self.known_to_move[other] = False
        found_more = True
        while found_more:
            if self._can_move(station):
                return
            found_more = False
            for other in range(len(self.known_to_move)):
                if not self.known_to_move[other] and self._can_move(other):
                    self.known_to_move[other] = True
                    found_more = True
        self.raise_deadlock(now)

    @compiled_separately
    def raise_deadlock(self, now: float) -> None:
        """Record the stations that are involved in ``deadlocked_since``, and raise ``Deadlock``."""
        for hold in self.holds:
            if hold.visit:
                waiting_at = hold.visit.latest().station
                if not self.known_to_move[waiting_at]:
                    self.deadlocked_since[hold.visit.station] = now
                    self.deadlocked_since[waiting_at] = now
        raise Deadlock

    @compiled_separately
    def _can_move(self, index: int) -> bool:
        """Return whether a station will have a free server, given those known to move so far."""
        station = self.stations[index]
        anyone_works = anyone_is_absent = False
        for number in range(station.first_server, station.last_server + 1):
            group = self.staff.servers[number].group
            will_work = group.on_duty or group.next_change < inf
            if group.is_absent and self._serves(number, station):
                anyone_is_absent = True
            if will_work and self._serves(number, station):
                anyone_works = True
                held_after = self.holds[number].visit
                if not held_after or self._will_go_on(held_after.latest()):
                    return True
        # A station that absence has left with nobody sends its line away at the end.
        return station.unlimited or (anyone_is_absent and not anyone_works)

    def _serves(self, number: int, station: StationState) -> bool:
        """Return whether a server takes customers from a station, if only as overflow."""
        serves = False
        for line in self.staff.servers[number].lines:
            if line.number <= len(station.lines) and station.lines[line.number - 1] is line:
                serves = True
        return serves

    def _will_go_on(self, visit: Visit) -> bool:
        """Return whether a customer who holds a server is known to get past this visit."""
        if visit.event or self.known_to_move[visit.station] or not visit.line:
            return True
        if not visit.blocked:
            return False
        # Anyone in the full line who has an event to come may leave it, and so make room.
        for line in self.stations[visit.station].lines:
            for sentinel in line.sentinels:
                waiting = sentinel.behind
                while waiting is not sentinel:
                    if waiting.event:
                        return True
                    waiting = waiting.behind
        return False
