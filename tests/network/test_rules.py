"""The rules of a real day: as invariants of any run, and on cases derived from the rules."""

from collections import Counter, defaultdict
from itertools import groupby
from math import inf
from operator import attrgetter

import pandas as pd
import pytest
from hypothesis import given, settings

from simulator import (
    Abandon,
    Arrive,
    Done,
    Leave,
    Serve,
    ServerBack,
    ServerRest,
    Wait,
    load_scenario,
    run_scenario,
)
from simulator.network.events import Interrupt
from simulator.replication.engine_setup import shifts_of
from tests.support.days import constant, events_of, visits_of
from tests.support.strategies import networks


def on_duty(scenario, group, time):
    team, shift = group
    stays = any(shift.end == scenario.model.last_shift_ends(station) for station in team.serves)
    edges = [*shift.edges[:-1], inf if stays else shift.end]
    time = (time - edges[0]) % team.period + edges[0] if team.period else time
    return any(on <= time < off for on, off in zip(edges[::2], edges[1::2], strict=True))


@settings(max_examples=300)
@given(networks())
def test_invariants(scenario):
    events = events_of(scenario)
    group_of = dict(enumerate((c for c in shifts_of(scenario.model) for _ in range(c[1].count)), 1))
    present, waiting, serving, resting = set(), {}, {}, set()
    work, ends = defaultdict(float), Counter()
    assert events == sorted(events, key=attrgetter("time"))
    for now, together in groupby(events, attrgetter("time")):
        for event in together:
            visit, server = getattr(event, "customer", None), getattr(event, "server", 0)
            speed = group_of[server][0].speed if server else 1
            if isinstance(event, Arrive):
                present.add(visit)
            elif isinstance(event, Wait):
                waiting[visit] = event.line
            elif isinstance(event, Serve):
                assert visit in present - set(serving.values())
                waiting.pop(visit, None)
                work[visit] -= now * speed
                if server:
                    assert server not in serving.keys() | resting
                    assert visit.station in group_of[server][0].serves
                    assert on_duty(scenario, group_of[server], now)
                    serving[server] = visit
            elif isinstance(event, Done | Interrupt):
                assert not server or serving.pop(server) is visit
                work[visit] += now * speed
            elif isinstance(event, ServerRest | ServerBack):
                resting ^= {server}
            if isinstance(event, Done | Leave | Abandon):
                present.remove(visit)
                waiting.pop(visit, None)
                ends[visit] += 1
                if isinstance(event, Done):
                    assert work[visit] == pytest.approx(visit.service, abs=1e-9)
        busy = serving.keys() | resting
        idle = [
            s for s, group in group_of.items() if s not in busy and on_duty(scenario, group, now)
        ]
        for visit, line in waiting.items():
            able = [s for s, group in group_of.items() if visit.station in group[0].serves]
            separate = scenario.model.stations[visit.station].separate
            assert not set(idle) & set(able[line - 1 : line] if separate else able)
    assert not present
    assert set(ends.values()) <= {1}
    onward = sum(e.customer.goes_on for e in events if isinstance(e, Done))
    assert len(ends) == len({visit.number for visit in ends}) + onward


@given(networks())
def test_figures_follow_from_the_visits(scenario):
    result, visits = run_scenario(scenario, engine="kernel"), visits_of(scenario, "events", 2)
    customers = defaultdict(list)
    for visit in visits:
        customers[visit["replication"], visit["customer"]].append(visit)

    def check(metrics, stays):
        stays = [stay for stay in stays if stay[0]["joined"] >= scenario.model.warmup]
        served = [stay for stay in stays if stay[-1]["fate"] == "served"]
        waits = [sum(visit["wait"] for visit in stay) for stay in served]
        lengths = [stay[-1]["ended"] - stay[0]["joined"] for stay in served]
        left = [stay[-1]["fate"] in ("no room", "sent away") for stay in stays]
        for name, values in ("mean_wait", waits), ("time_in_system", lengths), ("p_left", left):
            expected = pytest.approx(sum(values) / len(values), abs=1e-9) if values else None
            assert metrics[name].mean == expected, name

    check(result.metrics, customers.values())
    for name, part in result.classes.items():
        check(part.metrics, [stay for stay in customers.values() if stay[0]["class"] == name])
        for place, there in part.stations.items():
            check(
                there.metrics, [[v] for v in visits if (v["class"], v["station"]) == (name, place)]
            )
    for name, part in result.stations.items():
        check(part.metrics, [[visit] for visit in visits if visit["station"] == name])
    for one in result.intervals:
        came = [stay for stay in customers.values() if one.start <= stay[0]["joined"] < one.end]
        check(one.metrics, came)
        assert one.arrivals == len(came) / 2
    in_line = sum(i.metrics["queue_length"].mean * (i.end - i.start) for i in result.intervals)
    by_station = sum(part.metrics["queue_length"].mean for part in result.stations.values())
    assert in_line / scenario.model.duration == pytest.approx(by_station, abs=1e-9)


def test_the_classes_add_up_to_the_longest_waits_of_a_station_and_of_everyone():
    def kind(priority):
        return {"arrivals": {"rate": 0.4}, "priority": priority, "route": ["x", "y"]}

    desk = {"service": {"distribution": "exponential", "mean": 1}, "servers": {"count": 1}}
    run = {"duration": 3000, "warmup": 100, "replications": 3}
    scenario = day({"a": kind(1), "b": kind(2)}, stations={"x": desk, "y": desk}, run=run)
    result, visits = run_scenario(scenario), pd.DataFrame(visits_of(scenario, replications=3))
    customers = visits.groupby(["replication", "customer"], as_index=False).agg(
        {"joined": "min", "wait": "sum", "ended": "max"}
    )
    for part, rows in (result, customers), (result.stations["x"], visits[visits.station == "x"]):
        rows, metrics = rows[rows.joined >= 100], part.metrics
        days = rows.groupby("replication")
        assert metrics["max_wait"].mean == pytest.approx(days.wait.max().mean())
        assert metrics["overtime"].mean == pytest.approx((days.ended.max() - 3100).clip(0).mean())
        p95 = metrics["p95_wait"]
        assert p95.mean == pytest.approx(rows.wait.quantile(0.95), rel=0.01)
        assert p95.days.mean == pytest.approx(days.wait.quantile(0.95).mean(), rel=0.01)
        assert p95.low < p95.mean < p95.high


def test_batches_of_one_are_the_same_customers_as_single_arrivals():
    def visits(**keys):
        kind = {"arrivals": {"rate": 9} | keys, "service": constant(0.1), "patience": constant(1)}
        return visits_of(day({"a": kind}, servers={"count": 1}), replications=2)

    assert visits() == visits(batch={"distribution": "empirical", "values": [1]})


def booked(times, service, **keys):
    return {"arrivals": {"times": times}, "service": constant(service), **keys}


def day(classes, **keys):
    return load_scenario({"classes": classes, "run": {"duration": 60, "replications": 2}} | keys)


def story(scenario):
    return [
        (v["class"], v["server"], v["began"], v["ended"], v["wait"]) for v in visits_of(scenario)
    ]


def test_whoever_is_preempted_is_the_worst_priority_and_the_last_to_begin():
    classes = {
        "a": booked([0, 1], 10, priority=3, patience=constant(0)),
        "b": booked([2], 10, priority=2),
        "c": booked([3], 4, priority=1),
    }
    assert story(day(classes, servers={"count": 3, "preempt": True, "capacity": 0})) == [
        ("a", "1", 0, 10, 0),
        ("a", "2", 1, 15, 4),
        ("b", "3", 2, 12, 0),
        ("c", "2", 3, 7, 0),
    ]


def test_the_server_looks_for_work_before_the_customer_goes_on():
    scenario = day(
        {"a": booked([0, 1], 5, route=["x", "y"])},
        stations={"x": {}, "y": {}},
        teams={"t": {"serves": ["x", "y"], "count": 1}},
    )
    assert [row[2] for row in story(scenario)] == [0, 10, 5, 15]


@pytest.mark.parametrize(("rule", "ended"), [("finish", [10, 22, 32]), ("hand over", [10, 27, 37])])
def test_breaks_and_serving_past_them(rule, ended):
    shift = {
        "from": 0,
        "to": 60,
        "count": 1,
        "breaks": [{"from": 10, "to": 12}, {"from": 15, "to": 20}],
    }
    scenario = day({"a": booked([0, 0, 0], 10)}, servers={"shifts": [shift], "at_shift_end": rule})
    assert [row[3] for row in story(scenario)] == ended
    duty = 58 if rule == "finish" else 53
    assert run_scenario(scenario).metrics["utilisation"].mean == pytest.approx(30 / duty)


def test_a_night_shift_wraps_round_and_is_on_at_the_start():
    shifts = [{"from": "22:00", "to": "06:00", "count": 1}]
    values = booked([1, 7, 30.5], 1, servers={"shifts": shifts, "every": 24}, run={"duration": 48})
    scenario = load_scenario(values | {"time_unit": "hours", "opens": "00:00"})
    assert [row[2] for row in story(scenario)] == [1, 22, 46]


def test_those_in_line_at_the_close_and_those_who_would_join_are_sent_away():
    scenario = day(
        {"a": booked([50, 51, 52, 53], 10, route=["x", "y"])},
        stations={"x": {"servers": {"count": 2}}, "y": {"servers": {"count": 1}}},
        run={"duration": 60, "closing": "send away"},
    )
    outcomes = [(visit["fate"], visit["ended"]) for visit in visits_of(scenario)]
    assert (
        outcomes
        == [("served", 60), ("served", 70), ("served", 61), ("sent away", 61)]
        + [("sent away", 60)] * 2
    )
