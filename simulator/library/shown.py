"""Results as the library returns them: they show as tables, give rows, and write their report."""

import os
from typing import Any, TypeVar

from attrs import asdict, evolve, fields

from simulator.report import answers, export, page
from simulator.report.answers import Answer
from simulator.report.findings import Findings
from simulator.rota import schedule
from simulator.stats.estimates import Estimate, Part
from simulator.study import comparison, result, staffing, sweep
from simulator.text.files import check_outputs, write_whole

Rows = list[dict[str, object]]
Kind = TypeVar("Kind")


class Displayed:
    __slots__ = ()

    def _findings(self) -> Findings:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._findings().answer}>"

    def _repr_html_(self) -> str:
        return page.in_notebook(self._findings())


class Shown(Displayed):
    """Rows are dicts, which ``pandas.DataFrame`` takes as they are."""

    __slots__ = ()

    def _answer(self) -> Answer:
        raise NotImplementedError

    def _labelled(self) -> list[tuple[dict[str, object], result.Result]]:
        results = self._answer().results
        return [({"scenario": name} if name else {}, one) for name, one in results.items()]

    def _findings(self) -> Findings:
        return self._answer().findings

    def metric_rows(self) -> Rows:
        """A row for each metric of everyone, and of each class, station and team."""
        return [
            label | whose | {"metric": name} | _flat(estimate)
            for label, one in self._labelled()
            for whose, part in _parts(one)
            for name, estimate in part.metrics.items()
        ]

    def interval_rows(self) -> Rows:
        """A row for each interval, likewise, with a column for each metric."""
        return [
            label
            | whose
            | {"from": i.start, "to": i.end, "time": one.model.span(i.start, i.end)}
            | {"on_duty": i.on_duty, "arrivals": i.arrivals}
            | {name: estimate.mean for name, estimate in i.metrics.items()}
            for label, one in self._labelled()
            for whose, part in _parts(one)
            for i in part.intervals
        ]

    def replication_rows(self) -> Rows:
        """A row for each replication, as from --csv."""
        return [
            label | row for label, one in self._labelled() for row in export.replication_rows(one)
        ]

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the page of --report."""
        check_outputs([os.fspath(path)])
        answer = self._answer()
        write_whole(path, page.page("Waitline", answer.findings, answer.charts(lambda _: {})))

    def write_workbook(self, path: str | os.PathLike[str]) -> None:
        """Write the workbook of --xlsx."""
        check_outputs([os.fspath(path)])
        answer = self._answer()
        write_whole(path, answer.workbook(answer.findings))


def _flat(estimate: Estimate) -> dict[str, object]:
    values = asdict(estimate)
    days = values.pop("days")
    return values | {f"days_{key}": value for key, value in days.items()}


def _parts(one: result.Result) -> list[tuple[dict[str, object], Part]]:
    """The columns that say whose a row is appear only where the scenario has such names."""
    groups = {"class": one.classes, "station": one.stations, "team": one.teams}
    blank: dict[str, object] = {column: "all" for column, parts in groups.items() if parts}
    found = [
        (blank | {key: name}, part) for key, parts in groups.items() for name, part in parts.items()
    ]
    pairs = [
        (blank | {"class": kind, "station": station}, there)
        for kind, part in one.classes.items()
        for station, there in part.stations.items()
    ]
    return [(blank, one.parts[0]), *found, *pairs]


class Result(Shown, result.Result):
    __slots__ = ()

    def _answer(self) -> Answer:
        return answers.of_run(self)


class Staffing(Shown, staffing.Staffing):
    __slots__ = ()

    def _answer(self) -> Answer:
        return answers.of_staffing(self)

    def _labelled(self) -> list[tuple[dict[str, object], result.Result]]:
        return [({"servers": servers}, one) for servers, one in self.results.items()]


class Schedule(Shown, schedule.Schedule):
    __slots__ = ()

    def _answer(self) -> Answer:
        return answers.of_schedule(self)

    def shift_rows(self) -> Rows:
        """A row for each shift, as from --csv."""
        return export.shift_rows(self)


class Comparison(Shown, comparison.Comparison):
    __slots__ = ()

    def _answer(self) -> Answer:
        return answers.of_comparison(self)


class Sweep(Shown, sweep.Sweep):
    __slots__ = ()

    def _answer(self) -> Answer:
        return answers.of_sweep(self)

    def _labelled(self) -> list[tuple[dict[str, object], result.Result]]:
        return [(point.set, point.result) for point in self.points if point.result]


def shown_as(kind: type[Kind], plain: Any) -> Kind:
    """The same values, with the results inside them shown too."""
    return kind(**{one.name: _inner(getattr(plain, one.name)) for one in fields(type(plain))})


def _inner(value: Any) -> Any:
    if isinstance(value, result.Result):
        return shown_as(Result, value)
    if isinstance(value, staffing.Count | schedule.Plan | sweep.Point):
        return evolve(value, result=_inner(value.result))
    if type(value) is tuple:
        return tuple(map(_inner, value))
    return {key: _inner(one) for key, one in value.items()} if isinstance(value, dict) else value
