"""From a CSV, TSV or xlsx file to rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from simulator.core.errors import InputError
from simulator.text.decoding import MEGABYTE, decode
from simulator.text.rows import lines_of

MAX_ROWS = 2_000_000
MAX_UNPACKED_BYTES = 200 * MEGABYTE

# Commas come last: a file with any of the others may have them in its numbers too.
_DELIMITERS = "\t;|,"

Row = tuple[int, list[Any]]  # A line number, and cells that are text, numbers, dates or times.


class Sheet(NamedTuple):
    """``readings`` has its rows under each delimiter that it might have. A workbook's has one."""

    name: str | None
    readings: dict[str, Callable[[], Iterator[Row]]]


def sheets_of(data: bytes) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected workbook; save it as .xlsx or CSV")
    text = decode(data).rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    if text.count("\n") > MAX_ROWS:
        raise too_many_rows()
    return [Sheet(None, {mark: partial(_text_rows, text, mark) for mark in _DELIMITERS})]


def too_many_rows() -> InputError:
    return InputError(f"the file has more rows than the limit of {MAX_ROWS:,}")


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = (line + "\n" for line in lines_of(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quoted cell may run over several lines, but not over what look like whole rows.
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error("a cell runs on into the rows below it")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: {error}; look for a quotation mark out of place") from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    continuations = (part for cell in cells for part in cell.split("\n")[1:])
    return any(
        part.count(delimiter) >= max(len(cells) - 1, 1) and re.search("[0-9]", part)
        for part in continuations
    )


def _workbook(data: bytes) -> list[Sheet]:
    import openpyxl  # Slow to import, and CSV does not need it.

    try:
        # zipfile never reads past the size that an entry declares.
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _damaged(error) from None
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to {unpacked // MEGABYTE:,} MB, over the limit of "
            f"{MAX_UNPACKED_BYTES // MEGABYTE} MB; save it as CSV"
        )
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and charts.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:  # A damaged file can fail anywhere in openpyxl or under it.
        raise _damaged(error) from None
    return [Sheet(sheet.title, {"": partial(_sheet_rows, sheet)}) for sheet in book.worksheets]


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs record a size that would cut rows off.
    rows = enumerate(sheet.iter_rows(values_only=True), 1)
    try:
        for line, cells in islice(rows, MAX_ROWS):
            yield line, ["" if cell is None else cell for cell in cells]
        more = next(rows, None)
    except Exception as error:
        raise _damaged(error) from None
    if more:
        raise too_many_rows()


def _damaged(error: Exception) -> InputError:
    cause = re.sub(r"\s+", " ", str(error))[:100]
    return InputError(f"this is not a readable .xlsx workbook ({cause}); save it again, or as CSV")
