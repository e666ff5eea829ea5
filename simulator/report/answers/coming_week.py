"""The report on a scenario for a week to come, which is what `waitline fit --for` gives."""

from typing import TYPE_CHECKING

from attrs import evolve, frozen

from simulator.forecasting.week import ComingWeek
from simulator.messages.message import Message
from simulator.report.answers.fit import FitReport
from simulator.report.answers.forecast import ForecastReport
from simulator.report.findings import Findings

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart


@frozen
class ComingWeekReport(FitReport):
    """Presents the week's forecast first, and then what was fitted to the history's last weeks."""

    coming: ComingWeek

    def findings(self) -> Findings:
        """Return the forecast and the fit in words and tables, with the whole of the check."""
        return self._after_forecast(super().findings())

    def brief_findings(self) -> Findings:
        """Return the findings for a terminal, which have only the checks that failed."""
        return self._after_forecast(super().brief_findings())

    def json(self) -> dict[str, object]:
        """Return the fit's figures, with the forecast's under ``forecast``."""
        return super().json() | {"forecast": ForecastReport(self.coming.forecast).json()}

    def charts(self) -> list["Chart"]:
        """Return the forecast's charts, and then those of the history's last weeks."""
        return [
            *ForecastReport(self.coming.forecast).charts(),
            *FitReport(self.coming.recent).charts(),
        ]

    def _after_forecast(self, fitted: Findings) -> Findings:
        forecast = ForecastReport(self.coming.forecast).findings()
        basis = Message("forecast.services_from", extent=self.fit.log.extent)
        return evolve(
            fitted,
            answer=f"{forecast.answer} {self.summary()}",
            tables=[*forecast.tables, *fitted.tables],
            more=[*forecast.more, basis, *fitted.more],
            notes=[*forecast.notes, *fitted.notes],
        )


def coming_week_report(coming: ComingWeek) -> ComingWeekReport:
    """Return what `fit --for` reports on the scenario that it fitted to a forecast week."""
    return ComingWeekReport(coming.fit, coming)
