"""Whose head count a study varies."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from attrs import evolve

from simulator.core.errors import InputError, brief
from simulator.core.network.limits import TooManyWaiting
from simulator.core.shop import MAX_SERVERS
from simulator.scenario.keys import suggestion
from simulator.scenario.load import load_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Team
from simulator.study.result import Result, run_on
from simulator.study.targets import Target
from simulator.study.wording import shown
from simulator.text.columns import counted, either
from simulator.workers.runner import Runner

NEIGHBOURS = 2


def bottleneck(scenario: Scenario, among: Sequence[Team] = ()) -> Team | None:
    """The team whose stations have the most work for their servers."""
    return max(
        (team for team in among or scenario.teams if not team.unlimited),
        key=lambda team: load_on(scenario, team.serves, scenario.warmup, scenario.end).share,
        default=None,
    )


def team_to_size(scenario: Scenario, name: str | None, targets: Sequence[Target]) -> Team:
    """That of a name, or else the bottleneck among those that the targets concern."""
    teams = [team for target in targets for team in target.subject.teams]
    if name is not None:
        teams = [team for team in scenario.teams if name in (team.name, team.key)]
        stations = [n for n, station in enumerate(scenario.stations) if station.name == name]
        teams = teams or [team for station in stations for team in scenario.teams_at(station)]
        if not teams:
            names = [team.name for team in scenario.teams if team.name]
            hint = suggestion(name, names) if names else "this scenario names none"
            raise InputError(f"there is no station or team {brief(name)} to staff; {hint}")
        if len(teams) > 1:
            keys = either([team.key for team in teams])
            raise InputError(f"{brief(name)} could be staffed by several; name {keys}")
    if team := bottleneck(scenario, teams):
        return team
    raise InputError("the servers are unlimited, so there is no head count to choose")


def most_for(scenario: Scenario, team: Team) -> int:
    others = sum(other.people for other in scenario.teams if other.key != team.key)
    return (MAX_SERVERS - others) // (len(team.shifts) if team.count else 1)


def whose(team: Team) -> str:
    return f" {'in' if team.is_named else 'at'} {team.name}" if team.name else ""


def servers_of(team: Team, count: int) -> str:
    """Such as `3 servers at doctor`."""
    return counted(count, "server") + whose(team)


def cause_elsewhere(result: Result, team: Team) -> str:
    """A sentence on the station that holds most people up, of those that a team cannot help."""
    scenario, held_up = result.scenario, {}
    for number, station in enumerate(scenario.stations):
        if number not in team.serves and station.name in result.stations:
            part = result.stations[station.name]
            shares = (part.metrics[name].mean or 0 for name in ("p_wait", "p_left"))
            people = sum(shares) * sum(one.arrivals for one in part.intervals)
            held_up[station.name] = part.metrics["queue_length"].mean or 0, people
    if not any(map(any, held_up.values())):
        return ""
    name = max(held_up, key=held_up.__getitem__)
    wait = shown("mean_wait", result.stations[name].metrics["mean_wait"].mean, scenario)
    return f" People are held up at {name}, where the mean wait is {wait}: it needs servers too."


def counts_near(servers: int, most: int) -> range:
    return range(max(servers - NEIGHBOURS, 1), min(servers + NEIGHBOURS, most) + 1)


def neighbours(result: Result, runner: Runner) -> Iterator[tuple[int, Result]]:
    """The same customers with a few servers more and fewer at the bottleneck, if it has a count."""
    scenario = evolve(result.scenario, auto_warmup=False)
    if (team := bottleneck(scenario)) and team.count:
        for count in counts_near(team.count, most_for(scenario, team)):
            with suppress(TooManyWaiting):
                other = scenario.with_team(team.of(count))
                yield count, result if count == team.count else run_on(other, runner)
