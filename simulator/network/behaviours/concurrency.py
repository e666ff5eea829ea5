"""Servers who take several customers at once. The engine has a server for each of their places."""

from attrs import define

from simulator.network.lines import Station
from simulator.network.staff import Staff
from simulator.network.visits import NOBODY


@define(eq=False)
class Sharing:
    """A crew has everyone's first place, then everyone's second, and so on."""

    staff: Staff
    at_once: list[int]  # By crew.

    def claim(self, station: Station) -> int:
        """A place of the least loaded person there, or NOBODY."""
        found, least = NOBODY, 1 << 30
        for place, crew in enumerate(self.staff.crews):
            first, people = crew.first_server, crew.count // self.at_once[place]
            serves_here = people > 0 and station.has_server(first)
            for person in range(first, first + people * int(serves_here and crew.on_duty)):
                idle, load = NOBODY, 0
                for number in range(person, first + crew.count, people):
                    load += int(not self.staff.is_idle(number))
                    idle = number if not idle and self.staff.is_idle(number) else idle
                if idle and load < least:
                    found, least = idle, load
        self.staff.occupy(found)
        return found
