"""Writing an Excel workbook. Figures are real numbers in it, and text is never run as a formula.

A spreadsheet holds a time as a number of days, and a format then shows it in hours and minutes.
"""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import xlsxwriter

from simulator.messages.message import Wording
from simulator.model.model import Model
from simulator.report.findings import Findings
from simulator.stats.metrics import METRICS
from simulator.text.console import printable
from simulator.text.times import DAY

BLUE = "#0072B2"
PALE_BLUE = "#E3F1FA"
GREY = "#BBBBBB"
_RUST = "#A33F00"  # For warnings and missed targets.

HEADING_STYLE = {
    "bold": True,
    "font_color": "white",
    "bg_color": BLUE,
    "text_wrap": True,
    "valign": "bottom",
}

_A4_PAPER = 9
_HIDE_ALL_GRIDLINES = 2
_MOST_COLUMNS_UPRIGHT = 10  # A table with more is printed in landscape.
# Widths are in characters, and sizes of type in points.
_WIDEST_COLUMN = 50
_ANSWER_WIDTH = 90
_USUAL_FONT_SIZE = 11


class SheetCell(NamedTuple):
    """A value with its number format, and any more of XlsxWriter's format properties."""

    value: str | float | None
    number_format: str = "General"
    style: Mapping[str, object] = {}


def count_cell(value: float) -> SheetCell:
    """Return a cell for a number of people or hours, with one decimal unless it is whole."""
    return SheetCell(value, "#,##0" if float(value).is_integer() else "#,##0.0")


def hours_cell(hours: float, style: Mapping[str, object] | None = None) -> SheetCell:
    """Return a cell for paid hours, with two decimals unless they are whole."""
    return SheetCell(hours, "#,##0" if float(hours).is_integer() else "#,##0.00", style or {})


def figure_cell(metric: str, value: float | None, model: Model, misses: bool = False) -> SheetCell:
    """Return a cell for a metric's value, which stands out if it ``misses`` a target."""
    style = {"font_color": _RUST, "bold": True} if misses else {}
    if METRICS[metric].is_time and model.clock.seconds:
        return SheetCell(value and value * model.clock.seconds / DAY, "[h]:mm:ss", style)
    return SheetCell(value, "0.0%" if METRICS[metric].is_share else "#,##0.00", style)


def instant_cell(time: float, model: Model) -> SheetCell:
    """Return a cell for an instant: its time of day if that is clear, or else the hours so far."""
    clock = model.clock
    if not clock.seconds:
        return SheetCell(time)
    seconds = round((clock.opens or 0) + time * clock.seconds)
    if clock.is_week or (clock.opens is not None and model.duration <= clock.day):
        return SheetCell(seconds % DAY / DAY, "hh:mm")
    return SheetCell(seconds / DAY, "[h]:mm")


class Workbook:
    """A workbook that is being written in memory. Its sheets and charts are XlsxWriter's own."""

    def __init__(self) -> None:
        self._data = io.BytesIO()
        self._book: Any = xlsxwriter.Workbook(self._data, {"in_memory": True})
        self._book.set_properties({"created": datetime(2000, 1, 1)})  # The same bytes every time.
        self._formats: dict[str, Any] = {}

    def close(self) -> bytes:
        """Finish the workbook, and return the bytes of its file."""
        self._book.close()
        return self._data.getvalue()

    def format(self, **style: object) -> Any:
        """Return the format with these properties. All the cells that look alike share one."""
        key = repr(style)
        if key not in self._formats:
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]

    def new_chart(self, kind: str) -> Any:
        """Return an empty chart of some kind, such as "column" or "line"."""
        return self._book.add_chart({"type": kind})

    def add_sheet(self, name: str, is_landscape: bool = False) -> Any:
        """Add an empty sheet that prints one page across, and return it."""
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4_PAPER)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        sheet.set_footer("&L&A&RPage &P of &N")  # The sheet's name on the left, and pages right.
        sheet.hide_gridlines(_HIDE_ALL_GRIDLINES)
        if is_landscape:
            sheet.set_landscape()
        return sheet

    def add_answer(self, findings: Findings, wording: Wording) -> None:
        """Add a sheet with the sentences of some findings, one to a row."""
        sheet = self.add_sheet("Answer", is_landscape=True)
        sheet.set_column(0, 0, _ANSWER_WIDTH)
        render = wording.render
        lines: list[tuple[str, dict[str, Any]]] = [
            (render(findings.answer), {"bold": True, "font_size": 15}),
            *((render(sentence), {"font_size": 12}) for sentence in findings.more),
            *((f"Warning: {render(one)}", {"font_color": _RUST}) for one in findings.warnings),
            *((render(note), {"font_color": "#555555"}) for note in findings.notes),
        ]
        for row, (text, style) in enumerate(lines):
            self.write(sheet, row, 0, SheetCell(text), text_wrap=True, valign="vcenter", **style)
            sheet.set_row(row, _wrapped_height(text, style.get("font_size", _USUAL_FONT_SIZE)))

    def add_table(
        self, name: str, header: Sequence[str], rows: Sequence[Sequence[SheetCell]], top: int = 0
    ) -> Any:
        """Add a sheet that holds one table, and return it.

        ``top`` rows are left free above the header, for headings that span several columns. The
        header's own are then taken to be short.
        """
        sheet = self.add_sheet(name, is_landscape=len(header) > _MOST_COLUMNS_UPRIGHT)
        least_width = 6 if top else 10
        for column, heading in enumerate(header):
            values = (row[column].value for row in rows)
            texts = [value for value in values if isinstance(value, str)]
            alignment = {"align": "left", "indent": 1} if texts else {"align": "right", "indent": 0}
            self.write(sheet, top, column, SheetCell(heading), **HEADING_STYLE, **alignment)
            width = max([least_width, *map(len, texts), *map(len, heading.split())])
            sheet.set_column(column, column, min(width + 3, _WIDEST_COLUMN))
        sheet.set_row(top, 18 if top else 48)
        for number, row in enumerate(rows, top + 1):
            for column, cell in enumerate(row):
                indent = 1 if isinstance(cell.value, str) else 0
                self.write(
                    sheet, number, column, cell, bottom=1, bottom_color="#E2E2E2", indent=indent
                )
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(0, top)
        return sheet

    def write(self, sheet: Any, row: int, column: int, cell: SheetCell, **style: object) -> None:
        """Write one cell of a sheet. The cell's own style comes before ``style``."""
        cell_format = self.format(**{"num_format": cell.number_format, **style, **cell.style})
        if isinstance(cell.value, str):
            sheet.write_string(row, column, printable(cell.value), cell_format)
        elif cell.value is None:
            sheet.write_blank(row, column, None, cell_format)
        else:
            sheet.write_number(row, column, cell.value, cell_format)


def _wrapped_height(text: str, font_size: int) -> float:
    """Return roughly the height, in points, of a row of the answer once its text has wrapped."""
    padding, line_spacing = 10, 1.35
    size_that_fits = 10.5  # At this size, about one character fits in each unit of width.
    lines = 1 + int(len(text) * font_size / size_that_fits / _ANSWER_WIDTH)
    return padding + line_spacing * font_size * lines
