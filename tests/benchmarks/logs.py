"""A million rows of CSV, with full timestamps, through `replay` and `fit`."""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import process, report

ROWS = 1_000_000


def main():
    random = np.random.default_rng(1)
    steps = random.exponential([[30], [10], [60]], (3, ROWS))
    steps[0] = steps[0].cumsum()
    stamps = np.datetime64("2024-01-01T00:00:00") + steps.cumsum(axis=0).astype("timedelta64[s]")
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        log.write_text("arrival,start,end\n" + "\n".join(map(",".join, stamps.T.astype(str))))
        for call in ["replay", log, "--servers", "2-5"], ["fit", log]:
            cost = process(["-m", "simulator", *call])
            report(f"{call[0]}, 1,000,000 rows", cost.seconds, "s", at_most=30)
            report("  peak memory", cost.megabytes, "MB", at_most=1000)
