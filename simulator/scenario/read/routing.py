"""Solving the traffic equations, which say how often a customer visits each station.

With probabilistic routing, the mean number of visits to a station is 1 if the customer starts
there, plus the visits to every station times the chance of going on from there to this one.
"""

from collections.abc import Sequence

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.customers import ROUTING_ROUNDING
from simulator.model.limits import MAX_ROUTE
from simulator.model.stations import Station


def visits_from(start: int, stations: Sequence[Station]) -> dict[int, float]:
    """Return the mean number of visits to each station that can be reached from ``start``."""
    reached = sorted(_reachable_from(start, stations))
    _refuse_closed_loop(reached, stations)
    chances = {origin: dict(stations[origin].next) for origin in reached}
    equations = []
    for station in reached:
        coefficients = [
            float(origin == station) - chances[origin].get(station, 0.0) for origin in reached
        ]
        equations.append([*coefficients, float(station == start)])
    visits = dict(zip(reached, _solve(equations), strict=True))
    total = sum(visits.values())
    if not 0 < total <= MAX_ROUTE:
        raise InputError(
            Message(
                "scenario.route_too_long", start=stations[start].name, visits=total, most=MAX_ROUTE
            )
        )
    return visits


def _refuse_closed_loop(reached: list[int], stations: Sequence[Station]) -> None:
    """Refuse a network in which a customer can get to where there is no way home."""
    exits = {
        station
        for station in reached
        if sum(chance for _, chance in stations[station].next) < 1 - ROUTING_ROUNDING
    }
    onward_sets = [_reachable_from(station, stations) for station in reached]
    if closed := [onward for onward in onward_sets if not onward & exits]:
        loop = min(closed, key=len)
        keys = [stations[station].key("next") for station in sorted(loop)]
        raise InputError(Message("scenario.closed_loop", keys=keys))


def _reachable_from(start: int, stations: Sequence[Station]) -> set[int]:
    found = {start}
    to_explore = [start]
    while to_explore:
        onward = {station for station, _ in stations[to_explore.pop()].next} - found
        found |= onward
        to_explore += onward
    return found


def _solve(rows: list[list[float]]) -> list[float]:
    """Solve linear equations, each a row of coefficients followed by its right-hand side.

    This is Gauss-Jordan elimination, written out because reading a scenario must not need NumPy.
    It needs no pivoting, as the diagonal dominates each column.
    """
    for i in range(len(rows)):
        diagonal = rows[i][i] or ROUTING_ROUNDING
        rows[i] = [value / diagonal for value in rows[i]]
        for j, row in enumerate(rows):
            if j != i and (factor := row[i]):
                rows[j] = [own - factor * pivot for own, pivot in zip(row, rows[i], strict=True)]
    return [row[-1] for row in rows]
