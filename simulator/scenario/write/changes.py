"""What-if changes to a scenario's file: more demand, longer services, or more people on duty."""

from collections.abc import Iterator, Mapping
from typing import Any

from attrs import evolve

from simulator.model.clock import Clock
from simulator.model.model import Model
from simulator.model.teams import Shift, Team
from simulator.scenario.read.arrivals import POISSON_KEYS
from simulator.scenario.read.loading import ScenarioFile, scenario_in
from simulator.scenario.read.quantities import LARGEST, Quantities, checked_share
from simulator.scenario.scenario import Scenario
from simulator.scenario.write.saving import Values, plain, team_table, with_shifts, with_values

_KEYS_WITHOUT_TIMES = ("distribution", "weights", "phases")


def changed(
    file: ScenarioFile, demand: float, service: float, team: Team | None, people: int
) -> ScenarioFile:
    """Return a scenario with its demand and service times multiplied, and more people in a team.

    Appointments stay as they are. The extra ``people`` are on duty all day.
    """
    if team and people and team.has_shifts:
        staffed = file.model.with_teams([_with_more_people(file.model, team, people)])
        file = scenario_in(with_shifts(file, staffed, [team.key]))
    values = plain(file.scenario.values)
    if team and people and not team.has_shifts:
        team_table(values, team)["count"] = team.people + people
    if demand != 1:
        for arrivals in _arrival_tables(values):
            if _is_poisson(arrivals):
                before = checked_share("scale", arrivals.get("scale", 1), high=LARGEST)
                arrivals["scale"] = rounded(before * demand)
    if service != 1:
        for table in _service_tables(values):
            table.update(scaled(table, file.model.clock, service))
    return scenario_in(with_values(file, values))


def demand_can_change(scenario: Scenario) -> bool:
    """Say whether some arrivals are without appointments, and all of those have a rate to scale."""
    unbooked = [table for table in _arrival_tables(scenario.values) if "times" not in table]
    return bool(unbooked) and all(map(_is_poisson, unbooked))


def scaled(distribution: Mapping[str, Any], clock: Clock, factor: float) -> Values:
    """Return the table of a distribution of the same shape, with every time multiplied."""

    def multiplied(value: object) -> object:
        if isinstance(value, list):
            return [multiplied(item) for item in value]
        if isinstance(value, int | float):
            return rounded(value * factor)
        unit = clock.seconds or 1
        seconds = rounded(Quantities(clock).length("a time", value) * factor * unit)
        return clock.written_length(seconds / unit)

    return {
        key: value if key in _KEYS_WITHOUT_TIMES else multiplied(value)
        for key, value in distribution.items()
    }


def rounded(value: float) -> float:
    """Round a figure to six significant digits, so that it reads well in a file."""
    return float(f"{value:.6g}")


def _is_poisson(arrivals: Mapping[str, Any]) -> bool:
    return any(key in arrivals for key in POISSON_KEYS)


def _arrival_tables(values: Mapping[str, Any]) -> list[Any]:
    holders = [values, *values.get("classes", {}).values()]
    return [holder["arrivals"] for holder in holders if "arrivals" in holder]


def _service_tables(values: Values) -> Iterator[Values]:
    for holder in values, *values.get("classes", {}).values(), *values.get("stations", {}).values():
        if "service" in holder:
            yield holder["service"]
        yield from holder.get("service_at", {}).values()


def _with_more_people(model: Model, team: Team, people: int) -> Team:
    """Return a team that works in shifts, with one more shift that lasts all of each day."""
    if model.week:
        extra = [Shift(day.start, day.end, people, weekday=day.weekday) for day in model.days]
    else:
        extra = [Shift(0.0, team.every or model.end, people)]
    return evolve(team, shifts=(*team.shifts, *extra))
