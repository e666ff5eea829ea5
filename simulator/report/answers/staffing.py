"""The report on a search for head counts, which is what `waitline staff` gives."""

from typing import TYPE_CHECKING

from attrs import frozen

from simulator.messages.message import Key, Message
from simulator.messages.phrases import counted, percent
from simulator.report.answers.study import Neighbours, StudyReport, no_neighbours
from simulator.report.findings import Findings, Sentence, Table
from simulator.report.outputs.json_values import plain, result_json
from simulator.report.tables.intervals import interval_tables
from simulator.report.tables.rows import LabelledResults
from simulator.report.tables.selection import LOSSES, Indicator, indicators_worth_showing, targeted
from simulator.report.tables.totals import breakdown_tables, overall_table
from simulator.report.words.caveats import bottleneck_caveat, target_caveats
from simulator.report.words.classes import mean_waits
from simulator.report.words.figures import metric_cell, range_cell
from simulator.report.words.setup import method_note, period_name
from simulator.report.words.targets import goal_of
from simulator.study.result import RunResult
from simulator.study.staffing.result import StaffingResult
from simulator.study.staffing.teams import head_counts
from simulator.study.targets.standing import worst_for

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart
    from simulator.report.workbook.book import Workbook

_FIGURE_COLUMNS = 4  # The table of counts is filled up to so many. A target takes two of them.


@frozen
class StaffingReport(StudyReport):
    """Presents the head counts that a search found, beside the others that it tried."""

    staffing: StaffingResult

    def findings(self) -> Findings:
        """Return the answer, the counts around it, and the figures of the count that is chosen."""
        answer, *more = self._sentences()
        chosen = self._chosen()
        if not chosen:
            return Findings(answer, more=more)
        period = period_name(chosen.model)
        return Findings(
            answer,
            [
                self._mix_table() if self._is_mix() else self._counts_table(chosen),
                *breakdown_tables(chosen),
                *interval_tables(chosen, self.staffing.question.targets),
                overall_table(chosen, is_detail=True),
            ],
            more=[*more, *bottleneck_caveat(chosen)],
            notes=[
                method_note(chosen.model, f"Simulated {period}s"),
                f"{period.title()}s are added until a 99% interval clears the target.",
            ],
            warnings=chosen.warnings,
        )

    def message(self) -> str:
        """Return the answer and its caveats as one paragraph."""
        return " ".join(map(str, self._sentences()))

    def json(self) -> object:
        """Return the answer, and the verdict and estimates of each count around it."""
        staffing = self.staffing
        return {
            "servers": staffing.fewest,
            "most_servers": staffing.most,
            "positions": staffing.positions,
            "verdict": staffing.verdict,
            "message": self.message(),
            "standings": plain(staffing.standings),
            "staffing": staffing.by_team,
            "cost": staffing.cost,
            "counts": {
                count: {"verdict": tried.verdict, "result": result_json(tried.result)}
                for count, tried in staffing.counts.items()
            },
        }

    def results(self) -> dict[str, RunResult]:
        """Return the result of the chosen count, if there is one."""
        chosen = self._chosen()
        return {"": chosen} if chosen else {}

    def labelled_results(self) -> LabelledResults:
        """Return the result of every count around the answer, labelled with that count."""
        return [({"servers": count}, result) for count, result in self.staffing.results.items()]

    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return charts of the chosen count, and of each target against the number of servers."""
        from simulator.report.charts import day, shifts, waits
        from simulator.report.charts.head_counts import head_count_chart

        staffing = self.staffing
        question, results, count = staffing.question, staffing.results, staffing.shown_count
        if count is None:
            return []
        charts = [
            day.time_chart({"": results[count]}, question.targets),
            *shifts.shift_charts(results[count].model),
        ]
        if not self._is_mix():
            for target in question.targets:
                charts.append(head_count_chart(results, staffing.answer, question.teams[0], target))
        compared = {counted(n, "server"): results[n] for n in (count, count - 1) if n in results}
        return [*charts, *waits.waits_charts(compared)]

    def add_sheets(self, book: "Workbook") -> None:
        """Add a sheet of the counts that were tried, and then those of the chosen count."""
        from simulator.report.workbook.results import add_result, add_side_by_side

        if chosen := self._chosen():
            add_side_by_side(book, self.labelled_results())
            add_result(book, chosen, self.staffing.question.targets)

    def _is_mix(self) -> bool:
        return len(self.staffing.question.teams) > 1

    def _chosen(self) -> RunResult | None:
        count = self.staffing.shown_count
        return None if count is None else self.staffing.results[count]

    # The sentences.

    def _sentences(self) -> list[Sentence]:
        """Return the verdict, and then what qualifies it."""
        staffing = self.staffing
        question = staffing.question
        if staffing.obstacle:
            sentences = [self._with_other_cause(staffing.obstacle)]
        elif self._is_mix():
            sentences = self._verdict_on_mix()
        else:
            sentences = self._verdict_on_one_team()
        result = staffing.counts[staffing.answer].result if staffing.answer else None
        if result:
            if question.shrinkage:
                shrinkage = percent(question.shrinkage)
                sentences.append(
                    f"With {shrinkage} shrinkage, that is {staffing.positions} positions."
                )
                sentences.append(Message("report.shrinkage_is_even", key=Key("absence")))
            if staffing.answer != staffing.fewest:  # The answer is the most servers.
                wait = mean_waits(result.model, result.part_of)
                sentences.append(f"The mean wait is then {wait}.")
            sentences += target_caveats(result, question.targets, staffing.standings)
        if not all(team.count for team in question.teams):
            sentences.append(Message("report.count_replaces_shifts"))
        return sentences

    def _with_other_cause(self, verdict: Message) -> Sentence:
        """Return a verdict, followed by any station where people are held up regardless."""
        return Message("report.sentences", sentences=[verdict, self.staffing.held_up])

    def _verdict_on_one_team(self) -> list[Sentence]:
        staffing = self.staffing
        question = staffing.question
        goal = goal_of(question.targets, question.model)
        if staffing.most and not any(target.needs_more_servers for target in question.targets):
            return [f"At most {head_counts(question.teams, [staffing.most])} can keep {goal}."]
        sentences: list[Sentence]
        if staffing.unproven:
            enough = Message("report.these_can", count=staffing.fewest) if staffing.fewest else None
            undecided = Message(
                "report.count_undecided",
                servers=head_counts(question.teams, staffing.unproven),
                goal=goal,
                replications=Message("study.replications", count=question.cap),
                enough=enough,
            )
            sentences = [undecided]
        else:
            assert staffing.fewest
            sentences = [
                f"It takes {head_counts(question.teams, [staffing.fewest])} to keep {goal}."
            ]
        if staffing.most:
            sentences.append(f"At most {staffing.most} can keep every target.")
        return sentences

    def _verdict_on_mix(self) -> list[Sentence]:
        staffing = self.staffing
        question = staffing.question
        goal = goal_of(question.targets, question.model)
        unproven = head_counts(question.teams, staffing.unproven) if staffing.unproven else None
        if not staffing.by_team:
            is_undecided = staffing.verdict == "undecided"
            verdict = Message(
                "report.ample_undecided" if is_undecided else "report.ample_misses",
                servers=unproven,
                goal=goal,
            )
            return [self._with_other_cause(verdict)]
        servers = head_counts(question.teams, list(staffing.by_team.values()))
        sentences: list[Sentence] = [
            f"It takes {servers} to keep {goal}, at a cost of {staffing.cost:,.6g} an hour."
        ]
        if unproven:
            spent = Message("study.replications", count=question.cap)
            sentences.append(
                Message("report.cheaper_undecided", servers=unproven, replications=spent)
            )
        return sentences

    # The tables.

    def _mix_table(self) -> Table:
        staffing = self.staffing
        assert staffing.by_team
        teams = zip(staffing.by_team.items(), staffing.question.teams, strict=True)
        rows = [[name, str(count), f"{count * team.cost:,.6g}"] for (name, count), team in teams]
        return Table(["team", "people", "cost an hour"], rows, "The cheapest mix")

    def _counts_table(self, chosen: RunResult) -> Table:
        """Return a row for each count: its verdict, its targeted figures and a few for context."""
        staffing = self.staffing
        context = self._context()
        headings = [heading for heading, _ in self._figures(chosen, context)]
        rows = []
        for count, tried in staffing.counts.items():
            if tried.result:
                cells = [cell for _, cell in self._figures(tried.result, context)]
                rows.append([str(count), tried.verdict, *cells])
            else:
                rows.append([str(count), "overloaded", *("-" for _ in headings)])
        return Table(
            ["servers", "verdict", *headings],
            rows,
            "Counts tried",
            text_columns=2,
            marked_row=list(staffing.counts).index(staffing.answer) if staffing.answer else None,
            spare_columns=len(context),
        )

    def _context(self) -> list[Indicator]:
        """Return the indicators to show beside those with a target. Losses are always shown."""
        aimed_at = targeted(self.staffing.question.targets)
        worth_showing = indicators_worth_showing(*self.staffing.results.values())
        losses = [one for one in worth_showing if one.metric in LOSSES]
        metrics = *LOSSES, "mean_wait", "utilisation"
        usual = [one for metric in metrics for one in worth_showing if one.metric == metric]
        room = max(_FIGURE_COLUMNS - 2 * len(aimed_at), len(losses))
        return [indicator for indicator in usual if indicator not in aimed_at][:room]

    def _figures(self, result: RunResult, context: list[Indicator]) -> list[tuple[str, str]]:
        """Return one count's cells, each with the heading of its column."""
        model = result.model
        targets = self.staffing.question.targets
        aimed_at = targeted(targets)
        cells = [(f"{period_name(model)}s run", f"{result.replications:,}")]
        for indicator in *aimed_at, *context:
            metric, estimate = indicator.metric, indicator.estimate(result)
            cells.append((indicator.heading(model), metric_cell(metric, estimate.mean, model)))
            for_each_interval = [
                target
                for target in targets
                if target.every_interval
                and (target.subject.cell, target.metric) == (indicator.cell, metric)
            ]
            if for_each_interval:
                worst = worst_for(result, for_each_interval[0])
                cells.append(
                    ("at worst", metric_cell(metric, worst.value if worst else None, model))
                )
            elif indicator in aimed_at:
                cells.append(
                    ("95% interval", range_cell(metric, estimate.low, estimate.high, model))
                )
        return cells
