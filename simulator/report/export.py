"""Results as JSON and CSV."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from math import isnan
from typing import Any

from attrs import asdict, has

from simulator.model.model import Model
from simulator.rota.schedule import Plan, Schedule
from simulator.stats.daily import own_values
from simulator.stats.estimates import Estimate, Interval, Part
from simulator.study.comparison import Comparison
from simulator.study.result import Result
from simulator.study.staffing import Staffing
from simulator.study.sweep import Sweep
from simulator.text.console import printable

Json = dict[str, object]


def _plain(value: Any) -> Any:
    """Python cannot call an attribute `from`."""
    if has(type(value)):
        names = {"start": "from", "end": "to"}
        values = asdict(value, recurse=False, filter=lambda field, _: field.repr is True)
        if "breaks" in values:
            values["breaks"] = [{"from": start, "to": end} for start, end in values["breaks"]]
        return {names.get(key, key): _plain(inner) for key, inner in values.items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _metrics(metrics: Mapping[str, Estimate]) -> Json:
    return {name: asdict(estimate) for name, estimate in metrics.items()}


def _interval(one: Interval, model: Model) -> Json:
    label = {"label": model.clock.at(one.start, with_day=True)} if model.week else {}
    head = {"from": one.start, "to": one.end, "on_duty": one.on_duty, "arrivals": one.arrivals}
    return label | head | {"metrics": _metrics(one.metrics)}


def _part(part: Part | Result, model: Model) -> Json:
    intervals = [_interval(one, model) for one in part.intervals]
    weekdays = {key: _interval(one, model) for key, one in part.weekdays.items()}
    more: Json = {"weekdays": weekdays} if weekdays else {}
    return {"metrics": _metrics(part.metrics), "intervals": intervals, **more}


def run_json(result: Result) -> Json:
    names = "customers", "replications", "warmup", "seed", "warnings"
    model = result.model
    return {
        **{name: getattr(result, name) for name in names},
        **({"assumed": list(map(str, model.notes.assumed))} if model.notes.assumed else {}),
        "worst": _plain(result.worst),
        **_part(result, model),
        "classes": {
            name: _part(part, model)
            | {
                "stations": {
                    at: {"metrics": _metrics(p.metrics)} for at, p in part.stations.items()
                }
            }
            for name, part in result.classes.items()
        },
        "stations": {name: _part(part, model) for name, part in result.stations.items()},
        "teams": {name: _part(part, model) for name, part in result.teams.items()},
    }


def staffing_json(staffing: Staffing) -> Json:
    counts = {
        servers: {"verdict": count.verdict, "result": count.result and run_json(count.result)}
        for servers, count in staffing.counts.items()
    }
    names = (
        "servers",
        "most_servers",
        "positions",
        "verdict",
        "message",
        "standings",
        "staffing",
        "cost",
    )
    return {name: _plain(getattr(staffing, name)) for name in names} | {"counts": counts}


def schedule_json(found: Schedule) -> Json:
    def rota(plan: Schedule | Plan) -> Json:
        names, result = ("hours", "cost", "shifts", "people"), plan.result and run_json(plan.result)
        return {name: _plain(getattr(plan, name)) for name in names} | {"result": result}

    names, usual = ("verdict", "message", "positions", "paid_hours", "standings"), found.erlang_c
    return {
        **{name: _plain(getattr(found, name)) for name in names},
        **rota(found),
        "erlang_c": usual and {"missed": usual.missed} | rota(usual),
    }


_SHIFT_COLUMNS = (
    "from",
    "to",
    "break_from",
    "break_to",
    "count",
    "positions",
    "team",
    "later_breaks",
)


def shift_rows(found: Schedule) -> list[Json]:
    """By the clock, if there is one."""
    rows = []
    for one in found.shifts:
        assert found.result
        clock = found.result.model.clock
        times = [one.start, one.end, *(one.breaks[0] if one.breaks else (None, None))]
        later = ", ".join(f"{clock.at(start)} to {clock.at(end)}" for start, end in one.breaks[1:])
        cells = [
            t if t is None or clock.opens is None else clock.at(t, clock.is_week) for t in times
        ]
        rows.append(
            dict(
                zip(
                    _SHIFT_COLUMNS, [*cells, one.count, one.positions, one.team, later], strict=True
                )
            )
        )
    return rows


def shifts_csv(found: Schedule) -> str:
    return csv_text([_SHIFT_COLUMNS, *(row.values() for row in shift_rows(found))])


def comparison_json(comparison: Comparison) -> Json:
    return {
        "verdict": comparison.verdict,
        "differences": {name: asdict(gap) for name, gap in comparison.differences.items()},
        "a": run_json(comparison.a),
        "b": run_json(comparison.b),
        "warnings": comparison.warnings,
    }


def sweep_json(sweep: Sweep) -> Json:
    return {
        "points": [{"set": p.set, "result": p.result and run_json(p.result)} for p in sweep.points]
    }


def replication_rows(result: Result) -> list[Json]:
    daily = result.sample.daily
    columns = {name: own_values(daily, name).tolist() for name in result.metrics}
    return [
        {"replication": day + 1, "customers": int(customers)}
        | {name: None if isnan(values[day]) else values[day] for name, values in columns.items()}
        for day, customers in enumerate(daily["arrived"].tolist())
    ]


def replications_csv(results: Sequence[tuple[Mapping[str, object], Result]]) -> str:
    """A row for each replication, after the columns that say which result it is of."""
    rows = [dict(label) | row for label, one in results for row in replication_rows(one)]
    header = list(dict.fromkeys(name for row in rows for name in row))
    return csv_text([header, *([row.get(name) for name in header] for row in rows)])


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
