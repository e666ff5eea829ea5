"""Timing whole processes, and printing a figure beside its goal and its floor."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from operator import ge, le
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tests.support.helpers import ROOT

# A child's peak memory starts from its parent's, so a small process has to stand between.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.executable, sys.argv[1:], os.environ), 0)
print(time.perf_counter() - began, usage.ru_maxrss, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))
"""
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

RELEASE = "9b7fe3d"  # Release 0.3, the yardstick.

regressions = []


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process(arguments, stdin="", output=os.devnull):
    with open(output, "wb") as sink:
        ran = subprocess.run(
            [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, arguments)],
            input=stdin.encode(),
            stdout=sink,
            stderr=subprocess.PIPE,
        )
    if ran.returncode:
        raise SystemExit(ran.stderr.decode())
    seconds, peak = ran.stderr.splitlines()[-1].split()
    return Cost(float(seconds), int(peak) * _RSS_UNIT / 1e6)


def git(*arguments):
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=True).stdout


@contextmanager
def source_at(commit):
    """A folder for PYTHONPATH."""
    with TemporaryDirectory() as folder:
        source = git("archive", commit, "simulator")
        subprocess.run(["tar", "-x", "-C", folder], input=source, check=True)
        Path(folder, "tomli_w.py").touch()  # Release 0.2 imports it, but only -o uses it.
        yield folder


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def best_of(rounds, *jobs):
    """Each job's best result. The jobs take turns, so that a busy spell slows them alike."""
    results = [[job() for job in jobs] for _ in range(rounds)]
    return [min(column) for column in zip(*results, strict=True)]


def median_ratio(rounds, slower, faster):
    """For close figures, where one lucky run of either job would skew the ratio of the bests."""
    return median(slower() / faster() for _ in range(rounds))


def report(what, value, unit, at_least=None, at_most=None, floor=None):
    """Print a figure beside its goal, and remember it if it is worse than its floor.

    The goal is what we aim for. The floor is what holds today, with room for a noisy machine, so
    only a regression fails the benchmark. Without a floor of its own, a goal is its own floor.
    """
    verdict = ""
    if at_least is not None or at_most is not None:
        goal, sign, holds = (at_least, ">=", ge) if at_most is None else (at_most, "<=", le)
        floor = goal if floor is None else floor
        verdict = f"(goal {sign} {goal}: {'met' if holds(value, goal) else 'not met'}"
        verdict += f"; floor {floor}: {'holds' if holds(value, floor) else 'BROKEN'})"
        if not holds(value, floor):
            regressions.append(what.strip())
    print(f"  {what:<62}{value:9.2f} {unit} {verdict}", flush=True)
