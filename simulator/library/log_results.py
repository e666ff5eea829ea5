"""What `replay` and `fit` return. Their public attributes are their commands' JSON keys."""

from attrs import asdict, field, frozen

from simulator.library.displayed import Displayed, WithPage, with_log_notes
from simulator.library.forecast_result import Forecast
from simulator.logs.fitting.check import FitCheck
from simulator.logs.fitting.fit import FittedPatience, TriedDistribution
from simulator.logs.replaying.plan_replay import PlanOnLog, ReplayedDay, TargetOutcome
from simulator.logs.replaying.replay import LogReplay, Waits
from simulator.report.answers.fit import FitReport
from simulator.report.answers.plan_replay import PlanReplayReport
from simulator.report.answers.replay import ReplayReport
from simulator.report.findings import Findings
from simulator.report.tables.rows import Row
from simulator.scenario.scenario import Scenario
from simulator.stats.estimates import Estimate


@frozen(repr=False)
class Replay(Displayed):
    """The waits that a log shows, and those of the same customers with other head counts."""

    rows: int
    days: int
    served: int
    gave_up: int
    observed: Waits
    servers: dict[int, Waits]  # By head count.
    notes: tuple[str, ...]
    _report: ReplayReport = field(repr=False, eq=False)

    def metric_rows(self) -> list[Row]:
        """Return a row of waits for each number of servers."""
        return [{"servers": count} | asdict(waits) for count, waits in self.servers.items()]

    def _findings(self) -> Findings:
        return with_log_notes(self._report.findings(), self._report.replay.notes)


def public_replay(replay: LogReplay) -> Replay:
    """Return a replay's data as the library offers it."""
    return Replay(
        rows=replay.rows,
        days=replay.days,
        served=replay.served,
        gave_up=replay.gave_up,
        observed=replay.observed,
        servers=replay.servers,
        notes=tuple(map(str, replay.notes)),
        report=ReplayReport(replay),
    )


@frozen(repr=False)
class PlanReplay(Displayed):
    """What a plan would have given on the ``days`` of a log. Times are in the plan's unit."""

    arrivals: int
    outside_hours: int
    on_closed_days: int
    replications: int
    metrics: dict[str, Estimate]
    targets: tuple[TargetOutcome, ...]
    days: tuple[ReplayedDay, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    _report: PlanReplayReport = field(repr=False, eq=False)

    def metric_rows(self) -> list[Row]:
        """Return a row for each day, with its arrivals and the estimate of each metric."""
        rows: list[Row] = []
        for day in self.days:
            means = {name: estimate.mean for name, estimate in day.metrics.items()}
            name = day.date.isoformat() if day.date else day.label
            rows.append({"day": name, "arrivals": day.arrivals, **means})
        return rows

    def _findings(self) -> Findings:
        return with_log_notes(self._report.findings(), self._report.replay.log_notes)


def public_plan_replay(replay: PlanOnLog) -> PlanReplay:
    """Return the data of a plan's replay as the library offers it."""
    return PlanReplay(
        arrivals=replay.arrivals,
        outside_hours=replay.outside_hours,
        on_closed_days=replay.on_closed_days,
        replications=replay.replications,
        metrics=replay.metrics,
        targets=replay.targets,
        days=replay.days,
        notes=tuple(map(str, (*replay.log_notes, *replay.notes))),
        warnings=tuple(map(str, replay.warnings)),
        report=PlanReplayReport(replay),
    )


@frozen(repr=False)
class Fit(WithPage):
    """A ``scenario`` that was fitted to a log, the ``text`` of its file, and the figures behind it.

    Times are in seconds, and rates in arrivals a second. What the log cannot show is None.
    """

    rows: int
    days: int
    served: int | None
    gave_up: int | None
    arrival_rate: float
    peak_rate: float
    mean_service: float | None
    distribution: str
    fits: tuple[TriedDistribution, ...]
    patience: FittedPatience | None
    check: FitCheck
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    mean_wrap_up: float  # The part of ``mean_service`` that is wrap-up.
    scenario: Scenario = field(repr=False)
    text: str = field(repr=False)
    forecast: Forecast | None = field(repr=False)  # That of the week that ``for_`` asked for.
    _report: FitReport = field(repr=False, eq=False)

    def _findings(self) -> Findings:
        return with_log_notes(self._report.findings(), self._report.fit.log.notes)


def public_fit(report: FitReport, forecast: Forecast | None = None) -> Fit:
    """Return a fit's data as the library offers it."""
    fit = report.fit
    return Fit(
        rows=fit.rows,
        days=fit.days,
        served=fit.served,
        gave_up=fit.gave_up,
        arrival_rate=fit.arrival_rate,
        peak_rate=fit.peak_rate,
        mean_service=fit.mean_service,
        distribution=fit.distribution,
        fits=fit.fits,
        patience=fit.patience,
        check=fit.check,
        notes=tuple(map(str, fit.notes)),
        warnings=tuple(map(str, fit.warnings)),
        mean_wrap_up=fit.mean_wrap_up,
        scenario=fit.scenario,
        text=fit.text,
        forecast=forecast,
        report=report,
    )
