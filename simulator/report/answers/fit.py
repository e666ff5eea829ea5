"""The report on a scenario that was fitted to a log, which is what `waitline fit` gives."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from attrs import asdict, frozen

from simulator.logs.fitting.check import CheckedFigure
from simulator.logs.fitting.fit import LogFit
from simulator.logs.fitting.service_fit import SIGNIFICANCE, ServiceFit
from simulator.messages.message import Message
from simulator.messages.phrases import counted, percent
from simulator.model.clock import Clock
from simulator.model.distributions import Distribution, Empirical, name_of
from simulator.report.answers.report import Report
from simulator.report.findings import Findings, Miss, Table
from simulator.report.words.figures import mean_count, significant
from simulator.text.times import HOUR

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart

_DIGITS = 3
_FEWEST_DAYS_TO_COMPARE = 3
_length = Clock("seconds").length  # A fit's times are in seconds.


@frozen
class FitReport(Report):
    """Presents what was fitted to a log, and how well the scenario reproduces that log."""

    fit: LogFit

    def findings(self) -> Findings:
        """Return the fit in words and tables, with the whole of the check.

        The notes on how the log was read are not included.
        """
        return self._findings(self.fit.check.figures, [self._uncertainty()])

    def brief_findings(self) -> Findings:
        """Return the findings for a terminal, which have only the checks that failed.

        A scenario agrees even with a log that was misread, so agreement would reassure falsely.
        """
        return self._findings([one for one in self.fit.check.figures if not one.agrees], [])

    def _findings(self, checked: Sequence[CheckedFigure], doubts: list[Message]) -> Findings:
        fitted = self.fit.model
        service = fitted.whole.service
        tables, notes = [], []
        if len(fitted.classes) > 1:
            tables.append(self._classes_table())
        elif service and service.candidates:
            tables.append(_candidates_table(service))
            notes.append(f"A lower AIC is better. A fit is rejected if p is below {SIGNIFICANCE}.")
        if checked:
            header = ["check", "log", "scenario", "agree"]
            rows = list(map(self._check_row, checked))
            tables.append(Table(header, rows, "The scenario beside the log"))
        if self.fit.days < _FEWEST_DAYS_TO_COMPARE:
            doubts = [*doubts, Message("report.few_days", days=self.fit.days)]
        return Findings(
            f"{self.fit.log.extent}. {self.summary()}",
            tables,
            more=[*self._wrap_up_and_patience(), *fitted.findings, *doubts],
            notes=notes,
            warnings=self.fit.warnings,
        )

    def summary(self) -> str:
        """Return a sentence on the arrivals and, if the log shows them, one on the services."""
        arrivals = f"People arrive at {self._hourly_rates()} an hour."
        service = self.fit.model.whole.service
        if not service:
            return arrivals
        if isinstance(service.chosen, Empirical):
            shape = "kept as recorded (empirical), as no distribution was shown to fit"
        elif self.fit.served:
            shape = self.fit.distribution
        else:
            shape = "assumed to be exponential"
        return f"{arrivals} Service takes {_length(service.mean)} on average, and is {shape}."

    def json(self) -> dict[str, object]:
        """Return the fit's figures: all of its fields that have a repr."""
        values = asdict(self.fit, filter=lambda field, _: field.repr is True)
        values["notes"] = list(map(str, self.fit.notes))
        values["warnings"] = list(map(str, self.fit.warnings))
        return values

    def charts(self) -> list["Chart"]:
        """Return charts of the log against the fit: first the arrivals, then any service times."""
        from simulator.report.charts.fit import fit_charts

        return fit_charts(self.fit)

    def _hourly_rates(self) -> str:
        """Return the range of the arrival rate over the open hours, or its one value."""
        fitted = self.fit.model
        arrivals = fitted.whole.arrivals
        rates = list(arrivals.rates)
        if week := arrivals.week:
            rates = [rate for day, slots in fitted.hours.items() for rate in week.rates[day, slots]]
        lowest = significant(min(rates) * HOUR, _DIGITS)
        highest = significant(max(rates) * HOUR, _DIGITS)
        return lowest if lowest == highest else f"{lowest} to {highest}"

    def _wrap_up_and_patience(self) -> list[str]:
        fit, patience = self.fit, self.fit.patience
        sentences = []
        if fit.model.wrap_up:
            sentences.append(f"Wrap-up takes another {_length(fit.model.wrap_up)} on average.")
        if patience and not fit.served:
            sentences.append(f"Their patience is about {_length(patience.mean)} on average.")
        elif patience:
            sentences.append(
                f"Their patience is {patience.distribution}, with a mean of "
                f"{_length(patience.mean)}; beyond the waits in the log, that is extrapolated."
            )
        return sentences

    def _uncertainty(self) -> Message:
        """Return the sentences on how far the scenario may be out because the log is short."""
        fit = self.fit
        low, high = map(_length, fit.check.wait_range)
        return Message(
            "report.want_of_data",
            servers=fit.check.servers,
            low=low,
            high=high,
            left_out=Message("report.left_out_of_intervals"),
        )

    def _check_row(self, checked: CheckedFigure) -> list[str | Miss]:
        model = self.fit.scenario.model
        start = model.clock.at(checked.start or 0, with_day=bool(model.week))
        servers = counted(self.fit.check.servers, "server")
        source = "recorded, against a scenario" if self.fit.check.wait_is_recorded else "replayed"
        labels_and_formats: dict[str, tuple[str, Callable[[float], str]]] = {
            "arrivals": (f"arrivals an hour, from {start}", mean_count),
            "mean_service": ("mean service", _length),
            "p_abandoned": ("share who give up", percent),
            "mean_wait": (f"mean wait, {source} with {servers}", _length),
        }
        label, text_of = labels_and_formats[checked.figure]
        agreement = "yes" if checked.agrees else Miss("no")
        return [label, text_of(checked.log), text_of(checked.scenario), agreement]

    def _classes_table(self) -> Table:
        rows = [
            [
                one.name,
                name_of(one.service_distribution),
                _length(one.service_distribution.mean),
                significant(one.arrivals.peak * HOUR, _DIGITS),
                _length(one.patience.mean) if one.patience else "-",
            ]
            for one in self.fit.model.classes
        ]
        header = [
            "class",
            "service",
            "mean service",
            "arrivals an hour at the peak",
            "mean patience",
        ]
        return Table(header, rows, "By class", text_columns=2)


def _candidates_table(service: ServiceFit) -> Table:
    """Return a row for each distribution that was tried, with the chosen one marked."""
    rows = [
        [
            name_of(one.distribution),
            _parameters(one.distribution),
            "-" if one.aic is None else f"{one.aic:.1f}",
            f"{one.distance:.3f}",
            "-" if one.p_value is None else f"{one.p_value:.3f}",
        ]
        for one in service.candidates
    ]
    tried = [one.distribution for one in service.candidates]
    chosen = tried.index(service.chosen) if service.chosen in tried else None
    header = ["service", "parameters (seconds)", "AIC", "KS distance", "p"]
    return Table(header, rows, "Service times", text_columns=2, marked_row=chosen)


def _parameters(distribution: Distribution) -> str:
    values = asdict(distribution)
    return ", ".join(f"{name} {significant(value, _DIGITS)}" for name, value in values.items())
