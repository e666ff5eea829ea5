"""The behaviours: invariants of any run, exact results, Ciw, and cases derived from the rules."""

from collections import Counter
from itertools import groupby
from operator import attrgetter

import ciw
import numpy as np
import pytest
from hypothesis import assume, given, settings

from simulator import (
    Abandon,
    Arrive,
    Done,
    InputError,
    Leave,
    Serve,
    ServerBack,
    ServerRest,
    Wait,
    compare,
    load_scenario,
    run_scenario,
    schedule,
    staff,
    steady_state,
)
from simulator.network.events import DutyChange, Hold, Interrupt
from simulator.network.limits import Deadlock
from simulator.replication.engine_setup import shifts_of
from simulator.replication.sample import replicate
from simulator.study.result import run_on
from simulator.workers.runner import Runner
from tests.support.days import events_of, visits_of
from tests.support.kernels import kernel_mode
from tests.support.strategies import behaviour_values, checks_bounds


def everything(scenario, engine):
    """Return all that an engine finds, or the text of its deadlock."""
    try:
        sample = replicate(scenario.model, range(2), engine)
    except Deadlock as error:
        return str(error)
    return [
        sample.customers,
        sample.rows.tobytes(),
        sample.fine.tobytes(),
        visits_of(scenario, engine),
    ]


@settings(max_examples=200)
@given(behaviour_values(), checks_bounds)
def test_kernel_equals_the_event_engine_to_the_last_bit(values, checked):
    scenario = load_scenario(values)
    with kernel_mode(checked):
        assert everything(scenario, "kernel") == everything(scenario, "events")


@settings(max_examples=200)
@given(behaviour_values())
def test_invariants(values):
    scenario = load_scenario(values, {"run.warmup": 0, "run.replications": 1})
    assume(not isinstance(everything(scenario, "kernel"), str))
    groups = [
        (group, team)
        for group, (team, s) in enumerate(shifts_of(scenario.model))
        for _ in range(s.count * team.at_once)
    ]
    present, waiting, serving, away, on_duty, ends = {}, {}, {}, {}, set(), Counter()
    in_line, held, before = 0.0, 0.0, 0.0
    for now, together in groupby(events_of(scenario), attrgetter("time")):
        span = min(now, scenario.model.end) - min(before, scenario.model.end)
        in_line, before = in_line + len(waiting) * span, now
        held += list(away.values()).count(Hold) * span
        for event in together:
            visit, server = getattr(event, "customer", None), getattr(event, "server", 0)
            if isinstance(event, Arrive):
                assert present.setdefault(visit.number, visit) is visit
            elif isinstance(event, Wait):
                waiting[visit] = event.line
            elif isinstance(event, Serve):
                waiting.pop(visit, None)
                if server:
                    group, team = groups[server - 1]
                    assert server not in serving.keys() | away.keys()
                    assert group in on_duty
                    assert now >= visit.arrival + team.after_at(visit.station)
                    serving[server] = visit
            elif isinstance(event, Done | Interrupt):
                assert not server or serving.pop(server) is visit
            elif isinstance(event, ServerRest | Hold):
                assert server not in serving.keys() | away.keys()
                away[server] = type(event)
            elif isinstance(event, ServerBack):
                del away[server]
            elif isinstance(event, DutyChange):
                on_duty ^= {event.crew}
            if isinstance(event, Done | Leave | Abandon):
                assert present.pop(visit.number) is visit
                waiting.pop(visit, None)
                ends[visit] += 1
        for visit, line in waiting.items():
            able = [
                (n, group, t) for n, (group, t) in enumerate(groups, 1) if visit.station in t.serves
            ]
            separate = scenario.model.stations[visit.station].separate
            for server, group, team in able[line - 1 : line] if separate else able:
                is_idle = group in on_duty and server not in serving.keys() | away.keys()
                assert not is_idle or now < visit.arrival + team.after_at(visit.station)
    assert not present
    assert Hold not in away.values()
    with Runner("kernel") as runner:
        result = run_on(scenario.model, runner)
    assert result.sample.daily["held"][0] == pytest.approx(held, abs=1e-6)
    assert result.metrics["queue_length"].mean * scenario.model.duration == pytest.approx(
        in_line, abs=1e-6
    )
    assert sum(one.arrivals for part in result.stations.values() for one in part.intervals) == len(
        ends
    )


def desk(rate=2.4, mean=1, count=3, customers=None, **servers):
    return {
        "arrivals": {"rate": rate},
        "customers": customers or {},
        "service": {"mean": mean},
        "servers": {"count": count} | servers,
        "run": {"duration": 20_000, "warmup": 200, "within": 0.5},
    }


def metrics(values, *names):
    result = run_scenario(values)
    return [result.metrics[name].mean for name in names]


def stationary(moves, start):
    """Return the stationary distribution of a Markov chain, given each state's rates to others."""
    states, rates = [start], {}
    for state in states:
        rates[state] = [(rate, to) for rate, to in moves(*state) if rate]
        states += [to for to in dict.fromkeys(to for _, to in rates[state]) if to not in states]
    flow = np.zeros((len(states), len(states)))
    for place, state in enumerate(states):
        for rate, to in rates[state]:
            flow[states.index(to), place] += rate
            flow[place, place] -= rate
    flow[0] = 1
    return dict(zip(states, np.linalg.solve(flow, np.eye(len(states))[0]), strict=True))


@pytest.mark.parametrize(
    "values",
    [
        desk(customers={"balk": [0.1, 0.4, 0.7]}),
        desk(customers={"balk": 0.2, "patience": {"mean": 2}}, capacity=4),
        desk(0.5, count=1, wrap_up={"low": 0, "high": 1}),
        desk(count=1, at_once=3),
        desk(count=2) | {"arrivals": {"population": 7, "gaps": {"mean": 3}}},
    ],
    ids=["balking", "balking with limits", "wrap-up", "at once", "population"],
)
def test_formulas_and_littles_law(values):
    exact = {name: value for name, value in steady_state(values).items() if value is not None}
    result = run_scenario(values)
    assert len(exact) >= 7
    assert {name: result.metrics[name].mean for name in exact} == pytest.approx(
        exact, rel=0.04, abs=0.002
    )
    if not exact["p_abandoned"]:
        rate = sum(one.arrivals for one in result.intervals) / 20_000
        assert result.metrics["queue_length"].mean == pytest.approx(
            rate * result.metrics["mean_wait"].mean, rel=1e-3
        )


def test_retries_by_their_markov_chain():
    def moves(busy, out):
        if busy < 2:
            yield 1.5, (busy + 1, out)
        elif out < 40:
            yield 1.5 * 0.6, (busy, out + 1)
        yield busy, (busy - 1, out)
        yield out / 2 * (1 if busy < 2 else 0.4), (min(busy + 1, 2), out - 1)

    chances = stationary(moves, (0, 0))
    again, served = (sum(p * state[n] for state, p in chances.items()) for n in (1, 0))
    values = desk(
        1.5, count=2, customers={"retry": {"chance": 0.6, "after": {"mean": 2}}}, capacity=0
    )
    exact = again / 2 / (1.5 + again / 2), 1 - served / 1.5
    assert metrics(values, "p_retry", "p_lost") == pytest.approx(exact, rel=0.02)


def in_ciw(until=30_000, **keys):
    ciw.seed(1)
    simulation = ciw.Simulation(ciw.create_network(**keys))
    simulation.simulate_until_max_time(until)
    return simulation.get_all_records()


def test_blocking_against_ciw():
    rates = [ciw.dists.Exponential(1), ciw.dists.Exponential(0.9)]
    records = in_ciw(
        arrival_distributions=[ciw.dists.Exponential(0.8), None],
        service_distributions=rates,
        number_of_servers=[2, 1],
        queue_capacities=[3, 1],
        routing=[[0.0, 1.0], [0.0, 0.0]],
    )
    stations = {
        "a": {"service": {"mean": 1}, "servers": {"count": 2, "capacity": 3}, "next": {"b": 1}},
        "b": {
            "service": {"mean": 1 / 0.9},
            "servers": {"count": 1, "capacity": 1, "when_full": "wait"},
        },
    }
    result = run_scenario({"arrivals": {"rate": 0.8}, "stations": stations, "run": desk()["run"]})
    first = [r for r in records if r.node == 1 and r.record_type == "service"]
    theirs = sum(r.time_blocked for r in first) / 60_000, np.mean([r.waiting_time for r in first])
    ours = [result.stations["a"].metrics[name].mean for name in ("held", "mean_wait")]
    assert ours == pytest.approx(theirs, rel=0.08)


@pytest.mark.parametrize(
    ("order", "theirs"), [("last come", ciw.disciplines.LIFO), ("random", ciw.disciplines.SIRO)]
)
def test_orders_and_balking_against_ciw(order, theirs):
    records = in_ciw(
        arrival_distributions=[ciw.dists.Exponential(1)],
        service_distributions=[ciw.dists.Exponential(1)],
        number_of_servers=[1],
        service_disciplines=[theirs],
        baulking_functions=[lambda there, **_: [0, 0, 0.1, 0.1, 0.5][min(there, 4)]],
    )
    waits = np.array([r.waiting_time for r in records if r.record_type == "service"])
    values = desk(1, count=1, customers={"balk": [0, 0.1, 0.1, 0.5]}, order=order)
    level, balked, p95 = metrics(values, "service_level", "p_abandoned", "p95_wait")
    assert (level, balked) == pytest.approx(
        [(waits <= 0.5).sum() / len(records), 1 - len(waits) / len(records)], abs=0.015
    )
    assert p95 == pytest.approx(np.quantile(waits, 0.95), rel=0.06)


def test_with_jockeying_the_mean_wait_is_that_of_one_line():
    (wait,) = metrics(desk(lines="separate", jockey=True), "mean_wait")
    assert wait == pytest.approx(steady_state(desk())["mean_wait"], rel=0.03)


def story(classes, **keys):
    """Return where and when each visit began. A class is its times, service and other keys."""
    kinds = {
        name: {"arrivals": {"times": times}, "service": {"value": service}} | more
        for name, (times, service, more) in classes.items()
    }
    scenario = load_scenario({"classes": kinds, "run": {"duration": 60}} | keys)
    return [(v["class"], v["station"], v["server"], v["began"]) for v in visits_of(scenario)]


def test_shortest_job_and_escalation():
    classes = {"a": ([0, 1], 9, {}), "b": ([2], 3, {}), "c": ([3], 1, {"priority": 2})}
    servers = {"count": 1, "order": "shortest job"}
    assert [row[3] for row in story(classes, servers=servers)] == [0, 12, 9, 21]
    classes["c"][2]["escalate"] = {"after": 7, "priority": 1}
    assert [row[3] for row in story(classes, servers=servers)] == [0, 13, 9, 12]


def test_the_least_loaded_takes_the_next():
    served = story({"a": ([0, 3], 9, {}), "b": ([1], 1, {})}, servers={"count": 2, "at_once": 2})
    assert [row[2] for row in served] == ["1", "2", "2"]


def test_overflow_and_the_shortest_of_several():
    stations = {name: {"servers": {"count": 1}} for name in "xy"}
    teams = {"t": {"serves": ["y"], "count": 1, "after": 4}}
    served = story(
        {"a": ([0, 0, 1, 2], 10, {"route": [["x", "y"]]})}, stations=stations, teams=teams
    )
    assert [row[1:] for row in served] == [
        ("x", "1", 0),
        ("y", "1", 0),
        ("x", "1", 10),
        ("y", "t 1", 6),
    ]


def test_a_bed_is_held_through_the_doctor_and_while_the_ward_is_full():
    stations = {
        "bed": {"servers": {"count": 1, "held_through": ["doctor"], "wrap_up": {"value": 1}}},
        "doctor": {"servers": {"count": 2}},
        "ward": {"servers": {"count": 1, "capacity": 0, "when_full": "wait"}},
    }
    keys = {"route": list(stations), "service_at": {"ward": {"value": 20}}}
    began = [row[3] for row in story({"a": ([0, 0, 0], 2, keys)}, stations=stations)]
    assert began == [0, 2, 4, 5, 7, 24, 25, 27, 44]


@pytest.mark.parametrize("engine", ["events", "kernel"])
def test_those_who_can_never_move_are_named(engine):
    full = {"service": {"value": 5}, "servers": {"count": 1, "capacity": 0, "when_full": "wait"}}
    classes = {
        n: {"arrivals": {"times": [t]}, "route": list(n)} for t, n in enumerate(["xy", "yx"])
    }
    values = {"classes": classes, "stations": {"x": full, "y": full}, "run": {"duration": 1e6}}
    with pytest.raises(InputError, match="stuck for good at x and y, from 6:"):
        run_scenario(values, engine=engine)
    classes["xy"]["patience"] = {"value": 9}
    assert run_scenario(values, engine=engine).metrics["p_lost"].mean == 0.5


@pytest.mark.parametrize("engine", ["events", "kernel"])
def test_retries_that_feed_on_themselves(engine):
    values = desk(9, count=1, customers={"retry": {"chance": 1, "after": {"value": 0}}}, capacity=0)
    with pytest.raises(InputError, match="retries feed on themselves"):
        run_scenario(values, engine=engine)


def test_two_plans_meet_the_same_first_time_customers():
    def first_tries(count):
        behaviours = {"patience": {"mean": 1}, "retry": {"chance": 0.8, "after": {"mean": 3}}}
        scenario = load_scenario(
            desk(count=count, customers=behaviours) | {"run": {"duration": 200}}
        )
        arrivals = [event.customer for event in events_of(scenario) if type(event) is Arrive]
        return {c.number: (c.arrival, c.service, c.patience) for c in reversed(arrivals)}, len(
            arrivals
        )

    (few, tries), (many, fewer_tries) = first_tries(2), first_tries(4)
    assert few == many
    assert tries > 1.2 * fewer_tries


def test_they_work_in_the_searches_and_in_a_week(fewer_days):
    behaviours = {"patience": {"mean": 2}, "retry": {"chance": 0.7, "after": {"mean": 9}}}
    values = desk(1, 3, 4, behaviours, wrap_up={"value": 1}) | {
        "time_unit": "minutes",
        "run": {"interval": 60},
    }
    values |= {"week": {"open": {"mon-tue": "9am-1pm"}}}
    values["schedule"] = {"starts_every": 120, "shifts": [{"length": 120, "days": 2}]}
    count = staff(values, "p_lost<=3%")
    assert "never served" in count.message
    assert "something cheaper might hold" in count.message
    assert schedule(values, "p_lost<=3% overall").hours <= 8 * count.servers
    more = load_scenario(values, {"servers.count": 5})
    assert compare(values, more).differences["p_retry"].verdict == "lower"


@pytest.mark.parametrize(
    ("servers", "words"),
    [
        ({"jockey": True}, "needs lines"),
        ({"when_full": "wait"}, "needs servers.capacity"),
        ({"at_once": 2, "lines": "separate"}, "at_once cannot go with servers.lines"),
        ({"count": "unlimited", "wrap_up": {"value": 1}}, "cannot go with servers.wrap_up"),
        (
            {"order": "random", "jockey": True, "lines": "separate"},
            "jockey cannot go with servers.order",
        ),
    ],
)
def test_a_mix_without_a_clear_meaning_is_refused(servers, words):
    with pytest.raises(InputError, match=words):
        load_scenario(desk(**servers))


@pytest.mark.parametrize("servers", [{"order": "random"}, {"wrap_up": {"value": 0.1}}])
def test_no_formula_where_a_key_breaks_it(servers):
    assert set(steady_state(desk(**servers)).values()) == {None}
