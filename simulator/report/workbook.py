"""An answer as an Excel workbook. Figures are real cells, and text is never taken for a formula."""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import xlsxwriter

from simulator.model.model import Model
from simulator.report.findings import Findings
from simulator.stats.metrics import METRICS
from simulator.text.console import printable
from simulator.text.times import DAY

BLUE, PALE, MISS = "#0072B2", "#E3F1FA", "#A33F00"
_TEXT_WIDTH = 90


class Cell(NamedTuple):
    value: str | float | None
    format: str = "General"
    look: Mapping[str, object] = {}


def number(value: float | None) -> Cell:
    return Cell(value, "#,##0" if value is None or float(value).is_integer() else "#,##0.0")


def figure(metric: str, value: float | None, model: Model, misses: bool = False) -> Cell:
    look = {"font_color": MISS, "bold": True} if misses else {}
    if METRICS[metric].is_time and model.clock.seconds:
        return Cell(value and value * model.clock.seconds / DAY, "[h]:mm:ss", look)
    return Cell(value, "0.0%" if METRICS[metric].is_share else "#,##0.00", look)


def instant(time: float, model: Model) -> Cell:
    """By the clock, or else from the start."""
    clock = model.clock
    if not clock.seconds:
        return Cell(time)
    seconds = round((clock.opens or 0) + time * clock.seconds)
    by_clock = clock.is_week or (clock.opens is not None and model.duration <= clock.day)
    return Cell(seconds % DAY / DAY, "hh:mm") if by_clock else Cell(seconds / DAY, "[h]:mm")


class Workbook:
    def __init__(self, findings: Findings) -> None:
        self._data = io.BytesIO()
        self.book: Any = xlsxwriter.Workbook(self._data, {"in_memory": True})
        self.book.set_properties({"created": datetime(2000, 1, 1)})  # The same bytes every time.
        self._formats: dict[str, Any] = {}
        self._write_answer(findings)

    def close(self) -> bytes:
        self.book.close()
        return self._data.getvalue()

    def format(self, **look: object) -> Any:
        if (key := repr(look)) not in self._formats:
            self._formats[key] = self.book.add_format(look)
        return self._formats[key]

    def sheet(self, name: str, is_wide: bool = False) -> Any:
        """It prints one page across."""
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(9)  # A4.
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&A&RPage &P of &N")
        sheet.hide_gridlines(2)
        if is_wide:
            sheet.set_landscape()
        return sheet

    def write(self, sheet: Any, row: int, column: int, cell: Cell, **look: object) -> None:
        style = self.format(**{"num_format": cell.format, **look, **cell.look})
        if isinstance(cell.value, str):
            sheet.write_string(row, column, printable(cell.value), style)
        elif cell.value is None:
            sheet.write_blank(row, column, None, style)
        else:
            sheet.write_number(row, column, cell.value, style)

    def table(
        self, name: str, header: Sequence[str], rows: Sequence[Sequence[Cell]], top: int = 0
    ) -> Any:
        """``top`` rows are left free above the header, for a wider heading."""
        sheet = self.sheet(name, is_wide=len(header) > 10)
        for column, title in enumerate(header):
            texts = [cell.value for row in rows if isinstance((cell := row[column]).value, str)]
            self.write(
                sheet,
                top,
                column,
                Cell(title),
                **HEADING,
                align="left" if texts else "right",
                indent=int(bool(texts)),
            )
            longest = max(map(len, [*map(str, texts), *title.split(), " " * (6 if top else 10)]))
            sheet.set_column(column, column, min(longest + 3, 50))
        sheet.set_row(top, 18 if top else 48)
        for line, row in enumerate(rows, top + 1):
            for column, cell in enumerate(row):
                indent = int(isinstance(cell.value, str))
                self.write(
                    sheet, line, column, cell, bottom=1, bottom_color="#E2E2E2", indent=indent
                )
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(0, top)
        return sheet

    def _write_answer(self, findings: Findings) -> None:
        sheet = self.sheet("Answer")
        sheet.set_column(0, 0, _TEXT_WIDTH)
        lines: list[tuple[str, dict[str, Any]]] = [
            (findings.answer, {"bold": True, "font_size": 15}),
            *((sentence, {"font_size": 12}) for sentence in findings.more),
            *((f"Warning: {warning}", {"font_color": MISS}) for warning in findings.warnings),
            *((note, {"font_color": "#555555"}) for note in findings.notes),
        ]
        for row, (text, look) in enumerate(lines):
            size = look.get("font_size", 11)
            self.write(sheet, row, 0, Cell(text), text_wrap=True, valign="vcenter", **look)
            sheet.set_row(row, 10 + 1.35 * size * (1 + int(len(text) * size / 10.5 / _TEXT_WIDTH)))


HEADING = {
    "bold": True,
    "font_color": "white",
    "bg_color": BLUE,
    "text_wrap": True,
    "valign": "bottom",
}
