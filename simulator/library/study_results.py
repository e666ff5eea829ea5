"""What `run_scenario`, `staff`, `schedule`, `compare` and `sweep` return.

A result's public attributes are its command's JSON keys. Released programs depend on the names of
these classes and of their members, and would come to depend on any member that is added.
"""

import os
from collections.abc import Callable
from functools import partial

from attrs import field, frozen

from simulator.library.displayed import WithWorkbook
from simulator.report.answers.comparison import ComparisonReport
from simulator.report.answers.run import RunReport
from simulator.report.answers.schedule import ScheduleReport
from simulator.report.answers.staffing import StaffingReport
from simulator.report.answers.study import StudyReport
from simulator.report.answers.sweep import SweepReport
from simulator.report.findings import Findings
from simulator.report.tables import rows
from simulator.report.tables.rows import Row
from simulator.rota.people import Person, WorkedShift
from simulator.rota.result import ChangedWeek, ScheduleResult, Shortage, SimulatedRota
from simulator.rota.saving import plan_text
from simulator.scenario.read.loading import ScenarioFile
from simulator.stats.estimates import Estimate, Interval, Part
from simulator.stats.paired import Difference
from simulator.study.comparison import ComparisonResult
from simulator.study.result import RunResult, Worst
from simulator.study.result_store import StoredResult
from simulator.study.staffing.result import SearchOutcome, StaffingResult
from simulator.study.sweep import PointStatus, SweepResult, label_of
from simulator.study.targets.of_plan import TargetVerdict, verdicts_on
from simulator.study.targets.standing import Standing
from simulator.study.targets.target import Target
from simulator.study.targets.verdicts import Verdict
from simulator.text.files import check_outputs, write_whole


class _Reported(WithWorkbook):
    """The methods that every study's result has.

    ``pandas.DataFrame`` takes their rows as they are.
    """

    __slots__ = ()
    _report: StudyReport

    def metric_rows(self) -> list[Row]:
        """Return a row for each metric of everyone, and of each class, station and team."""
        return rows.metric_rows(self._report.labelled_results())

    def interval_rows(self) -> list[Row]:
        """Return a row for each interval of each of those groups, with a column for each metric."""
        return rows.interval_rows(self._report.labelled_results())

    def replication_rows(self) -> list[Row]:
        """Return a row for each replication, as `--csv` writes them."""
        return rows.replication_rows(self._report.labelled_results())

    def _findings(self) -> Findings:
        return self._report.findings()


@frozen(repr=False)
class Result(_Reported):
    """One scenario's estimates, each with its 95% confidence interval.

    ``classes``, ``stations`` and ``teams`` hold those that have names, and ``weekdays`` has the
    open days of a week.
    """

    customers: int  # Everyone who was simulated, in the warm-up too.
    replications: int
    warmup: float
    seed: int
    metrics: dict[str, Estimate]
    warnings: tuple[str, ...]
    worst: Worst | None
    intervals: tuple[Interval, ...]
    classes: dict[str, Part]
    stations: dict[str, Part]
    teams: dict[str, Part]
    weekdays: dict[str, Interval]
    _report: RunReport = field(repr=False, eq=False)
    targets: tuple[TargetVerdict, ...] = ()  # The verdict on each of the plan's own targets.


def public_result(result: RunResult, targets: tuple[Target, ...] = ()) -> Result:
    """Return a run's data as the library offers it."""
    return Result(
        customers=result.customers,
        replications=result.replications,
        warmup=result.model.warmup,
        seed=result.model.seed,
        metrics=result.metrics,
        warnings=tuple(map(str, result.warnings)),
        worst=result.worst,
        intervals=result.intervals,
        classes=result.classes,
        stations=result.stations,
        teams=result.teams,
        weekdays=result.weekdays,
        report=RunReport(result, targets),
        targets=verdicts_on(result, targets),
    )


def _result_if_any(result: RunResult | None) -> Result | None:
    return public_result(result) if result else None


@frozen
class Count:
    """The verdict on one head count. It has no result if it was too overloaded to simulate."""

    verdict: Verdict
    result: Result | None


@frozen(repr=False)
class Staffing(_Reported):
    """The head counts that meet some targets. Whatever the search did not find is None.

    The last four attributes describe the count that the message leads with.
    """

    servers: int | None  # The fewest that were shown to meet every target.
    verdict: SearchOutcome
    message: str
    counts: dict[int, Count]
    most_servers: int | None  # The most that were, if some target limits that.
    positions: int | None
    standings: tuple[Standing, ...]
    staffing: dict[str, int] | None  # By team.
    cost: float | None  # Of an hour.
    _report: StaffingReport = field(repr=False, eq=False)

    @property
    def results(self) -> dict[int, Result]:
        """Return the result of each count that has one."""
        return {servers: count.result for servers, count in self.counts.items() if count.result}

    @property
    def chosen(self) -> Result | None:
        """Return the answer's result or, without an answer, that of the middle count."""
        count = self._report.staffing.shown_count
        return None if count is None else self.counts[count].result


def public_staffing(found: StaffingResult) -> Staffing:
    """Return the data of a search for head counts as the library offers it."""
    report = StaffingReport(found)
    return Staffing(
        servers=found.fewest,
        verdict=found.verdict,
        message=report.message(),
        counts={
            servers: Count(tried.verdict, _result_if_any(tried.result))
            for servers, tried in found.counts.items()
        },
        most_servers=found.most,
        positions=found.positions,
        standings=found.standings,
        staffing=found.by_team,
        cost=found.cost,
        report=report,
    )


@frozen
class Plan:
    """A rota to compare with.

    ``missed`` counts the intervals, or days, where it misses a target.
    """

    hours: float
    cost: float
    shifts: tuple[WorkedShift, ...]
    missed: int
    result: Result
    people: tuple[Person, ...]


@frozen(repr=False)
class Schedule(_Reported):
    """The cheapest rota that was found.

    Without one, ``shifts`` is empty and the figures are None.
    """

    verdict: SearchOutcome
    message: str
    hours: float | None
    cost: float | None
    shifts: tuple[WorkedShift, ...]
    positions: int | None
    result: Result | None
    standings: tuple[Standing, ...]
    erlang_c: Plan | None  # The rota that Erlang C for each interval would give.
    people: tuple[Person, ...]
    paid_hours: float | None
    _report: ScheduleReport = field(repr=False, eq=False)
    paid_cost: float | None = None
    shortage: Shortage | None = None  # Only if the limits on people put the targets out of reach.
    present: Result | None = None  # The listed people's present rota, on the same customers.
    moves: tuple[ChangedWeek, ...] = ()
    _plan_text: Callable[[], str] = field(kw_only=True, repr=False, eq=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole plan with its people, as `--save` does."""
        check_outputs([os.fspath(path)])
        write_whole(path, self._plan_text())

    def shift_rows(self) -> list[Row]:
        """Return a row for each shift, as `--csv` writes them."""
        return self._report.shift_rows()


def public_schedule(found: ScheduleResult, file: ScenarioFile) -> Schedule:
    """Return the data of a search for a rota as the library offers it."""
    report = ScheduleReport(found)
    return Schedule(
        verdict=found.verdict,
        message=report.message(),
        hours=found.hours,
        cost=found.cost,
        shifts=found.shifts,
        positions=found.positions,
        result=_result_if_any(found.result),
        standings=found.standings,
        erlang_c=_public_plan(found.erlang_c) if found.erlang_c else None,
        people=found.people,
        plan_text=partial(plan_text, file, found),
        paid_hours=found.paid_hours,
        paid_cost=found.paid_cost,
        shortage=found.shortage,
        present=_result_if_any(found.present),
        moves=found.moves,
        report=report,
    )


def _public_plan(rota: SimulatedRota) -> Plan:
    result = public_result(rota.result)
    return Plan(rota.hours, rota.cost, rota.shifts, rota.missed, result, rota.people)


@frozen(repr=False)
class Comparison(_Reported):
    """Two scenarios' results on the same customers, and how each metric differs from A to B."""

    a: Result
    b: Result
    differences: dict[str, Difference]
    verdict: str
    warnings: tuple[str, ...]
    _report: ComparisonReport = field(repr=False, eq=False)


def public_comparison(comparison: ComparisonResult) -> Comparison:
    """Return a comparison's data as the library offers it."""
    report = ComparisonReport(comparison)
    return Comparison(
        a=public_result(comparison.a),
        b=public_result(comparison.b),
        differences=comparison.differences,
        verdict=str(report.verdict()),
        warnings=tuple(map(str, comparison.warnings)),
        report=report,
    )


@frozen
class Point:
    """One combination of a sweep's values.

    Unless its ``status`` is "finished", it has no result, and ``problem`` says why.
    """

    set: dict[str, object]
    status: PointStatus
    problem: str | None
    _totals: RunResult | None = field(repr=False)  # Two points are equal only if these are.
    _stored: StoredResult | None = field(repr=False, eq=False)

    @property
    def result(self) -> Result | None:
        """Return the point's result, if it has one. It takes up memory only while it is in use."""
        return public_result(self._stored.load()) if self._stored else None

    @property
    def label(self) -> str:
        """Return the point's settings on one line, such as "servers.count = 3"."""
        return label_of(self.set)


@frozen(repr=False)
class Sweep(_Reported):
    """The result of every combination of some values. The last key changes fastest."""

    points: tuple[Point, ...]
    _report: SweepReport = field(repr=False, eq=False)
    _results: dict[str, Result] = field(factory=dict, init=False, repr=False, eq=False)

    @property
    def results(self) -> dict[str, Result]:
        """Return the result of each point that has one, by the point's label.

        This loads them all, and keeps them. Going through ``points`` takes less memory.
        """
        if not self._results:
            loaded = {point.label: result for point in self.points if (result := point.result)}
            self._results.update(loaded)
        return dict(self._results)


def public_sweep(sweep: SweepResult) -> Sweep:
    """Return a sweep's data as the library offers it."""
    points = tuple(
        Point(
            one.settings,
            one.status,
            str(one.problem) if one.problem else None,
            one.totals,
            one.stored,
        )
        for one in sweep.points
    )
    return Sweep(points, SweepReport(sweep))
