"""The work that customers bring, beside the servers there are for it."""

from collections.abc import Mapping
from typing import NamedTuple

from simulator.model.model import Scenario
from simulator.replication.engine_setup import last_shift_ends


class OfferedLoad(NamedTuple):
    """Both are means over a time, in servers of speed 1."""

    stations: tuple[int, ...]
    work: float
    servers: float
    visits: float  # Over the whole time.

    @property
    def share(self) -> float:
        return self.work / self.servers if self.servers else float("inf") if self.work else 0.0


# For a class and a station: the share of the expected visits that are made, where it is not all.
Reach = Mapping[tuple[int, int], float]


def offered_load(
    scenario: Scenario,
    stations: tuple[int, ...],
    start: float,
    end: float,
    reach: Reach | None = None,
) -> OfferedLoad:
    """By the traffic equations: as if everyone came to every station at once.

    In a week, only the open hours count.
    """
    if scenario.closed_runs:
        return _while_open(scenario, stations, start, end, reach)
    work = visits = servers = 0.0
    for number, kind in enumerate(scenario.classes):
        people = kind.arrivals.expected_in(start, end)
        for stage in kind.stages:
            if stage.station in stations:
                made = people * stage.visits * (reach or {}).get((number, stage.station), 1.0)
                visits += made
                work += made * (stage.mean + _after_service(scenario, stage.station))
    for team in scenario.teams:
        if shared := set(team.serves) & set(stations):
            last = {last_shift_ends(scenario, station) for station in shared}
            staying = sum(
                shift.count * max(end - max(start, shift.end), 0)
                for shift in team.shifts
                if shift.end in last
            )
            servers += team.speed * team.at_once * (team.duty(start, end) + staying)
    return OfferedLoad(stations, work / (end - start), servers / (end - start), visits)


def _after_service(scenario: Scenario, station: int) -> float:
    wrap_ups = (t.wrap_up.mean * t.speed if t.wrap_up else 0 for t in scenario.teams_at(station))
    return scenario.stations[station].mean_rest + (min(wrap_ups) if scenario.habits else 0)


def _while_open(
    scenario: Scenario, stations: tuple[int, ...], start: float, end: float, reach: Reach | None
) -> OfferedLoad:
    work = servers = visits = time = 0.0
    for run in scenario.closed_runs:
        for later in 0, scenario.duration:  # A run may go on past Sunday.
            first, last = max(start + later, run.begins), min(end + later, run.end)
            if (length := last - first) > 0:
                load = offered_load(run, stations, first, last, reach)
                work, servers = work + load.work * length, servers + load.servers * length
                visits, time = visits + load.visits, time + length
    return OfferedLoad(stations, work / (time or 1), servers / (time or 1), visits)


def pools(scenario: Scenario) -> list[tuple[int, ...]]:
    """Stations that could be overloaded together: each alone, each team's, and all those linked."""
    served = [team.serves for team in scenario.teams if not team.unlimited]
    linked: list[set[int]] = []
    for serves in served:
        joined = set(serves).union(*(one for one in linked if one & set(serves)))
        linked = [*(one for one in linked if not one & joined), joined]
    found = [*([s] for serves in served for s in serves), *served, *linked]
    return sorted({tuple(sorted(one)) for one in found}, key=lambda one: (len(one), one))


def offered_loads(
    scenario: Scenario, start: float, end: float, reach: Reach | None = None
) -> list[OfferedLoad]:
    return [offered_load(scenario, stations, start, end, reach) for stations in pools(scenario)]
