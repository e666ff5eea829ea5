"""Where stations stand in a picture."""

from simulator.model.system import System


def columns_of(model: System) -> list[int]:
    """Each station stands after all that lead to it, but for the links that close a loop."""
    onward = model.onward
    order: list[int] = []
    seen: set[int] = set()

    def visit(station: int) -> None:
        if station not in seen:
            seen.add(station)
            for following in onward[station]:
                visit(following)
            order.insert(0, station)

    for kind in model.classes:
        for station in kind.choices[0]:
            visit(station)
    columns = [0] * len(onward)
    for place, station in enumerate(order):
        for following in set(onward[station]) & set(order[place + 1 :]):
            columns[following] = max(columns[following], columns[station] + 1)
    return columns
