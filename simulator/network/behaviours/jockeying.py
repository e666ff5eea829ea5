"""Jockeying, which is moving from one line to a shorter one at the same station."""

from attrs import define

from simulator.network.lines import StationState, WaitingLine
from simulator.network.staff import Staff
from simulator.network.visits import Visit

_WORTHWHILE_DIFFERENCE = 2  # With a difference of one, the mover would be no further forward.


@define(eq=False)
class Jockeying:
    """Decides who changes lines at one station that has a line for each server."""

    station: StationState
    staff: Staff
    shortest: WaitingLine  # Where the customer from the latest ``find_mover`` should go.

    def find_mover(self) -> Visit | None:
        """Return the last of the longest line if they gain by moving, and set ``shortest``."""
        longest = self.shortest = self.station.lines[0]
        for line in self.station.lines:
            if self._size(line) > self._size(longest):
                longest = line
            if self._size(line) < self._size(self.shortest):
                self.shortest = line
        if self._size(longest) >= self._size(self.shortest) + _WORTHWHILE_DIFFERENCE:
            return longest.tail()
        return None

    def server_of(self, line: WaitingLine) -> int:
        """Return the number of the server whose line this is."""
        return self.station.first_server + line.number - 1

    def _size(self, line: WaitingLine) -> int:
        """Return the length of a line, counting anyone who is being served."""
        return line.length + (1 if self.staff.servers[self.server_of(line)].serving else 0)
