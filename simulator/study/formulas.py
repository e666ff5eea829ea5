"""Matching a model to the exact results of queueing theory, if any apply to it.

The formulas themselves are in ``simulator.theory``. This module checks their assumptions, solves
each station by itself, and adds the stations up along the customers' routes as in a Jackson
network. Where an assumption fails, it gives the reason.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from simulator.messages.message import Key, Message
from simulator.model.cells import EVERYONE, View
from simulator.model.customers import CustomerClass, Stage
from simulator.model.distributions import Exponential
from simulator.model.model import Model
from simulator.scenario.read.loading import Source, as_scenario
from simulator.stats.metrics import metrics_of
from simulator.theory import metrics as exact
from simulator.theory.erlang import erlang_c, is_stable
from simulator.theory.metrics import Metrics
from simulator.theory.priorities import Flow, priority_waits

_NOBODY_LOST = {"p_left": 0.0, "p_abandoned": 0.0}
# The behaviours that have a formula, each by itself. Any of them may go with `at_once`.
_SOLVED_BEHAVIOURS: tuple[set[str], ...] = (set(), {"balk"}, {"population"}, {"wrap_up"})


class Theory(NamedTuple):
    """A model's exact steady state, with the names of the ``formulas`` that gave it.

    If there are none, ``reason`` says which assumption fails.
    """

    formulas: tuple[Message, ...]
    views: dict[View, Metrics]
    metrics: tuple[str, ...]  # The names of all that the model measures.
    reason: Message | None = None

    def of(self, view: View) -> dict[str, float | None]:
        """Return every metric's exact value for some customers, or None where it has none."""
        values = self.views.get(view, {})
        return {name: values.get(name) for name in self.metrics}


class _Visitors(NamedTuple):
    """The customers of one class at one station."""

    class_number: int
    customer_class: CustomerClass
    stage: Stage
    flow: Flow


class _NoFormula(Exception):
    def __init__(self, reason: Message) -> None:
        super().__init__()
        self.reason = reason


def steady_state(scenario: Source) -> dict[str, float | None]:
    """Return each metric's exact long-run value, or None where no formula gives it."""
    return theory_of(as_scenario(scenario).model).of(EVERYONE)


def theory_of(model: Model) -> Theory:
    """Return all that exact formulas say about a model, or the reason why none applies."""
    metrics = tuple(metrics_of(model))
    views: dict[View, Metrics] = {}
    try:
        _check_assumptions(model)
        formulas = [_solve_station(model, number, views) for number in range(len(model.stations))]
    except _NoFormula as failure:
        return Theory((), {}, metrics, failure.reason)
    if model.everyone_visits_once and len(model.stations) == 1:
        views |= {(class_number, None): values for (class_number, _), values in views.items()}
    else:
        _add_up_routes(model, views)
    if not model.everyone_visits_once:
        return Theory((Message("study.jackson"),), views, metrics)
    return Theory(tuple(dict.fromkeys(filter(None, formulas))), views, metrics)


def _require(assumption: object, reason: Message) -> None:
    if not assumption:
        raise _NoFormula(reason)


def _check_assumptions(model: Model) -> None:
    """Check the assumptions that all the formulas share."""
    classes = model.classes
    if model.behaviours:
        keys = list(map(Key, model.behaviours))
        is_solved = set(model.behaviours) - {"at_once"} in _SOLVED_BEHAVIOURS
        _require(is_solved, Message("study.unsolved_behaviours", keys=keys))
        is_one_desk = len(classes) == len(model.stations) == 1 and model.everyone_visits_once
        _require(is_one_desk, Message("study.behaviours_beyond_one_desk", keys=keys))
    for arrivals in (one.arrivals for one in classes):
        is_steady = isinstance(arrivals.source, Exponential) and not arrivals.day_factor
        _require(is_steady, Message("study.not_poisson"))
        _require(not arrivals.batch, Message("study.batches"))
        _require(not arrivals.service_varies, Message("study.service_varies"))
    _require(not any(one.rest_probability for one in model.stations), Message("study.rests"))
    _require(not any(team.has_shifts for team in model.teams), Message("study.shifts"))
    _require(not model.has_absence, Message("study.absence"))
    assignments = sum(len(team.serves) for team in model.teams)
    _require(assignments == len(model.stations) == len(model.teams), Message("study.shared_teams"))
    if not model.everyone_visits_once:
        _require(model.nobody_is_lost, Message("study.lost_on_the_way"))
        # Priorities change nothing in the numbers at each station if everyone goes the same way.
        routes = {(one.route, one.probabilistic_routing) for one in classes}
        same_way = len(routes) == 1 and len(set(classes[0].route)) == len(classes[0].route)
        one_priority = len({one.priority for one in classes}) == 1
        _require(same_way or one_priority, Message("study.priorities_by_route"))


def _arrival_rate(customer_class: CustomerClass) -> float:
    return customer_class.arrivals.expected_by(1)


def _visitors_at(model: Model, station: int, speed: float) -> list[_Visitors]:
    """Return each class that comes to a station, with its rate and service time there."""
    found = []
    for number, customer_class in enumerate(model.classes):
        for stage in customer_class.stages:
            if stage.station == station:
                factor = customer_class.arrivals.greatest_service_factor  # It does not vary.
                mean = factor * stage.mean / speed
                sd = factor * stage.service.sd / speed
                rate = _arrival_rate(customer_class) * stage.visits
                flow = Flow(customer_class.priority, rate, mean, mean**2 + sd**2)
                found.append(_Visitors(number, customer_class, stage, flow))
    return found


def _solve_station(model: Model, number: int, views: dict[View, Metrics]) -> Message | None:
    """Add the metrics of a station, and of each class there, to ``views``.

    Return the name of the formula, or None if nobody comes to the station.
    """
    (team,) = model.teams_at(number)
    visitors = _visitors_at(model, number, team.speed)
    if not visitors:
        return None
    flows = [one.flow for one in visitors]
    rate = sum(flow.rate for flow in flows)
    mean = sum(flow.rate / rate * flow.mean for flow in flows)
    thresholds = [one.customer_class.threshold(model.within) for one in visitors]
    solved = {
        within: _station_formula(model, number, visitors, rate, mean, within)
        for within in dict.fromkeys(thresholds)
    }
    formula, station = solved[thresholds[0]]
    own_levels = {}
    if len(solved) > 1 and "service_level" in station:
        # These classes have one distribution of waits, and each reads it at its own threshold.
        levels = [solved[within][1]["service_level"] for within in thresholds]
        own_levels = {one.class_number: level for one, level in zip(visitors, levels, strict=True)}
        in_time = sum(one.flow.rate * own_levels[one.class_number] for one in visitors)
        station = station | {"service_level": in_time / rate}
    if "mean_wait" in station:
        waits = [station["mean_wait"]] * len(flows)
    else:  # The classes wait for different times.
        waits = priority_waits(flows, team.people, model.stations[number].preempt)
        wait = sum(flow.rate / rate * own for flow, own in zip(flows, waits, strict=True))
        station |= {"mean_wait": wait, "queue_length": rate * wait}
    station = station | {"time_in_system": station["mean_wait"] + mean}
    views[None, number] = station

    if not (model.everyone_visits_once or _have_one_priority(visitors) or team.unlimited):
        return formula  # In a network, what a class meets depends on what it met before.
    for one, wait in zip(visitors, waits, strict=True):
        share = one.flow.rate / rate
        own = station | {"mean_wait": wait, "time_in_system": wait + one.flow.mean}
        own["queue_length"] *= share * (wait / station["mean_wait"] if wait else 0)
        if own_levels:
            own["service_level"] = own_levels[one.class_number]
        if "utilisation" in own:
            own["utilisation"] *= share * one.flow.mean / mean
        views[one.class_number, number] = own
    return formula


def _have_one_priority(visitors: Sequence[_Visitors]) -> bool:
    return len({one.flow.priority for one in visitors}) == 1


def _station_formula(
    model: Model,
    number: int,
    visitors: Sequence[_Visitors],
    rate: float,
    mean: float,
    within: float,
) -> tuple[Message, Metrics]:
    """Return a station's formula and metrics, given its total rate and its mean service time.

    The metrics have no mean wait if that differs from class to class.
    """
    station = model.stations[number]
    (team,) = model.teams_at(number)
    if team.unlimited:
        return Message("study.infinite_servers"), exact.no_line()
    first = visitors[0]
    kinds = {(one.customer_class.patience, one.stage.service, one.flow.mean) for one in visitors}
    are_alike = len(kinds) == 1
    is_exponential = are_alike and isinstance(first.stage.service, Exponential)
    _require(mean, Message("study.instant_service"))
    _require(is_exponential or model.everyone_visits_once, Message("study.network_not_exponential"))
    has_one_line = station.capacity == 0 or not station.separate or team.places == 1
    _require(has_one_line, Message("study.separate_lines"))
    if are_alike and _have_one_priority(visitors):
        flow = first.flow._replace(rate=rate)
        formula, values = _one_class_formula(
            model, number, first.customer_class, flow, is_exponential, within
        )
        if values is None:
            raise _NoFormula(Message("study.no_steady_state"))
        return formula, values

    anyone_abandons = any(one.customer_class.patience for one in visitors)
    _require(station.capacity is None and not anyone_abandons, Message("study.classes_with_losses"))
    _require(is_exponential or team.people == 1, Message("study.not_one_exponential"))
    load = rate * mean
    _require(is_stable(load, team.people), Message("study.no_steady_state"))
    values = {"utilisation": load / team.people, **_NOBODY_LOST}
    if station.preempt and not _have_one_priority(visitors):
        return Message("study.preemptive_resume"), values
    return Message("study.cobham"), values | {"p_wait": erlang_c(load, team.people)}


def _one_class_formula(
    model: Model,
    number: int,
    customers: CustomerClass,
    flow: Flow,
    is_exponential: bool,
    within: float,
) -> tuple[Message, Metrics | None]:
    """Return the formula and metrics of a station whose customers are all alike.

    The metrics are None if the station is overloaded.
    """
    (team,) = model.teams_at(number)
    servers = team.places
    capacity = model.stations[number].capacity
    arrivals = customers.arrivals
    everyone_stays = capacity is None and not customers.patience
    if arrivals.population and isinstance(arrivals.source, Exponential):
        _require(is_exponential and everyone_stays, Message("study.population_unsolved"))
        return Message("study.machine_repair"), exact.finite_population(
            arrivals.population, arrivals.source.mean, flow.mean, servers, within
        )
    if wrap_up := team.wrap_up:
        _require(servers == 1 and everyone_stays, Message("study.wrap_up_unsolved"))
        mean_square = (
            flow.mean_square + 2 * flow.mean * wrap_up.mean + wrap_up.mean**2 + wrap_up.sd**2
        )
        values = exact.pollaczek_khinchine(flow.rate, flow.mean + wrap_up.mean, mean_square)
        return Message("study.pollaczek_khinchine"), values
    if capacity == 0:
        return Message("study.erlang_b"), exact.loss_system(flow.rate, flow.mean, servers)
    nobody_is_lost = everyone_stays and not customers.balk
    if not is_exponential:
        _require(servers == 1 and nobody_is_lost, Message("study.not_exponential"))
        values = exact.pollaczek_khinchine(flow.rate, flow.mean, flow.mean_square)
        return Message("study.pollaczek_khinchine"), values
    if nobody_is_lost:
        return Message("study.mmc"), exact.delay_system(flow.rate, flow.mean, servers, within)
    return _birth_death_formula(customers, flow, servers, capacity or inf, within)


def _birth_death_formula(
    customers: CustomerClass, flow: Flow, servers: int, capacity: float, within: float
) -> tuple[Message, Metrics | None]:
    """Return the formula and metrics of an M/M/c queue that can lose customers."""
    patience = customers.patience
    is_memoryless = not patience or isinstance(patience, Exponential)
    _require(is_memoryless, Message("study.patience_not_exponential"))
    mean_patience = patience.mean if patience else inf
    values = exact.birth_death(
        flow.rate, flow.mean, servers, capacity, mean_patience, within, customers.balk or (0.0,)
    )
    _require(values, Message("study.line_too_long", most=exact.MAX_LENGTHS))
    if customers.balk:
        return Message("study.birth_and_death"), values
    return Message("study.erlang_a" if patience else "study.mmck"), values


def _add_up_routes(model: Model, views: dict[View, Metrics]) -> None:
    """Add to ``views`` the metrics over whole routes, for everyone and for each class.

    Means add up along a route. The distribution of a total wait does not follow from its parts.
    """
    if not model.nobody_is_lost:
        return
    for number in None, *range(len(model.classes)):
        classes = model.classes if number is None else [model.classes[number]]
        stages = [(one, stage) for one in classes for stage in one.stages]
        if any((number, stage.station) not in views for _, stage in stages):
            continue
        rate = sum(map(_arrival_rate, classes))
        values = dict(_NOBODY_LOST)
        for name in "mean_wait", "time_in_system":
            values[name] = sum(
                _arrival_rate(one) / rate * stage.visits * views[number, stage.station][name]
                for one, stage in stages
            )
        values["queue_length"] = rate * values["mean_wait"]
        servers = {stage.station: model.teams_at(stage.station)[0].people for _, stage in stages}
        if total := sum(servers.values()):
            busy = sum(
                views[number, station]["utilisation"] * count
                for station, count in servers.items()
                if count
            )
            values["utilisation"] = busy / total
        views[number, None] = values
