"""Results as JSON and CSV."""

import csv
import io
from collections.abc import Mapping
from math import isnan

from attrs import asdict

from simulator.replication.metrics import METRICS
from simulator.study.comparison import Comparison
from simulator.study.result import Result
from simulator.study.staffing import Staffing


def run_json(result: Result) -> dict[str, object]:
    private = ("model", "scenario", "sample")
    return asdict(result, filter=lambda attribute, _: attribute.name not in private)


def staffing_json(staffing: Staffing) -> dict[str, object]:
    counts = {
        servers: {"verdict": count.verdict, "result": count.result and run_json(count.result)}
        for servers, count in staffing.counts.items()
    }
    answer = {"servers": staffing.servers, "verdict": staffing.verdict, "message": staffing.message}
    return {**answer, "counts": counts}


def comparison_json(comparison: Comparison) -> dict[str, object]:
    return {
        "verdict": comparison.verdict,
        "differences": {name: asdict(gap) for name, gap in comparison.differences.items()},
        "a": run_json(comparison.a),
        "b": run_json(comparison.b),
        "warnings": comparison.warnings,
    }


def replications_csv(results: Mapping[str, Result], label: str | None = None) -> str:
    """A row for each replication. With a ``label``, a first column holds the results' keys.

    No text of the user's goes in, so a spreadsheet finds nothing to take for a formula.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    skipped = 0 if label else 1
    writer.writerow([label, "replication", "customers", *METRICS][skipped:])
    for key, result in results.items():
        for replication, (customers, *values) in sorted(result.sample.rows.items()):
            cells = ["" if isnan(value) else value for value in values]
            writer.writerow([key, replication + 1, int(customers), *cells][skipped:])
    return text.getvalue()
