"""The report on a rota, which is what `waitline schedule` gives."""

from collections import Counter
from typing import TYPE_CHECKING

from attrs import frozen

from simulator.messages.message import Key, Message
from simulator.messages.phrases import counted, either, percent
from simulator.model.clock import Clock
from simulator.model.model import Model
from simulator.report.answers.study import Neighbours, StudyReport, no_neighbours
from simulator.report.findings import Findings, Sentence
from simulator.report.outputs.csv_text import csv_text
from simulator.report.outputs.json_values import Json, plain, result_json
from simulator.report.tables.intervals import interval_tables
from simulator.report.tables.rota import rota_tables
from simulator.report.tables.rows import Row
from simulator.report.tables.totals import breakdown_tables, overall_table
from simulator.report.words.caveats import bottleneck_caveat, target_caveats
from simulator.report.words.gain import gain_sentences
from simulator.report.words.setup import sample_note
from simulator.report.words.targets import chance_clause, goal_of, misses_phrase
from simulator.rota.obstacles import when
from simulator.rota.people import Person, WorkedShift
from simulator.rota.result import ScheduleResult, SimulatedRota
from simulator.stats.metrics import METRICS
from simulator.study.result import RunResult
from simulator.study.staffing.teams import workplace
from simulator.study.targets.standing import missed_periods

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart
    from simulator.report.workbook.book import Workbook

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


@frozen
class ScheduleReport(StudyReport):
    """Presents a rota that a search found, or one that has been changed by hand since."""

    rota: ScheduleResult

    def findings(self) -> Findings:
        """Return the verdict on the rota, its shifts, and its figures through the day or week."""
        rota = self.rota
        answer, *more = self._sentences()
        result = rota.result
        if not result:
            return Findings(answer)
        notes: list[Sentence] = [sample_note(result.model, result.customers, result.replications)]
        if rota.verdict == "found" or not rota.interrupted:
            notes.append("These runs played no part in choosing the rota.")
        return Findings(
            answer,
            [
                *rota_tables(rota, result.model),
                *interval_tables(result, rota.targets, self._rivals()),
                *breakdown_tables(result),
                overall_table(result, is_detail=True),
            ],
            more=[*more, *bottleneck_caveat(result)],
            notes=notes,
            warnings=result.warnings,
        )

    def message(self) -> str:
        """Return the answer and its caveats as one paragraph."""
        return " ".join(map(str, self._sentences()))

    def json(self) -> object:
        """Return the rota with its estimates, and likewise the one that Erlang C gives."""
        rota, erlang = self.rota, self.rota.erlang_c
        return {
            "verdict": rota.verdict,
            "message": self.message(),
            "positions": rota.positions,
            "paid_hours": rota.paid_hours,
            "paid_cost": rota.paid_cost,
            "shortage": plain(rota.shortage),
            "standings": plain(rota.standings),
            **_rota_json(rota),
            "present": result_json(rota.present),
            "moves": plain(rota.moves),
            "erlang_c": {"missed": erlang.missed, **_rota_json(erlang)} if erlang else None,
        }

    def shift_rows(self) -> list[Row]:
        """Return a row for each shift. Its times are by the clock, if the opening time is known."""
        result = self.rota.result
        return [_shift_row(one, result.model.clock) for one in self.rota.shifts] if result else []

    def csv(self) -> str:
        """Return the text that `--csv` writes, which for a rota is a row for each shift."""
        return csv_text([_SHIFT_COLUMNS, *(row.values() for row in self.shift_rows())])

    def results(self) -> dict[str, RunResult]:
        """Return the rota's result, if there is a rota."""
        return {"": self.rota.result} if self.rota.result else {}

    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return charts of the day or week, the shifts, and last the waits."""
        from simulator.report.charts.waits import waits_charts

        result = self.rota.result
        waits = waits_charts({"this rota": result, **self._rivals()}) if result else []
        return [*self.charts_of_time(), *waits]

    def charts_of_time(self) -> list["Chart"]:
        """Return the charts of the day or week, and of the shifts."""
        from simulator.report.charts import day, shifts

        result = self.rota.result
        if not result:
            return []
        compared = {"this rota": result, **self._rivals()}
        return [
            day.time_chart(self.results() if result.model.week else compared, self.rota.targets),
            *shifts.shift_charts(result.model),
        ]

    def add_sheets(self, book: "Workbook") -> None:
        """Add the rota as a sheet to hand out, and then the sheets of its result."""
        from simulator.report.workbook.results import add_result
        from simulator.report.workbook.rota import add_rota

        if result := self.rota.result:
            add_rota(book, self.rota, result.model)
            add_result(book, result, self.rota.targets)

    def _rivals(self) -> dict[str, RunResult]:
        if self.rota.present and (self.rota.moves or not all(p.name for p in self.rota.people)):
            return {"at present": self.rota.present}
        return {"Erlang C": self.rota.erlang_c.result} if self.rota.erlang_c else {}

    def _sentences(self) -> list[Sentence]:
        """Return the verdict, and then what qualifies it."""
        rota, result = self.rota, self.rota.result
        sentences: list[Sentence] = [*gain_sentences(rota)]
        if sentences:
            sentences += rota.notes  # They qualify the gain.
        if rota.obstacle:
            sentences.append(rota.obstacle)
        if not result:
            return sentences
        model = result.model
        if rota.is_changed_by_hand:
            sentences += self._verdict_on_change(result)
        else:
            sentences += [self._verdict_on_search(result), *self._staff_needed(model)]
        if not rota.present:
            sentences += rota.notes
        sentences += target_caveats(result, rota.targets, rota.standings)
        if erlang := rota.erlang_c:
            size, outcome = _size(erlang, model), self._outcome_of_erlang(erlang)
            allowance = ", with the mean absence added," if model.has_absence else ""
            sentences.append(f"Erlang C for each interval{allowance} takes {size}, and {outcome}.")
        return sentences

    def _outcome_of_erlang(self, erlang: SimulatedRota) -> str:
        """Return how Erlang C's rota does.

        Had it been confirmed and cheaper, it would be the answer.
        """
        rota = self.rota
        if erlang.missed:
            return misses_phrase(erlang.result, rota.targets)
        if rota.verdict == "found" and erlang.cost >= (rota.cost or 0):
            return (
                "meets the targets too" if erlang.verdict == "meets" else "seems to meet them too"
            )
        return "is too close to the targets to be confirmed"

    def _verdict_on_search(self, result: RunResult) -> str:
        rota = self.rota
        name = f"rota of {_size(rota, result.model)}"
        if len(rota.teams) == 1:
            name += str(workplace(rota.teams[0]))
        goal = goal_of(rota.targets, result.model)
        if rota.verdict == "found" and rota.interrupted:
            return f"The best so far, a {name}, keeps {goal}. A cheaper one may do so too."
        if rota.verdict == "found":
            return f"A {name} keeps {goal}."
        if rota.verdict == "unreachable":
            return f"The nearest is a {name}{self._shortfall_clause()}."
        if missed_periods(result, rota.targets):
            reason = f"by its estimates it {misses_phrase(result, rota.targets)}"
        elif rota.interrupted:
            reason = "it is not confirmed on fresh seeds"
        else:
            reason = "it is too close to call"
        if rota.interrupted:
            return (
                f"The search was stopped before it had confirmed any rota. Do not rely on the "
                f"{name} that it had reached so far to keep {goal}: {reason}."
            )
        return f"It is undecided whether the best {name} keeps {goal}: {reason}."

    def _shortfall_clause(self) -> str:
        """Return a clause on the shortfall, if the targets are all shares so that it has a unit."""
        shortage = self.rota.shortage
        if (
            not shortage
            or not shortage.shortfall
            or not all(METRICS[one.metric].is_share for one in self.rota.targets)
        ):
            return ""
        return f", with a shortfall of {100 * shortage.shortfall:.1f} percentage points"

    def _verdict_on_change(self, result: RunResult) -> list[str]:
        rota, targets = self.rota, self.rota.targets
        name = f"The changed rota of {_amount(rota.hours)} hours"
        goal = goal_of(targets, result.model)
        if missed := missed_periods(result, targets):
            return [
                f"{name} {misses_phrase(result, targets)}{chance_clause(result, targets)}.",
                f"It misses {when(result.model, missed)}.",
                f"The target is to keep {goal}.",
            ]
        if rota.verdict == "found":
            return [f"{name} keeps {goal}."]
        return [f"{name} seems to keep {goal}, but it is too close to be sure."]

    def _staff_needed(self, model: Model) -> list[Sentence]:
        """Return sentences on the people in each team and type of shift, and on shrinkage."""
        rota = self.rota
        has_several_teams = len(rota.teams) > 1
        sentences: list[Sentence] = []
        groups = Counter((person.team, person.kind) for person in _at_work(rota))
        if len(groups) > 1 and (_has_weekly_tours(model) or has_several_teams):
            parts = [
                f"{count} on {kind} in {team}" if has_several_teams else f"{count} on {kind}"
                for (team, kind), count in groups.items()
            ]
            sentences.append(f"That is {either(parts, 'and')}.")
        if rota.shrinkage:
            nouns = ("person", "people") if _has_weekly_tours(model) else ("position",)
            cost = "" if rota.paid_cost == rota.paid_hours else f" (cost {_amount(rota.paid_cost)})"
            sentences.append(
                f"With {percent(rota.shrinkage)} shrinkage, it takes "
                f"{counted(len(rota.people), *nouns)} and {_amount(rota.paid_hours)} paid "
                f"{_unit_of_work(model, rota.paid_hours)}{cost}."
            )
            sentences.append(Message("report.shrinkage_is_even", key=Key("absence")))
        return sentences


def _has_weekly_tours(model: Model) -> bool:
    """Say whether somebody works a set number of days a week, so that people can be counted."""
    if model.people:
        return True
    assert model.shift_types
    return any(shift_type.days for shift_type in model.shift_types.kinds)


def _at_work(rota: ScheduleResult | SimulatedRota) -> list[Person]:
    """Return the people who are simulated: those who have shifts and are not spare."""
    return [person for person in rota.people if person.shifts and not person.spare]


def _unit_of_work(model: Model, amount: float | None) -> str:
    if not model.clock.seconds:
        return model.clock.unit
    return "hour" if amount == 1 else "hours"


def _amount(value: float | None) -> str:
    """Return some hours or a cost to six significant digits, or whole if it has more."""
    assert value is not None
    return f"{value:,.0f}" if value >= 1e5 else f"{value:,.6g}"


def _size(rota: ScheduleResult | SimulatedRota, model: Model) -> str:
    """Return how large a rota is, such as "12 people and 420 hours (cost 455)"."""
    size = f"{_amount(rota.hours)} {_unit_of_work(model, rota.hours)}"
    if _has_weekly_tours(model):
        people = len(_at_work(rota))
        size = f"{counted(people, 'person', 'people')} and {size}"
    return size if rota.cost == rota.hours else f"{size} (cost {_amount(rota.cost)})"


def _rota_json(rota: ScheduleResult | SimulatedRota) -> Json:
    return {
        "hours": rota.hours,
        "cost": rota.cost,
        "shifts": plain(rota.shifts),
        "people": plain(rota.people),
        "result": result_json(rota.result),
    }


def _shift_row(shift: WorkedShift, clock: Clock) -> Row:
    def written(time: float | None) -> str | float | None:
        return time if time is None or clock.opens is None else clock.at(time, clock.is_week)

    first_break = shift.breaks[0] if shift.breaks else (None, None)
    times = map(written, (shift.start, shift.end, *first_break))
    later = ", ".join(f"{clock.at(start)} to {clock.at(end)}" for start, end in shift.breaks[1:])
    cells = (*times, shift.count, shift.positions, shift.team, later)
    return dict(zip(_SHIFT_COLUMNS, cells, strict=True))
