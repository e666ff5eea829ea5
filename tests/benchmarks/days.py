"""The work that planners bring: many short days, and networks. Compilation is left out."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

from simulator import load_scenario, run_scenario
from tests.benchmarks import peers
from tests.benchmarks.measure import (
    RELEASE,
    best_of,
    median_ratio,
    process,
    report,
    seconds,
    source_at,
)
from tests.support.helpers import ROOT, TESTDATA, exponential, queue

CLINIC_WAIT = 5.186

# Prints the seconds of one run for each line that it reads.
_TIMER = """
import sys, time
from simulator import load_scenario, run_scenario
scenario = load_scenario({values!r})
for _ in sys.stdin:
    began = time.perf_counter()
    run_scenario(scenario, engine="kernel", workers=1)
    print(time.perf_counter() - began, flush=True)
"""


def timed(scenario, workers=1):
    return partial(seconds, partial(run_scenario, scenario, engine="kernel", workers=workers))


def days(customers, count=10_000):
    return queue(peers.RATE, 1, 4, run={"duration": customers / peers.RATE, "replications": count})


def network(stations, duration, scale=1):
    """Two priorities through stations given as (servers, mean service)."""
    places = {
        f"s{n}": {"service": exponential(mean), "servers": {"count": count}}
        for n, (count, mean) in enumerate(stations)
    }
    classes = {
        name: {"arrivals": {"rate": rate * scale}, "priority": priority, "route": list(places)}
        for priority, (name, rate) in enumerate([("urgent", 0.8), ("routine", 2.0)])
    }
    run = {"duration": duration, "replications": 10}
    return load_scenario({"classes": classes, "stations": places, "run": run})


def main():
    peers.in_cimba(1000)
    for customers, goal, floor in (400, 7, 5.5), (60, 1, 1):
        theirs = partial(seconds, partial(peers.in_cimba, customers * 10_000, 10_000))
        ours, cimba = best_of(3, timed(days(customers)), theirs)
        report(f"10,000 days of {customers}", customers / 100 / ours, "million customers/s")
        report("  over Cimba", cimba / ours, "x", at_least=goal, floor=floor)
    networks()
    beside_the_release()
    behaviours()
    weeks()
    workers()
    call = ["-m", "simulator", "run", TESTDATA / "scenarios/format-2.toml", "--json"]
    call += ["--set", "stations.lab.servers.every=240", "--set", "run.interval=1e9", "--set"]
    short, long = (process([*call, f"run.duration={minutes}"]) for minutes in (1e6, 1e7))
    report(
        "a network's memory at ten times the duration",
        long.megabytes / short.megabytes,
        "x",
        at_most=1.05,
    )


@contextmanager
def timer(source, scenario):
    """A process that stays, so that two versions of the source can take turns."""
    call = [sys.executable, "-P", "-c", _TIMER.format(values=dict(scenario.values))]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(call, env=os.environ | {"PYTHONPATH": str(source)}, **pipes) as child:

        def once():
            print(file=child.stdin, flush=True)
            return float(child.stdout.readline())

        once()
        yield once


def beside_the_release():
    scenarios = {
        "the clinic": network([(2, 0.5), (3, 0.8), (6, 2)], 50_000),
        "days of 400": days(400, 10_000),
        "call-backs": example("call-backs"),
    }
    with source_at(RELEASE) as earlier:
        for name, scenario in scenarios.items():
            with timer(ROOT, scenario) as now, timer(earlier, scenario) as before:
                ratio = median_ratio(15, now, before)
            report(f"{name}, over its time in release 0.3", ratio, "x", at_most=1.05, floor=1.15)


def example(name):
    path = ROOT / f"simulator/scenario/examples/{name}.toml"
    return load_scenario(path, {"run.replications": 1500})


def behaviours():
    clinic = network([(2, 0.5), (3, 0.8), (6, 2)], 100_000)
    examples = {name: example(name) for name in ("call-backs", "emergency")}
    visits = {
        name: sum(
            i.arrivals for part in run_scenario(one).stations.values() for i in part.intervals
        )
        * 1500
        * one.model.end
        / one.model.duration
        for name, one in examples.items()
    }
    plain, *times = best_of(3, *map(timed, [clinic, *examples.values()]))
    for (name, count), time in zip(visits.items(), times, strict=True):
        ratio = time / count / (plain / clinic.model.expected_visits / 10)
        report(f"a visit in the example {name}, over the clinic's", ratio, "x", at_most=2, floor=3)


def weeks():
    values = {"arrivals": {"rate": "200/hour"}, "service": {"mean": "3 min"}, "opens": "8am"}
    values["servers"] = {"shifts": [{"from": "8am", "to": "6pm", "count": 12}]}
    day = load_scenario(values, {"run.duration": "10 h", "run.replications": 500})
    del values["opens"]
    week = load_scenario(values, {"week.open": "8am-6pm", "run.replications": 500})
    together, alone = best_of(3, timed(week), timed(day))
    report(
        "a week over its seven days run apart",
        together / (7 * alone),
        "x",
        at_most=1.05,
        floor=1.25,
    )


def networks():
    clinic = network([(2, 0.5), (3, 0.8), (6, 2)], 200_000)
    in_cimba = partial(peers.run_cimba, peers.CimbaClinic(), 200_000, 10)
    for wait in run_scenario(clinic).metrics["mean_wait"].mean, in_cimba():
        assert abs(wait - CLINIC_WAIT) < 0.2, wait
    others = {
        "1,000 servers": network([(1000, 2)], 1500, scale=175),
        "50 stations": network([(3, 0.95)] * 50, 8000),
    }
    cimba, ours, *times = best_of(
        3, partial(seconds, in_cimba), *map(timed, [clinic, *others.values()])
    )
    report("the clinic", clinic.model.expected_visits / 1e5 / ours, "million visits/s")
    report("  over Cimba", cimba / ours, "x", at_least=4, floor=2.6)
    for (name, scenario), time in zip(others.items(), times, strict=True):
        ratio = time / scenario.model.expected_visits / (ours / clinic.model.expected_visits)
        report(f"  a visit with {name}, over the clinic's", ratio, "x", at_most=3, floor=4)


def workers():
    """The control is two separate halves, as on a shared machine a core is not always there."""
    whole, half = days(400, 40_000), timed(days(400, 20_000))

    def independent():
        with ThreadPoolExecutor(2) as pool:
            return seconds(lambda: [job.result() for job in [pool.submit(half), pool.submit(half)]])

    report("two workers over one, days of 400", median_ratio(9, timed(whole), timed(whole, 2)), "x")
    share = 100 * median_ratio(9, independent, timed(whole, 2))
    report("  as a share of what two independent threads reach", share, "%", at_least=85, floor=70)
