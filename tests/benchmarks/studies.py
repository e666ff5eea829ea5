"""The kernel against its peers, and how it scales. Compilation is left out."""

import os
from functools import partial
from math import sqrt
from tempfile import TemporaryDirectory
from unittest import mock

from simulator import run_scenario
from tests.benchmarks import peers
from tests.benchmarks.measure import best_of, process, report, seconds
from tests.support.helpers import EXAMPLES, TESTDATA, queue

THEORY = 1.96938
# The standard deviation of this queue's mean wait is about this over the root of the customers.
SPREAD = 45


def waitline(customers, servers=4, load=0.9, lines="shared", engine="kernel", workers=1):
    rate = servers * load
    run = {"duration": customers / rate / 16, "replications": 16, "within": 0.5}
    scenario = queue(rate, 1, servers, servers_lines=lines, run=run)
    return run_scenario(scenario, engine=engine, workers=workers).metrics["mean_wait"].mean


def main():
    against_peers()
    scaling()
    first_answer()
    sweep_memory()
    call = ["-m", "simulator", "run", EXAMPLES / "one-line.toml", "--set", "run.replications=2"]
    small, large = (process([*call, "--set", f"run.duration={n / 2.2}"]) for n in (1e7, 1e8))
    report("10^8 customers, peak memory", large.megabytes, "MB")
    report("  over that of 10^7", large.megabytes / small.megabytes, "x", at_most=1.1)
    call = [
        "-m",
        "simulator",
        "staff",
        EXAMPLES / "call-centre.toml",
        "--target=service_level>=0.8",
    ]
    (staffing,) = best_of(3, partial(process, call))
    report("staff on the call centre, whole process", staffing.seconds, "s", at_most=3, floor=4)


def against_peers():
    entrants = {
        "Waitline kernel": (waitline, 20_000_000),
        "bare recursion": (peers.bare_recursion, 50_000_000),
        "Cimba": (peers.in_cimba, 5_000_000),
        "Waitline events": (partial(waitline, engine="events"), 200_000),
        "SimPy": (peers.in_simpy, 200_000),
        "Ciw": (peers.in_ciw, 100_000),
    }
    waits = {name: run(customers) for name, (run, customers) in entrants.items()}
    times = best_of(3, *(partial(seconds, partial(*entrant)) for entrant in entrants.values()))
    speed = {}
    for (name, (_, customers)), time in zip(entrants.items(), times, strict=True):
        assert abs(waits[name] - THEORY) < 4 * SPREAD / sqrt(customers), (name, waits[name])
        speed[name] = customers / time / 1e6
        report(f"{name} (mean wait {waits[name]:.3f})", speed[name], "million customers/s")
    ours = speed["Waitline kernel"]
    report("kernel over Cimba", ours / speed["Cimba"], "x", at_least=10, floor=7.5)
    report("kernel over SimPy", ours / speed["SimPy"], "x", at_least=100)
    report("event engine over SimPy", speed["Waitline events"] / speed["SimPy"], "x", at_least=0.6)
    report("kernel as a share of the bare recursion", 100 * ours / speed["bare recursion"], "%")


def scaling():
    def timed(customers=10_000_000, **options):
        return partial(seconds, partial(waitline, customers, **options))

    waitline(1000, lines="separate")
    for lines in "shared", "separate":
        for load in 0.9, 0.999:
            shops = (timed(servers=servers, load=load, lines=lines) for servers in (4, 1000))
            few, many = best_of(3, *shops)
            report(f"1,000 servers over 4, {lines}, load {load}", many / few, "x", at_most=4)


def sweep_memory():
    """Whole processes that sweep a week, and write every output but the records."""

    def peak(points, *outputs):
        call = ["-m", "simulator", "sweep", TESTDATA / "rotas/week.toml", "--engine=kernel"]
        call += ["--set=run.replications=2", "--set=servers.count=12"]
        return process([*call, f"--vary=run.seed=1..{points}", *outputs]).megabytes

    peak(1)  # Compiling takes memory of its own.
    with TemporaryDirectory() as folder:
        files = [f"--csv={folder}/a.csv", f"--xlsx={folder}/a.xlsx", f"--report={folder}/a.html"]
        for name, outputs in {"the table": [], "JSON and files": ["--json", *files]}.items():
            few, many = peak(15, *outputs), peak(150, *outputs)
            report(f"a sweep of 150 weeks with {name}, peak memory", many, "MB")
            report(f"  over that of 15, with {name}", many / few, "x", at_most=1.5)


def first_answer():
    """Whole processes, on the file that `init` writes."""
    with TemporaryDirectory() as folder:
        process(["-m", "simulator", "init", f"{folder}/a.toml"])
        call = ["-m", "simulator", "run", f"{folder}/a.toml"]
        (later,) = best_of(3, partial(process, call))
        with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
            first = process(call)
            compiling = process([*call, "--engine", "kernel"])
    report("init's scenario with an empty cache", first.seconds, "s")
    report("  over a later run", first.seconds / later.seconds, "x", at_most=2)
    report("  with --engine kernel, which compiles", compiling.seconds, "s")
