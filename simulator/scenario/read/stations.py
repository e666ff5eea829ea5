"""Reading a station: its lines, its rules and where its customers go next."""

from collections.abc import Sequence
from math import fsum

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.customers import ROUTING_ROUNDING
from simulator.model.limits import MAX_STATIONS, MAX_WAITING
from simulator.model.stations import QUEUE_DISCIPLINES, Station
from simulator.scenario.read.distributions import distribution_at
from simulator.scenario.read.table import Homes, TomlTable, station_number


def read_station(name: str, table: TomlTable, names: Sequence[str], homes: Homes) -> Station:
    """Return the station that [stations.NAME] describes or, for one desk, the whole file does.

    ``names`` are those of all the stations. Its servers are read as a team, in ``teams``.
    """
    servers = table.table("servers", {}).expect("servers", homes)
    rests = table.table("rests", {}).expect("rests", homes)
    routing = _routing(table.table("next", {}), names)
    discipline = servers.choice("order", QUEUE_DISCIPLINES, "first come")
    return Station(
        name,
        separate=servers.choice("lines", ("shared", "separate"), "shared") == "separate",
        capacity=servers.whole("capacity", 0, MAX_WAITING) if "capacity" in servers else None,
        preempt=servers.flag("preempt"),
        rest_probability=rests.share("probability") if "rests" in table else 0.0,
        rest_length=distribution_at(rests, "length") if "rests" in table else None,
        next=routing,
        order=QUEUE_DISCIPLINES.index(discipline),
        jockey=servers.flag("jockey"),
        blocks=servers.choice("when_full", ("leave", "wait"), "leave") == "wait",
        held_through=_held_through(servers, name, names),
    )


def _routing(table: TomlTable, names: Sequence[str]) -> tuple[tuple[int, float], ...]:
    """Return the stations of a `next` table that have a chance above 0, each with its chance."""
    chances = {
        station_number(table.path, name, names): table.share(name)
        for name in table.names(MAX_STATIONS)
    }
    total = fsum(chances.values())
    if total > 1 + ROUTING_ROUNDING:
        raise InputError(Message("scenario.chances_over_one", key=table.path, total=total))
    return tuple((station, chance) for station, chance in chances.items() if chance)


def _held_through(servers: TomlTable, own_name: str, names: Sequence[str]) -> tuple[int, ...]:
    if "held_through" not in servers:
        return ()
    listed = servers.items("held_through", MAX_STATIONS)
    if any(name == own_name for _, name in listed):
        raise InputError(Message("scenario.holds_itself", key=servers.name("held_through")))
    return tuple(station_number(key, name, names) for key, name in listed)
