"""Choosing the teams whose head count a study varies, and referring to them in messages."""

from collections.abc import Iterable, Sequence

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.study.result import RunResult
from simulator.study.targets.parsing import name_hint
from simulator.study.targets.target import Target


def bottleneck(model: Model, among: Sequence[Team] = ()) -> Team | None:
    """Return the team with the highest traffic intensity, or None if all are unlimited."""
    limited = (team for team in among or model.teams if not team.unlimited)
    return max(limited, key=lambda team: model.team_loads[team.key].share, default=None)


def teams_to_size(
    model: Model, names: str | Iterable[str] | None, targets: Sequence[Target]
) -> list[Team]:
    """Return the teams that are named, or else the bottleneck among those the targets concern."""
    listed = [names] if isinstance(names, str) else list(names or ())
    if listed:
        teams = [team for name in listed for team in _teams_named(model, name)]
    else:
        busiest = bottleneck(model, [team for target in targets for team in target.subject.teams])
        teams = [busiest] if busiest else []
    if not teams or any(team.unlimited for team in teams):
        raise InputError(Message("study.unlimited_servers"))
    return [team for team in model.teams if team in teams]


def _teams_named(model: Model, name: str) -> list[Team]:
    """Return the one team that a team's or a station's name means, or every team for "all"."""
    teams = [team for team in model.teams if name in (team.name, team.key)]
    if not teams:
        stations = [number for number, one in enumerate(model.stations) if one.name == name]
        teams = [team for station in stations for team in model.teams_at(station)]
    if not teams and name == "all":
        return [team for team in model.teams if not team.unlimited]
    if not teams:
        hint = name_hint(name, [team.name for team in model.teams if team.name])
        raise InputError(Message("study.no_such_team", name=name, hint=hint))
    if len(teams) > 1:
        keys = [team.key for team in teams]
        raise InputError(Message("study.ambiguous_team", name=name, keys=keys))
    return teams


def largest_count(model: Model, team: Team) -> int:
    """Return the largest head count for a team that keeps the model within the limit on servers."""
    others = sum(other.places for other in model.teams if other.key != team.key)
    shifts = len(team.shifts) if team.count else 1
    return (MAX_SERVERS - others) // team.at_once // shifts


def names_of(teams: Sequence[Team]) -> list[str]:
    """Return a distinct name for each team: its label or, where two share a label, its key."""
    labels = [team.label for team in teams]
    return [team.label if labels.count(team.label) == 1 else team.key for team in teams]


def workplace(team: Team) -> Message:
    """Return a clause that says where a team's servers work. A single desk's is empty."""
    if not team.name:
        return Message("study.at_the_desk")
    return Message("study.in_team" if team.is_named else "study.at_station", name=team.name)


def head_counts(teams: Sequence[Team], counts: Sequence[int]) -> Message:
    """Return a phrase for some teams' head counts, such as "3 servers at desk and 2 in nurses"."""
    parts = [Message("study.first_count", count=counts[0], where=workplace(teams[0]))]
    for team, count in zip(teams[1:], counts[1:], strict=True):
        parts.append(Message("study.later_count", count=count, where=workplace(team)))
    return Message("study.head_counts", parts=parts)


def held_up_elsewhere(result: RunResult, teams: Sequence[Team]) -> Message | None:
    """Return a note on the station that holds most people up, of those these teams do not serve.

    That is the one with the longest line or, failing that, the most who wait or are turned away.
    """
    model = result.model
    congestion: dict[str, tuple[float, float]] = {}
    for number, station in enumerate(model.stations):
        part = result.stations.get(station.name)
        if part and not any(number in team.serves for team in teams):
            share = sum(part.metrics[name].mean or 0 for name in ("p_wait", "p_left"))
            people = share * sum(interval.arrivals for interval in part.intervals)
            congestion[station.name] = part.metrics["queue_length"].mean or 0, people
    if not any(line or people for line, people in congestion.values()):
        return None
    name = max(congestion, key=congestion.__getitem__)
    wait = result.stations[name].metrics["mean_wait"].mean
    length = "-" if wait is None else model.clock.length(wait)
    return Message("study.held_up_elsewhere", station=name, wait=length)
