"""The report on a forecast, which is what `waitline forecast` gives."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING

from attrs import asdict, frozen

from simulator.forecasting.forecast import LogForecast, UnusualDay
from simulator.logs.values.days import weekday_of
from simulator.messages.message import Message
from simulator.messages.phrases import counted
from simulator.report.answers.report import Report
from simulator.report.findings import Findings, Sentence, Table
from simulator.report.outputs.csv_text import csv_with_header
from simulator.report.tables.rows import Row
from simulator.text.times import HOUR

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart

_MOST_DAYS_SHOWN = 35  # A longer forecast is shown by the week.
_MOST_UNUSUAL_SHOWN = 8
_REASONS = {
    "high": "far busier than expected",
    "low": "far quieter than expected",
    "outage": "nobody came for part of the day",
    "closed": "closed, or not recorded",
    "ignored": "left out as you asked",
}


def day_text(day: date) -> str:
    """Return a date with its weekday, such as Mon 2026-03-02."""
    return f"{day:%a} {day.isoformat()}"


def _count_text(count: float) -> str:
    return f"{count:,.0f}" if count >= 20 or count == int(count) else f"{count:.1f}"


@frozen
class ForecastReport(Report):
    """Presents the days to come, what drives them, and how far they can be trusted."""

    forecast: LogForecast

    def findings(self) -> Findings:
        """Return the forecast in words and tables.

        The notes on reading the log are not included.
        """
        forecast = self.forecast
        prediction = forecast.prediction
        first, last = (date.fromordinal(int(day)) for day in prediction.days[[0, -1]])
        weeks = len(prediction.days) // 7
        span = counted(weeks, "week") if weeks > 1 else "week"
        answer = (
            f"Expect {_count_text(prediction.means.sum())} arrivals in the "
            f"{span} from {day_text(first)} to {day_text(last)}."
        )
        tables = [self.days_table(is_detail=len(prediction.days) > _MOST_DAYS_SHOWN)]
        if tables[0].is_detail:
            tables.insert(0, self._weeks_table())
        return Findings(
            answer,
            [*tables, *self._unusual_tables()],
            more=self.explanation(),
            notes=["Four days in five should lie within their range.", *forecast.notes],
            warnings=forecast.warnings,
        )

    def explanation(self) -> list[Sentence]:
        """Return a sentence on what drives the forecast, and one on how well it has done."""
        drivers = str(Message("forecast.drivers", clauses=self.forecast.drivers))
        sentences: list[Sentence] = [drivers[0].upper() + drivers[1:]]
        if accuracy := self.forecast.accuracy:
            by_interval = Message(
                "forecast.by_interval", ours=accuracy.wape, mean=accuracy.baseline.wape
            )
            sentences.append(
                Message(
                    "forecast.accuracy",
                    days=accuracy.days,
                    ours=accuracy.daily_wape,
                    mean=accuracy.baseline.daily_wape,
                    by_interval=by_interval
                    if self.forecast.prediction.shapes.shape[1] > 1
                    else None,
                    coverage=accuracy.coverage,
                )
            )
        else:
            sentences.append(Message("forecast.untested"))
        return sentences

    def day_rows(self) -> list[Row]:
        """Return a row for each date, closed or not."""
        forecast = self.forecast
        prediction = forecast.prediction
        columns = (
            prediction.days.tolist(),
            prediction.means.tolist(),
            *(ends.tolist() for ends in prediction.ranges()),
        )
        service = forecast.mean_service
        return [
            {
                "date": date.fromordinal(day).isoformat(),
                "arrivals": mean,
                "low": low,
                "high": high,
                "workload_hours": None if service is None else mean * service / HOUR,
                "remark": ", ".join(map(str, forecast.remarks[day])),
            }
            for day, mean, low, high in zip(*columns, strict=True)
        ]

    def interval_rows(self) -> list[Row]:
        """Return a row for each interval of the open days."""
        return [row for day in self._intervals_by_day() for row in day]

    def _intervals_by_day(self) -> Iterator[list[Row]]:
        """Yield the rows of each working day. A night's run on into the next date."""
        prediction = self.forecast.prediction
        starts = self.forecast.model.clean.history.edges[:-1].tolist()
        for day, counts in zip(
            prediction.days.tolist(), prediction.intervals.tolist(), strict=True
        ):
            times = (datetime.fromordinal(day) + timedelta(seconds=start) for start in starts)
            yield [
                {"start": time.isoformat(timespec="minutes"), "arrivals": count}
                for time, count in zip(times, counts, strict=True)
                if count
            ]

    def json(self) -> dict[str, object]:
        """Return the days, the intervals and the accuracy, with the sentences about them."""
        forecast = self.forecast
        return {
            "days": self.day_rows(),
            "intervals": self.interval_rows(),
            "accuracy": asdict(forecast.accuracy) if forecast.accuracy else None,
            "drivers": list(map(str, forecast.drivers)),
            "unusual": [asdict(one) | {"date": one.date.isoformat()} for one in forecast.unusual],
            "notes": list(map(str, [*forecast.log.notes, *forecast.notes])),
            "warnings": list(map(str, forecast.warnings)),
        }

    def csv(self) -> str:
        """Return a row for each interval, with its day's figures. A closed day has one row."""
        rows = []
        for day, intervals in zip(self.day_rows(), self._intervals_by_day(), strict=True):
            closed: Row = {"start": f"{day['date']}T", "arrivals": 0.0}
            rows += [_csv_row(interval, day) for interval in intervals or [closed]]
        return csv_with_header(rows)

    def workbook(self) -> bytes:
        """Return an Excel workbook with the answer, the days, and a grid of the intervals."""
        from simulator.report.workbook.forecast import forecast_workbook

        return forecast_workbook(self.forecast, self.findings(), self.day_rows())

    def charts(self) -> list["Chart"]:
        """Return a chart of the history and the forecast, and one of the first week's intervals."""
        from simulator.report.charts.forecast import forecast_charts

        return forecast_charts(self.forecast)

    def days_table(self, is_detail: bool = False) -> Table:
        """Return a row for each date, but for the weekdays on which the desk is always closed."""
        forecast, prediction = self.forecast, self.forecast.prediction
        shown = forecast.model.clean.open_weekdays[weekday_of(prediction.days)]
        days, means = prediction.days[shown].tolist(), prediction.means[shown].tolist()
        lows, highs = (ends[shown].tolist() for ends in prediction.ranges())
        texts = {"day": [day_text(date.fromordinal(day)) for day in days]}
        if any(forecast.remarks[day] for day in days):
            texts["remark"] = [", ".join(map(str, forecast.remarks[day])) for day in days]
        figures = {
            "arrivals": list(map(_count_text, means)),
            "80% range": [
                f"{low:,.0f} to {high:,.0f}" for low, high in zip(lows, highs, strict=True)
            ],
        }
        if service := forecast.mean_service:
            figures["hours of work"] = [f"{mean * service / HOUR:,.1f}" for mean in means]
        rows = []
        for row, mean in enumerate(means):
            cells = [column[row] if mean else "-" for column in figures.values()]
            rows.append([*(column[row] for column in texts.values()), *cells])
        return Table(
            [*texts, *figures], rows, "By day", text_columns=len(texts), is_detail=is_detail
        )

    def _weeks_table(self) -> Table:
        prediction = self.forecast.prediction
        rows = [
            [day_text(date.fromordinal(int(first))), _count_text(total)]
            for first, total in zip(
                prediction.days[::7], prediction.means.reshape(-1, 7).sum(axis=1), strict=True
            )
        ]
        return Table(["week from", "arrivals"], rows, "By week")

    def _unusual_tables(self) -> list[Table]:
        """Return the latest unusual days, and all of them as a detail if there are many."""
        unusual = self.forecast.unusual
        header = ["unusual day", "why", "arrivals", "expected"]
        rows = list(map(self._unusual_row, unusual))
        if len(rows) <= _MOST_UNUSUAL_SHOWN:
            return (
                [
                    Table(
                        header,
                        rows,
                        "Past days that were set aside",
                        text_columns=2,
                        needs_title=True,
                    )
                ]
                if rows
                else []
            )
        title = f"The latest of {len(rows):,} past days that were set aside"
        return [
            Table(header, rows[:_MOST_UNUSUAL_SHOWN], title, text_columns=2, needs_title=True),
            Table(
                header,
                rows,
                "All the past days that were set aside",
                text_columns=2,
                is_detail=True,
            ),
        ]

    def _unusual_row(self, day: UnusualDay) -> list[str]:
        holiday = self.forecast.model.holidays.get(day.date.toordinal())
        why = f"{holiday}: {_REASONS[day.reason]}" if holiday else _REASONS[day.reason]
        arrivals = "-" if day.arrivals is None else _count_text(day.arrivals)
        expected = "-" if day.reason == "closed" else _count_text(day.expected)
        return [day_text(day.date), why, arrivals, expected]


def _csv_row(interval: Row, day: Row) -> dict[str, object]:
    on, _, time = str(interval["start"]).partition("T")
    totals = {f"day_{key}": day.get(key) for key in ("arrivals", "low", "high")}
    row = {
        "date": on,
        "interval": time,
        "forecast": interval["arrivals"],
        **totals,
        "remark": day.get("remark"),
    }
    return {
        key: round(value, 2) if isinstance(value, float) else value for key, value in row.items()
    }
