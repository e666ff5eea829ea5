"""Reading the classes of customers."""

from collections.abc import Callable, Mapping, Sequence

from simulator.errors import InputError
from simulator.model.arrivals import Arrivals
from simulator.model.distributions import Distribution, optional_distribution
from simulator.model.limits import MAX_ROUTE, MAX_STATIONS
from simulator.model.parts import CustomerClass, Stage, Station
from simulator.scenario.read import behaviours
from simulator.scenario.read.quantities import LARGEST
from simulator.scenario.read.table import TomlTable, station_number

CUSTOMER_KEYS = ("greedy", "patience", "route", "start", *behaviours.CLASS_KEYS)
CLASS_KEYS = ("arrivals", *CUSTOMER_KEYS, "priority", "service", "service_at")


def read_class(
    name: str,
    table: TomlTable,
    arrivals: Arrivals,
    services: Mapping[Station, Distribution | None],
    visits_from: Callable[[int], Mapping[int, float]],
) -> CustomerClass:
    """``services`` has each station with its own service time, if it has one."""
    stations = list(services)
    names = [station.name for station in stations]
    choices = _route(table, names)
    first = choices[0][0]
    roams = "route" not in table and bool(stations[first].next)
    visits = dict(visits_from(first)) if roams else {}
    for several in () if roams else choices:  # Until it is run, each is as likely as another.
        visits |= {one: visits.get(one, 0) + 1 / len(several) for one in several}

    own, special = optional_distribution(table, "service"), table.table("service_at", {})
    for place in special.names(MAX_STATIONS):
        if station_number(special.path, place, names) not in visits:
            raise InputError(f"{special.name(place)} is for a station that {name} never comes to")
    stages = []
    for number, times in visits.items():
        station = stations[number]
        sources = {
            special.name(station.name): optional_distribution(special, station.name),
            table.name("service"): own,
            station.key("service"): services[station],
        }
        if not (
            given := [(distribution, key) for key, distribution in sources.items() if distribution]
        ):
            whose = f", and {table.path} brings none of its own" * bool(name)
            raise InputError(f"the key {station.key('service')} is missing{whose}")
        stages.append(Stage(number, times, *given[0], given[0][0].mean))
    priority = table.number("priority", 1, low=-LARGEST)
    return CustomerClass(
        name,
        arrivals,
        choices,
        roams,
        tuple(stages),
        priority,
        greedy=table.share("greedy", 1),
        patience=optional_distribution(table, "patience"),
        **behaviours.of_class(table, priority),
    )


def _route(table: TomlTable, names: Sequence[str]) -> tuple[tuple[int, ...], ...]:
    if "route" in table and "start" in table:
        raise InputError(f"give {table.name('route')} or {table.name('start')}, not both")
    if "route" in table:
        return tuple(_choice(*item, names) for item in table.items("route", MAX_ROUTE))
    if "start" in table:
        return ((station_number(table.name("start"), table.get("start"), names),),)
    return ((0,),)


def _choice(key: str, value: object, names: Sequence[str]) -> tuple[int, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    found = tuple(station_number(key, name, names) for name in listed)
    if not found or len(set(found)) < len(found):
        raise InputError(f"{key} must list some stations to choose from, each once")
    return found
