"""`forecast` beside `fit --week`, on three years of half-hours at a desk that never closes."""

import tempfile
from datetime import date
from functools import partial
from pathlib import Path

from tests.benchmarks.measure import best_of, process, report
from tests.support.histories import Desk


def main():
    desk = Desk(per_day=2000, slots=48, opens=0, growth=0.01, noise=0.05)
    with tempfile.TemporaryDirectory() as folder:
        history = desk.write(Path(folder, "history.csv"), date(2022, 1, 3), 3 * 365)
        calls = (
            ["forecast", history, "--holidays", "US"],
            ["fit", history, "--week", "--service", "4 min"],
        )
        ours, fit = best_of(3, *(partial(process, ["-m", "simulator", *call]) for call in calls))
    report("forecast, three years of half-hours", ours.seconds, "s")
    report("  time over fit --week", ours.seconds / fit.seconds, "x", at_most=3, floor=3.5)
    report("  peak memory", ours.megabytes, "MB")
