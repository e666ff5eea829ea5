"""The cells of an xlsx, xls or ods workbook, through calamine."""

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

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_CELLS = 30_000_000  # calamine holds the whole rectangle around a sheet's values.

# Excel counts days from one of these, so a time past 24:00 comes with a date just after it.
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_ODS_TIME = re.compile(
    r"P(?:([0-9]{1,4})D)?T(?=.)" + "".join(rf"(?:([0-9]{{1,9}}(?:\.[0-9]+)?){u})?" for u in "HMS")
).fullmatch


class Worksheet(NamedTuple):
    name: str
    hidden: bool
    book: CalamineWorkbook
    corrections: Callable[[], Corrections]

    def rows(self) -> Iterator[tuple[int, list[Any]]]:
        corrections = self.corrections()
        _refuse_strays(self.name, *corrections.extent)
        with _reading():
            sheet = self.book.get_sheet_by_name(self.name)
            grid = _Grid(sheet.to_python(), *(1 + n for n in sheet.start or (0, 0)))
            ranges = sheet.merged_cell_ranges or []
        grid.cover(corrections.cells)
        for (line, column), value in corrections.cells.items():
            if not isinstance(value, timedelta) or isinstance(grid.at(line, column), time):
                grid.put(line, column, value)
        merged = [(top + 1, bottom + 1, left + 1) for (top, left), (bottom, _) in ranges]
        for first, last, column in *merged, *corrections.merged:
            grid.fill_down(first, last, column)
        for line, cells in enumerate(grid.rows, grid.top):
            if cells.count("") < len(cells):
                yield line, [_plain(cell) for cell in cells]


@define
class _Grid:
    """A rectangle of cells, whose first is at line ``top`` and column ``left``."""

    rows: list[list[Any]]
    top: int
    left: int

    def at(self, line: int, column: int) -> Any:
        inside = 0 <= line - self.top < len(self.rows) and 0 <= column - self.left < len(
            self.rows[0]
        )
        return self.rows[line - self.top][column - self.left] if inside else ""

    def put(self, line: int, column: int, value: object) -> None:
        self.rows[line - self.top][column - self.left] = value

    def fill_down(self, first: int, last: int, column: int) -> None:
        """A merged cell holds for all its rows, but makes no row of one that is otherwise empty."""
        if (value := self.at(first, column)) != "":
            for row in self.rows[first - self.top + 1 : last - self.top + 1]:
                if row.count("") < len(row):
                    row[column - self.left] = value

    def cover(self, places: Collection[tuple[int, int]]) -> None:
        """calamine leaves out whatever lies beyond the last of the values that it knows."""
        if not places:
            return
        lines, columns = zip(*places, strict=True)
        width = len(self.rows[0]) if self.rows else 0
        before, after = (
            max(self.left - min(columns), 0),
            max(max(columns) + 1 - self.left - width, 0),
        )
        above, below = (
            max(self.top - min(lines), 0),
            max(max(lines) + 1 - self.top - len(self.rows), 0),
        )
        blank = [""] * width
        rows = [*[blank] * above, *self.rows, *[blank] * below]
        self.rows = [[""] * before + row + [""] * after for row in rows]
        self.top, self.left = self.top - above, self.left - before


def worksheets(data: bytes) -> list[Worksheet]:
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
    """By sheet. Each is worked out only if its sheet is read."""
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
    """Whole numbers as integers, and times past 24:00 as lengths."""
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    if isinstance(cell, date) and cell.year in _DAY_ZERO:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        return moment - _DAY_ZERO[cell.year]
    if isinstance(cell, str) and cell.startswith("P") and (parts := _ODS_TIME(cell)):
        days, hours, minutes, seconds = map(float, parts.groups("0"))
        return timedelta(days, seconds, minutes=minutes, hours=hours)
    return cell
