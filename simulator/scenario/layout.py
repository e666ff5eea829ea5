"""A scenario's stations and shifts, as the engine takes them."""

from itertools import accumulate
from math import inf

from simulator.core.network.agenda import Agenda
from simulator.core.network.duty import Crew
from simulator.core.network.engine import Engine
from simulator.core.network.limits import Limits
from simulator.core.network.lines import Line, Station
from simulator.core.network.observer import Observer
from simulator.core.network.staff import Server, Staff
from simulator.core.network.visits import NOBODY, Visit
from simulator.scenario import limits
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Shift, Team


def shifts_of(scenario: Scenario) -> list[tuple[Team, Shift]]:
    """One for each of the engine's crews."""
    return [(team, shift) for team in scenario.teams for shift in team.shifts]


def last_shift_ends(scenario: Scenario, station: int) -> float:
    staffed = ((team, s) for team in scenario.teams_at(station) for s in team.shifts if s.count)
    return max((inf if team.every else shift.end for team, shift in staffed), default=inf)


def engine_for(scenario: Scenario, agenda: Agenda, observer: Observer) -> Engine:
    crews = _crews(scenario)
    words = sum(crew.count for crew in crews) // 64 + 1
    stations = [_station(scenario, n, crews, words) for n in range(len(scenario.stations))]
    servers = [Server(NOBODY, Crew(NOBODY, 1, [], 0.0, False), 1.0, [])]
    for (team, _), crew in zip(shifts_of(scenario), crews, strict=True):
        lines = [line for station in team.serves for line in stations[station].lines]
        separate = scenario.stations[team.serves[0]].separate
        servers += [
            Server(crew.first_server + n, crew, team.speed, [lines[n]] if separate else lines)
            for n in range(crew.count)
        ]
    return Engine(
        stations,
        Staff(crews, servers, [0] * words),
        scenario.end if scenario.sends_away else inf,
        Limits(limits.MAX_WAITING, scenario.last_shift_change),
        agenda,
        observer,
    )


def _crews(scenario: Scenario) -> list[Crew]:
    last = [last_shift_ends(scenario, station) for station in range(len(scenario.stations))]
    shifts, crews = shifts_of(scenario), []
    firsts = accumulate((shift.count for _, shift in shifts), initial=1)
    for (team, shift), first in zip(shifts, firsts, strict=False):
        stays = any(shift.end == last[station] for station in team.serves)
        edges = list(shift.edges[:-1] if stays else shift.edges)
        crews.append(Crew(first, shift.count, edges, team.period, team.hands_over))
    return crews


def _station(scenario: Scenario, number: int, crews: list[Crew], words: int) -> Station:
    station = scenario.stations[number]
    pairs = zip(shifts_of(scenario), crews, strict=True)
    own = [crew for (team, _), crew in pairs if number in team.serves]
    bits = sum((1 << crew.count) - 1 << crew.first_server for crew in own)
    return Station(
        [
            Line(line + 1, [Visit() for _ in scenario.priorities])
            for line in range(own[0].count if station.separate else 1)
        ],
        capacity=limits.MAX_WAITING + 1 if station.capacity is None else station.capacity,
        preempt=station.preempt,
        unlimited=not own,
        first_server=own[0].first_server if own else 1,
        last_server=max(bits.bit_length() - 1, 0),
        servers=[bits >> 64 * word & 2**64 - 1 for word in range(words)],
    )
