"""Changing the opening hours of a plain desk, and cutting its arrivals to fit them."""

from collections.abc import Callable, Mapping
from itertools import pairwise

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.arrivals import Arrivals
from simulator.model.week import MeasuredDay
from simulator.scenario.read.quantities import Quantities
from simulator.scenario.scenario import Scenario
from simulator.scenario.write.changes import rounded
from simulator.scenario.write.saving import Values
from simulator.text.times import DAY, DAY_KEYS, time_of_day

Hours = tuple[float, float]  # Opening and closing, in seconds from that day's midnight.


def hours_of(scenario: Scenario) -> dict[int, Hours]:
    """Return the hours of each open weekday, or nothing if ``set_hours`` could not change them.

    A scenario without a week has just weekday 0.
    """
    model = scenario.model
    clock = model.clock
    has_one_poisson_class = "arrivals" in scenario.values and model.classes[0].arrivals.is_poisson
    depends_on_hours = model.warmup or model.auto_warmup or any(t.has_shifts for t in model.teams)
    if clock.opens is None or not clock.seconds or depends_on_hours or not has_one_poisson_class:
        return {}
    hours: dict[int, Hours] = {}
    for day in model.days:
        opens = round(clock.opens + day.start * clock.seconds) - day.weekday * DAY
        hours[day.weekday] = opens, opens + round(day.duration * clock.seconds)
    return hours if all(closes - opens <= DAY for opens, closes in hours.values()) else {}


def hours_text(hours: Hours) -> str:
    """Return opening hours as a file gives them, such as "08:00-18:00" or "always"."""
    return "always" if hours == (0, DAY) else "-".join(map(time_of_day, hours))


def check_known(scenario: Scenario, weekday: int, hours: Hours) -> None:
    """Refuse hours for which the scenario does not say what work would come."""
    arrivals = scenario.values["arrivals"]
    if "rate" in arrivals and "service_factor" not in arrivals:
        return
    has_rate = "rate" in arrivals  # Then only the service times can be unknown.
    no_factor = Message("scenario.no_factor_then", key=Key("arrivals.service_factor"))
    known = hours_of(scenario).get(weekday)
    if not known:
        raise InputError(no_factor if has_rate else Message("scenario.no_demand_on_day"))
    week = scenario.model.week
    _, closes = _from_opening_on(known, hours)
    if closes > known[1] and not (week and week.never_closes):
        no_demand = Message("scenario.no_demand_outside", hours=hours_text(known))
        raise InputError(no_factor if has_rate else no_demand)


def set_hours(values: Values, scenario: Scenario, hours: Mapping[int, Hours]) -> None:
    """Put other hours into a copy of a scenario's values. Nobody comes while the desk is closed."""
    clock = scenario.model.clock
    assert clock.seconds
    if scenario.model.week:
        values["week"]["open"] = {DAY_KEYS[day]: hours_text(own) for day, own in hours.items()}
    else:
        opens, closes = hours[0]
        values["opens"] = time_of_day(opens)
        values["run"]["duration"] = clock.written_length((closes - opens) / clock.seconds)
    arrivals = values["arrivals"]
    known = scenario.model.classes[0].arrivals
    if "service_factor" in arrivals:
        every = arrivals["service_factor"]["every"]
        arrivals["service_factor"] = _steps_within(
            scenario, hours, every, known.mean_service_factor
        )
    if "rate" not in arrivals:
        every = arrivals.get("counts", {}).get("every", 0)
        singly = Arrivals(known.source)  # Without batches or a day factor.
        counts = _steps_within(scenario, hours, every, singly.expected_in)
        arrivals.pop("profile", None)
        arrivals.pop("scale", None)  # The counts include it.
        arrivals["counts"] = counts


def _steps_within(
    scenario: Scenario,
    hours: Mapping[int, Hours],
    given_step: object,
    value_between: Callable[[float, float], float],
) -> Values:
    """Return a table shaped like `arrivals.counts`, with a value for each step of the hours."""
    model = scenario.model
    clock = model.clock
    assert clock.seconds
    known = hours_of(scenario)
    step = Quantities(clock).length("every", given_step) or model.step
    table: Values = {"every": clock.written_length(step)}
    for weekday, own in hours.items():
        start, end = (
            (weekday * DAY + time - (clock.opens or 0)) / clock.seconds
            for time in _from_opening_on(known[weekday], own)
        )
        edges = MeasuredDay(start, end - start).interval_edges(step)
        key = DAY_KEYS[weekday] if model.week else "all"
        table[key] = [rounded(value_between(*span)) for span in pairwise(edges)]
    return table


def _from_opening_on(known: Hours, hours: Hours) -> Hours:
    """Take hours that begin before the known opening time to lie after the following midnight."""
    opens, closes = hours
    return (opens + DAY, closes + DAY) if opens < known[0] else hours
