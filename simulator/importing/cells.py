"""A rota file's sheets as cells that know their places, so that a message can name any of them."""

import datetime
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from attrs import frozen

from simulator.errors import InputError
from simulator.logs.files.sheets import Row, Sheet, sheets_of
from simulator.logs.files.xlsx import letters_of
from simulator.logs.options import Options
from simulator.logs.values.cells import word_of
from simulator.messages.message import Message
from simulator.text.decoding import MEGABYTE, read_bytes
from simulator.text.times import length_in, time_of_day

_MAX_BYTES = 20 * MEGABYTE
_MOST_ROWS = 20_000
_ROWS_SAMPLED = 200


class RotaCell(NamedTuple):
    """A cell's value, which is "" if it is blank. Lines and columns count from 1."""

    value: object
    sheet: str | None
    line: int
    column: int

    @property
    def text(self) -> str:
        """Return the value as text on one line, with a time of day as `09:00`."""
        value = self.value
        if isinstance(value, datetime.time | datetime.timedelta):
            return time_of_day(length_in(value) or 0)
        return " ".join(str(value).split())

    @property
    def word(self) -> str:
        """Return the text without case or a final colon, so that words can be compared."""
        return word_of(self.text).removesuffix(":")

    @property
    def place(self) -> Message:
        """Return the cell's address for a message, such as "cell C3 of sheet 'Rota'"."""
        sheet = None if self.sheet is None else Message("importing.of_sheet", name=self.sheet)
        return Message(
            "importing.cell", letters=letters_of(self.column), line=self.line, sheet=sheet
        )


@frozen
class RotaSheet:
    """The cells of one sheet that are not blank, by line and then by column."""

    name: str | None
    is_hidden: bool
    rows: Mapping[int, Mapping[int, RotaCell]]
    merged: tuple[tuple[int, int, int], ...] = ()  # The line, first column and last of each.

    def at(self, line: int, column: int) -> RotaCell:
        """Return the cell at a place, which may be blank."""
        return self.rows.get(line, {}).get(column) or RotaCell("", self.name, line, column)

    def covering(self, line: int, column: int) -> RotaCell:
        """Return the cell that shows at a place, which is further left if it is merged across."""
        for merged_line, first, last in self.merged:
            if merged_line == line and first <= column <= last:
                return self.at(line, first)
        return self.at(line, column)


def read_sheets(path: str) -> list[RotaSheet]:
    """Return the sheets of a workbook, or the one sheet that a CSV file is."""
    sheets, _ = sheets_of(read_bytes(path, _MAX_BYTES), Options())
    return [_sheet(sheet) for sheet in sheets]


def _sheet(sheet: Sheet) -> RotaSheet:
    rows, merged = sheet.as_laid_out() if sheet.as_laid_out else (_text_rows(sheet), [])
    placed = {}
    for line, values in islice(rows, _MOST_ROWS + 1):
        cells = (
            RotaCell(value, sheet.name, line, column) for column, value in enumerate(values, 1)
        )
        if filled := {cell.column: cell for cell in cells if cell.text}:
            placed[line] = filled
    if len(placed) > _MOST_ROWS and not sheet.name:
        raise InputError(Message("importing.too_long", most=_MOST_ROWS))
    return RotaSheet(sheet.name, sheet.hidden, placed, tuple(merged))


def _text_rows(sheet: Sheet) -> Iterable[Row]:
    """Return a text's rows, split at the delimiter that makes the most cells of them."""
    counts = {}
    faults = {}
    for delimiter, read in sheet.readings.items():
        try:
            counts[delimiter] = sum(len(cells) - 1 for _, cells in islice(read(), _ROWS_SAMPLED))
        except InputError as error:
            faults[delimiter] = error
    if faults and not any(counts.values()):
        raise next(reversed(faults.values()))
    rows = sheet.readings[max(counts, key=lambda delimiter: counts[delimiter])]()
    return _renumbered(rows)


def _renumbered(rows: Iterable[Row]) -> Iterable[Row]:
    """Yield rows numbered as in a spreadsheet, where a cell of two lines is in one row."""
    extra_lines = 0
    for line, cells in rows:
        yield line - extra_lines, cells
        extra_lines += sum(cell.count("\n") for cell in cells)
