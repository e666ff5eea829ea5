"""The report on a plan that was put to the days of a log, as `waitline replay --plan` gives it."""

from attrs import asdict, frozen

from simulator.logs.replaying.plan_replay import PlanOnLog, ReplayedDay, TargetOutcome
from simulator.messages.phrases import counted, percent
from simulator.report.answers.report import Report
from simulator.report.findings import Findings, Miss, Sentence, Table
from simulator.report.words.figures import metric_cell, metric_text, short_name
from simulator.report.words.targets import goal_of
from simulator.stats.metrics import METRICS
from simulator.study.targets.target import Target

_WORST_OF = {"each interval": " in the worst interval", "each day": " on the worst day"}
_MATERIAL_SHARE = 0.02  # If so many of the arrivals are left out, the verdict itself says so.


@frozen
class PlanReplayReport(Report):
    """Presents each day's service beside the target, and what moved it from the plan's."""

    replay: PlanOnLog

    def findings(self) -> Findings:
        """Return the verdict, its causes and a table for each target, without the log's notes."""
        replay = self.replay
        notes: list[Sentence] = [
            f"Each figure is the mean of {counted(replay.replications, 'replication')}. "
            "Volume is the effect of how many came and when. Handle time is the further effect of "
            "how long they took.",
            *replay.notes,
        ]
        outcomes = [*replay.targets, *(one for day in replay.days for one in day.targets)]
        if any(one.is_close for one in outcomes):
            notes.append("A figure marked ~ is so near the target that its verdict may be chance.")
        return Findings(
            self._answer(),
            [self._table(number) for number in range(len(replay.goals))],
            more=list(map(self._causes, replay.goals, replay.targets)),
            notes=notes,
            warnings=replay.warnings,
        )

    def json(self) -> object:
        """Return the estimates and the targets' outcomes, for all the days and for each."""
        replay = self.replay
        return {
            "arrivals": replay.arrivals,
            "outside_hours": replay.outside_hours,
            "on_closed_days": replay.on_closed_days,
            "replications": replay.replications,
            "metrics": {name: asdict(estimate) for name, estimate in replay.metrics.items()},
            "targets": list(map(asdict, replay.targets)),
            "days": list(map(_day_json, replay.days)),
            "notes": list(map(str, (*replay.log_notes, *replay.notes))),
            "warnings": list(map(str, replay.warnings)),
        }

    def _answer(self) -> str:
        """Return the verdict, with any material share of the arrivals that it leaves out."""
        replay = self.replay
        verdict = "met" if all(one.met for one in replay.targets) else "missed"
        outcome = (
            f"the plan would have {verdict} its aim to keep {goal_of(replay.goals, replay.model)}"
        )
        arrivals = counted(replay.arrivals, "real arrival")
        left_out = replay.outside_hours + replay.on_closed_days
        share = left_out / (left_out + replay.arrivals)
        if share >= _MATERIAL_SHARE:
            answer = (
                f"The plan was closed when {percent(share)} of the log's customers came, and would "
                f"have served none of those. With the {arrivals} within its hours, {outcome}."
            )
        else:
            answer = f"With the {arrivals}, {outcome}."
        if len(replay.days) > 1:
            missed = sum(not all(one.met for one in day.targets) for day in replay.days)
            answer += f" It falls short on {missed or 'none'} of the {len(replay.days):,} days."
        return answer

    def _causes(self, goal: Target, outcome: TargetOutcome) -> str:
        """Return a sentence that leads from the plan's own figure to the real one."""
        model = self.replay.model
        name = short_name(goal.metric, model, goal.subject.cell) + _WORST_OF.get(goal.scope, "")
        real = f"{name[0].upper()}{name[1:]}: {metric_text(goal.metric, outcome.value, model)}"
        if outcome.expected is None or outcome.from_volume is None:
            return f"{real}."
        causes = f"volume made a difference of {self._change(goal, outcome.from_volume)}"
        if outcome.from_handle_time is not None:
            causes += f", and handle time of {self._change(goal, outcome.from_handle_time)}"
        expected = metric_text(goal.metric, outcome.expected, model)
        if not goal.holds(outcome.expected):
            expected += ", itself a miss"
        return f"{real}. The plan expected {expected}; {causes}."

    def _table(self, number: int) -> Table:
        """Return the days' figures for one of the targets, with a last row for them all."""
        replay = self.replay
        goal = replay.goals[number]
        rows = [
            self._row(day.label, day.arrivals, day.expected_arrivals, goal, day.targets[number])
            for day in replay.days
        ]
        if len(rows) > 1 and goal.scope == "overall":
            planned = sum(day.expected_arrivals for day in replay.days)
            rows.append(self._row("All", replay.arrivals, planned, goal, replay.targets[number]))
        name = short_name(goal.metric, replay.model, goal.subject.cell)
        return Table(
            ["day", "came", "planned", name, "target", "expected", "volume", "handle time"],
            rows,
            f"To keep {goal_of([goal], replay.model)}",
            needs_title=len(replay.goals) > 1,
        )

    def _row(
        self, label: str, arrivals: int, planned: float, goal: Target, outcome: TargetOutcome
    ) -> list[str | Miss]:
        model = self.replay.model
        value = metric_cell(goal.metric, outcome.value, model)
        if outcome.is_close:
            value = f"~{value}"
        return [
            label,
            f"{arrivals:,}",
            f"{planned:,.0f}",
            value if outcome.met else Miss(value),
            metric_cell(goal.metric, goal.value, model),
            metric_cell(goal.metric, outcome.expected, model),
            self._change(goal, outcome.from_volume, points="pt"),
            self._change(goal, outcome.from_handle_time, points="pt"),
        ]

    def _change(self, goal: Target, change: float | None, points: str = "points") -> str:
        """Return a difference with its sign. That of a share is in percentage points."""
        if change is None:
            return "-"
        if METRICS[goal.metric].is_share:
            return f"{100 * change:+z.1f} {points}"
        sign = "-" if change < 0 else "+"
        return sign + metric_cell(goal.metric, abs(change), self.replay.model)


def _day_json(day: ReplayedDay) -> dict[str, object]:
    return asdict(day) | {"date": day.date.isoformat() if day.date else None}
