"""Results as JSON and CSV."""

import csv
import io
from collections.abc import Iterable, Mapping
from functools import lru_cache
from math import isnan

from attrs import asdict

from simulator.replication.metrics import METRICS
from simulator.study.comparison import Comparison
from simulator.study.days import own_values
from simulator.study.estimates import Estimate, Interval, Part
from simulator.study.result import Result
from simulator.study.staffing import Staffing
from simulator.text.console import printable

Json = dict[str, object]


def _metrics(metrics: Mapping[str, Estimate]) -> Json:
    return {name: asdict(estimate) for name, estimate in metrics.items()}


def _interval(one: Interval) -> Json:
    head = {"from": one.start, "to": one.end, "on_duty": one.on_duty, "arrivals": one.arrivals}
    return head | {"metrics": _metrics(one.metrics)}


def _part(part: Part | Result) -> Json:
    return {"metrics": _metrics(part.metrics), "intervals": list(map(_interval, part.intervals))}


def run_json(result: Result) -> Json:
    names = "customers", "replications", "warmup", "seed", "warnings"
    return {
        **{name: getattr(result, name) for name in names},
        **_part(result),
        "classes": {
            name: _part(part)
            | {
                "stations": {
                    at: {"metrics": _metrics(p.metrics)} for at, p in part.stations.items()
                }
            }
            for name, part in result.classes.items()
        },
        "stations": {name: _part(part) for name, part in result.stations.items()},
        "teams": {name: _part(part) for name, part in result.teams.items()},
    }


def staffing_json(staffing: Staffing) -> Json:
    counts = {
        servers: {"verdict": count.verdict, "result": count.result and run_json(count.result)}
        for servers, count in staffing.counts.items()
    }
    answer = {"servers": staffing.servers, "verdict": staffing.verdict, "message": staffing.message}
    return {**answer, "counts": counts}


def comparison_json(comparison: Comparison) -> Json:
    return {
        "verdict": comparison.verdict,
        "differences": {name: asdict(gap) for name, gap in comparison.differences.items()},
        "a": run_json(comparison.a),
        "b": run_json(comparison.b),
        "warnings": comparison.warnings,
    }


def replication_rows(result: Result) -> list[Json]:
    daily = result.sample.daily
    columns = {name: own_values(daily, name).tolist() for name in METRICS}
    return [
        {"replication": day + 1, "customers": int(customers)}
        | {name: None if isnan(values[day]) else values[day] for name, values in columns.items()}
        for day, customers in enumerate(daily["arrived"].tolist())
    ]


def replications_csv(results: Mapping[str, Result], label: str | None = None) -> str:
    """A row for each replication. With a ``label``, a first column holds the results' keys."""
    skipped = 0 if label else 1
    rows = ([key, *row.values()] for key, one in results.items() for row in replication_rows(one))
    header: list[object] = [label, "replication", "customers", *METRICS]
    return csv_text(row[skipped:] for row in (header, *rows))


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_as_text(cell) if type(cell) is str else cell for cell in row] for row in rows
    )
    return text.getvalue()


@lru_cache(maxsize=4096)
def _as_text(cell: str) -> str:
    shown = printable(cell)
    return "'" * shown.lstrip().startswith(tuple("=+-@＝＋－＠")) + shown
