"""A scenario's stations and shifts, as the engine takes them."""

from math import inf

from simulator.core.network.duty import Duty
from simulator.core.network.layout import Crew, Layout, Point
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Shift, Team


def shifts_of(scenario: Scenario) -> list[tuple[Team, Shift]]:
    """One for each crew of the layout."""
    return [(team, shift) for team in scenario.teams for shift in team.shifts]


def last_shift_ends(scenario: Scenario, station: int) -> float:
    teams = scenario.teams_at(station)
    return max((inf if team.every else s.end for team in teams for s in team.shifts), default=inf)


def layout_of(scenario: Scenario) -> Layout:
    last = [last_shift_ends(scenario, station) for station in range(len(scenario.stations))]
    crews = []
    for team, shift in shifts_of(scenario):
        stays = any(shift.end == last[station] for station in team.serves)
        duty = Duty(shift.edges, team.every if team.has_shifts else 0.0, stays)
        crews.append(Crew(shift.count, team.serves, duty, team.hands_over, team.speed))
    points = (
        Point(one.capacity, one.separate, one.preempt, scenario.teams_at(station)[0].unlimited)
        for station, one in enumerate(scenario.stations)
    )
    return Layout(tuple(points), tuple(crews), scenario.end if scenario.sends_away else inf)
