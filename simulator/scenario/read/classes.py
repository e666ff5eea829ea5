"""Reading a class of customers: its route, its service times and its behaviour."""

from collections.abc import Callable, Mapping, Sequence

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.arrivals import Arrivals
from simulator.model.customers import CustomerClass, Escalation, Retry, Stage
from simulator.model.distributions import Distribution
from simulator.model.limits import MAX_ROUTE, MAX_STATIONS
from simulator.model.stations import Station
from simulator.scenario.read.distributions import distribution_at, optional_distribution
from simulator.scenario.read.quantities import LARGEST, checked_share
from simulator.scenario.read.table import TomlTable, station_number

Route = tuple[tuple[int, ...], ...]  # For each step, the stations to choose from.


def read_class(
    name: str,
    table: TomlTable,
    arrivals: Arrivals,
    services: Mapping[Station, Distribution | None],
    visits_from: Callable[[int], Mapping[int, float]],
) -> CustomerClass:
    """Return the class that [customers] or [classes.NAME] describes.

    ``services`` has every station, with its own service time if it has one. ``visits_from`` solves
    the traffic equations for a customer who starts at a given station.
    """
    stations = list(services)
    route = _route(table, [station.name for station in stations])
    first = route[0][0]
    probabilistic_routing = "route" not in table and bool(stations[first].next)
    visits = visits_from(first) if probabilistic_routing else _visits_along(route)
    stages = _stages(name, table, visits, services)
    priority = table.number("priority", 1, low=-LARGEST)
    return CustomerClass(
        name,
        arrivals,
        route,
        probabilistic_routing,
        stages,
        priority,
        greedy=table.share("greedy", 1),
        patience=optional_distribution(table, "patience"),
        balk=_balking(table),
        retry=_retry(table),
        escalate=_escalation(table, priority),
        within=table.length("within") if "within" in table else None,
    )


def _route(table: TomlTable, names: Sequence[str]) -> Route:
    """Return the `route` or else the `start`. By default, customers come to the first station."""
    table.refuse_both("route", "start")
    if "route" in table:
        return tuple(_choice(key, value, names) for key, value in table.items("route", MAX_ROUTE))
    if "start" in table:
        return ((station_number(table.name("start"), table.get("start"), names),),)
    return ((0,),)


def _choice(key: Key, value: object, names: Sequence[str]) -> tuple[int, ...]:
    """Return the stations of one step of a route, which is one name or a list of them."""
    listed = value if isinstance(value, list | tuple) else [value]
    stations = tuple(station_number(key, name, names) for name in listed)
    if not stations or len(set(stations)) < len(stations):
        raise InputError(Message("scenario.bad_station_choice", key=key))
    return stations


def _visits_along(route: Route) -> dict[int, float]:
    """Return the mean visits to each station, taking the stations of a choice as equally likely."""
    visits: dict[int, float] = {}
    for choice in route:
        for station in choice:
            visits[station] = visits.get(station, 0) + 1 / len(choice)
    return visits


def _stages(
    name: str,
    table: TomlTable,
    visits: Mapping[int, float],
    services: Mapping[Station, Distribution | None],
) -> tuple[Stage, ...]:
    """Return the class's service at each station that it visits. The most specific key gives it."""
    stations = list(services)
    names = [station.name for station in stations]
    everywhere = optional_distribution(table, "service")
    by_station = table.table("service_at", {})
    for place in by_station.names(MAX_STATIONS):
        if station_number(by_station.path, place, names) not in visits:
            raise InputError(
                Message("scenario.station_not_visited", key=by_station.name(place), name=name)
            )
    stages = []
    for number, mean_visits in visits.items():
        station = stations[number]
        candidates = (
            (by_station.name(station.name), optional_distribution(by_station, station.name)),
            (table.name("service"), everywhere),
            (station.key("service"), services[station]),
        )
        given = [(key, service) for key, service in candidates if service]
        if not given:
            raise InputError(
                Message(
                    "scenario.no_service_for_class" if name else "scenario.missing_key",
                    key=station.key("service"),
                    table=table.path,
                )
            )
        key, service = given[0]
        stages.append(Stage(number, mean_visits, service, key, service.mean))
    return tuple(stages)


def _balking(table: TomlTable) -> tuple[float, ...]:
    if "balk" not in table:
        return ()
    if table.holds_list("balk"):
        return tuple(checked_share(key, value) for key, value in table.items("balk"))
    return (table.share("balk"),)


def _retry(table: TomlTable) -> Retry | None:
    if "retry" not in table:
        return None
    retry = table.table("retry").expect("retry")
    return Retry(retry.share("chance"), distribution_at(retry, "after"))


def _escalation(table: TomlTable, own_priority: float) -> Escalation | None:
    if "escalate" not in table:
        return None
    keys = table.table("escalate").expect("escalate")
    escalation = Escalation(keys.length("after"), keys.number("priority", low=-LARGEST))
    if escalation.priority >= own_priority:
        raise InputError(
            Message("scenario.escalates_down", key=keys.name("priority"), own=own_priority)
        )
    return escalation
