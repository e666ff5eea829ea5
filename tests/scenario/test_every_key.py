"""No key is accepted and then ignored, in any company. And the draws are what the file says."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, load_scenario, run_scenario
from simulator.scenario.keys import keys_of
from simulator.stats.metrics import BEHAVIOUR_METRICS
from tests.support.days import constant, visits_of
from tests.support.helpers import exponential
from tests.support.strategies import distributions, seeds

SHIFT = {"from": 0, "to": 20, "count": 1}
SHIFTS = [SHIFT, {"from": 25, "to": 40, "count": 2}]
TIMES = list(range(0, 40, 1))

# Each company is these overrides of a busy desk, which two classes come to.
COMPANIES = {
    "plain": {},
    "gaps": {"classes.a.arrivals": {"gaps": exponential(1)}},
    "times": {"classes.a.arrivals": {"times": TIMES}},
    "profile": {
        "classes.a.arrivals": {"profile": [{"until": 9, "rate": 2}, {"until": 40, "rate": 1}]}
    },
    "counts": {"classes.a.arrivals": {"counts": {"every": 10, "all": [9, 20, 5, 9]}}},
    "separate": {"stations.x.servers.lines": "separate", "stations.x.servers.capacity": 3},
    "no room": {"stations.x.servers.capacity": 0},
    "unlimited": {"stations.x.servers.count": "unlimited"},
    "shifts": {"stations.x.servers.shifts": SHIFTS},
    "priorities": {"classes.b.priority": 2},
    "routes": {"classes.a.route": ["x"], "classes.b.route": ["x", "y"]},
    "apart": {"classes.b.start": "y"},
    "own service": {"classes.a.service": exponential(1), "classes.b.service": exponential(2)},
    "service at": {"classes.a.service_at.x": exponential(1)},
    "team": {"teams.t": {"serves": ["x", "y"], "count": 1}},
    "rests": {"stations.x.rests": {"probability": 0.5, "length": constant(1)}},
}

# Another value for each key than any company has.
CHANGES = {
    "classes.a.arrivals": {
        "rate": 3,
        "gaps": constant(2),
        "profile": [{"until": 5, "rate": 4}, {"until": 40, "rate": 0.5}],
        "counts": {"every": 20, "all": [5, 50]},
        "times": [1, 1, 2],
        "scale": 2,
        "no_show": 0.5,
        "batch": 3,
        "day_factor": constant(2),
        "service_factor": {"every": 20, "all": [1, 2]},
        "population": 3,
    },
    "classes.a": {
        "greedy": 0,
        "patience": constant(0.5),
        "route": ["y", "x"],
        "start": "y",
        "priority": 0,
        "balk": 0.5,
        "retry": {"chance": 0.5, "after": constant(1)},
        "escalate": {"after": 0.1, "priority": -1},
        "service": constant(3),
        "service_at": {"x": constant(3)},
        "within": 4,
    },
    "stations.x.servers": {
        "count": 4,
        "shifts": [{"from": 5, "to": 40, "count": 3}],
        "every": 45,
        "at_shift_end": "hand over",
        "cost": 2,
        "lines": "separate",
        "capacity": 1,
        "preempt": True,
        "wrap_up": constant(1),
        "at_once": 2,
        "absence": 0.5,
        "order": "last come",
        "jockey": True,
        "when_full": "wait",
        "held_through": ["y"],
    },
    "stations.x.rests": {"probability": 0.9, "length": constant(4)},
    "stations.x": {"service": constant(3), "next": {"y": 0.5}},
    "teams.t": {"serves": ["y"], "speed": 2, "count": 3, "every": 45, "at_shift_end": "hand over"},
    "run": {
        "duration": 30,
        "warmup": 5,
        "replications": 3,
        "seed": 9,
        "within": 4,
        "interval": 7,
        "closing": "send away",
    },
}

# These have their effect, which is none: nobody waits there, or the order stays as it was.
MOOT = {
    ("priorities", "priority"),
    ("priorities", "escalate"),
    ("no room", "lines"),
    ("no room", "within"),
    ("unlimited", "within"),
}


def busy_desk(overrides):
    place = {"service": exponential(1.5), "servers": {"count": 2}}
    values = {
        "classes": {name: {"arrivals": {"rate": 1}} for name in "ab"},
        "stations": {"x": place, "y": place},
        "run": {"duration": 40, "replications": 2},
    }
    return run_scenario(load_scenario(values, overrides))


def test_the_changes_cover_the_schema():
    assert set(CHANGES["classes.a.arrivals"]) == set(keys_of("arrivals"))
    assert {"arrivals", *CHANGES["classes.a"]} == set(keys_of("class"))
    assert set(CHANGES["stations.x.servers"]) == set(keys_of("servers"))
    assert set(CHANGES["stations.x.rests"]) == set(keys_of("rests"))
    assert set(CHANGES["run"]) == set(keys_of("run"))


@pytest.mark.parametrize("company", COMPANIES)
def test_every_key_changes_the_result_or_is_named(company):
    before, silent = busy_desk(COMPANIES[company]), []
    for table, changes in CHANGES.items():
        for key, value in changes.items():
            path = f"{table}.{key}"
            if key == "cost":  # Only the searches read it, and their tests show that.
                continue
            if COMPANIES[company].get(path) == value or (company, key) in MOOT:
                continue
            try:
                after = busy_desk(COMPANIES[company] | {path: value})
            except InputError:
                continue
            is_same = [
                {k: r[k] for k in r if k not in BEHAVIOUR_METRICS} for r in after.interval_rows()
            ] == before.interval_rows()
            if is_same != (f"{path} does nothing" in str(after.warnings)):
                silent.append((path, is_same))
    assert not silent


SOURCES = [
    ({"rate": 2}, 200),
    ({"gaps": {"distribution": "uniform", "low": 0, "high": 1}}, 200),
    ({"profile": [{"until": 10, "rate": 5}, {"until": 25, "rate": 0}]}, 200),
    ({"rate": 1, "day_factor": constant(2)}, 200),
    ({"times": [n / 4 for n in range(400)], "no_show": 0.5}, 200),
]
BATCHES = [(1, 1), (3, 3), ({"distribution": "empirical", "values": [0, 1, 5]}, 2)]


@pytest.mark.parametrize(("source", "expected"), SOURCES)
@pytest.mark.parametrize(("batch", "size"), BATCHES)
def test_as_many_come_as_the_file_says(source, expected, batch, size):
    values = {"service": constant(0), "servers": {"count": 1}, "run": {"duration": 100}}
    result = run_scenario(values | {"arrivals": source | {"batch": batch}})
    assert result.customers / 30 == pytest.approx(expected * size, rel=0.07)


@settings(max_examples=40)
@given(distributions, distributions, st.sampled_from([0.1, 0.5]), seeds)
def test_times_and_routes_are_drawn_as_the_file_says(service, patience, chance, seed):
    delay = {"service": service, "servers": {"count": "unlimited"}}
    shut = {"service": constant(1), "servers": {"shifts": [{"from": 1e6, "to": 2e6, "count": 1}]}}
    scenario = load_scenario(
        {
            "arrivals": {"rate": 1},
            "customers": {"patience": patience},
            "stations": {"x": delay | {"next": {"y": chance, "z": 0.3}}, "y": delay, "z": shut},
            "run": {"duration": 3000, "seed": seed},
        }
    )
    visits = visits_of(scenario)
    counts = Counter(visit["station"] for visit in visits)
    assert counts["y"] / counts["x"] == pytest.approx(chance, abs=0.04)
    assert counts["z"] / counts["x"] == pytest.approx(0.3, abs=0.04)
    (kind,) = scenario.model.classes
    for station, wanted in ("x", kind.stages[0].service), ("z", kind.patience):
        lengths = [v["ended"] - v["joined"] for v in visits if v["station"] == station]
        error = 4.5 * wanted.sd / len(lengths) ** 0.5 + 1e-9
        assert sum(lengths) / len(lengths) == pytest.approx(wanted.mean, abs=error)
