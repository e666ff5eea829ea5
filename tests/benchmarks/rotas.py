"""`schedule` as whole processes with a warm cache, beside release 0.2 and pyworkforce."""

import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from simulator import load_scenario, run_scenario
from simulator.text.times import DAY_KEYS, time_of_day
from tests.benchmarks.measure import process, report, source_at
from tests.support.helpers import TESTDATA

RELEASE = "8e89eab"
DAYS = {"two-peaks": "p_wait<=20%", "big-day": "service_level>=80%"}
WEEK = TESTDATA / "rotas/week.toml"


def searched(path, target, *more):
    with TemporaryDirectory() as folder:
        call = ["-P", "-m", "simulator", "schedule", path, "--target", target, *more, "--json"]
        cost = process(call, output=Path(folder, "rota"))
        return cost.seconds, json.loads(Path(folder, "rota").read_text())


def in_the_release():
    with source_at(RELEASE) as folder, mock.patch.dict(os.environ, PYTHONPATH=folder):
        process(
            ["-P", "-m", "simulator", "run", TESTDATA / "rotas/big-day.toml", "--engine", "kernel"]
        )
        return {
            name: searched(TESTDATA / f"rotas/{name}.toml", target) for name, target in DAYS.items()
        }


def main():
    run_scenario(TESTDATA / "scenarios/format-2.toml", engine="kernel")
    before, times = in_the_release(), {}
    for name, target in DAYS.items():
        times[name], found = searched(TESTDATA / f"rotas/{name}.toml", target)
        usual = found["erlang_c"]
        report(
            f"{name} (cost {found['cost']:g}; Erlang C {usual['cost']:g}, {usual['missed']} "
            "missed)",
            times[name],
            "s",
        )
        report("  speed over release 0.2's", before[name][0] / times[name], "x", at_least=3)
        report("  cost over release 0.2's", found["cost"] / before[name][1]["cost"], "x", at_most=1)
    tenfold = "--set", "arrivals.scale=10"
    seconds, _ = searched(TESTDATA / "rotas/big-day.toml", DAYS["big-day"], *tenfold)
    report("ten times the agents, over big-day", seconds / times["big-day"], "x", at_most=10)
    seconds, found = searched(WEEK, "80/20")
    report(
        f"a week ({len(found['people'])} people, cost {found['cost']:g}, {missed(found['result'])} "
        "missed)",
        seconds,
        "s",
    )
    report("  over two-peaks", seconds / times["two-peaks"], "x", at_most=10)
    people, cost, misses = by_pyworkforce()
    report(f"  pyworkforce ({people} people, {misses} missed), cost", cost, "")


def missed(result):
    return sum(one["metrics"]["service_level"]["mean"] < 0.8 for one in result["intervals"])


def by_pyworkforce():
    """Erlang C, each day's cheapest cover, and then the fewest people who can work those shifts."""
    from pyworkforce.queuing import ErlangC
    from pyworkforce.rostering import MinHoursRoster
    from pyworkforce.scheduling import MinRequiredResources

    scenario = load_scenario(WEEK)
    counts = [scenario.values["arrivals"]["counts"][day] for day in DAY_KEYS]
    needed = [
        [
            ErlangC(n, aht=6, asa=1 / 3, interval=30).required_positions(0.8)["positions"]
            for n in day
        ]
        for day in counts
    ]
    covers = {
        str(start): [int(start <= step < start + 16) for step in range(24)] for start in range(9)
    }
    chosen = MinRequiredResources(7, 24, covers, needed, 200, 200).solve()["resources_shifts"]
    required = {
        name: [one["resources"] for one in chosen if one["shift"] == name] for name in covers
    }
    total = sum(map(sum, required.values()))
    people = max(-(-total // 5), *map(sum, zip(*required.values(), strict=True)))
    names = list(map(str, range(people)))
    roster = MinHoursRoster(
        7, names, list(covers), [8] * 9, 0, [], 2, required, [], [], [], 60
    ).solve()
    assert roster["status"] in ("OPTIMAL", "FEASIBLE"), roster["status"]
    shifts = [
        {"days": DAY_KEYS[one["day"]], "count": one["resources"]}
        | {
            key: time_of_day(1800 * (int(one["shift"]) + at))
            for key, at in (("from", 16), ("to", 32))
        }
        for one in chosen
    ]
    result = run_scenario(load_scenario(WEEK, {"servers.shifts": shifts, "run.replications": 3000}))
    return (
        people,
        8 * total,
        sum(one.metrics["service_level"].mean < 0.8 for one in result.intervals),
    )
