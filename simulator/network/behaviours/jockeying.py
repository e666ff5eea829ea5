"""Moving over to a shorter line."""

from attrs import define

from simulator.network.lines import Line, Station
from simulator.network.staff import Staff
from simulator.network.visits import Visit


@define(eq=False)
class Jockeying:
    """At one station with separate lines."""

    station: Station
    staff: Staff
    to: Line  # Where the latest mover is bound.

    def mover(self) -> Visit | None:
        """The last of the longest line, if another is two shorter, counting whoever is served."""
        longest = self.to = self.station.lines[0]
        for line in self.station.lines:
            if self._size(line) > self._size(longest):
                longest = line
            if self._size(line) < self._size(self.to):
                self.to = line
        return longest.tail() if self._size(longest) >= self._size(self.to) + 2 else None

    def server_of(self, line: Line) -> int:
        return self.station.first_server + line.number - 1

    def _size(self, line: Line) -> int:
        return line.length + int(bool(self.staff.servers[self.server_of(line)].serving))
