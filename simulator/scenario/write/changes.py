"""Changes that a planner asks for, made in a scenario's values: demand, times, hours and shifts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import ceil, floor
from typing import Any

from attrs import evolve

from simulator.errors import InputError
from simulator.model.arrivals import Arrivals
from simulator.model.clock import Clock
from simulator.model.model import Scenario
from simulator.model.teams import Shift, Team
from simulator.scenario.read.arrivals import POISSON
from simulator.scenario.read.loading import ScenarioFile, scenario_in
from simulator.scenario.read.quantities import LARGEST, Quantities, checked_share
from simulator.scenario.write.saving import plain, team_table, with_shifts, with_values
from simulator.text.times import DAY, DAY_KEYS, time_of_day

Values = dict[str, Any]
Hours = tuple[float, float]  # In seconds from that day's midnight.

_NO_LENGTHS = ("distribution", "weights", "phases")


def changed(
    file: ScenarioFile, demand: float, service: float, team: Team | None, people: int
) -> ScenarioFile:
    """With unbooked arrivals and service times multiplied, and more of a team on duty all day."""
    if team and team.has_shifts and people:
        staffed = file.scenario.with_teams([_with_more(file.scenario, team, people)])
        file = scenario_in(with_shifts(file.text, staffed, [team.key]))
    values = plain(file.scenario.values)
    if team and not team.has_shifts and people:
        team_table(values, team)["count"] = team.people + people
    for holder in _holders(values, "classes") if demand != 1 else ():
        if (arrivals := holder.get("arrivals", {})).keys() & set(POISSON):
            before = checked_share("scale", arrivals.get("scale", 1), high=LARGEST)
            arrivals["scale"] = _rounded(before * demand)
    for holder in _holders(values, "classes", "stations") if service != 1 else ():
        for table in filter(None, [holder.get("service"), *holder.get("service_at", {}).values()]):
            table.update(scaled(table, file.scenario.clock, service))
    return scenario_in(with_values(file.text, file.scenario, values))


def demand_can_change(scenario: Scenario) -> bool:
    """Bookings stay as they are, so it is enough that the other classes can."""
    tables = [
        holder["arrivals"]
        for holder in _holders(scenario.values, "classes")
        if "arrivals" in holder
    ]
    free = [table for table in tables if "times" not in table]
    return bool(free) and all(table.keys() & set(POISSON) for table in free)


def _holders(values: Mapping[str, Any], *groups: str) -> Iterator[Any]:
    yield values
    for group in groups:
        yield from values.get(group, {}).values()


def _with_more(scenario: Scenario, team: Team, people: int) -> Team:
    more = [Shift(day.start, day.end, people, weekday=day.weekday) for day in scenario.days]
    all_day = Shift(0.0, team.every or scenario.end, people)
    return evolve(team, shifts=(*team.shifts, *(more if scenario.week else [all_day])))


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def scaled(distribution: Mapping[str, Any], clock: Clock, factor: float) -> Values:
    """The same shape, with every time multiplied."""

    def times(value: object) -> object:
        if isinstance(value, list):
            return list(map(times, value))
        if isinstance(value, int | float):
            return _rounded(value * factor)
        unit = clock.seconds or 1
        seconds = _rounded(Quantities(clock).length("a time", value) * factor * unit)
        return clock.written_length(seconds / unit)

    return {k: v if k in _NO_LENGTHS else times(v) for k, v in distribution.items()}


def hours_of(scenario: Scenario) -> dict[int, Hours]:
    """By weekday; 0 without a week. Empty unless ``set_hours`` could change them."""
    clock, arrivals = scenario.clock, scenario.classes[0].arrivals
    is_plain = "arrivals" in scenario.values and arrivals.is_poisson
    is_fixed = scenario.warmup or scenario.auto_warmup or any(t.has_shifts for t in scenario.teams)
    if clock.opens is None or not clock.seconds or is_fixed or not is_plain:
        return {}
    found: dict[int, Hours] = {}
    for day in scenario.days:
        opens = round(clock.opens + day.start * clock.seconds) - day.weekday * DAY
        found[day.weekday] = opens, opens + round(day.duration * clock.seconds)
    return found if all(end - start <= DAY for start, end in found.values()) else {}


def hours_text(hours: Hours) -> str:
    return "always" if hours == (0, DAY) else "-".join(map(time_of_day, hours))


def check_known(scenario: Scenario, weekday: int, hours: Hours) -> None:
    """Unless arrivals have one rate, nobody can tell how many would come outside the old hours."""
    if "rate" in scenario.values["arrivals"]:
        return
    if not (known := hours_of(scenario).get(weekday)):
        raise InputError("there are no figures for how many come on that day")
    never_closes = scenario.week and scenario.week.never_closes
    if _as_seen_from(known, hours)[1] > known[1] and not never_closes:
        raise InputError(f"the figures show how many come only within {hours_text(known)}")


def _as_seen_from(known: Hours, hours: Hours) -> Hours:
    later = DAY * (hours[0] < known[0])
    return hours[0] + later, hours[1] + later


def set_hours(values: Values, scenario: Scenario, hours: Mapping[int, Hours]) -> None:
    """Those who would have come while it is now closed do not come."""
    clock, table, known = scenario.clock, values["arrivals"], hours_of(scenario)
    assert clock.seconds
    if scenario.week:
        values["week"]["open"] = {DAY_KEYS[day]: hours_text(own) for day, own in hours.items()}
    else:
        values["opens"] = time_of_day(hours[0][0])
        values["run"]["duration"] = clock.written_length(
            (hours[0][1] - hours[0][0]) / clock.seconds
        )
    if "rate" in table:
        return
    every = Quantities(clock).length("every", table.get("counts", {}).get("every", 0))
    every, arrivals = every or scenario.step, Arrivals(scenario.classes[0].arrivals.source)
    counts: Values = {"every": clock.written_length(every)}
    for day, own in hours.items():
        start, end = (
            (day * DAY + time - (clock.opens or 0)) / clock.seconds
            for time in _as_seen_from(known[day], own)
        )
        edges = [*(start + n * every for n in range(ceil((end - start) / every - 1e-9))), end]
        expected = [_rounded(arrivals.expected_in(*span)) for span in pairwise(edges)]
        counts[DAY_KEYS[day] if scenario.week else "all"] = expected
    values["arrivals"] = {k: v for k, v in table.items() if k not in ("profile", "scale")}
    values["arrivals"]["counts"] = counts


def with_breaks(row: Mapping[str, Any], lengths: Sequence[float], clock: Clock) -> Values:
    """A shift's table with these breaks, evenly apart, and each with some room to move."""
    whole, breaks = Quantities(clock).length("length", row["length"]), []
    if 2 * sum(lengths) >= whole:
        raise InputError("the breaks would take half of the shift, or more")
    apart, quarter = (whole - sum(lengths)) / (len(lengths) + 1), 0.25 / clock.hours(1)
    for number, length in enumerate(lengths):
        start, room = (number + 1) * apart + sum(lengths[:number]), max(apart / 4, length / 2)
        first, last = floor((start - room) / quarter), ceil((start + room) / quarter)
        window = {"length": length, "from": max(first, 0) * quarter, "to": last * quarter}
        breaks.append({key: clock.written_length(value) for key, value in window.items()})
    kept = {key: value for key, value in row.items() if key not in ("break", "breaks")}
    return kept | ({"breaks": breaks} if breaks else {})


def usual_offer(lengths: Sequence[float], clock: Clock) -> Values:
    """A [schedule] to start from, with full and part time, for open days of these lengths."""
    hour = 1 / clock.hours(1)
    full, part = min(8 * hour, max(lengths)), min(4 * hour, *lengths)
    # Were everyone to work five days, a sixth would leave the middle of the week overstaffed.
    kinds = {part: ("part time", 3 if len(lengths) > 5 else 5), full: ("full time", 5)}
    rows = [
        with_breaks(
            {"name": name, "length": clock.written_length(length)}
            | ({"days": min(days, len(lengths))} if clock.is_week else {}),
            [hour / 2] * (length > 6 * hour),
            clock,
        )
        for length, (name, days) in kinds.items()
    ]
    return {"starts_every": "30 min", "shifts": rows[::-1]}
