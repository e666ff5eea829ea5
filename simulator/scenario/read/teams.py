"""Reading the teams of servers: each station's own, and those under [teams]."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.limits import MAX_AT_ONCE, MAX_STATIONS, MAX_TEAMS
from simulator.model.people import Employee, staffing_of
from simulator.model.teams import Shift, Team, all_the_time
from simulator.model.week import Week
from simulator.scenario.keys import STAFFING_KEYS
from simulator.scenario.read.distributions import optional_distribution
from simulator.scenario.read.quantities import SMALLEST
from simulator.scenario.read.shifts import read_shifts
from simulator.scenario.read.table import TomlTable, station_number
from simulator.scenario.read.week import OPEN_KEY


def read_teams(
    file: TomlTable,
    stations: Mapping[str, TomlTable],
    week: Week | None,
    people: Sequence[Employee],
) -> tuple[Team, ...]:
    """Return all the teams, the stations' own first. ``stations`` has their tables by name."""
    names = list(stations)
    named = [
        _named_team(name, table, names, week, people)
        for name, table in file.tables("teams", MAX_TEAMS).items()
    ]
    own = []
    for number, (name, station) in enumerate(stations.items()):
        servers = station.table("servers", {})
        given = [key for key in STAFFING_KEYS if key in servers]
        has_people = any(person.team == servers.path for person in people)
        if named and given and not has_people and "count" not in given and "shifts" not in given:
            raise InputError(
                Message(
                    "scenario.no_own_servers",
                    key=servers.name(given[0]),
                    count=servers.name("count"),
                    team=named[0].key,
                )
            )
        # A single desk without teams must have servers, so reading them names what is missing.
        if given or has_people or not (name or named):
            own.append(_team(servers, name, (number,), week, people))
    return (*own, *named)


def _named_team(
    name: str,
    table: TomlTable,
    stations: Sequence[str],
    week: Week | None,
    people: Sequence[Employee],
) -> Team:
    table.expect("team")
    serves = {0}
    if "serves" in table or any(stations):
        listed = table.items("serves", MAX_STATIONS)
        serves = {station_number(key, station, stations) for key, station in listed}
    team = _team(table, name, tuple(sorted(serves)), week, people)
    if team.unlimited:
        raise InputError(Message("scenario.unlimited_team", key=table.name("count")))
    return evolve(team, after=_overflow_thresholds(table, team.serves, stations))


def _team(
    table: TomlTable,
    name: str,
    serves: tuple[int, ...],
    week: Week | None,
    people: Sequence[Employee],
) -> Team:
    """Return a team from the keys that a station's own servers and a named team share."""
    table.refuse_both("count", "shifts")
    if week and "every" in table:
        raise InputError(
            Message("scenario.replaced_by_week", key=table.name("every"), open=OPEN_KEY)
        )
    every = table.length("every", low=SMALLEST) if "every" in table else 0.0
    at_shift_end = table.choice("at_shift_end", ("finish", "hand over"), "finish")
    speed = table.number("speed", 1, low=1e-6, high=1e6)
    cost = table.number("cost", 1, low=1e-6, high=1e9)
    working = [one for one in people if one.team == table.path and one.works and not one.spare]
    if "shifts" in table:
        shifts = read_shifts(table, week, every)
    elif "count" in table or not working:
        shifts = _fixed_count(table)
    if working:
        shifts = _shifts_of_people(table, working, week, every)
        for key in "count", "shifts":
            if key in table:
                warning = Message("plan.unused_staffing", key=table.name(key))
                table.quantities.warnings.append(warning)
    if week and week.never_closes and (working or "shifts" in table):
        every = week.length
    absence = table.share("absence", 0)
    if absence == 1:
        raise InputError(Message("scenario.always_absent", key=table.name("absence")))
    return Team(
        name,
        table.path,
        serves,
        shifts,
        every,
        hands_over=at_shift_end == "hand over",
        speed=speed,
        cost=cost,
        wrap_up=optional_distribution(table, "wrap_up"),
        at_once=table.whole("at_once", 1, MAX_AT_ONCE, default=1),
        absence=absence,
        is_of_people=bool(working),
    )


def _shifts_of_people(
    team: TomlTable, people: Sequence[Employee], week: Week | None, every: float
) -> tuple[Shift, ...]:
    """Return the shifts that a team's people work. ``every`` is their period, or 0."""
    for person in people:
        for shift in person.works:
            if every and not (0 <= shift.start < every and shift.end - shift.start <= every):
                key = Key(f"{person.key}.works")
                raise InputError(Message("plan.beyond_period", key=key, every=team.name("every")))
    shifts = staffing_of(people, week)
    if not shifts:
        key = Key(f"{people[0].key}.works")
        raise InputError(Message("plan.all_outside_hours", key=key, team=team.path))
    return shifts


def _fixed_count(table: TomlTable) -> tuple[Shift, ...]:
    """Return the shifts that stand for a `count`. An unlimited team has none."""
    count = table.get("count")
    if isinstance(count, str) and count.strip().lower() == "unlimited":
        return ()
    return all_the_time(table.whole("count", 1, MAX_SERVERS))


def _overflow_thresholds(
    table: TomlTable, serves: Sequence[int], stations: Sequence[str]
) -> tuple[float, ...]:
    """Return a team's `after` at each of its stations. It is one length, or a table by station."""
    if "after" not in table:
        return ()
    if not table.holds_table("after"):
        return (table.length("after"),) * len(serves)
    by_station = table.table("after")
    for name in by_station.names(MAX_STATIONS):
        if station_number(by_station.path, name, stations) not in serves:
            raise InputError(Message("scenario.station_not_served", key=by_station.name(name)))
    return tuple(by_station.length(stations[station], 0) for station in serves)
