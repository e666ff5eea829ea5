"""Reading the stations, and the teams that serve them."""

from collections.abc import Mapping, Sequence
from math import fsum

from attrs import evolve

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.model.distributions import distribution_at
from simulator.model.limits import MAX_SHIFTS, MAX_STATIONS, MAX_TEAMS, MAX_WAITING
from simulator.model.parts import Station
from simulator.model.routes import ROUNDING
from simulator.model.teams import Team
from simulator.model.week import Week
from simulator.scenario.read import behaviours
from simulator.scenario.read.table import TomlTable, station_number
from simulator.scenario.read.teams import KEYS, read_team

SERVER_KEYS = (*KEYS, "lines", "capacity", "preempt", *behaviours.STATION_KEYS)
REST_KEYS = ("probability", "length")


def read_station(
    name: str, table: TomlTable, names: Sequence[str], homes: Mapping[str, str]
) -> Station:
    servers = table.table("servers", {}).allow(SERVER_KEYS, homes)
    rests = table.table("rests", {}).allow(REST_KEYS, homes)
    onward = table.table("next", {})
    chances = {
        station_number(onward.path, to, names): onward.share(to)
        for to in onward.names(MAX_STATIONS)
    }
    if (total := fsum(chances.values())) > 1 + ROUNDING:
        raise InputError(f"the probabilities of {onward.path} add up to {total:.10g}, over 1")
    return Station(
        name,
        separate=servers.choice("lines", ("shared", "separate"), "shared") == "separate",
        capacity=servers.whole("capacity", 0, MAX_WAITING) if "capacity" in servers else None,
        preempt=servers.flag("preempt"),
        rest_probability=rests.share("probability") if "rests" in table else 0.0,
        rest_length=distribution_at(rests, "length") if "rests" in table else None,
        next=tuple((station, chance) for station, chance in chances.items() if chance),
        **behaviours.of_station(servers, name, names),
    )


def read_teams(
    top: TomlTable, tables: Mapping[str, TomlTable], stations: Sequence[Station], week: Week | None
) -> tuple[Team, ...]:
    names = list(tables)
    named = [_named(*item, names, week) for item in top.tables("teams", MAX_TEAMS).items()]
    own = []
    for number, (name, table) in enumerate(tables.items()):
        servers = table.table("servers", {})
        if (given := [key for key in KEYS if key in servers]) or not (name or named):
            if named and given and not {"count", "shifts"}.intersection(given):
                raise InputError(
                    f"{servers.name(given[0])} is for the station's own servers, and it has none. "
                    f"Give {servers.name('count')}, or move the key to {named[0].key}"
                )
            own.append(read_team(servers, name, (number,), week))
    teams = (*own, *named)
    for number, station in enumerate(stations):
        _check(station, [team for team in teams if number in team.serves])
        behaviours.refuse_unclear_mixes(number, station, [t for t in teams if number in t.serves])
        if week:
            _check_week([team for team in teams if number in team.serves], week)
    for what, total, most in (
        ("servers", sum(team.places for team in teams), MAX_SERVERS),
        ("shifts", sum(len(team.shifts) for team in teams), MAX_SHIFTS * (7 if week else 1)),
    ):
        if total > most:
            raise InputError(f"there are {total:,} {what} in all, over the limit of {most:,}")
    return teams


def _named(name: str, table: TomlTable, names: Sequence[str], week: Week | None) -> Team:
    table.allow(("serves", *KEYS, "speed", "after"))
    serves = {0}
    if "serves" in table or any(names):
        serves = {station_number(*item, names) for item in table.items("serves", MAX_STATIONS)}
    team = read_team(table, name, tuple(sorted(serves)), week)
    if team.unlimited:
        raise InputError(f"{table.name('count')} must be a number; only a station is unlimited")
    return evolve(team, after=behaviours.after_by_station(table, team.serves, names))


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


def _check_week(teams: Sequence[Team], week: Week) -> None:
    worked = {shift.weekday for team in teams for shift in team.shifts}
    for days in week.openings if all(team.has_shifts for team in teams) else ():
        if worked.isdisjoint(day.weekday for day in days):
            raise InputError(
                f"{teams[0].key}.shifts has nobody on {days[0].key}, when the desk is open"
            )
