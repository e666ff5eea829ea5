"""Reading the cells of an xlsx, xls or ods workbook.

The calamine library does the reading. It drops some things that matter here, such as errors and
formulas without values, so each sheet's cells are then put right from its ``Corrections``.
"""

import io
import re
import zipfile
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any, NamedTuple

from attrs import define
from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from simulator.errors import InputError
from simulator.logs.files import ods, xlsx
from simulator.logs.files.corrections import Corrections
from simulator.messages.message import Message
from simulator.text.decoding import MEGABYTE

ZIP = b"PK\x03\x04"  # An xlsx or ods file begins with these bytes.
OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # So does an xls file, or any other of Microsoft's compound files.
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_CELLS = 30_000_000  # calamine holds the whole rectangle around a sheet's values.
_EXACT_BELOW = 1e15  # A spreadsheet keeps 15 digits of a number.

# Excel counts days from one of these, so a time past 24:00 comes with a date just after it.
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
# An ods file gives a length of time in the form of ISO 8601, such as PT1H30M.
_ODS_TIME = re.compile(
    r"P(?:([0-9]{1,4})D)?T(?=.)" + "".join(rf"(?:([0-9]{{1,9}}(?:\.[0-9]+)?){u})?" for u in "HMS")
).fullmatch


class Worksheet(NamedTuple):
    """This is one sheet of a workbook. Its cells are not read until its rows are asked for."""

    name: str
    hidden: bool
    book: CalamineWorkbook
    corrections: Callable[[], Corrections]

    def rows(self) -> Iterator[tuple[int, list[Any]]]:
        """Yield the line number and the cells of each row that is not empty."""
        grid, _ = self._grid()
        yield from grid.filled_rows()

    def as_laid_out(self) -> tuple[Iterator[tuple[int, list[Any]]], list[tuple[int, int, int]]]:
        """Return the rows from column A on, and the cells that are merged across columns.

        Each of those is a line, its first column and its last.
        """
        grid, merged_across = self._grid()
        blanks = [""] * (grid.left - 1)
        return ((line, blanks + cells) for line, cells in grid.filled_rows()), merged_across

    def _grid(self) -> tuple["_Grid", list[tuple[int, int, int]]]:
        """Return the corrected cells, and those that are merged across columns."""
        corrections = self.corrections()
        _refuse_strays(self.name, *corrections.extent)
        with _reading():
            sheet = self.book.get_sheet_by_name(self.name)
            lines_above, columns_before = sheet.start or (0, 0)
            grid = _Grid(sheet.to_python(), lines_above + 1, columns_before + 1)
            ranges = sheet.merged_cell_ranges or []
        grid.cover(corrections.cells)
        for (line, column), value in corrections.cells.items():
            # A number just below 1 stands for 24:00 only in a cell that is formatted as a time.
            if not isinstance(value, timedelta) or isinstance(grid.at(line, column), time):
                grid.put(line, column, value)
        merged = [(top + 1, bottom + 1, left + 1) for (top, left), (bottom, _) in ranges]
        for first, last, column in *merged, *corrections.merged:
            grid.fill_down(first, last, column)
        last_line = grid.top + len(grid.rows) - 1
        across = [
            (line, left + 1, right + 1)
            for (top, left), (bottom, right) in ranges
            if right > left
            for line in range(top + 1, min(bottom + 1, last_line) + 1)
        ]
        return grid, [*across, *corrections.merged_across]


@define
class _Grid:
    """A rectangle of cells, whose first is at line ``top`` and column ``left``."""

    rows: list[list[Any]]
    top: int
    left: int

    def filled_rows(self) -> Iterator[tuple[int, list[Any]]]:
        """Yield the line number and the plain values of each row that is not empty."""
        for line, cells in enumerate(self.rows, self.top):
            if cells.count("") < len(cells):
                yield line, [_plain(cell) for cell in cells]

    def at(self, line: int, column: int) -> Any:
        """Return the value of a cell, or "" if it lies outside the rectangle."""
        down, across = line - self.top, column - self.left
        if 0 <= down < len(self.rows) and 0 <= across < len(self.rows[0]):
            return self.rows[down][across]
        return ""

    def put(self, line: int, column: int, value: object) -> None:
        """Set the value of a cell that lies within the rectangle."""
        self.rows[line - self.top][column - self.left] = value

    def fill_down(self, first: int, last: int, column: int) -> None:
        """Copy a merged cell's value into each of its rows, except those that are empty."""
        if (value := self.at(first, column)) != "":
            for row in self.rows[first - self.top + 1 : last - self.top + 1]:
                if row.count("") < len(row):
                    row[column - self.left] = value

    def cover(self, places: Collection[tuple[int, int]]) -> None:
        """Grow the rectangle to hold these places. calamine's has only the values that it knows."""
        if not places:
            return
        lines, columns = zip(*places, strict=True)
        width = len(self.rows[0]) if self.rows else 0
        before = max(self.left - min(columns), 0)
        after = max(max(columns) + 1 - self.left - width, 0)
        above = max(self.top - min(lines), 0)
        below = max(max(lines) + 1 - self.top - len(self.rows), 0)
        blank = [""] * width
        rows = [*[blank] * above, *self.rows, *[blank] * below]
        self.rows = [[""] * before + row + [""] * after for row in rows]
        self.top -= above
        self.left -= before


def worksheets(data: bytes) -> list[Worksheet]:
    """Return the sheets of a workbook, without those that hold only a chart or macros."""
    with _reading():
        known = _corrections(zipfile.ZipFile(io.BytesIO(data))) if data.startswith(ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        Worksheet(
            one.name,
            one.visible != SheetVisibleEnum.Visible,
            book,
            known.get(one.name, lambda: Corrections({})),
        )
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _reading() -> Iterator[None]:
    """Turn any failure to read a workbook into an error that the user can understand."""
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise InputError(Message("logs.password")) from None
    except BaseException as error:  # A damaged file can fail anywhere, even as a panic in Rust.
        cause = re.sub(r"\s+", " ", str(error))[:100]
        raise InputError(Message("logs.unreadable_workbook", cause=cause)) from None


def _corrections(archive: zipfile.ZipFile) -> dict[str, Callable[[], Corrections]]:
    """Return, by the name of each sheet, a function that finds that sheet's corrections."""
    # zipfile never reads past the size that an entry declares.
    if (unpacked := sum(entry.file_size for entry in archive.infolist())) > MAX_UNPACKED_BYTES:
        raise InputError(
            Message(
                "logs.workbook_too_large",
                size=unpacked // MEGABYTE,
                most=MAX_UNPACKED_BYTES // MEGABYTE,
            )
        )
    if "xl/workbook.xml" in map(str.lower, archive.namelist()):
        return {n: partial(xlsx.corrections_in, xml) for n, xml in xlsx.sheets_in(archive).items()}
    content = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    return {n: partial(ods.corrections_in, xml) for n, xml in ods.sheets_in(content).items()}


def _refuse_strays(name: str, top: int, left: int, bottom: int, right: int) -> None:
    """Refuse a sheet whose values lie so far apart that calamine would run out of memory."""
    if (right - left + 1) * (bottom - top + 1) > MAX_CELLS:
        raise InputError(
            Message(
                "logs.stray_cells",
                name=name,
                column=xlsx.letters_of(right),
                row=bottom,
                most=MAX_CELLS,
            )
        )


def _plain(cell: object) -> object:
    """Return a cell with a whole number as an integer, and a time past 24:00 as a length."""
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < _EXACT_BELOW else cell
    if isinstance(cell, date) and cell.year in _DAY_ZERO:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        return moment - _DAY_ZERO[cell.year]
    if isinstance(cell, str) and cell.startswith("P") and (parts := _ODS_TIME(cell)):
        days, hours, minutes, seconds = map(float, parts.groups("0"))
        return timedelta(days, seconds, minutes=minutes, hours=hours)
    return cell
