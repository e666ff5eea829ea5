"""The report on two scenarios that met the same customers, as `waitline compare` gives it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from attrs import asdict, evolve, frozen

from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted, either
from simulator.model.model import Model
from simulator.report.answers.run import RunReport
from simulator.report.answers.study import Neighbours, StudyReport, no_neighbours
from simulator.report.findings import Findings, Sentence, Table
from simulator.report.outputs.csv_text import csv_with_header
from simulator.report.outputs.json_values import result_json
from simulator.report.tables.rows import replication_rows
from simulator.report.tables.selection import indicators_worth_showing, main_indicators
from simulator.report.words.caveats import run_caveats
from simulator.report.words.classes import headline_classes
from simulator.report.words.figures import metric_cell, metric_text
from simulator.report.words.setup import desk_description, method_note, period_name
from simulator.report.words.targets import chance_clause, misses_phrase
from simulator.stats.metrics import METRICS
from simulator.study.comparison import ComparisonResult
from simulator.study.result import RunResult
from simulator.study.targets.target import Target

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart
    from simulator.report.workbook.book import Workbook

# The verdict rests on these metrics, which are those that a customer notices.
_DECIDING = {
    "mean_wait": "mean wait",
    "p95_wait": "longest waits",
    "time_in_system": "time in the system",
    "p_left": "share turned away",
    "p_abandoned": "share who give up",
    "service_level": "service level",
    "p_lost": "share never served",
}


@frozen
class ComparisonReport(StudyReport):
    """Presents two results side by side, and says which is better for customers."""

    comparison: ComparisonResult

    def findings(self) -> Findings:
        """Return the verdict, a paragraph on each scenario, and a table of the differences."""
        first = self.comparison.a
        runs = counted(first.replications, f"paired {period_name(first.model)}")
        return Findings(
            self.verdict(),
            [self._table()],
            more=[
                " ".join([f"{name} has {desk_description(result.model)}.", *run_caveats(result)])
                for name, result in self.results().items()
            ],
            notes=[method_note(first.model, runs), "pt is a percentage point."],
            warnings=self.comparison.warnings,
        )

    def findings_of_change(self, targets: Sequence[Target]) -> Findings:
        """Return the findings of the second result as a plan, with the first as the plan before."""
        before, now = self.comparison.a, self.comparison.b
        findings = RunReport(now).findings()
        misses = misses_phrase(now, targets) + chance_clause(now, targets)
        sentences = [f"Against the target, this plan {misses}."]
        table = findings.tables[0]
        if before.model != now.model:
            figures = []
            for one in main_indicators(now.model, before.model):
                value = metric_text(one.metric, one.estimate(before).mean, now.model)
                figures.append(f"its {one.name(now.model)} is {value}")
            sentences.append(
                f"The plan before {misses_phrase(before, targets)}, and {either(figures, 'and')}."
            )
            table = self._table()
        return evolve(findings, tables=[table], more=[*sentences, *findings.more])

    def verdict(self) -> Sentence:
        """Return the sentence that says which scenario is better for customers, if either is."""
        comparison = self.comparison
        if unequal := comparison.unequal:
            length = comparison.a.model.clock.length
            return Message(
                "report.no_verdict",
                key=unequal.key,
                in_a=length(unequal.in_a),
                in_b=length(unequal.in_b),
                option=Option("--set"),
            )
        a, b = comparison.names
        a_wins = self._advantages(if_rising="lower", if_falling="higher")
        b_wins = self._advantages(if_rising="higher", if_falling="lower")
        if a_wins and b_wins:
            return f"It is a trade-off: {a} does better on {a_wins}, and {b} on {b_wins}."
        if a_wins or b_wins:
            return f"{a if a_wins else b} is better for customers, on {a_wins or b_wins}."
        by_class = self._deciding_verdicts().values()
        if all(verdict == "same" for verdicts in by_class for verdict in verdicts.values()):
            return "There is no difference for customers: both gave the same in every replication."
        return (
            "There is no clear difference for customers. More replications might show a small one."
        )

    def json(self) -> object:
        """Return the verdict, the differences, and both results in full."""
        comparison = self.comparison
        return {
            "verdict": str(self.verdict()),
            "differences": {name: asdict(gap) for name, gap in comparison.differences.items()},
            "class_differences": {
                class_name: {name: asdict(gap) for name, gap in differences.items()}
                for class_name, differences in comparison.class_differences.items()
            },
            "a": result_json(comparison.a),
            "b": result_json(comparison.b),
            "warnings": list(map(str, comparison.warnings)),
        }

    def csv(self) -> str:
        """Return a row for each replication of both scenarios, which it calls A and B."""
        a, b = self.comparison.a, self.comparison.b
        return csv_with_header(replication_rows([({"scenario": "A"}, a), ({"scenario": "B"}, b)]))

    def results(self) -> dict[str, RunResult]:
        """Return the two results, by the names of their scenarios."""
        comparison = self.comparison
        return dict(zip(comparison.names, (comparison.a, comparison.b), strict=True))

    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return charts of both scenarios together, and of each one's shifts and head counts."""
        from simulator.report.charts import day, head_counts, shifts, waits

        results = self.results()
        charts = [day.time_chart(results)]
        for name, result in results.items():
            own = shifts.shift_charts(result.model)
            own += head_counts.neighbour_charts(result, neighbours(result))
            charts += [chart._replace(title=f"{chart.title} in {name}") for chart in own]
        return [*charts, *waits.waits_charts(results)]

    def add_sheets(self, book: "Workbook") -> None:
        """Add a sheet of the differences, and then those of each scenario's intervals."""
        from simulator.report.workbook.intervals import add_intervals
        from simulator.report.workbook.results import add_differences

        add_differences(book, self.comparison)
        add_intervals(book, self.comparison.a, suffix=" of A")
        add_intervals(book, self.comparison.b, suffix=" of B")

    def _deciding_verdicts(self) -> dict[str, dict[str, str]]:
        """Return how each deciding metric changes from A to B, for each headline class."""
        comparison = self.comparison
        metrics = [name for name in _DECIDING if name in comparison.differences]
        return {
            class_name: {name: comparison.difference(name, class_name).verdict for name in metrics}
            for class_name in headline_classes(comparison.a.model, comparison.b.model)
        }

    def _advantages(self, if_rising: str, if_falling: str) -> str:
        """Return, in words, the deciding metrics whose change from A to B has a given direction.

        ``if_rising`` is the direction for a metric that is better high, such as the service level.
        """
        phrases = []
        for class_name, verdicts in self._deciding_verdicts().items():
            names = [
                _DECIDING[name]
                for name, verdict in verdicts.items()
                if verdict == (if_rising if METRICS[name].rises else if_falling)
            ]
            if names:
                whose = f" for {class_name}" if class_name else ""
                phrases.append(either(names, "and") + whose)
        return ", and on ".join(phrases)

    def _table(self) -> Table:
        comparison = self.comparison
        both = comparison.a, comparison.b
        model = comparison.a.model
        rows = []
        for indicator in indicators_worth_showing(*both):
            name = indicator.metric
            gap = comparison.difference(name, indicator.class_name)
            values = (metric_cell(name, indicator.estimate(one).mean, one.model) for one in both)
            change, low, high = (_signed(name, one, model) for one in (gap.mean, gap.low, gap.high))
            interval = "-" if gap.low is None else f"{low} to {high}"
            label = indicator.name_among(one.model for one in both)
            rows.append([label, *values, change, gap.verdict, interval])
        header = ["figure", *comparison.names, "change", "which is", "95% interval"]
        return Table(header, rows, f"The whole {period_name(model)}", spare_columns=1)


def _signed(metric: str, change: float | None, model: Model) -> str:
    """Return a change in a metric with its sign. That of a share is in percentage points."""
    if not change:
        return "-" if change is None else "0"
    sign = "−" if change < 0 else "+"
    if METRICS[metric].is_share:
        points = float(f"{100 * abs(change):.2g}")
        return f"{sign}{points:g} pt"
    return sign + metric_cell(metric, abs(change), model)
