"""Which exact result, if any, applies to a scenario."""

from math import inf
from typing import NamedTuple

from simulator.replication.metrics import METRICS
from simulator.scenario.distributions import Exponential
from simulator.scenario.scenario import Scenario
from simulator.theory import metrics as exact


class Theory(NamedTuple):
    """``model`` names the formulas. If there are none, ``reason`` says why."""

    model: str | None
    metrics: dict[str, float | None]
    reason: str | None = None


def steady_state(scenario: Scenario) -> dict[str, float | None]:
    """Each metric's exact long-run value, or None where no formula gives it."""
    return theory_of(scenario).metrics


def theory_of(scenario: Scenario) -> Theory:
    arrivals, service, patience = scenario.arrivals, scenario.service, scenario.patience
    if not isinstance(arrivals, Exponential):
        return _none("arrivals are not Poisson at one rate")
    if scenario.rest_probability:
        return _none("servers rest")
    rate, servers, capacity = 1 / arrivals.mean, scenario.servers, scenario.capacity
    if not service.mean:
        return _none("service takes no time")
    if capacity == 0:
        return _some("Erlang B", exact.loss_system(rate, service.mean, servers))
    if not scenario.shared and servers > 1:
        return _none("the lines are separate")
    if not isinstance(service, Exponential):
        if servers > 1 or not scenario.nobody_is_lost:
            return _none("service times are not exponential")
        mean_square = service.mean**2 + service.sd**2
        return _some(
            "Pollaczek-Khinchine", exact.pollaczek_khinchine(rate, service.mean, mean_square)
        )
    if scenario.nobody_is_lost:
        return _some("M/M/c", exact.delay_system(rate, service.mean, servers, scenario.within))
    if patience and not isinstance(patience, Exponential):
        return _none("patience is not exponential")
    values = exact.birth_death(
        rate,
        service.mean,
        servers,
        capacity or inf,
        patience.mean if patience else inf,
        scenario.within,
    )
    if values is None:
        return _none(f"the line can pass {exact.MAX_LENGTHS:,} people")
    return _some("Erlang A" if patience else "M/M/c/K", values)


def _some(model: str, values: exact.Metrics | None) -> Theory:
    if values is None:
        return _none("the servers are overloaded, so there is no steady state")
    return Theory(model, {name: values.get(name) for name in METRICS})


def _none(reason: str) -> Theory:
    return Theory(None, dict.fromkeys(METRICS), reason)
