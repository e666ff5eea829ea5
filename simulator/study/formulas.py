"""Which exact results, if any, apply to a scenario."""

from math import inf
from typing import NamedTuple

from simulator.messages.phrases import either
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
_OVERLOADED = "the servers are overloaded, so there is no steady state"


class Theory(NamedTuple):
    """``formula`` names the formulas. If there are none, ``reason`` says why."""

    formula: str | None
    views: dict[View, Metrics]
    reason: str | None = None
    names: tuple[str, ...] = ()  # Of the scenario's metrics.

    def of(self, view: View) -> dict[str, float | None]:
        return {name: self.views.get(view, {}).get(name) for name in self.names}


class _NoFormula(Exception):
    pass


def steady_state(scenario: Source) -> dict[str, float | None]:
    """Each metric's exact long-run value, or None where no formula gives it."""
    return theory_of(as_scenario(scenario).model).of(EVERYONE)


def theory_of(model: Model) -> Theory:
    return _theory(model)._replace(names=tuple(metrics_of(model)))


def _theory(model: Model) -> Theory:
    try:
        _check(model)
        views: dict[View, Metrics] = {}
        models = [_add_station(model, s, views) for s in range(len(model.stations))]
    except _NoFormula as reason:
        return Theory(None, {}, str(reason))
    if all(kind.visits_once for kind in model.classes) and len(models) == 1:
        views |= {(kind, None): values for (kind, _), values in views.items()}
        return Theory(models[0], views)
    _add_customers(model, views)
    once = all(kind.visits_once for kind in model.classes)
    return Theory(", ".join(dict.fromkeys(filter(None, models))) if once else "Jackson", views)


def theory_json(model: Model, theory: Theory) -> dict[str, object]:
    def stations(kind: int | None) -> dict[str, object]:
        places = enumerate(model.stations)
        return {one.name: {"metrics": theory.of((kind, s))} for s, one in places if one.name}

    classes = {
        kind.name: {"metrics": theory.of((k, None)), "stations": stations(k)}
        for k, kind in enumerate(model.classes)
        if kind.name
    }
    head = {"model": theory.formula, "metrics": theory.of(EVERYONE), "reason": theory.reason}
    return head | {"classes": classes, "stations": stations(None)}


def _require(holds: object, reason: str) -> None:
    if not holds:
        raise _NoFormula(reason)


def _check(model: Model) -> None:
    classes, teams = model.classes, model.teams
    if habits := model.behaviours:
        is_one = len(classes) == len(model.stations) == 1 and classes[0].visits_once
        known = set(habits) - {"at_once"} in (set(), {"balk"}, {"population"}, {"wrap_up"})
        _require(
            is_one and known,
            f"it uses {either(habits, 'and')}" + " beyond one class at one desk" * known,
        )
    for arrivals in (kind.arrivals for kind in classes):
        steady = isinstance(arrivals.source, Exponential) and not arrivals.day_factor
        _require(steady, "arrivals are not Poisson at one rate")
        _require(not arrivals.batch, "people come in batches")
    _require(not any(station.rest_probability for station in model.stations), "servers rest")
    _require(not any(team.has_shifts for team in teams), "servers work in shifts")
    own = sum(len(team.serves) for team in teams) == len(model.stations) == len(teams)
    _require(own, "a team serves several stations, or a station has several teams")
    if not all(kind.visits_once for kind in classes):
        _require(model.nobody_is_lost, "customers can be lost on their way")
        # Priorities change nothing in the numbers at each station if everyone goes the same way.
        ways = {(kind.route, kind.probabilistic_routing) for kind in classes}
        alike = len(ways) == 1 and len(set(classes[0].route)) == len(classes[0].route)
        _require(alike or len({k.priority for k in classes}) == 1, "priorities differ by route")


def _rate(kind: CustomerClass) -> float:
    return kind.arrivals.expected_by(1)


def _add_station(model: Model, number: int, views: dict[View, Metrics]) -> str:
    """Returns the name of its model."""
    station, (team,) = model.stations[number], model.teams_at(number)
    comers = {
        k: (kind, stage)
        for k, kind in enumerate(model.classes)
        for stage in kind.stages
        if stage.station == number
    }
    if not comers:
        return ""
    flows = [_flow(kind, stage, team.speed) for kind, stage in comers.values()]
    rate = sum(flow.rate for flow in flows)
    mean = sum(flow.rate / rate * flow.mean for flow in flows)
    in_network = not all(kind.visits_once for kind in model.classes)
    alike = len({(kind.patience, stage.service) for kind, stage in comers.values()}) == 1
    kind, stage = next(iter(comers.values()))
    markov = alike and isinstance(stage.service, Exponential)
    one_priority = len({flow.priority for flow in flows}) == 1

    if team.unlimited:
        formula, shared = "M/G/∞", exact.no_line()
    else:
        _require(mean, "service takes no time")
        _require(markov or not in_network, "service times are not one exponential at each station")
        _require(station.capacity == 0 or not station.separate or team.places == 1, _SEPARATE)
        if alike and one_priority:
            formula, shared = _one_flow(model, number, kind, flows[0]._replace(rate=rate), markov)
        else:
            lossless = station.capacity is None and not any(k.patience for k, _ in comers.values())
            _require(lossless, "the classes differ, and some can be lost")
            _require(markov or team.people == 1, "service times are not one exponential")
            _require(is_stable(rate * mean, team.people), _OVERLOADED)
            formula, shared = "Cobham", {"utilisation": rate * mean / team.people, **_NOBODY_LOST}
            if station.preempt and not one_priority:
                formula = "pre-emptive resume"
            else:
                shared["p_wait"] = erlang_c(rate * mean, team.people)
    waits = [shared.get("mean_wait", 0.0)] * len(flows)
    if "mean_wait" not in shared:
        waits = priority_waits(flows, team.people, station.preempt)
        wait = sum(flow.rate / rate * own for flow, own in zip(flows, waits, strict=True))
        shared |= {"mean_wait": wait, "queue_length": rate * wait}
    views[None, number] = shared = shared | {"time_in_system": shared["mean_wait"] + mean}
    if in_network and not (one_priority or team.unlimited):
        return formula  # What a class meets depends on what it met before.
    for k, flow, wait in zip(comers, flows, waits, strict=True):
        own = shared | {"mean_wait": wait, "time_in_system": wait + flow.mean}
        own["queue_length"] *= flow.rate / rate * (wait / shared["mean_wait"] if wait else 0)
        if "utilisation" in own:
            own["utilisation"] *= flow.rate / rate * flow.mean / mean
        views[k, number] = own
    return formula


_SEPARATE = "the lines are separate"


def _flow(kind: CustomerClass, stage: Stage, speed: float) -> Flow:
    mean, sd = stage.mean / speed, stage.service.sd / speed
    return Flow(kind.priority, _rate(kind) * stage.visits, mean, mean**2 + sd**2)


def _one_flow(
    model: Model, number: int, kind: CustomerClass, flow: Flow, markov: bool
) -> tuple[str, Metrics]:
    servers, within = model.teams_at(number)[0].places, model.within
    capacity, patience = model.stations[number].capacity, kind.patience
    values: Metrics | None
    team, source = model.teams_at(number)[0], kind.arrivals.source
    lossless = capacity is None and not patience
    if kind.arrivals.population and isinstance(source, Exponential):
        _require(
            markov and lossless, "a finite population needs exponential times, and nobody lost"
        )
        formula = "machine repair"
        values = exact.finite_population(
            kind.arrivals.population, source.mean, flow.mean, servers, within
        )
    elif wrap_up := team.wrap_up:
        _require(
            servers == 1 and lossless, "wrap-up has a formula only for one server, with nobody lost"
        )
        mean_square = (
            flow.mean_square + 2 * flow.mean * wrap_up.mean + wrap_up.mean**2 + wrap_up.sd**2
        )
        formula = "Pollaczek-Khinchine"
        values = exact.pollaczek_khinchine(flow.rate, flow.mean + wrap_up.mean, mean_square)
    elif capacity == 0:
        formula, values = "Erlang B", exact.loss_system(flow.rate, flow.mean, servers)
    elif not markov:
        simple = servers == 1 and lossless and not kind.balk
        _require(simple, "service times are not exponential")
        formula = "Pollaczek-Khinchine"
        values = exact.pollaczek_khinchine(flow.rate, flow.mean, flow.mean_square)
    elif lossless and not kind.balk:
        formula, values = "M/M/c", exact.delay_system(flow.rate, flow.mean, servers, within)
    else:
        _require(not patience or isinstance(patience, Exponential), "patience is not exponential")
        formula, lasts = ("Erlang A", patience.mean) if patience else ("M/M/c/K", inf)
        formula = "birth and death" if kind.balk else formula
        values = exact.birth_death(
            flow.rate, flow.mean, servers, capacity or inf, lasts, within, kind.balk or (0.0,)
        )
        _require(values, f"the line can pass {exact.MAX_LENGTHS:,} people")
    if values is None:
        raise _NoFormula(_OVERLOADED)
    return formula, values


def _add_customers(model: Model, views: dict[View, Metrics]) -> None:
    """Means add up along a route. The distribution of a total wait does not follow."""
    for k in None, *range(len(model.classes)):
        classes = model.classes if k is None else [model.classes[k]]
        stages = [(kind, stage) for kind in classes for stage in kind.stages]
        if not model.nobody_is_lost or any((k, stage.station) not in views for _, stage in stages):
            continue
        rate = sum(map(_rate, classes))
        values = views[k, None] = dict(_NOBODY_LOST)
        for name in "mean_wait", "time_in_system":
            values[name] = sum(
                _rate(kind) / rate * stage.visits * views[k, stage.station][name]
                for kind, stage in stages
            )
        values["queue_length"] = rate * values["mean_wait"]
        people = {stage.station: model.teams_at(stage.station)[0].people for _, stage in stages}
        if total := sum(people.values()):
            busy = (views[k, s]["utilisation"] * count for s, count in people.items() if count)
            values["utilisation"] = sum(busy) / total
