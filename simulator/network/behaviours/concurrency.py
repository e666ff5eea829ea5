"""Servers who take several customers at once, as agents do in a chat centre.

The engine treats each of a person's places as a server of its own. A group's numbers run through
everyone's first place, then everyone's second place, and so on.
"""

from attrs import define

from simulator.network.lines import StationState
from simulator.network.staff import Staff
from simulator.network.visits import NOBODY

_MORE_THAN_ANY_LOAD = 1 << 30


@define(eq=False)
class Concurrency:
    """Gives each arrival to the person who has the fewest customers."""

    staff: Staff
    at_once: list[int]  # How many places each person has, by group.

    def claim(self, station: StationState) -> int:
        """Occupy an idle place of a station's least loaded person, and return it or NOBODY."""
        chosen = NOBODY
        least_load = _MORE_THAN_ANY_LOAD
        for index, group in enumerate(self.staff.groups):
            first = group.first_server
            people = group.count // self.at_once[index]
            if people == 0 or not group.on_duty or not station.has_server(first):
                continue
            for first_place in range(first, first + people):
                idle_place = NOBODY
                load = 0
                for place in range(first_place, first + group.count, people):
                    if not self.staff.is_idle(place):
                        load += 1
                    elif not idle_place:
                        idle_place = place
                if idle_place and load < least_load:
                    chosen = idle_place
                    least_load = load
        self.staff.occupy(chosen)
        return chosen
