"""Studies against formulas, against Ciw, and against their own definitions."""

from math import ceil
from statistics import fmean

import ciw
import numpy as np
import pytest
from hypothesis import given

from simulator import (
    Abandon,
    Arrive,
    Customer,
    Done,
    Leave,
    Serve,
    Shop,
    Wait,
    run_scenario,
    steady_state,
)
from simulator.core.policies import Policies
from simulator.core.run import start
from simulator.replication.draw.setup import draws_for
from simulator.replication.sample import replicate
from simulator.stats.confidence import t_interval
from simulator.stats.daily import own_values
from simulator.stats.metrics import BEHAVIOUR_METRICS, METRICS, metrics_of
from simulator.stats.truncation import mser
from tests.support import invariants
from tests.support.days import visits_of
from tests.support.helpers import exponential, queue
from tests.support.strategies import scenarios

GAMMA = {"distribution": "gamma", "mean": 1, "sd": 0.5}
CALLS = dict(rate=100 / 30, service=3, run_within=1 / 3)

KNOWN = {
    "14 agents": (queue(servers=14, **CALLS), dict(service_level="0.88835", p_wait="0.17413")),
    "13 agents": (queue(servers=13, **CALLS), dict(service_level="0.79559")),
    "erlang a": (
        queue(servers=13, customers_patience=exponential(5), **CALLS),
        dict(service_level="0.858", p_abandoned="0.025", p_wait="0.226", utilisation="0.750"),
    ),
    "3 places": (
        queue(3, 0.5, 2, servers_capacity=3),
        dict(p_left="0.085114", mean_wait="0.230858"),
    ),
    "2 places": (queue(50, 0.1, 4, servers_capacity=2, run_within=0.03), dict(p_left="0.293543")),
    "erlang b": (queue(8.108, GAMMA, 15, servers_capacity=0), dict(p_left="0.0100")),
    "m/g/1": (queue(0.5, GAMMA, 1), dict(mean_wait="0.625")),
    "overloaded, both limits": (
        queue(5, 1, 3, servers_capacity=6, customers_patience=exponential(2), run_within=0.7),
        {},
    ),
}


@pytest.mark.parametrize("name", KNOWN)
def test_theory_gives_the_known_answer_and_the_simulation_agrees(name):
    scenario, answers = KNOWN[name]
    theory = steady_state(scenario)
    for metric, text in answers.items():
        assert f"{theory[metric]:.{len(text) - 2}f}" == text
    for metric, estimate in run_scenario(scenario, engine="kernel").metrics.items():
        assert estimate.theory == theory[metric]
        if estimate.theory is not None:
            margin = estimate.high - estimate.low + 0.004 * estimate.mean * (metric == "p95_wait")
            assert estimate.mean == pytest.approx(estimate.theory, abs=margin), metric


def test_a_very_long_line_is_as_good_as_no_limit():
    limited = steady_state(queue(3.6, 1, 4, servers_capacity=10**6, run_within=1))
    assert limited == pytest.approx(steady_state(queue(3.6, 1, 4, run_within=1)), abs=1e-9)


@pytest.mark.parametrize(
    "scenario",
    [
        queue(4, 1, 4),
        queue(3, 1, 4, servers_lines="separate"),
        queue(3, GAMMA, 4),
        queue(3, 1, 4, customers_patience=GAMMA),
        queue(3, 1, 4, rests={"probability": 0.1, "length": GAMMA}),
        queue(3, 1, 4, arrivals={"gaps": GAMMA}),
    ],
)
def test_no_theory_where_none_is_exact(scenario):
    assert set(steady_state(scenario).values()) == {None}


def test_an_interval_has_one_degree_of_freedom_fewer_than_its_values():
    found = t_interval(2.0, np.array([-1, 0, 1]) / 3, np.ones(3), 0.95)
    assert found.high == pytest.approx(2 + 4.302653 / 3**0.5)


def test_intervals_cover_the_truth_95_times_in_100():
    without_formula = {"p_left", "p_abandoned", "max_wait", "overtime", *BEHAVIOUR_METRICS}
    hits = dict.fromkeys(set(METRICS) - without_formula, 0)
    for seed in range(400):
        scenario = queue(3, 1, 4, run_seed=seed, run_replications=10, run_within=0.5)
        for name, one in run_scenario(scenario, engine="kernel", workers=1).metrics.items():
            if name in hits:
                hits[name] += one.low <= one.theory <= one.high
    assert all(0.92 <= count / 400 <= 0.98 for count in hits.values()), hits


def test_lognormal_service_with_patience_agrees_with_ciw():
    theirs = {"mean_wait": [], "p_abandoned": [], "service_level": []}
    for seed in range(12):
        ciw.seed(seed)
        network = ciw.create_network(
            arrival_distributions=[ciw.dists.Exponential(3)],
            service_distributions=[ciw.dists.Lognormal(-np.log(2) / 2, np.log(2) ** 0.5)],
            reneging_time_distributions=[ciw.dists.Uniform(0, 3)],
            number_of_servers=[3],
        )
        simulation = ciw.Simulation(network)
        simulation.simulate_until_max_time(1100)
        records = [r for r in simulation.get_all_records() if 50 <= r.arrival_date < 1050]
        waits = [r.waiting_time for r in records if r.record_type == "service"]
        theirs["mean_wait"].append(fmean(waits))
        theirs["p_abandoned"].append(1 - len(waits) / len(records))
        theirs["service_level"].append(sum(wait <= 0.5 for wait in waits) / len(records))
    service = {"distribution": "lognormal", "mean": 1, "sd": 1}
    patience = {"distribution": "uniform", "low": 0, "high": 3}
    ours = run_scenario(queue(3, service, 3, customers_patience=patience, run_within=0.5))
    for name, values in theirs.items():
        margin = 3.106 * np.std(values, ddof=1) / 12**0.5
        assert ours.metrics[name].mean == pytest.approx(fmean(values), abs=margin)
        assert margin < 0.1 * fmean(values)


@given(scenarios)
def test_metrics_follow_from_the_events_of_the_levels_engine(scenario):
    draws, _ = draws_for(scenario.model.runs[0])
    draws.begin(0)
    drawn = {}
    while draws.more_to_come():
        drawn[len(drawn) + 1] = draws.next_customer()
    customers = [Customer(n, c.joined, c.service, c.greedy, c.patience) for n, c in drawn.items()]
    (station,), servers = scenario.model.stations, scenario.model.teams[0].people
    shop = (Shop.separate if station.separate else Shop.shared)(servers, station.capacity)
    events = list(start(shop, customers, Policies(rest=lambda e: drawn[e.customer.number].rest)))
    invariants.check_all(shop, events)

    line, busy, line_time, busy_time, before = set(), 0, 0, 0, scenario.model.warmup
    for event in events:
        now = min(max(event.time, scenario.model.warmup), scenario.model.end)
        line_time += len(line) * (now - before)
        busy_time += busy * (now - before)
        before, busy = now, busy + isinstance(event, Serve) - isinstance(event, Done)
        if isinstance(event, Wait):
            line.add(event.customer)
        elif isinstance(event, Serve | Abandon):
            line.discard(event.customer)

    def measured(kind):
        return [
            e for e in events if type(e) is kind and e.customer.arrival >= scenario.model.warmup
        ]

    def since_arrival(kind):
        return sorted(e.time - e.customer.arrival for e in measured(kind)) or [np.nan]

    arrived, waits = len(measured(Arrive)) or np.nan, since_arrival(Serve)
    in_time = sum(e.time <= e.customer.arrival + scenario.model.within for e in measured(Serve))
    daily = replicate(scenario.model, range(1), "kernel").daily
    got = {name: own_values(daily, name)[0] for name in metrics_of(scenario.model)}
    p95 = waits[ceil(0.95 * len(waits)) - 1]
    assert got.pop("p95_wait") == pytest.approx(p95, rel=0.004, nan_ok=True)
    expected = {
        "mean_wait": fmean(waits),
        "time_in_system": fmean(since_arrival(Done)),
        "p_wait": len(measured(Wait)) / arrived,
        "p_left": len(measured(Leave)) / arrived,
        "p_abandoned": len(measured(Abandon)) / arrived,
        "service_level": in_time / arrived,
        "utilisation": busy_time / servers / scenario.model.duration,
        "max_wait": waits[-1],
        "overtime": max(
            [0, *(e.time - scenario.model.end for e in events if type(e) in (Done, Abandon))]
        ),
        "queue_length": line_time / scenario.model.duration,
    }
    assert got == pytest.approx(expected, rel=1e-9, nan_ok=True)


@pytest.mark.parametrize(
    "keys",
    [
        exponential(2),
        {"distribution": "constant", "value": 2},
        {"distribution": "uniform", "low": 1, "high": 3},
        {"distribution": "triangular", "low": 0, "mode": 1, "high": 5},
        {"distribution": "gamma", "mean": 2, "sd": 3},
        {"distribution": "lognormal", "mean": 2, "sd": 1},
        {"distribution": "empirical", "values": [1, 5], "weights": [3, 1]},
        {"distribution": "weibull", "mean": 2, "sd": 3},
        {"distribution": "erlang", "mean": 2, "phases": 5},
        {"distribution": "normal", "mean": 1.6, "sd": 1.52},
    ],
)
def test_draws_have_the_stated_mean_and_sd(keys):
    scenario = queue(1, keys, "unlimited", run_duration=60_000)
    service = scenario.model.classes[0].stages[0].service
    times = np.array([visit["ended"] - visit["began"] for visit in visits_of(scenario)])
    assert service.mean == pytest.approx(2, rel=0.005)
    assert (times.mean(), times.std()) == pytest.approx((2, service.sd), rel=0.03, abs=1e-9)


def test_arrivals_follow_the_profile_and_repeat():
    steps = [{"until": 1, "rate": 9000}, {"until": 2, "rate": 0}, {"until": 3, "rate": 30_000}]
    scenario = queue(1, 1, 1, arrivals={"profile": steps}, run={"duration": 5})
    times = [visit["joined"] for visit in visits_of(scenario)]
    assert np.histogram(times, range(6))[0] == pytest.approx([9000, 0, 30_000, 9000, 0], rel=0.03)
    assert scenario.model.expected_visits == 48_000


def test_mser_finds_the_end_of_a_ramp():
    noise = np.random.default_rng(1).normal(size=500)
    dropped, settled = mser(np.minimum(np.arange(500), 100) + noise)
    assert settled
    assert 95 <= dropped <= 125
    assert not mser(np.arange(500) + noise)[1]


def test_an_automatic_warm_up_removes_the_empty_start():
    def busy(warmup):
        return run_scenario(queue(10, 10, 200, run={"duration": 200, "warmup": warmup}))

    cold, warm = busy(0), busy("auto")
    assert 20 <= warm.warmup <= 100
    assert cold.metrics["utilisation"].high < 0.49 < warm.metrics["utilisation"].mean < 0.51


def test_long_waits_are_followed_to_the_end():
    constant = {"distribution": "constant", "value": 1}
    scenario = queue(
        1, constant | {"value": 3}, 1, arrivals={"gaps": constant}, run={"duration": 11}
    )
    assert run_scenario(scenario).metrics["mean_wait"].mean == 9
