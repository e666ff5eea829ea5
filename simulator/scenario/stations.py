"""Reading the stations, and the teams that serve them."""

from collections.abc import Mapping, Sequence
from math import fsum

from simulator.core.errors import InputError, brief
from simulator.core.shop import MAX_SERVERS
from simulator.scenario import teams as team_keys
from simulator.scenario.clock import Clock
from simulator.scenario.distributions import read_distribution
from simulator.scenario.keys import Table, suggestion
from simulator.scenario.limits import MAX_SHIFTS, MAX_STATIONS, MAX_TEAMS, MAX_WAITING
from simulator.scenario.routes import ROUNDING
from simulator.scenario.scenario import Station
from simulator.scenario.teams import Team, read_team

SERVER_KEYS = (*team_keys.KEYS, "lines", "capacity", "preempt")
REST_KEYS = ("probability", "length")


def station_number(key: str, name: object, names: Sequence[str]) -> int:
    if not any(names):
        raise InputError(f"{key} names a station, but the file has no [stations.NAME]")
    if not isinstance(name, str) or name not in names:
        hint = suggestion(name if isinstance(name, str) else "", names)
        raise InputError(f"{key}: there is no station {brief(name)}; {hint}")
    return names.index(name)


def read_station(
    name: str, table: Table, names: Sequence[str], homes: Mapping[str, str]
) -> Station:
    servers = table.table("servers", {}).allow(SERVER_KEYS, homes)
    rests = table.table("rests", {}).allow(REST_KEYS, homes)
    onward = table.table("next", {})
    chances = {
        station_number(onward.path, to, names): onward.number(to, high=1)
        for to in onward.names(MAX_STATIONS)
    }
    if (total := fsum(chances.values())) > 1 + ROUNDING:
        raise InputError(f"the probabilities of {onward.path} add up to {total:.10g}, over 1")
    return Station(
        name,
        separate=servers.choice("lines", ("shared", "separate"), "shared") == "separate",
        capacity=servers.whole("capacity", 0, MAX_WAITING) if "capacity" in servers else None,
        preempt=servers.flag("preempt"),
        rest_probability=rests.number("probability", high=1) if "rests" in table else 0.0,
        rest_length=read_distribution(rests.table("length")) if "rests" in table else None,
        next=tuple((station, chance) for station, chance in chances.items() if chance),
    )


def read_teams(
    top: Table, tables: Mapping[str, Table], stations: Sequence[Station], clock: Clock
) -> tuple[Team, ...]:
    names = list(tables)
    named = [_named(*item, names, clock) for item in top.tables("teams", MAX_TEAMS).items()]
    own = []
    for number, (name, table) in enumerate(tables.items()):
        servers = table.table("servers", {})
        if any(key in servers for key in team_keys.KEYS) or not (name or named):
            own.append(read_team(servers, name, (number,), clock))
    teams = (*own, *named)
    for number, station in enumerate(stations):
        _check(station, [team for team in teams if number in team.serves])
    for what, total, most in (
        ("servers", sum(team.people for team in teams), MAX_SERVERS),
        ("shifts", sum(len(team.shifts) for team in teams), MAX_SHIFTS),
    ):
        if total > most:
            raise InputError(f"there are {total:,} {what} in all, over the limit of {most:,}")
    return teams


def _named(name: str, table: Table, names: Sequence[str], clock: Clock) -> Team:
    table.allow(("serves", *team_keys.KEYS, "speed"))
    serves = {0}
    if "serves" in table or any(names):
        serves = {station_number(*item, names) for item in table.items("serves", MAX_STATIONS)}
    team = read_team(table, name, tuple(sorted(serves)), clock)
    if team.unlimited:
        raise InputError(f"{table.name('count')} must be a number; only a station is unlimited")
    return team


def _check(station: Station, teams: Sequence[Team]) -> None:
    if not teams:
        raise InputError(
            f"nobody serves {station.name}: give it {station.key('servers.count')}, or list it in "
            "a team's serves"
        )
    first = teams[0]
    clashes = [f"{team.key}.serves" for team in teams if team.is_named]
    clashes += [station.key("servers.preempt")] * station.preempt
    if first.unlimited:
        setting = f'{first.key}.count = "unlimited"'
        clashes += [station.key("servers.lines")] * station.separate
        clashes += [station.key("servers.capacity")] * (station.capacity is not None)
        clashes += [station.key("rests")] * bool(station.rest_length)
    elif station.separate:
        setting = f'{station.key("servers.lines")} = "separate"'
        clashes += [f"{first.key}.shifts"] * first.has_shifts
    else:
        return
    if clashes:
        raise InputError(f"{setting} cannot go with {clashes[0]}")
