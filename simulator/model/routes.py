"""Where customers go: the traffic equations."""

from collections.abc import Sequence

from simulator.errors import InputError
from simulator.model.limits import MAX_ROUTE
from simulator.model.parts import Station

ROUNDING = 1e-9  # Chances that add up to within this of 1 send nobody home.


def visits_from(start: int, stations: Sequence[Station]) -> dict[int, float]:
    """How often, on average, someone who starts there comes to each station that they can reach."""
    reached = sorted(_reach(start, stations))
    exits = {s for s in reached if sum(chance for _, chance in stations[s].next) < 1 - ROUNDING}
    if trapped := [s for s in reached if not exits & _reach(s, stations)]:
        loop = min((_reach(s, stations) for s in trapped), key=len)
        keys = ", ".join(stations[s].key("next") for s in sorted(loop))
        raise InputError(
            f"{keys}: this loop has no way out, so nobody would ever go home. Let the "
            "probabilities of one of its stations add up to less than 1"
        )
    # Row i says: the visits to i, less those that come from other stations, are those from outside.
    chances = [dict(stations[s].next) for s in reached]
    rows = [
        [
            *((s == to) - own.get(to, 0.0) for s, own in zip(reached, chances, strict=True)),
            float(to == start),
        ]
        for to in reached
    ]
    visits = dict(zip(reached, _solve(rows), strict=True))
    if not 0 < sum(visits.values()) <= MAX_ROUTE:
        raise InputError(
            f"by the stations' next, a customer who starts at {stations[start].name} makes "
            f"{sum(visits.values()):,.0f} visits on average, over the limit of {MAX_ROUTE:,}"
        )
    return visits


def _reach(start: int, stations: Sequence[Station]) -> set[int]:
    found, fresh = {start}, [start]
    while fresh:
        onward = {station for station, _ in stations[fresh.pop()].next} - found
        found |= onward
        fresh += onward
    return found


def _solve(rows: list[list[float]]) -> list[float]:
    """Gauss-Jordan, as reading a scenario needs no NumPy. The diagonal dominates each column."""
    for i in range(len(rows)):
        pivot = rows[i] = [value / (rows[i][i] or ROUNDING) for value in rows[i]]
        for j, row in enumerate(rows):
            if j != i and (factor := row[i]):
                rows[j] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]
