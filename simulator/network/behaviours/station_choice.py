"""Joining the shortest queue, where a step of a route offers several stations."""

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.network.behaviours.blocking import Blocking
from simulator.network.lines import StationState
from simulator.network.staff import Staff
from simulator.network.visits import Visit

_HAS_IDLE_SERVER = -1  # This counts as shorter than an empty line.


@define(eq=False)
class StationChoice:
    """Chooses between a visit and its alternatives."""

    stations: list[StationState]
    staff: Staff
    blocking: Blocking

    @compiled_separately
    def choose(self, visit: Visit) -> None:
        """Make a visit go to the first station with an idle server, or else the fewest waiting.

        The visit takes over what was drawn for the chosen alternative.
        """
        best = visit
        shortest = self._queue_length(visit)
        other = visit.alternative
        while other:
            length = self._queue_length(other)
            if length < shortest:
                best = other
                shortest = length
            other = other.alternative
        visit.stage = best.stage
        visit.station = best.station
        visit.balking_draw = best.balking_draw
        visit.service = best.service
        visit.patience = best.patience
        visit.rest = best.rest

    def _queue_length(self, visit: Visit) -> int:
        """Return how many wait for a visit's station, counting those blocked upstream of it."""
        station = self.stations[visit.station]
        if self.staff.has_idle(station):
            return _HAS_IDLE_SERVER
        waiting = self.blocking.blocked[visit.station].length
        for line in station.lines:
            waiting += line.length
        return waiting
