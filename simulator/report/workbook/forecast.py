"""A forecast as a workbook: the answer, a row for each day, and a grid of the intervals."""

from collections.abc import Sequence
from typing import Any

from simulator.forecasting.forecast import LogForecast
from simulator.logs.values.dates import EXCEL_EPOCH
from simulator.report.findings import TERMINAL_WORDING, Findings
from simulator.report.tables.rows import Row
from simulator.report.workbook.book import SheetCell, Workbook
from simulator.text.times import time_of_day

_DATE = {"align": "left"}


def forecast_workbook(forecast: LogForecast, findings: Findings, days: Sequence[Row]) -> bytes:
    """Return the workbook. ``days`` has the figures of each date."""
    prediction = forecast.prediction
    dates = [
        SheetCell(day - EXCEL_EPOCH, "ddd yyyy-mm-dd", _DATE) for day in prediction.days.tolist()
    ]
    book = Workbook()
    book.add_answer(findings, TERMINAL_WORDING)

    def figure(value: Any) -> SheetCell:
        return SheetCell(value, "#,##0" if prediction.means.max() >= 100 else "#,##0.0")

    keys = {"arrivals": "Arrivals", "low": "Low (10%)", "high": "High (90%)"}
    if forecast.mean_service is not None:
        keys["workload_hours"] = "Hours of work"
    rows = [
        [cell, *(figure(day[key]) for key in keys), SheetCell(str(day["remark"]))]
        for cell, day in zip(dates, days, strict=True)
    ]
    book.add_table("Days", ["Date", *keys.values(), "Remark"], rows).set_column(0, 0, 17)
    edges = forecast.model.clean.history.edges
    if len(edges) > 2:
        grid = [
            [cell, *(SheetCell(count or None, "#,##0.0") for count in counts)]
            for cell, counts in zip(dates, prediction.intervals.tolist(), strict=True)
        ]
        sheet = book.add_table("Intervals", ["Date", *map(time_of_day, edges[:-1])], grid)
        sheet.set_column(0, 0, 17)
        sheet.set_column(1, len(edges) - 1, 8)
        sheet.freeze_panes(1, 1)
    return book.close()
