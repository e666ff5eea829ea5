"""Keys that are valid, but can make no difference beside the others."""

from collections.abc import Iterable, Iterator

from simulator.model.model import Scenario
from simulator.model.parts import CustomerClass


def idle_keys(scenario: Scenario, services: Iterable[str]) -> tuple[str, ...]:
    """A sentence for each. ``services`` are the keys of all the service times that were given."""
    used = {stage.key for _, stage in scenario.stages}
    found = [(key, "nobody's service time comes from it") for key in services if key not in used]
    for kind in scenario.classes:
        found += _of_class(scenario, kind)
    found += _of_stations(scenario)
    found += _of_teams(scenario)
    return tuple(f"{key} does nothing: {reason}." for key, reason in found)


def _has_line(scenario: Scenario, station: int) -> bool:
    return scenario.stations[station].capacity != 0 and not scenario.teams_at(station)[0].unlimited


def _visitors(scenario: Scenario, stations: Iterable[int]) -> list[CustomerClass]:
    places = set(stations)
    return [k for k in scenario.classes if any(s.station in places for s in k.stages)]


def _of_class(scenario: Scenario, kind: CustomerClass) -> Iterator[tuple[str, str]]:
    visited = [stage.station for stage in kind.stages]
    lines = [station for station in visited if _has_line(scenario, station)]
    waits = lines or any(scenario.stations[station].blocks for station in visited)
    for key, given in ("patience", kind.patience), ("balk", kind.balk):
        if given and not waits:
            yield kind.key(key), "there is no line on their way"
    can_be_lost = (
        kind.patience
        or kind.balk
        or any(scenario.stations[s].capacity is not None for s in visited)
    )
    if kind.retry and not can_be_lost:
        yield kind.key("retry"), "they never give up, balk or find no room"
    if kind.greedy != 1 and not any(scenario.stations[station].separate for station in lines):
        yield kind.key("greedy"), 'it is for a choice among lines = "separate"'
    contested = lines + [station for station in visited if scenario.stations[station].preempt]
    linked = [s for station in contested for t in scenario.teams_at(station) for s in t.serves]
    if all(other is kind for other in _visitors(scenario, linked)):
        keys = ["escalate"] if kind.escalate else ["priority"] * (kind.priority != 1)
        reorders = kind.escalate and (
            len(set(linked)) > 1 or any(scenario.stations[s].order for s in lines)
        )
        yield from (
            (kind.key(key), "no other class waits for the same servers")
            for key in keys
            if not reorders
        )


def _of_stations(scenario: Scenario) -> Iterator[tuple[str, str]]:
    for number, station in enumerate(scenario.stations):
        visitors = _visitors(scenario, [number])
        if station.preempt and len({kind.priority for kind in visitors}) == 1:
            yield station.key("servers.preempt"), "all who come there have the same priority"
        if station.order and not _has_line(scenario, number):
            yield station.key("servers.order"), "it has no line"
        if station.blocks and not any(number in onward for onward in scenario.onward):
            yield station.key("servers.when_full"), "nobody comes to it from another station"
        if station.held_through and not set(station.held_through) & set(scenario.onward[number]):
            yield station.key("servers.held_through"), "nobody goes straight on to one of those"
        if station.next and visitors and not any(kind.roams for kind in visitors):
            yield station.key("next"), "all who come there have a route of their own"
    if scenario.sends_away and scenario.week and scenario.week.never_closes:
        yield "run.closing", "the desk is always open"
    elif scenario.sends_away and not any(
        _has_line(scenario, s.station) for _, s in scenario.stages
    ):
        yield "run.closing", "there is no line to send anybody away from"


def _of_teams(scenario: Scenario) -> Iterator[tuple[str, str]]:
    for team in scenario.teams:
        if team.unlimited and team.cost != 1:
            yield f"{team.key}.cost", "there is no head count to pay for"
        if not team.has_shifts and (team.unlimited or not scenario.offer):
            for key, given in ("every", team.every), ("at_shift_end", team.hands_over):
                if given:
                    yield f"{team.key}.{key}", "there are no shifts, and none to choose from"
