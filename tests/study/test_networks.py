"""Priorities and networks against formulas and against Ciw, and the commands on them."""

import csv
from statistics import fmean, stdev

import ciw
import pytest

from simulator import compare, load_scenario, run_scenario, staff
from simulator.report.words.setup import formula_names
from simulator.study.result import run_on
from simulator.workers.runner import Runner
from tests.support.days import constant, visits_of
from tests.support.helpers import TESTDATA, exponential, waitline

STORED = TESTDATA / "scenarios/format-2.toml"
LONG = {"duration": 30_000, "warmup": 500, "replications": 20}


def classes(*services):
    return {
        name: {"arrivals": {"rate": rate}, "priority": priority, "service": service}
        for name, rate, priority, service in zip(
            "abc", (0.2, 0.1, 0.15), (1, 2, 2), services, strict=True
        )
    }


def desk(count, mean, **keys):
    return {"service": exponential(mean), "servers": {"count": count}, **keys}


MIXED = classes(exponential(1), constant(2), exponential(1.5))
ALIKE = classes(*[exponential(5)] * 3)
ROUTED = {name: {"arrivals": {"rate": 0.4}, "priority": p} for name, p in (("a", 1), ("b", 2))}
LOOP = {"x": desk(2, 1, next={"y": 0.5}), "y": desk("unlimited", 3, next={"x": 0.5, "z": 0.5})}
EXACT = {
    "Cobham": {"classes": MIXED, "servers": {"count": 1}},
    "Cobham, 3": {"classes": ALIKE, "servers": {"count": 3}},
    "pre-emptive resume": {"classes": MIXED, "servers": {"count": 1, "preempt": True}},
    "pre-emptive resume, 3": {"classes": ALIKE, "servers": {"count": 3, "preempt": True}},
    "Jackson": {
        "classes": {
            "a": {"arrivals": {"rate": 0.6}},
            "b": {"arrivals": {"rate": 0.1}, "route": list("zxz")},
        },
        "stations": LOOP | {"z": {"service": exponential(3)}},
        "teams": {"t": {"serves": ["z"], "count": 1, "speed": 2}},
    },
    "Jackson, priorities": {"classes": ROUTED, "stations": LOOP | {"z": desk(1, 2)}},
}


@pytest.mark.parametrize("name", EXACT)
def test_theory_stands_beside_the_simulation_and_agrees(name):
    with Runner("kernel") as runner:
        result = run_on(load_scenario(EXACT[name] | {"run": LONG}).model, runner)
    assert formula_names(result.theory) == name.partition(",")[0]
    assert result.metrics["mean_wait"].theory > 0
    for part in result.parts.values():
        for metric, one in part.metrics.items():
            if one.theory is not None:
                assert one.mean == pytest.approx(one.theory, abs=one.high - one.low + 1e-9), metric


def test_a_network_with_shifts_and_priorities_agrees_with_ciw():
    # In Ciw a shift's servers are new ones, and the old ones finish their customers.
    theirs = {"a": [], "b": []}
    for seed in range(10):
        ciw.seed(seed)
        network = ciw.create_network(
            arrival_distributions={
                "a": [ciw.dists.Exponential(0.4), None],
                "b": [ciw.dists.Exponential(0.8), None],
            },
            service_distributions={
                k: [ciw.dists.Uniform(0.5, 2), ciw.dists.Exponential(1)] for k in "ab"
            },
            routing={k: [[0.0, 0.5], [0.2, 0.0]] for k in "ab"},
            priority_classes={"a": 0, "b": 1},
            number_of_servers=[ciw.Schedule([3, 1], [20, 35]), 1],
        )
        simulation = ciw.Simulation(network)
        simulation.simulate_until_max_time(3000)
        records = [r for r in simulation.get_all_records() if 140 <= r.arrival_date < 2800]
        for name, waits in theirs.items():
            own = [r for r in records if r.customer_class == name]
            waits.append([fmean(r.waiting_time for r in own if r.node == n) for n in (1, 2)])
    shifts = [{"from": 0, "to": 20, "count": 3}, {"from": 20, "to": 35, "count": 1}]
    first = {"service": {"distribution": "uniform", "low": 0.5, "high": 2}, "next": {"y": 0.5}}
    values = {
        "classes": ROUTED | {"b": {"arrivals": {"rate": 0.8}, "priority": 2}},
        "stations": {
            "x": first | {"servers": {"shifts": shifts, "every": 35}},
            "y": desk(1, 1, next={"x": 0.2}),
        },
        "run": LONG,
    }
    ours = run_scenario(load_scenario(values))
    for name, waits in theirs.items():
        for station, means in zip("xy", zip(*waits, strict=True), strict=True):
            margin = 3.25 * stdev(means) / 10**0.5
            wait = ours.classes[name].stations[station].metrics["mean_wait"].mean
            assert wait == pytest.approx(fmean(means), abs=margin)
            assert margin < 0.25 * wait


def test_an_overloaded_station_is_named_by_the_traffic_equations():
    stations = {"x": desk(9, 1, next={"y": 0.9}), "y": desk(2, 1, next={"x": 0.8})}
    values = {"arrivals": {"rate": 1}, "stations": stations, "run": {"duration": 50}}
    (warning,) = run_scenario(load_scenario(values)).warnings
    assert "Overloaded at y: the customers bring work for 3.214 servers, against 2" in warning


def test_staff_sizes_the_station_that_the_target_names():
    values = EXACT["Jackson, priorities"] | {"run": {"duration": 3000}}
    found = staff(load_scenario(values), "b.x.mean_wait<=0.15")
    assert (found.servers, found.verdict) == (3, "found")
    assert "3 servers at x" in found.message
    assert waitline("staff", STORED, "--target", "nobody.p_wait<=0.5").refuses("no class, station")


def test_another_class_leaves_the_others_customers_alone():
    def joined(names):
        own = {name: {"arrivals": {"rate": 1}} for name in names}
        scenario = load_scenario(desk(9, 1, classes=own, run={"duration": 20}))
        return [visit["joined"] for visit in visits_of(scenario) if visit["class"] == "b"]

    assert joined("b") == joined("abc") != []


def test_scenarios_of_different_sizes_are_paired():
    def split(interval):
        return load_scenario(STORED, {"run.interval": interval, "run.replications": 700})

    gap = compare(split(1), split(120)).differences["mean_wait"]
    assert (gap.low, gap.high) == pytest.approx((0, 0), abs=1e-9)
    assert gap.verdict == "same"


def test_records_have_every_visit_and_no_formula(tmp_path):
    text = STORED.read_text().replace("classes.rush", 'classes."=1+1"')
    (tmp_path / "s.toml").write_text(text)
    ran = waitline("run", tmp_path / "s.toml", "--json", "--records", tmp_path / "r.csv").json()
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert len({(row["replication"], row["customer"]) for row in rows}) == ran["customers"]
    assert {row["class"] for row in rows} == {"'=1+1", "booked"}
    assert {row["fate"] for row in rows} >= {"served", "gave up"}
    assert "floaters 1" in {row["server"] for row in rows}


@pytest.mark.parametrize("name", ["clinic", "two-skills"])
def test_the_worked_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert waitline("init", "--example", name).status == 0
    for line in (tmp_path / f"{name}.toml").read_text().splitlines():
        if line.startswith("#   waitline"):
            assert waitline(*line.replace('"', "").split()[2:]).status == 0
