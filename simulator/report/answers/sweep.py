"""The report on a scenario under many settings, which is what `waitline sweep` gives.

A sweep runs every combination of some keys' values. The code calls a combination a point, and the
report calls it a mix. One that passed the limit on people waiting has no result.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from attrs import frozen

from simulator.messages.message import Key, Message
from simulator.messages.phrases import counted
from simulator.model.model import Model
from simulator.report.answers.study import Neighbours, StudyReport, no_neighbours
from simulator.report.findings import Findings, Table
from simulator.report.outputs.json_values import result_json
from simulator.report.tables.rows import LabelledResults
from simulator.report.tables.selection import Indicator, key_indicators, main_indicators
from simulator.report.words.figures import (
    metric_cell,
    metric_text,
    range_cell,
)
from simulator.report.words.setup import method_note, period_name
from simulator.study.result import RunResult
from simulator.study.sweep import SweepResult, label_of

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
            return Findings(
                "Every mix is so overloaded that it passed the limit on people waiting."
            )
        model = results[0].model
        runs = f"Each has {counted(model.replications, period_name(model))}"
        return Findings(
            Message("report.sentences", sentences=list(map(self._range_of, self._main()))),
            [self._table()],
            notes=[method_note(model, runs)],
            warnings=self._warnings(),
        )

    def json(self) -> object:
        """Return each combination's settings and estimates."""
        points = self.sweep.points
        return {
            "points": [{"set": one.settings, "result": result_json(one.result)} for one in points]
        }

    def results(self) -> dict[str, RunResult]:
        """Return the result of each combination that has one, by a label made of its settings."""
        return {label_of(settings): result for settings, result in self.labelled_results()}

    def labelled_results(self) -> LabelledResults:
        """Return the result of each combination that has one, with its settings as columns."""
        return [(point.settings, point.result) for point in self.sweep.points if point.result]

    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return a chart of each key metric against the values that were varied.

        ``neighbours``, by which other reports get results for nearby head counts, is not used.
        """
        from simulator.report.charts.sweep import sweep_chart

        indicators = key_indicators(*self.results().values()) if self.results() else []
        return [sweep_chart(self.sweep, indicator) for indicator in indicators]

    def add_sheets(self, book: "Workbook") -> None:
        """Add a sheet with a row for each combination."""
        from simulator.report.workbook.results import add_side_by_side

        if results := self.labelled_results():
            add_side_by_side(book, results)

    def _models(self) -> list[Model]:
        return [result.model for result in self.results().values()]

    def _main(self) -> list[Indicator]:
        return main_indicators(*self._models())

    def _range_of(self, indicator: Indicator) -> Message:
        """Return the sentence that says where an indicator is lowest and where it is highest."""
        metric = indicator.metric

        def value_of(point: tuple[Mapping[str, object], RunResult]) -> float:
            return indicator.estimate(point[1]).mean or 0.0

        lowest = min(self.labelled_results(), key=value_of)
        highest = max(self.labelled_results(), key=value_of)
        return Message(
            "report.sweep_range",
            metric=indicator.name_among(self._models()),
            low=metric_text(metric, value_of(lowest), lowest[1].model),
            low_at=_settings(lowest[0]),
            high=metric_text(metric, value_of(highest), highest[1].model),
            high_at=_settings(highest[0]),
        )

    def _table(self) -> Table:
        main, *others = key_indicators(*self.results().values())
        headings = [one.name_among(self._models(), is_heading=True) for one in (main, *others)]
        headings.insert(1, "95% interval")
        rows = []
        for point in self.sweep.points:
            row = list(map(str, point.settings.values()))
            if result := point.result:
                estimate = main.estimate(result)
                row.append(metric_cell(main.metric, estimate.mean, result.model))
                row.append(range_cell(main.metric, estimate.low, estimate.high, result.model))
                row += [
                    metric_cell(one.metric, one.estimate(result).mean, result.model)
                    for one in others
                ]
            else:
                row += ["overloaded", *("-" for _ in headings[1:])]
            rows.append(row)
        keys = list(self.sweep.varied)
        spare = 1 + len(others) - len(self._main())
        return Table(
            [*keys, *headings], rows, "Every mix", text_columns=len(keys), spare_columns=spare
        )

    def _warnings(self) -> list[Message]:
        """Return the first warning of each kind, with a count of the others like it.

        Warnings are of one kind if they use the same templates and concern the same scenario keys.
        """
        by_kind: dict[object, list[Message]] = defaultdict(list)
        for settings, result in self.labelled_results():
            for warning in result.warnings:
                labelled = Message(
                    "report.warning_at", settings=_settings(settings), warning=warning
                )
                by_kind[tuple(_codes_in(warning)), warning.keys].append(labelled)
        return [
            Message("report.and_the_like", first=first, count=len(others)) if others else first
            for first, *others in by_kind.values()
        ]


def _settings(settings: Mapping[str, object]) -> list[Message]:
    """Return a phrase for each setting, such as "servers.count = 3"."""
    return [
        Message("report.setting", key=Key(key), value=str(one)) for key, one in settings.items()
    ]


def _codes_in(message: Message) -> Iterator[str]:
    """Yield the code that names a message's template, and those of the messages within it.

    An inner message tells apart, for example, the same warning about two different metrics.
    """
    yield message.code
    for value in message.values.values():
        if isinstance(value, Message):
            yield from _codes_in(value)
