"""Whose head count a study varies."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from attrs import evolve

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.phrases import brief, counted, either
from simulator.messages.suggestions import suggestion
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.network.limits import Deadlock, TooManyWaiting
from simulator.study.result import Result, run_on
from simulator.study.targets import Target
from simulator.study.wording import shown
from simulator.workers.runner import Runner

NEIGHBOURS = 2


def bottleneck(model: Model, among: Sequence[Team] = ()) -> Team | None:
    """The team whose stations have the most work for their servers."""
    return max(
        (team for team in among or model.teams if not team.unlimited),
        key=lambda team: model.team_loads[team.key].share,
        default=None,
    )


def teams_to_size(
    model: Model, names: str | Iterable[str] | None, targets: Sequence[Target]
) -> list[Team]:
    """Those that are named, or else the bottleneck among those that the targets concern."""
    listed = [names] if isinstance(names, str) else list(names or ())
    teams = [team for name in listed for team in _named(model, name)]
    if not listed and (
        team := bottleneck(model, [t for one in targets for t in one.subject.teams])
    ):
        teams = [team]
    if not teams or any(team.unlimited for team in teams):
        raise InputError("the servers are unlimited, so there is no head count to choose")
    return [team for team in model.teams if team in teams]


def _named(model: Model, name: str) -> list[Team]:
    teams = [team for team in model.teams if name in (team.name, team.key)]
    stations = [n for n, station in enumerate(model.stations) if station.name == name]
    teams = teams or [team for station in stations for team in model.teams_at(station)]
    if not teams and name == "all":
        return [team for team in model.teams if not team.unlimited]
    if not teams:
        names = [team.name for team in model.teams if team.name]
        hint = suggestion(name, names) if names else "this scenario names none"
        raise InputError(f"there is no station or team {brief(name)} to staff; {hint}")
    if len(teams) > 1:
        keys = either([team.key for team in teams])
        raise InputError(f"{brief(name)} could be staffed by several; name {keys}")
    return teams


def names_of(teams: Sequence[Team]) -> list[str]:
    """A station and a team may share a name. Their keys then tell them apart."""
    labels = [team.label for team in teams]
    return [team.label if labels.count(team.label) == 1 else team.key for team in teams]


def most_for(model: Model, team: Team) -> int:
    others = sum(other.places for other in model.teams if other.key != team.key)
    return (MAX_SERVERS - others) // team.at_once // (len(team.shifts) if team.count else 1)


def whose(team: Team) -> str:
    return f" {'in' if team.is_named else 'at'} {team.name}" if team.name else ""


def servers_of(teams: Sequence[Team], counts: Sequence[int]) -> str:
    """Such as `3 servers at doctor and 2 in nurses`."""
    first, *others = zip(teams, counts, strict=True)
    rest = [f"{count:,}{whose(team)}" for team, count in others]
    return either([counted(first[1], "server") + whose(first[0]), *rest], "and")


def cause_elsewhere(result: Result, teams: Sequence[Team]) -> str:
    """A sentence on the station that holds most people up, of those that some teams cannot help."""
    model, held_up = result.model, {}
    for number, station in enumerate(model.stations):
        if not any(number in team.serves for team in teams) and station.name in result.stations:
            part = result.stations[station.name]
            shares = (part.metrics[name].mean or 0 for name in ("p_wait", "p_left"))
            people = sum(shares) * sum(one.arrivals for one in part.intervals)
            held_up[station.name] = part.metrics["queue_length"].mean or 0, people
    if not any(map(any, held_up.values())):
        return ""
    name = max(held_up, key=held_up.__getitem__)
    wait = shown("mean_wait", result.stations[name].metrics["mean_wait"].mean, model)
    return f" People are held up at {name}, where the mean wait is {wait}: it needs servers too."


def counts_near(servers: int, most: int) -> range:
    return range(max(servers - NEIGHBOURS, 1), min(servers + NEIGHBOURS, most) + 1)


def neighbours(result: Result, runner: Runner) -> Iterator[tuple[int, Result]]:
    """The same customers with a few servers more and fewer at the bottleneck, if it has a count."""
    model = evolve(result.model, auto_warmup=False)
    if (team := bottleneck(model)) and team.count:
        for count in counts_near(team.count, most_for(model, team)):
            with suppress(TooManyWaiting, Deadlock):
                other = model.with_teams([team.with_count(count)])
                yield count, result if count == team.count else run_on(other, runner)
