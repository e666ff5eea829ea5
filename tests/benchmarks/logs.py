"""A million rows of CSV, with full timestamps, through `replay` and `fit`."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl

from simulator.logs.files.workbooks import worksheets
from tests.benchmarks.measure import best_of, process, report, seconds

ROWS = 1_000_000
WORKBOOK_ROWS = 100_000


def main():
    random = np.random.default_rng(1)
    steps = random.exponential([[30], [10], [60]], (3, ROWS))
    steps[0] = steps[0].cumsum()
    stamps = np.datetime64("2024-01-01T00:00:00") + steps.cumsum(axis=0).astype("timedelta64[s]")
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        log.write_text("arrival,start,end\n" + "\n".join(map(",".join, stamps.T.astype(str))))
        for call in ["replay", log, "--servers", "2-5"], ["fit", log]:
            (cost,) = best_of(3, partial(process, ["-m", "simulator", *call]))
            report(f"{call[0]}, 1,000,000 rows", cost.seconds, "s", at_most=8, floor=12)
            report("  peak memory", cost.megabytes, "MB", at_most=400)
        workbook(Path(folder, "log.xlsx"), stamps[:, :WORKBOOK_ROWS])


def workbook(path, stamps):
    """Each row also has an empty, styled cell in the last column, as whole-row formats leave."""
    book = openpyxl.Workbook()
    book.active.append(["arrival", "start", "end"])
    for line, row in enumerate(stamps.T.tolist(), 2):
        book.active.append(row)
        book.active.cell(line, 16_384).number_format = "0.00"
    book.save(path)
    cost = process(["-m", "simulator", "replay", path, "--servers", "2-5"])
    report("replay, a workbook of 100,000 rows", cost.seconds, "s", at_most=10)
    ours = seconds(lambda: list(worksheets(path.read_bytes())[0].rows()))
    sheet = openpyxl.load_workbook(path, read_only=True).active
    theirs = seconds(lambda: list(sheet.iter_rows(max_col=3, values_only=True)))
    report("  reading its cells, speed over openpyxl", theirs / ours, "x", at_least=1)
