"""A server who is kept after a service: as a bed is, or by someone who finds the next line full."""

from math import inf

from attrs import define

from simulator.network.limits import Deadlock
from simulator.network.lines import Line, Station
from simulator.network.staff import Staff
from simulator.network.visits import NOBODY, Visit


@define(eq=False)
class Hold:
    """On one server. A customer's holds are linked, from ``Visit.keeps``."""

    visit: Visit | None = None  # Whose service has ended.
    earlier: int = NOBODY


@define(eq=False)
class Keeping:
    stations: list[Station]
    staff: Staff
    through: list[bool]  # By the server's station, and then the customer's.
    blocks: list[bool]  # By station, as are the next three.
    stopped: list[Line]  # In the order in which they were.
    stuck_since: list[float]  # Infinity, unless Stuck has been raised.
    moves: list[bool]
    holds: list[Hold]  # By server.

    def would_stop(self, visit: Visit) -> bool:
        return self.blocks[visit.station] and not self.has_room(visit)

    def has_room(self, visit: Visit) -> bool:
        station = self.stations[visit.station]
        return self.staff.has_idle(station) or bool(station.choose_line(visit.greedy))

    def stays_through(self, visit: Visit, station: int) -> bool:
        return self.through[visit.station * len(self.stations) + station]

    def hold(self, visit: Visit, following: Visit) -> None:
        hold = self.holds[visit.server]
        hold.visit, hold.earlier, following.keeps = visit, following.keeps, visit.server
        self.staff.servers[visit.server].resting = True

    def release_one(self, customer: Visit, goes_home: bool) -> Visit | None:
        """A visit whose server they need no longer, at their station or at home."""
        number, later = customer.keeps, NOBODY
        while number:
            hold = self.holds[number]
            visit = hold.visit
            if visit and (goes_home or not self.stays_through(visit, customer.station)):
                if later:
                    self.holds[later].earlier = hold.earlier
                else:
                    customer.keeps = hold.earlier
                hold.visit, self.staff.servers[number].resting = None, False
                return visit
            number, later = hold.earlier, number
        return None

    def check_moving(self, now: float, station: int) -> None:
        """A station moves if any of its servers is not held, or is held for one that moves."""
        for place in range(len(self.moves)):
            self.moves[place] = False
        changed = True
        while changed:
            if self._can_move(station):
                return
            changed = False
            for place in range(len(self.moves)):
                if not self.moves[place] and self._can_move(place):
                    self.moves[place] = changed = True
        self.give_up(now)

    def give_up(self, now: float) -> None:
        for hold in self.holds:
            if hold.visit and not self.moves[hold.visit.latest().station]:
                self.stuck_since[hold.visit.station] = self.stuck_since[
                    hold.visit.latest().station
                ] = now
        raise Deadlock

    def _can_move(self, place: int) -> bool:
        station = self.stations[place]
        for number in range(station.first_server, station.last_server + 1):
            server, held = self.staff.servers[number], self.holds[number].visit
            is_there = server.crew.on_duty or server.crew.next_change < inf
            if (
                is_there
                and self._serves(number, station)
                and (not held or self._will_go_on(held.latest()))
            ):
                return True
        return station.unlimited

    def _serves(self, number: int, station: Station) -> bool:
        found = False
        for line in self.staff.servers[number].lines:
            found = found or (station.lines[min(line.number, len(station.lines)) - 1] is line)
        return found

    def _will_go_on(self, visit: Visit) -> bool:
        """Anyone with an event to come may, and so may make room for those who are stopped."""
        if visit.due or self.moves[visit.station] or not visit.line:
            return True
        for line in self.stations[visit.station].lines:
            for end in line.ends:
                ahead = end.behind
                while visit.stopped and ahead is not end:
                    if ahead.due:
                        return True
                    ahead = ahead.behind
        return False
