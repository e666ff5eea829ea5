"""The report on a scenario under many settings, which is what `waitline sweep` gives.

A sweep runs every combination of some keys' values. The code calls a combination a point, and the
report calls it a mix. One that was overloaded, failed or was interrupted has no result.

The sentences, tables and charts need only each point's totals. The JSON and the rows need its full
result, and load one at a time, so that memory does not grow with the number of points.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, overload

from attrs import frozen

from simulator.messages.message import Message
from simulator.messages.phrases import counted
from simulator.model.model import Model
from simulator.report.answers.study import Neighbours, StudyReport, no_neighbours
from simulator.report.findings import Findings, Table
from simulator.report.outputs.csv_text import csv_text
from simulator.report.outputs.json_values import Json, result_json
from simulator.report.tables.rows import LabelledResults, Row, replication_rows
from simulator.report.tables.selection import Indicator, key_indicators, main_indicators
from simulator.report.words.figures import metric_cell, metric_text, range_cell
from simulator.report.words.setup import method_note, period_name
from simulator.study.result import RunResult
from simulator.study.sweep import SweepPoint, SweepResult, label_of, setting_phrases

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart
    from simulator.report.workbook.book import Workbook


@frozen
class SweepReport(StudyReport):
    """Presents the results of every combination of a sweep's values."""

    sweep: SweepResult

    def findings(self) -> Findings:
        """Return the range of the main metric, and a table with a row for each combination."""
        results = list(self.results().values())
        if not results:
            return Findings(Message("report.sweep_all_overloaded"))
        model = results[0].model
        runs = f"Each has {counted(model.replications, period_name(model))}"
        return Findings(
            Message("report.sentences", sentences=list(map(self._range_of, self._main()))),
            [self._table()],
            notes=[method_note(model, runs)],
            warnings=[*self._gaps(), *self._warnings()],
        )

    def json(self) -> object:
        """Return, for each combination, a function that gives its settings and estimates."""
        return {"points": [partial(_point_json, point) for point in self.sweep.points]}

    def results(self) -> dict[str, RunResult]:
        """Return the totals of each combination that has any, by a label made of its settings."""
        return {label_of(settings): totals for settings, totals in self._totals()}

    def labelled_results(self) -> LabelledResults:
        """Return the result of each combination that has one, with its settings as columns."""
        return _LoadedInTurn([point for point in self.sweep.points if point.stored])

    def csv_pieces(self) -> Iterator[str]:
        """Yield the header that `--csv` writes, and then the rows of each combination."""
        metrics = dict.fromkeys(name for _, totals in self._totals() for name in totals.metrics)
        header = [*self.sweep.varied, "replication", "customers", *metrics]
        yield csv_text([header])
        for labelled in self.labelled_results():
            yield csv_text(map(row.get, header) for row in replication_rows([labelled]))

    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return a chart of each key metric against the values that were varied.

        ``neighbours``, by which other reports get results for nearby head counts, is not used.
        """
        from simulator.report.charts.sweep import sweep_chart

        indicators = key_indicators(*self.results().values()) if self.results() else []
        return [sweep_chart(self.sweep, indicator) for indicator in indicators]

    def add_sheets(self, book: "Workbook") -> None:
        """Add a sheet with a row for each result, and one for any combinations that have none."""
        from simulator.report.workbook.book import SheetCell
        from simulator.report.workbook.results import add_side_by_side, label_cell

        if totals := self._totals():
            add_side_by_side(book, totals)
        missing = [
            [
                *map(label_cell, point.settings.values()),
                SheetCell(point.status),
                SheetCell(str(point.problem)),
            ]
            for point in self.sweep.points
            if point.problem
        ]
        if missing:
            book.add_table("Missing", [*self.sweep.varied, "status", "why"], missing)

    def _totals(self) -> list[tuple[Row, RunResult]]:
        """Return the settings and the totals of each combination that finished."""
        return [(point.settings, point.totals) for point in self.sweep.points if point.totals]

    def _models(self) -> list[Model]:
        return [result.model for result in self.results().values()]

    def _main(self) -> list[Indicator]:
        return main_indicators(*self._models())

    def _range_of(self, indicator: Indicator) -> Message:
        """Return the sentence that says where an indicator is lowest and where it is highest."""
        metric = indicator.metric
        name = indicator.name_among(self._models())
        estimated = [
            (value, metric_text(metric, value, totals.model), setting_phrases(settings))
            for settings, totals in self._totals()
            if (value := indicator.estimate(totals).mean) is not None
        ]
        if not estimated:
            return Message("report.sweep_no_value", metric=name)
        _, low, low_at = min(estimated, key=lambda one: one[0])
        _, high, high_at = max(estimated, key=lambda one: one[0])
        count = len(self.sweep.points)
        missing = count - len(estimated)
        if missing and len(estimated) == 1:
            return Message("report.sweep_one_value", metric=name, value=low, at=low_at)
        extent = Message(
            "report.sweep_range", metric=name, low=low, low_at=low_at, high=high, high_at=high_at
        )
        if missing:
            return Message("report.sweep_incomplete", range=extent, missing=missing, count=count)
        return extent

    def _table(self) -> Table:
        main, *others = key_indicators(*self.results().values())
        headings = [one.name_among(self._models(), is_heading=True) for one in (main, *others)]
        headings.insert(1, "95% interval")
        rows = []
        for point in self.sweep.points:
            row = list(map(str, point.settings.values()))
            if totals := point.totals:
                estimate = main.estimate(totals)
                row.append(metric_cell(main.metric, estimate.mean, totals.model))
                row.append(range_cell(main.metric, estimate.low, estimate.high, totals.model))
                row += [
                    metric_cell(one.metric, one.estimate(totals).mean, totals.model)
                    for one in others
                ]
            else:
                row += [point.status, *("-" for _ in headings[1:])]
            rows.append(row)
        keys = list(self.sweep.varied)
        spare = 1 + len(others) - len(self._main())
        return Table(
            [*keys, *headings], rows, "Every mix", text_columns=len(keys), spare_columns=spare
        )

    def _gaps(self) -> list[Message]:
        """Return a warning for each reason why some combinations are not in the headline."""
        by_reason: dict[str, list[SweepPoint]] = defaultdict(list)
        for point in self.sweep.points:
            if point.problem:
                by_reason[point.problem.code].append(point)
        gaps = []
        for first, *others in by_reason.values():
            at = setting_phrases(first.settings)
            if others:
                gap = Message(
                    "report.mixes_missing",
                    settings=at,
                    problem=first.problem,
                    count=len(others),
                    status=first.status,
                )
            else:
                gap = Message("report.mix_missing", settings=at, problem=first.problem)
            gaps.append(gap)
        for indicator in self._main():
            empty = [
                settings
                for settings, totals in self._totals()
                if indicator.estimate(totals).mean is None
            ]
            if empty:
                gaps.append(
                    Message(
                        "report.mixes_without_estimate",
                        metric=indicator.name_among(self._models()),
                        count=len(empty),
                        settings=setting_phrases(empty[0]),
                    )
                )
        return gaps

    def _warnings(self) -> list[Message]:
        """Return the first warning of each kind, with a count of the others like it.

        Warnings are of one kind if they use the same templates and concern the same scenario keys.
        """
        by_kind: dict[object, list[Message]] = defaultdict(list)
        for settings, result in self._totals():
            for warning in result.warnings:
                labelled = Message(
                    "report.warning_at", settings=setting_phrases(settings), warning=warning
                )
                by_kind[tuple(_codes_in(warning)), warning.keys].append(labelled)
        return [
            Message("report.and_the_like", first=first, count=len(others)) if others else first
            for first, *others in by_kind.values()
        ]


class _LoadedInTurn(Sequence[tuple[Row, RunResult]]):
    """The settings and full results of some finished points. Each is loaded when it is reached."""

    def __init__(self, points: Sequence[SweepPoint]) -> None:
        self._points = points

    def __len__(self) -> int:
        return len(self._points)

    @overload
    def __getitem__(self, index: int) -> tuple[Row, RunResult]: ...

    @overload
    def __getitem__(self, index: slice) -> LabelledResults: ...

    def __getitem__(self, index: int | slice) -> tuple[Row, RunResult] | LabelledResults:
        if isinstance(index, slice):
            return _LoadedInTurn(self._points[index])
        point = self._points[index]
        assert point.stored
        return point.settings, point.stored.load()


def _point_json(point: SweepPoint) -> Json:
    return {
        "set": point.settings,
        "status": point.status,
        "problem": str(point.problem) if point.problem else None,
        "result": result_json(point.stored.load()) if point.stored else None,
    }


def _codes_in(message: Message) -> Iterator[str]:
    """Yield the code that names a message's template, and those of the messages within it.

    An inner message tells apart, for example, the same warning about two different metrics.
    """
    yield message.code
    for value in message.values.values():
        if isinstance(value, Message):
            yield from _codes_in(value)
