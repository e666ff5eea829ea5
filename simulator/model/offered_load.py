"""The offered load: the work that customers bring, beside the servers who are there to do it.

It follows from the arrival rates and the traffic equations alone, with no simulation. It takes a
customer to bring their work to every station of their route at the moment that they arrive.
"""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from simulator.model.system import System

# By the numbers of a class and a station: the share of the expected visits that are really made.
# It is below 1 where customers are lost on their way there. A pair that is left out has 1.
Reach = Mapping[tuple[int, int], float]


class OfferedLoad(NamedTuple):
    """The load on some stations over a span of time.

    ``work`` is the offered load in erlangs, and ``servers`` the mean number on duty, counted as
    servers of speed 1 who take one customer each. ``visits`` is the number of visits expected.
    """

    stations: tuple[int, ...]
    work: float
    servers: float
    visits: float

    @property
    def share(self) -> float:
        """Return the traffic intensity. From 1 upwards, the servers cannot keep up."""
        if self.servers:
            return self.work / self.servers
        return inf if self.work else 0.0


def load_between(
    system: System, stations: tuple[int, ...], start: float, end: float, reach: Reach | None = None
) -> OfferedLoad:
    """Return the load on some stations between two times, if they are open throughout."""
    work = visits = 0.0
    for number, customer_class in enumerate(system.classes):
        people = customer_class.arrivals.expected_in(start, end)
        factor = customer_class.arrivals.mean_service_factor(start, end)
        for stage in customer_class.stages:
            if stage.station in stations:
                made = people * stage.visits * (reach or {}).get((number, stage.station), 1.0)
                visits += made
                work += made * (factor * stage.mean + _time_after_service(system, stage.station))
    capacity = _time_on_duty(system, stations, start, end)
    return OfferedLoad(stations, work / (end - start), capacity / (end - start), visits)


def _time_after_service(system: System, station: int) -> float:
    """Return the least mean time that rests and wrap-up add to each service at a station."""
    wrap_up = min(
        team.wrap_up.mean * team.speed if team.wrap_up else 0 for team in system.teams_at(station)
    )
    return system.stations[station].mean_rest + wrap_up


def _time_on_duty(system: System, stations: tuple[int, ...], start: float, end: float) -> float:
    """Return the mean work that the stations' teams could do, with a last shift that stays on."""
    total = 0.0
    for team in system.teams:
        if served := set(team.serves) & set(stations):
            last_ends = {system.last_shift_ends(station) for station in served}
            staying_on = sum(
                shift.count * max(end - max(start, shift.end), 0)
                for shift in team.shifts
                if shift.end in last_ends
            )
            planned = team.speed * team.at_once * (team.duty(start, end) + staying_on)
            total += planned * (1 - team.absence)
    return total


def station_pools(system: System) -> list[tuple[int, ...]]:
    """Return the sets of stations that could be overloaded together, the smallest first.

    They are each station alone, each team's stations, and all those that shared teams link.
    """
    by_team = [team.serves for team in system.teams if not team.unlimited]
    linked: list[set[int]] = []
    for stations in by_team:
        joined = set(stations).union(*(group for group in linked if group & set(stations)))
        linked = [*(group for group in linked if not group & joined), joined]
    alone = [[station] for stations in by_team for station in stations]
    pools = {tuple(sorted(group)) for group in (*alone, *by_team, *linked)}
    return sorted(pools, key=lambda pool: (len(pool), pool))
