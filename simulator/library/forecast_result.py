"""What `forecast` returns. Its public attributes are the command's JSON keys."""

from datetime import date, datetime
from typing import Any

from attrs import field, frozen

from simulator.forecasting.accuracy import Accuracy
from simulator.forecasting.forecast import LogForecast, UnusualDay
from simulator.library.displayed import WithWorkbook, with_log_notes
from simulator.report.answers.forecast import ForecastReport
from simulator.report.findings import Findings


@frozen
class ForecastDay:
    """One date's expected arrivals, and the range in which they should lie four times in five."""

    date: date
    arrivals: float
    low: float
    high: float
    workload_hours: float | None
    remark: str


@frozen
class ForecastInterval:
    """One interval's expected arrivals. Its ``start`` is by the local clock."""

    start: datetime
    arrivals: float


@frozen(repr=False)
class Forecast(WithWorkbook):
    """The arrivals to expect by day and by interval, and how well such forecasts have done."""

    days: tuple[ForecastDay, ...]
    intervals: tuple[ForecastInterval, ...]
    accuracy: Accuracy | None
    drivers: tuple[str, ...]
    unusual: tuple[UnusualDay, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    _report: ForecastReport = field(repr=False, eq=False)

    def _findings(self) -> Findings:
        return with_log_notes(self._report.findings(), self._report.forecast.log.notes)


def public_forecast(forecast: LogForecast) -> Forecast:
    """Return a forecast's data as the library offers it."""
    report = ForecastReport(forecast)
    values: Any = report.json()
    return Forecast(
        days=tuple(
            ForecastDay(**day | {"date": date.fromisoformat(day["date"])}) for day in values["days"]
        ),
        intervals=tuple(
            ForecastInterval(datetime.fromisoformat(one["start"]), one["arrivals"])
            for one in values["intervals"]
        ),
        accuracy=forecast.accuracy,
        drivers=tuple(values["drivers"]),
        unusual=tuple(forecast.unusual),
        notes=tuple(values["notes"]),
        warnings=tuple(values["warnings"]),
        report=report,
    )
