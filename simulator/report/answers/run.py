"""The report on one scenario's estimates, which is what `waitline run` gives."""

from typing import TYPE_CHECKING

from attrs import frozen

from simulator.messages.phrases import percent
from simulator.report.answers.study import Neighbours, StudyReport, no_neighbours
from simulator.report.findings import Findings, Sentence
from simulator.report.outputs.json_values import plain, result_json
from simulator.report.tables.intervals import interval_tables
from simulator.report.tables.totals import breakdown_tables, overall_table
from simulator.report.words.caveats import run_caveats
from simulator.report.words.classes import headline_classes
from simulator.report.words.figures import metric_text, short_name
from simulator.report.words.setup import desk_description, formula_names, sample_note
from simulator.report.words.targets import goal_of, misses_phrase
from simulator.study.result import RunResult
from simulator.study.targets.of_plan import verdicts_on
from simulator.study.targets.target import Target

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart
    from simulator.report.workbook.book import Workbook


@frozen
class RunReport(StudyReport):
    """Presents the result of one model."""

    result: RunResult
    targets: tuple[Target, ...] = ()  # Those of the scenario's plan.

    def findings(self) -> Findings:
        """Return the mean wait and the service level, and then every figure in tables."""
        result = self.result
        return Findings(
            self._answer(),
            [overall_table(result), *breakdown_tables(result), *interval_tables(result)],
            more=[*self._verdicts(), *run_caveats(result)],
            notes=self._notes(),
            warnings=result.warnings,
        )

    def json(self) -> object:
        """Return all of the result's estimates."""
        values = result_json(self.result) or {}
        if self.targets:
            values["targets"] = plain(verdicts_on(self.result, self.targets))
        return values

    def results(self) -> dict[str, RunResult]:
        """Return the one result, which needs no name."""
        return {"": self.result}

    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return charts of the day or week, any shifts, the waits, and the nearby head counts."""
        from simulator.report.charts import day, head_counts, shifts, waits

        return [
            day.time_chart(self.results()),
            *shifts.shift_charts(self.result.model),
            *waits.waits_charts(self.results()),
            *head_counts.neighbour_charts(self.result, neighbours(self.result)),
        ]

    def add_sheets(self, book: "Workbook") -> None:
        """Add the sheets of the result's intervals and figures."""
        from simulator.report.workbook.results import add_result

        add_result(book, self.result)

    def _answer(self) -> str:
        model = self.result.model
        desk = desk_description(model) + self._absence()
        if not model.has_unlike_classes:
            return f"With {desk}, {self._service_of('')}."
        by_class = (f"for {name} {self._service_of(name)}" for name in headline_classes(model))
        return f"With {desk}, {'; '.join(by_class)}."

    def _absence(self) -> str:
        """Return an aside such as " (8% absence)", or "" if nobody can be absent."""
        chances = [team.absence for team in self.result.model.teams if not team.unlimited]
        if not any(chances):
            return ""
        if min(chances) == max(chances):
            return f" ({percent(chances[0])} absence)"
        return f" ({percent(min(chances))} to {percent(max(chances))} absence, by team)"

    def _verdicts(self) -> list[str]:
        """Return a sentence for each target, which says whether it is met."""
        result = self.result
        sentences = []
        for target, verdict in zip(self.targets, verdicts_on(result, self.targets), strict=True):
            outcome = "meets" if verdict.met else "misses"
            goal = goal_of([target], result.model)
            sentence = f"The plan {outcome} its target, to keep {goal}"
            if verdict.is_close:
                sentence = f"There are too few replications to be sure that the plan keeps {goal}"
            if verdict.is_close or (not verdict.met and len(target.periods(result.model)) > 1):
                sentence += f". The estimate {misses_phrase(result, [target])}"
            sentences.append(f"{sentence}.")
        return sentences

    def _service_of(self, class_name: str) -> str:
        """Return a clause with the mean wait and the service level of a class, or of everyone."""
        model, metrics = self.result.model, self.result.part_of(class_name).metrics
        if metrics["mean_wait"].mean is None:
            return "nobody was served in the measured time"
        wait = metric_text("mean_wait", metrics["mean_wait"].mean, model)
        level = percent(metrics["service_level"].mean or 0)
        served_in_time = short_name("service_level", model, model.cell_of_class(class_name))
        return f"the mean wait is {wait} and {level} are {served_in_time}"

    def _notes(self) -> list[Sentence]:
        result = self.result
        model = result.model
        notes: list[Sentence] = [sample_note(model, result.customers, result.replications)]
        if formulas := formula_names(result.theory):
            is_warmed_up = model.warmup or (model.week and model.week.never_closes)
            caveat = "" if is_warmed_up else "; a day that starts empty may differ"
            notes.append(f"The steady state is the exact long-run value ({formulas}){caveat}.")
        return notes
