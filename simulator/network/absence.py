"""Unplanned absence: who misses a shift, and which stations that leaves with nobody.

Each person who may be absent is a ``ServerGroup`` of their own, which asks an ``Attendance`` as
each of their shifts begins. From the end of the run, nobody waits at a station that is unstaffed.
"""

from attrs import define

from simulator.network.duty import ServerGroup
from simulator.network.lines import StationState


@define(eq=False)
class StationCover:
    """A station where people may be absent, and all the groups of servers who work there."""

    station: StationState
    groups: list[ServerGroup]

    def is_unstaffed(self) -> bool:
        """Return whether somebody is absent, and nobody is on duty or still to come."""
        anyone_is_absent = False
        for group in self.groups:
            if group.count and group.will_work():
                return False
            if group.is_absent:
                anyone_is_absent = True
        return anyone_is_absent
