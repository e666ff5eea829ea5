"""Laying stations out along their routes, for the station diagram and the timeline alike."""

from simulator.model.system import System


def columns_of(system: System) -> list[int]:
    """Return each station's column, from 0.

    A station stands after all those that lead to it, except by a link that closes a loop.
    """
    order = _in_order_of_flow(system)
    columns = [0] * len(system.stations)
    for position, station in enumerate(order):
        for following in set(system.onward[station]) & set(order[position + 1 :]):
            columns[following] = max(columns[following], columns[station] + 1)
    return columns


def _in_order_of_flow(system: System) -> list[int]:
    """Sort the stations topologically, by a depth-first search from where customers come in."""
    order: list[int] = []
    seen: set[int] = set()

    def visit(station: int) -> None:
        if station not in seen:
            seen.add(station)
            for following in system.onward[station]:
                visit(following)
            order.insert(0, station)

    for customer_class in system.classes:
        for station in customer_class.choices[0]:
            visit(station)
    return order
