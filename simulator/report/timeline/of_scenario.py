"""A scenario's events as moves, and its stations laid out along their routes."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, count, pairwise
from math import isclose, remainder
from typing import Any

from simulator.core.events import ServerBack, ServerRest
from simulator.core.network.events import DutyChange, NetworkEvent
from simulator.report.timeline.recording import (
    STEP_OF,
    Floor,
    Lane,
    Move,
    Place,
    Step,
    check_servers,
)
from simulator.scenario.layout import shifts_of
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Shift, Team


def floor_of(scenario: Scenario, most_servers: int) -> Floor:
    check_servers(sum(team.people * len(team.serves) for team in scenario.teams), most_servers)
    staff = [
        (crew, team) for crew, (team, s) in enumerate(shifts_of(scenario)) for _ in range(s.count)
    ]
    numbers = {team.key: count(1) for team in scenario.teams}
    names = {
        n: f"{team.name or 'server'} {next(numbers[team.key])}"
        for n, (_, team) in enumerate(staff, 1)
    }
    onward, lines = _onward(scenario), count(1)
    places = []
    for (number, station), column in zip(
        enumerate(scenario.stations), _columns(scenario, onward), strict=True
    ):
        servers = tuple(n for n, (_, team) in enumerate(staff, 1) if number in team.serves)
        groups = [(server,) for server in servers] if station.separate else [servers]
        lanes = tuple(Lane(next(lines), group) for group in groups)
        places.append(Place(station.name, lanes, column, tuple(onward[number])))
    return Floor(
        tuple(places),
        names,
        tuple(kind.name or "customer" for kind in scenario.classes),
        tuple(kind.priority for kind in scenario.classes),
        {n: crew for n, (crew, team) in enumerate(staff, 1) if team.has_shifts},
        scenario.clock,
    )


def _onward(scenario: Scenario) -> list[list[int]]:
    links = [pair for kind in scenario.classes for pair in pairwise(kind.route)]
    roamed = {stage.station for kind in scenario.classes if kind.roams for stage in kind.stages}
    links += [
        (station, to) for station in sorted(roamed) for to, _ in scenario.stations[station].next
    ]
    return [
        list(dict.fromkeys(b for a, b in links if a == n)) for n in range(len(scenario.stations))
    ]


def _columns(scenario: Scenario, onward: list[list[int]]) -> list[int]:
    """Each station stands after all that lead to it, but for the links that close a loop."""
    order: list[int] = []
    seen: set[int] = set()

    def visit(station: int) -> None:
        if station not in seen:
            seen.add(station)
            for following in onward[station]:
                visit(following)
            order.insert(0, station)

    for kind in scenario.classes:
        visit(kind.route[0])
    columns = [0] * len(onward)
    for place, station in enumerate(order):
        for following in set(onward[station]) & set(order[place + 1 :]):
            columns[following] = max(columns[following], columns[station] + 1)
    return columns


def moves_of(scenario: Scenario, floor: Floor, events: Iterable[NetworkEvent]) -> Iterator[Move]:
    lines_before = list(accumulate((len(place.lanes) for place in floor.places), initial=0))
    shifts = shifts_of(scenario)
    event: Any
    for event in events:
        if isinstance(event, DutyChange):
            yield from _duties(event, *shifts[event.crew])
        elif isinstance(event, ServerRest | ServerBack):
            yield Move(event.time, STEP_OF[type(event)], event.server)
        elif (step := STEP_OF.get(type(event))) is not None:
            visit = event.customer
            place = getattr(event, "server", visit.station)
            place = lines_before[visit.station] + event.line if step == Step.WAIT else place
            step = Step.MOVE_ON if step == Step.DONE and visit.goes_on else step
            yield Move(event.time, step, place, visit.number, scenario.stages[visit.stage][0])


def _duties(change: DutyChange, team: Team, shift: Shift) -> Iterator[Move]:
    if team.has_shifts:
        since = (change.time - start for start, _ in shift.breaks)
        pauses = any(
            isclose(remainder(t, team.every) if team.every else t, 0, abs_tol=1e-6) for t in since
        )
        step = Step.ON_DUTY if change.on_duty else Step.BREAK if pauses else Step.OFF_DUTY
        yield Move(change.time, step, change.crew)
