"""How a file says what people do: the keys of a class, of a station's servers, and of a team."""

from collections.abc import Sequence
from typing import Any

from simulator.errors import InputError
from simulator.model.distributions import distribution_at, optional_distribution
from simulator.model.limits import MAX_AT_ONCE, MAX_STATIONS
from simulator.model.parts import Escalation, Retry, Station
from simulator.model.teams import Team
from simulator.scenario.read.quantities import LARGEST, checked_share
from simulator.scenario.read.table import TomlTable, station_number

CLASS_KEYS = ("balk", "retry", "escalate")
STATION_KEYS = ("order", "jockey", "when_full", "held_through")
TEAM_KEYS = ("wrap_up", "at_once")
ORDERS = ("first come", "last come", "random", "shortest job")


def of_class(table: TomlTable, priority: float) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if "balk" in table:
        is_list = isinstance(table.get("balk"), list | tuple)
        items = table.items("balk") if is_list else [(table.name("balk"), table.get("balk"))]
        found["balk"] = tuple(checked_share(*item) for item in items)
    if "retry" in table:
        retry = table.table("retry").allow(("chance", "after"))
        found["retry"] = Retry(retry.share("chance"), distribution_at(retry, "after"))
    if "escalate" in table:
        keys = table.table("escalate").allow(("after", "priority"))
        found["escalate"] = Escalation(keys.length("after"), keys.number("priority", low=-LARGEST))
        if found["escalate"].priority >= priority:
            raise InputError(
                f"{keys.name('priority')} must be below their own, {priority:g}: lower goes first"
            )
    return found


def of_station(servers: TomlTable, name: str, names: Sequence[str]) -> dict[str, Any]:
    listed = servers.items("held_through", MAX_STATIONS) if "held_through" in servers else []
    if any(other == name for _, other in listed):
        raise InputError(f"{servers.name('held_through')} cannot list its own station")
    return {
        "order": ORDERS.index(servers.choice("order", ORDERS, ORDERS[0])),
        "jockey": servers.flag("jockey"),
        "blocks": servers.choice("when_full", ("leave", "wait"), "leave") == "wait",
        "held_through": tuple(station_number(*item, names) for item in listed),
    }


def of_team(table: TomlTable) -> dict[str, Any]:
    return {
        "wrap_up": optional_distribution(table, "wrap_up"),
        "at_once": table.whole("at_once", 1, MAX_AT_ONCE, 1),
    }


def after_by_station(
    table: TomlTable, serves: Sequence[int], names: Sequence[str]
) -> tuple[float, ...]:
    if not table.holds_table("after"):
        return (table.length("after"),) * len(serves) if "after" in table else ()
    lengths = table.table("after")
    for name in lengths.names(MAX_STATIONS):
        if station_number(lengths.path, name, names) not in serves:
            raise InputError(f"{lengths.name(name)} is for a station that the team does not serve")
    return tuple(lengths.length(names[station], 0) for station in serves)


def refuse_unclear_mixes(number: int, station: Station, teams: Sequence[Team]) -> None:
    """``teams`` are those that serve it."""

    def key(last: str, is_set: object) -> str:
        return station.key(f"servers.{last}") * bool(is_set)

    def of_a_team(last: str, found: list[Team]) -> str:
        return f"{found[0].key}.{last}" if found else ""

    separate, order = key('lines = "separate"', station.separate), key("order", station.order)
    unlimited = key('count = "unlimited"', teams[0].unlimited)
    at_once = of_a_team("at_once", [team for team in teams if team.at_once > 1])
    after = of_a_team("after", [team for team in teams if team.after_at(number)])
    wrap_up = of_a_team("wrap_up", [team for team in teams if team.wrap_up])
    held, blocks = key("held_through", station.held_through), key("when_full", station.blocks)
    preempt, jockey = key("preempt", station.preempt), key("jockey", station.jockey)
    clashes = [
        (unlimited, [at_once, wrap_up, held, order]),
        (at_once, [separate, station.key("rests") * bool(station.rest_length)]),
        (after, [order, preempt, key("capacity = 0", station.capacity == 0)]),
        (jockey, [order]),
        (blocks, [preempt]),
    ]
    for one, others in clashes:
        if one and any(others):
            raise InputError(f"{one} cannot go with {next(filter(None, others))}")
    if jockey and not separate:
        raise InputError(f'{jockey} needs lines = "separate"')
    if blocks and station.capacity is None:
        raise InputError(f"{blocks} needs {station.key('servers.capacity')}")
