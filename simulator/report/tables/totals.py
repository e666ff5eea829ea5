"""Tables of a result over the whole measured time: for everyone, and by station, class and team."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from simulator.model.model import Model
from simulator.report.findings import Table
from simulator.report.tables.selection import indicators_worth_showing, key_metrics
from simulator.report.words.caveats import longest_line
from simulator.report.words.figures import (
    mean_count,
    metric_cell,
    range_cell,
    short_name,
    threshold_cell,
)
from simulator.report.words.setup import period_name
from simulator.stats.estimates import Part
from simulator.study.result import RunResult


def overall_table(result: RunResult, is_detail: bool = False) -> Table:
    """Return the metrics, each with its interval, its daily range and any exact value."""
    model = result.model
    has_theory = bool(result.theory.formulas)
    spare = ["on 8 days in 10", "steady state"] if has_theory else ["on 8 days in 10"]
    indicators = indicators_worth_showing(result)
    rows = []
    for indicator in indicators:
        name, estimate = indicator.metric, indicator.estimate(result)
        row = [
            indicator.name(model),
            metric_cell(name, estimate.mean, model),
            range_cell(name, estimate.low, estimate.high, model),
            range_cell(name, estimate.days.p10, estimate.days.p90, model),
        ]
        if has_theory:
            row.append(metric_cell(name, estimate.theory, model))
        rows.append(row)
    return Table(
        ["figure", "estimate", "95% interval", *spare],
        rows,
        f"The whole {period_name(model)}",
        spare_columns=len(spare),
        keys=[f"{one.class_name}.{one.metric}".removeprefix(".") for one in indicators],
        is_detail=is_detail,
    )


def breakdown_tables(result: RunResult) -> list[Table]:
    """Return a table each for the stations, the classes and the teams, if they have names."""
    model = result.model
    time_shares = ["utilisation"]
    if "held" in result.metrics and result.metrics["held"].mean:
        time_shares.append("held")
    tables = []
    if result.stations:
        metrics = key_metrics(result, *time_shares)
        marked = longest_line(result)
        cells = [model.cells.of[None, number] for number in range(len(model.stations))]
        table = _breakdown("station", result.stations, cells, metrics, model, "visits", marked)
        tables.append(_with_mixed_rows_marked(table, list(map(model.mixes_unlike_classes, cells))))
    if result.classes:
        metrics = key_metrics(result, "p95_wait")
        cells = list(map(model.cell_of_class, result.classes))
        tables.append(_breakdown("class", result.classes, cells, metrics, model, "customers"))
    if result.teams:
        cells = list(model.cells.of_team.values())
        tables.append(_breakdown("team", result.teams, cells, time_shares, model))
    return tables


def _with_mixed_rows_marked(table: Table, are_mixed: Sequence[bool]) -> Table:
    """Return a table with a star on each row that averages unlike classes, as its title says."""
    if not any(are_mixed):
        return table
    rows = [
        (f"{name} *" if is_mixed else name, *figures)
        for (name, *figures), is_mixed in zip(table.rows, are_mixed, strict=True)
    ]
    title = f"{table.title} (* averages unlike classes, so it describes none of them)"
    return evolve(table, rows=rows, title=title, needs_title=True)


def _breakdown(
    kind: str,
    parts: Mapping[str, Part],
    cells_of_parts: Sequence[int],
    metrics: Sequence[str],
    model: Model,
    arrivals_heading: str = "",
    marked: str | None = None,
) -> Table:
    """Return a row for each part. It has a column of arrivals only if that is given a heading."""
    has_theory = any(part.metrics[metrics[0]].theory is not None for part in parts.values())
    metrics = sorted(metrics, key=lambda name: name != "mean_wait")  # The mean wait comes first.
    columns = [(kind, list(parts))]
    if arrivals_heading:
        totals = (sum(one.arrivals for one in part.intervals) for part in parts.values())
        columns.append((arrivals_heading, list(map(mean_count, totals))))
    for name in metrics:
        cells = [metric_cell(name, part.metrics[name].mean, model) for part in parts.values()]
        thresholds = [threshold_cell(model, cell) for cell in cells_of_parts]
        if name == "service_level" and len(set(thresholds)) > 1:
            columns += [("served", cells), ("within", thresholds)]
        else:
            columns.append((short_name(name, model, cells_of_parts[0]), cells))
    if has_theory:
        first = metrics[0]
        cells = [metric_cell(first, part.metrics[first].theory, model) for part in parts.values()]
        columns.append((f"steady {short_name(first, model)}", cells))
    header = [heading for heading, _ in columns]
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Table(
        header, rows, f"By {kind}", marked_row=list(parts).index(marked) if marked else None
    )
