"""A week: against Markov chains, formulas, and cases derived from the rules."""

import csv

import numpy as np
import pytest

from simulator import InputError, compare, load_scenario, run_scenario, staff, steady_state, sweep
from tests.reference.markov_day import seen_by_arrivals
from tests.support.days import visits_of
from tests.support.helpers import EXAMPLES, TESTDATA, waitline

STORED = TESTDATA / "scenarios/format-3.toml"


def week(hours, arrivals, service, servers, **run):
    return {
        "week": {"open": hours},
        "arrivals": arrivals,
        "service": service,
        "servers": servers,
        "run": run,
    }


def test_each_day_starts_empty_as_its_markov_chain_does():
    counts = {"mon": [30, 50, 20], "wed": [40, 10, 40], "sat": [25]}
    shifts = [
        {"from": "8am", "to": "11am", "count": 5},
        {"days": "mon", "from": "9am", "to": "10am", "count": 3},
    ]
    result = run_scenario(
        week(
            {"mon,wed": "8am-11am", "sat": "8am-9am"},
            {"counts": {"every": "1h"} | counts},
            {"mean": "8 min"},
            {"shifts": shifts, "at_shift_end": "hand over"},
            interval="1h",
            replications=6000,
        )
    )
    on_duty = [5, 8, 5], [5, 5, 5], [5]
    exact = []
    for own, heads in zip(counts.values(), on_duty, strict=True):
        seen = seen_by_arrivals([(60, c / 60, n) for c, n in zip(own, heads, strict=True)], 8)
        exact.append([one[n:].sum() for one, n in zip(seen, heads, strict=True)])
    got = [one.metrics["p_wait"].mean for one in result.intervals]
    assert got == pytest.approx(np.concatenate(exact), abs=0.012)
    for (key, own), chances in zip(counts.items(), exact, strict=True):
        day = result.weekdays[key]
        assert day.arrivals == pytest.approx(sum(own), rel=0.01)
        assert day.metrics["p_wait"].mean == pytest.approx(
            np.average(chances, weights=own), abs=0.01
        )


@pytest.mark.parametrize("shifts", [False, True])
def test_a_desk_that_never_closes_is_in_its_steady_state_on_every_day(shifts):
    always = {"shifts": [{"from": "6am", "to": "6am", "count": 8}], "at_shift_end": "hand over"}
    values = week("always", {"rate": "72/day"}, {"mean": "2h"}, {"count": 8}, replications=3000)
    exact = steady_state(values)
    result = run_scenario(values | {"servers": always} if shifts else values)
    for one in result.intervals[0], result.intervals[-1], *result.weekdays.values():
        assert one.metrics["queue_length"].mean == pytest.approx(exact["queue_length"], rel=0.2)
        assert one.metrics["utilisation"].mean == pytest.approx(0.75, abs=0.015)
    assert sum(day.arrivals for day in result.weekdays.values()) == pytest.approx(504, rel=0.005)


def test_those_waiting_on_sunday_night_meet_mondays_priorities():
    classes = {
        "routine": {"arrivals": {"times": ["23:50"], "batch": 2}, "priority": 2},
        "urgent": {"arrivals": {"times": ["0:05"]}},
    }
    values = {"week": {"open": "always"}, "classes": classes, "service": {"value": "20 min"}}
    result = run_scenario(values | {"servers": {"count": 1}, "run": {"replications": 2}})
    assert [
        day.metrics["mean_wait"].mean for day in result.classes["routine"].weekdays.values()
    ] == [20] * 7
    assert [
        day.metrics["mean_wait"].mean for day in result.classes["urgent"].weekdays.values()
    ] == [5] * 7


def test_the_line_carries_over_only_where_there_is_no_closure():
    hours = {"sun-mon": "0:00-24:00", "wed": "0:00-23:59"}
    values = week(
        hours, {"times": ["0:00", "23:50"]}, {"value": "30 min"}, {"count": 1}, replications=2
    )
    waits = {
        key: day.metrics["max_wait"].mean for key, day in run_scenario(values).weekdays.items()
    }
    assert waits == {"mon": 20, "wed": 0, "sun": 0}


@pytest.mark.parametrize("hours", ["always", "8am-8pm"])
def test_each_day_draws_its_own_factor(hours):
    arrivals = {"rate": "20/hour", "day_factor": {"values": [0, 2]}}
    values = week(hours, arrivals, {"value": "1 min"}, {"count": 1}, replications=60)
    days = {
        (v["replication"], v["joined"] // 1440)
        for v in visits_of(load_scenario(values), replications=60)
        if v["joined"] >= 0
    }
    busy = np.bincount([replication for replication, _ in days], minlength=61)[1:]
    assert (busy.mean(), busy.var()) == pytest.approx((3.5, 1.75), abs=0.7)
    spread = run_scenario(values).metrics["utilisation"].days
    assert (spread.p10, spread.p90) == pytest.approx((0, 2 / 3), abs=0.05)


@pytest.mark.parametrize(
    "overrides",
    [{}, {"week.open": "always", "classes.callers.arrivals": {"rate": "9/h"}}],
    ids=["closes", "always"],
)
def test_engines_and_workers_agree(overrides, monkeypatch):
    monkeypatch.setattr("simulator.workers.runner._VISITS_WORTH_A_THREAD", 1)
    scenario = load_scenario(STORED, overrides | {"run.replications": 4})
    assert run_scenario(scenario, engine="events") == run_scenario(
        scenario, engine="kernel", workers=3
    )
    desk = week(
        overrides.get("week.open", "9am-1pm"),
        {"rate": "9/h"},
        {"mean": "5m"},
        {"count": 1},
        replications=3,
    )
    assert run_scenario(desk, engine="events") == run_scenario(desk, engine="kernel")


def test_every_command_takes_a_week(tmp_path):
    outputs = [
        "--csv",
        tmp_path / "a.csv",
        "--records",
        tmp_path / "b.csv",
        "--report",
        tmp_path / "a.html",
    ]
    ran = waitline("run", STORED, "--set", "run.replications=2", *outputs, "--json").json()
    assert [ran["intervals"][n]["label"] for n in (0, 11, 36)] == [
        "Mon 08:00",
        "Tue 09:30",
        "Sat 00:00",
    ]
    visits = list(csv.DictReader((tmp_path / "b.csv").read_text().splitlines()))
    assert len({(v["replication"], v["customer"]) for v in visits}) == ran["customers"]
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 3
    assert len(waitline("run", STORED).out.splitlines()) < 80
    assert staff(STORED, "office.mean_wait<=1s").servers == 2
    assert (
        "better"
        in compare(STORED, load_scenario(STORED, {"stations.office.servers.count": 2})).verdict
    )
    for window in [], ["--from", "Tue 9am"], ["--from", "fri 11pm", "--to", "1am"]:
        assert waitline("timeline", STORED, *window, "-o", tmp_path / "a.svg").status == 0
    assert "Sat" in (tmp_path / "a.svg").read_text()
    closed = ["--from", "Tue 1pm", "--to", "2pm", "-o", tmp_path / "a.svg"]
    assert waitline("timeline", STORED, *closed).refuses("next opens at Wed 08:00")


def test_a_sweep_is_each_run_on_its_own_and_follows_erlang_c(tmp_path):
    calls = EXAMPLES / "call-centre.toml"
    vary = ["--vary", "servers.count=13..14", "--vary", "service.mean=2min,3 min"]
    points = waitline("sweep", calls, *vary, "--json", "--report", tmp_path / "a.html").json()[
        "points"
    ]
    assert [tuple(p["set"].values()) for p in points] == [
        (13, "2min"),
        (13, "3 min"),
        (14, "2min"),
        (14, "3 min"),
    ]
    assert points[3]["result"] == waitline("run", calls, "--json").json()
    assert points[3]["result"]["metrics"]["p_wait"]["mean"] == pytest.approx(0.1741, abs=0.01)
    assert (tmp_path / "a.html").read_text().count("<svg") == 3
    rows = sweep(
        load_scenario(calls), {"arrivals.scale": np.array([0.5, 1])}, workers=2
    ).metric_rows()
    assert [r["mean"] for r in rows if r["metric"] == "utilisation"] == pytest.approx(
        [5 / 14, 10 / 14], abs=0.01
    )


@pytest.mark.parametrize(
    "vary",
    [
        "servers.count",
        "servers.count=1..2.5",
        "servers.count=3,,4",
        "servers.cuont=1",
        "run.seed=1..9999",
    ],
)
def test_a_sweep_that_makes_no_sense(vary):
    assert waitline("sweep", EXAMPLES / "cafe.toml", "--vary", vary).refuses()
    with pytest.raises(InputError, match="list of values"):
        sweep(EXAMPLES / "cafe.toml", {"servers.count": "3"})
