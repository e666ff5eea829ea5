"""Reading [[people]].

People are read in two steps. Their shifts come first, since those staff the teams. Their contracts
come after [schedule], which in turn needs the teams.
"""

from collections.abc import Mapping, Sequence

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.messages.suggestions import suggestion
from simulator.model.limits import MAX_PEOPLE, MAX_TEAMS
from simulator.model.model import Model
from simulator.model.people import Employee
from simulator.model.shift_types import ShiftType
from simulator.model.week import Week
from simulator.scenario.read.personal_hours import read_available, read_works
from simulator.scenario.read.table import TomlTable


def read_people(
    file: TomlTable, stations: Mapping[str, TomlTable], week: Week | None, run_end: float
) -> tuple[Employee, ...]:
    """Return the listed people, as yet without their kinds. ``stations`` has their tables."""
    rows = _rows(file)
    teams = _team_names(file, stations) if rows else {}
    people: dict[str, Employee] = {}
    for row in rows:
        name = row.expect("person").text("name", such_as="Ana")
        if other := people.get(name.casefold()):
            raise InputError(
                Message("plan.name_twice", key=row.name("name"), name=name, other=other.key)
            )
        row.needs("breaks", "works")
        if row.flag("fixed"):
            row.needs("fixed", "works")
        people[name.casefold()] = Employee(
            key=row.path,
            name=name,
            team=_team_key(row, teams),
            available=read_available(row, week, run_end),
            works=read_works(row, week, run_end),
            fixed=row.flag("fixed"),
            spare=row.flag("spare"),
        )
    return tuple(people.values())


def with_kinds(file: TomlTable, model: Model) -> tuple[Employee, ...]:
    """Return a model's people with their kinds, and refuse anyone whom their team cannot have."""
    unlimited = {team.key for team in model.teams if team.unlimited}
    people = []
    for row, person in zip(_rows(file), model.people, strict=True):
        if person.team in unlimited:
            count = Key(f"{person.team}.count")
            raise InputError(Message("plan.in_unlimited_team", key=person.key, count=count))
        kind = _kind(row, person, model) if "kind" in row else None
        people.append(evolve(person, kind=kind))
    return tuple(people)


def _rows(file: TomlTable) -> list[TomlTable]:
    if file.holds_table("people"):
        raise InputError(Message("plan.single_brackets", key=file.name("people")))
    return file.rows("people", MAX_PEOPLE, may_be_empty=True)


def _team_names(file: TomlTable, stations: Mapping[str, TomlTable]) -> dict[Key, str]:
    """Return the name of each team that a person may belong to, by its key.

    A station has a team of its own if it gives a head count, or if no named team serves it.
    """
    named = file.tables("teams", MAX_TEAMS)
    served = [
        station for team in named.values() for _, station in team.items("serves", may_be_empty=True)
    ]
    own = {}
    for name, station in stations.items():
        servers = station.table("servers", {})
        is_served = name in served if name else bool(named)
        if "count" in servers or "shifts" in servers or not is_served:
            own[servers.path] = name
    return own | {table.path: name for name, table in named.items()}


def _team_key(row: TomlTable, teams: Mapping[Key, str]) -> Key:
    """Return the key of a person's team, which they need name only if there are several."""
    key = row.name("team")
    labels = [name or team for team, name in teams.items()]
    if "team" not in row:
        if len(teams) > 1:
            raise InputError(Message("plan.needs_team", key=key, teams=labels))
        return next(iter(teams))
    given = row.get("team")
    matches = [team for team, name in teams.items() if given in (name or team, team)]
    if len(matches) > 1:
        raise InputError(Message("scenario.ambiguous_team", key=key, teams=matches))
    if not matches:
        hint = suggestion(str(given), labels)
        raise InputError(Message("scenario.unknown_team", key=key, name=given, hint=hint))
    return matches[0]


def _kind(row: TomlTable, person: Employee, model: Model) -> ShiftType:
    """Return the shift type that a person's `kind` names, by its name or by its key."""
    key, name = row.name("kind"), row.text("kind", such_as="full time")
    if not model.shift_types:
        raise InputError(Message("plan.kind_needs_schedule", key=key, schedule=Key("schedule")))
    kinds: Sequence[ShiftType] = model.shift_types.kinds
    matches = [kind for kind in kinds if name in (kind.name, kind.key)]
    if not matches:
        hint = suggestion(name, [kind.name for kind in kinds])
        raise InputError(Message("plan.unknown_kind", key=key, name=name, hint=hint))
    if len(matches) > 1:
        raise InputError(
            Message("plan.ambiguous_kind", key=key, kinds=[one.key for one in matches])
        )
    kind = matches[0]
    if kind.teams and person.team not in kind.teams:
        teams = Key(f"{kind.key}.teams")
        raise InputError(
            Message("plan.kind_of_other_team", key=key, name=name, teams=teams, team=person.team)
        )
    return kind
