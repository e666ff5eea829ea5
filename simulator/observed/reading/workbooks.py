"""The cells of an xlsx, xls or ods workbook, through calamine."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from simulator.core.errors import InputError
from simulator.text.decoding import MEGABYTE

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_CELLS = 30_000_000  # calamine holds the whole rectangle around a sheet's values.

# Excel counts days from one of these, so a time past 24:00 comes with a date just after it.
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_ODS_TIME = re.compile(r"PT([0-9]{1,6})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S").fullmatch

_CELL = rb"<(?:\w+:)?c\s"
_PLACE = rb"[^>]*?\br=[\"']([A-Z]{1,3})([0-9]{1,10})"
_FILLED = re.compile(_CELL + _PLACE + rb"[^>]*+(?<!/)>(?!</)")
_VALUE = rb"\s*(?:<(?:\w+:)?f\b[^>]*+(?:(?<=/)>|>[^<]*+</[^>]*>))"
_UNCALCULATED = re.compile(
    _CELL + rb"(?![^>]*\bt=.str)" + _PLACE + rb"[^>]*+>" + _VALUE + rb"\s*(?!\s|<(?:\w+:)?v>[^<])"
)
# calamine gives an error as an empty cell, and a negative time as a time of day.
_MISREAD = re.compile(
    _CELL + rb"(?![^>]*\bt=.str)" + _PLACE + rb"[^>]*+>" + _VALUE + rb"?\s*<(?:\w+:)?v>([#-][^<]*)"
)


class Uncalculated(str):
    """A formula whose value the file does not hold."""


class Worksheet(NamedTuple):
    name: str
    hidden: bool
    book: CalamineWorkbook
    xml: bytes  # Of an xlsx sheet; otherwise empty.

    def rows(self) -> Iterator[tuple[int, list[Any]]]:
        _refuse_strays(self.name, self.xml)
        with _reading():
            sheet = self.book.get_sheet_by_name(self.name)
            rows: list[list[Any]] = sheet.to_python()
        top, left = sheet.start or (0, 0)
        for (line, column), value in _corrections(self.xml):
            if 0 <= line - 1 - top < len(rows) and 0 <= column - 1 - left < sheet.width:
                rows[line - 1 - top][column - 1 - left] = value
        for line, cells in enumerate(rows, top + 1):
            if cells.count("") < len(cells):
                yield line, [_plain(cell) for cell in cells]


def worksheets(data: bytes) -> list[Worksheet]:
    with _reading():
        parts = _xlsx_parts(zipfile.ZipFile(io.BytesIO(data))) if data.startswith(ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        Worksheet(one.name, one.visible != SheetVisibleEnum.Visible, book, parts.get(one.name, b""))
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
        raise InputError("the workbook has a password; save it without one, or as CSV") from None
    except BaseException as error:  # A damaged file can fail anywhere, even as a panic in Rust.
        cause = re.sub(r"\s+", " ", str(error))[:100]
        raise InputError(
            f"this is not a readable .xlsx, .xls or .ods workbook ({cause}); save it as .xlsx "
            "again, or as CSV"
        ) from None


def _xlsx_parts(archive: zipfile.ZipFile) -> dict[str, bytes]:
    # zipfile never reads past the size that an entry declares.
    if (unpacked := sum(entry.file_size for entry in archive.infolist())) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to {unpacked // MEGABYTE:,} MB, over the limit of "
            f"{MAX_UNPACKED_BYTES // MEGABYTE} MB; save it as CSV"
        )
    names = {name.lower(): name for name in archive.namelist()}
    if "xl/workbook.xml" not in names:
        return {}
    book, links = (
        ElementTree.fromstring(archive.read(names[name]))
        for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.attrib["name"]: archive.read(names[posixpath.normpath(paths[value])[1:].lower()])
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value
    }


def _refuse_strays(name: str, xml: bytes) -> None:
    if not (places := _FILLED.findall(xml)):
        return
    columns, lines = {letters for letters, _ in places}, {int(line) for _, line in places}
    first, last = min(columns, key=_column), max(columns, key=_column)
    if (_column(last) - _column(first) + 1) * (max(lines) - min(lines) + 1) > MAX_CELLS:
        raise InputError(
            f"sheet {name!r} has values out to column {last.decode()} and row {max(lines):,}, "
            f"over the limit of {MAX_CELLS:,} cells; clear the stray ones, or save it as CSV"
        )


def _corrections(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    if re.search(rb"[<:]f[ >/]", xml):
        for letters, line in _UNCALCULATED.findall(xml):
            yield (int(line), _column(letters)), Uncalculated("=")
    if b"v>#" in xml or b"v>-" in xml:
        for letters, line, value in _MISREAD.findall(xml):
            yield (int(line), _column(letters)), value.decode(errors="replace")


def _column(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters)))


def _plain(cell: object) -> object:
    """Whole numbers as integers, and times past 24:00 as lengths."""
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    if isinstance(cell, date) and cell.year in _DAY_ZERO:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        return moment - _DAY_ZERO[cell.year]
    if isinstance(cell, str) and cell.startswith("PT") and (parts := _ODS_TIME(cell)):
        return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
    return cell
