"""The shortest of several stations."""

from attrs import define

from simulator.network.behaviours.blocking import Keeping
from simulator.network.lines import Station
from simulator.network.staff import Staff
from simulator.network.visits import Visit


@define(eq=False)
class Choosing:
    stations: list[Station]
    staff: Staff
    keeping: Keeping

    def choose(self, visit: Visit) -> None:
        """It becomes a visit to the first with an idle server, or else with the fewest waiting."""
        best, fewest, other = visit, self._waiting(visit), visit.instead
        while other:
            if self._waiting(other) < fewest:
                best, fewest = other, self._waiting(other)
            other = other.instead
        visit.stage, visit.station, visit.nerve = best.stage, best.station, best.nerve
        visit.service, visit.patience, visit.rest = best.service, best.patience, best.rest

    def _waiting(self, visit: Visit) -> int:
        station = self.stations[visit.station]
        if self.staff.has_idle(station):
            return -1
        count = self.keeping.stopped[visit.station].length
        for line in station.lines:
            count += line.length
        return count
