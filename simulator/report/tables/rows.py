"""Results as rows of unrounded figures, for CSV files and data frames.

A row is a dict by column. Where an answer has several results, each comes with *labels*: the
leading columns that say which result a row is of, such as its number of servers.
"""

from collections.abc import Iterator, Sequence
from math import isnan

from attrs import asdict

from simulator.stats.daily import own_values
from simulator.stats.estimates import Estimate, Part
from simulator.study.result import RunResult

Row = dict[str, object]
LabelledResults = Sequence[tuple[Row, RunResult]]


def metric_rows(results: LabelledResults) -> list[Row]:
    """Return a row for each metric of everyone, and of each class, station and team."""
    return [
        labels | whose | {"metric": name} | _estimate_columns(estimate)
        for labels, result in results
        for whose, part in _labelled_parts(result)
        for name, estimate in part.metrics.items()
    ]


def interval_rows(results: LabelledResults) -> list[Row]:
    """Return a row for each interval of everyone, and of each class, station and team."""
    return [
        {
            **labels,
            **whose,
            "from": interval.start,
            "to": interval.end,
            "time": result.model.span(interval.start, interval.end),
            "on_duty": interval.on_duty,
            "arrivals": interval.arrivals,
            **{name: estimate.mean for name, estimate in interval.metrics.items()},
        }
        for labels, result in results
        for whose, part in _labelled_parts(result)
        for interval in part.intervals
    ]


def replication_rows(results: LabelledResults) -> list[Row]:
    """Return a row for each replication, with its own value of every metric."""
    rows = []
    for labels, result in results:
        daily = result.sample.daily
        columns = {name: own_values(daily, name).tolist() for name in result.metrics}
        for index, customers in enumerate(daily["arrived"].tolist()):
            row = labels | {"replication": index + 1, "customers": int(customers)}
            for name, values in columns.items():
                row[name] = None if isnan(values[index]) else values[index]
            rows.append(row)
    return rows


def _estimate_columns(estimate: Estimate) -> Row:
    columns = asdict(estimate)
    spread = columns.pop("days")
    return columns | {f"days_{key}": value for key, value in spread.items()}


def _labelled_parts(result: RunResult) -> Iterator[tuple[Row, Part]]:
    """Yield each part with the columns that say whose it is. Only kinds with names have one."""
    kinds = {"class": result.classes, "station": result.stations, "team": result.teams}
    everyone: Row = {column: "all" for column, parts in kinds.items() if parts}
    yield everyone, result.parts[0]
    for column, parts in kinds.items():
        for name, part in parts.items():
            yield everyone | {column: name}, part
    for class_name, part in result.classes.items():
        for station_name, at_station in part.stations.items():
            yield everyone | {"class": class_name, "station": station_name}, at_station
