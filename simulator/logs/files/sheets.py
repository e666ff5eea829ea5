"""Turning the bytes of a CSV file or a workbook into sheets, which have rows of cells.

A CSV file is one sheet. It does not say what its delimiter is, so it can be read with each.
"""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from simulator.errors import InputError
from simulator.logs.files.encodings import decode_log
from simulator.logs.files.foreign import refuse_foreign
from simulator.logs.files.workbooks import OLD_EXCEL, ZIP, worksheets
from simulator.logs.options import Options
from simulator.logs.values.cells import word_of
from simulator.messages.message import Message, Option
from simulator.text.rows import lines_of

MAX_ROWS = 2_000_000

# Commas come last: a file with any of the others may have them in its numbers too.
_DELIMITERS = "\t;|,"
_EMPTY_ROW = re.compile(r"[ \t;|,]*+\n")
_LATER_EMPTY_ROW = re.compile(r"\n(?:[ \t;|,]*+\n|[ \t;|,]++$)")
_THE_END = "\ufeff"  # Decoding has taken this character out of the text.
_DOS_END_OF_FILE = "\x1a"
_MOST_SHEETS_LISTED = 20

Row = tuple[int, list[Any]]  # A line number, and cells that are text, numbers, dates or times.


class Sheet(NamedTuple):
    """This is a sheet of a workbook, or the whole of a text file, which has no ``name``.

    ``readings`` has a function that yields the rows for each delimiter that the text might have.
    A workbook's sheet has only one reading, whose key is "".
    """

    name: str | None
    readings: dict[str, Callable[[], Iterator[Row]]]
    hidden: bool = False
    plain_text: str | None = None  # The text, if each of its lines is a row.
    # In a workbook, a function that returns the rows from column A on, and the merged cells.
    as_laid_out: Callable[[], tuple[Iterator[Row], list[tuple[int, int, int]]]] | None = None


def sheets_of(data: bytes, options: Options) -> tuple[list[Sheet], list[Message]]:
    """Return a file's sheets, without their empty rows, and any notes on how it was decoded."""
    refuse_foreign(data)
    if data.startswith((ZIP, OLD_EXCEL)):
        found = [
            Sheet(one.name, {"": one.rows}, one.hidden, as_laid_out=one.as_laid_out)
            for one in worksheets(data)
        ]
        return _chosen(found, options.sheets), []
    if options.sheets:
        raise InputError(Message("logs.sheet_of_text", sheet=Option("--sheet")))
    text, notes = decode_log(data, options)
    text = text.rstrip(_DOS_END_OF_FILE)
    if not text or text.isspace():
        raise InputError(Message("logs.empty_file"))
    if text.count("\n") > MAX_ROWS:
        raise too_many_rows()
    is_plain = '"' not in text and not _EMPTY_ROW.match(text) and not _LATER_EMPTY_ROW.search(text)
    plain_text = text.rstrip("\n") if is_plain else None
    read = partial(_plain_rows, plain_text) if plain_text else partial(_text_rows, text)
    readings: dict[str, Callable[[], Iterator[Row]]] = {m: partial(read, m) for m in _DELIMITERS}
    return [Sheet(None, readings, plain_text=plain_text)], notes


def _chosen(sheets: list[Sheet], names: Sequence[str]) -> list[Sheet]:
    """Return the sheets that have these names, or all of them if no name is given."""
    for name in names:
        if word_of(name) not in (word_of(sheet.name) for sheet in sheets):
            listed = [repr(sheet.name) for sheet in sheets[:_MOST_SHEETS_LISTED]]
            raise InputError(
                Message("logs.no_such_sheet", sheet=Option("--sheet"), name=name, names=listed)
            )
    return [sheet for sheet in sheets if not names or word_of(sheet.name) in map(word_of, names)]


def too_many_rows() -> InputError:
    """Return the error for a file that has more rows than can be read."""
    return InputError(Message("logs.too_many_rows", most=MAX_ROWS))


def _plain_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows of a text that has no quotes and no empty rows."""
    reader = csv.reader(lines_of(text), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from enumerate(reader, 1)
    except csv.Error:
        raise InputError(Message("logs.huge_cell", line=reader.line_num)) from None


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows of a text that are not empty, and refuse a quote that is never closed."""
    # A line is added at the end. If it turns up inside a cell, a quote was left open.
    lines = (line + "\n" for line in chain(lines_of(text), [_THE_END]))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quoted cell may run over several lines, but not over what look like whole rows.
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error("a quote opens here, and runs on into the rows below")
            if "".join(cells).strip() not in ("", _THE_END):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        is_too_long = "limit" in str(error)  # The csv module has only one class of error.
        raise InputError(
            Message(
                "logs.open_quote" if is_too_long else "logs.bad_csv", line=line, cause=str(error)
            )
        ) from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Say whether a quoted cell has taken in what look like rows of the table.

    A line looks like a row if it has as many cells as this row, or several of the same shapes.
    """
    shapes = {_shape(cell) for cell in cells if re.search("[0-9]", cell)}
    later_lines = [line for cell in cells for line in cell.split("\n")[1:]]
    for line in later_lines:
        pieces = line.split(delimiter)
        is_as_wide = len(pieces) >= max(len(cells), 2) and re.search("[0-9]", line)
        is_alike = sum(_shape(piece) in shapes for piece in pieces) > 1
        if line == _THE_END or is_as_wide or is_alike:
            return True
    return False


def _shape(cell: str) -> str:
    """Return a cell with each run of digits as 0, so that 9:30 and 10:45 are alike."""
    return re.sub("[0-9]+", "0", cell.strip())
