"""Gathering the rows below each sheet's header into columns."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, compress, islice, pairwise
from typing import Any

import numpy as np

from simulator.errors import InputError
from simulator.logs.column import Column, Mask, Memo
from simulator.logs.files.corrections import Uncalculated
from simulator.logs.files.sheets import MAX_ROWS, Sheet, too_many_rows
from simulator.logs.headers import folded
from simulator.logs.options import Options
from simulator.logs.shape.chunks import chunks_of
from simulator.logs.shape.grids import grid_in
from simulator.logs.shape.header import TableShape, head_of, shape_of
from simulator.logs.table import LogTable, Place, Unclear, where
from simulator.logs.values.cells import is_total, word_of
from simulator.logs.values.types import TIME_TYPES, ColumnType, type_of, type_of_cell
from simulator.messages.message import Message, Option
from simulator.text.rows import shown

_LISTED_VALUES = 20
_MOST_FOOTER_ROWS = 5
_PLAIN_TOTALS = {
    form(word)
    for word in ("total", "totals", "grand total", "sum", "average")
    for form in (str.lower, str.title, str.capitalize, str.upper)
}


def column_named(columns: Sequence[Column], option: Option, name: str) -> Column:
    """Return the column that an option names, by its header or by its number."""

    def without_spaces(text: str) -> str:
        return "".join(text.casefold().split())

    for form in (without_spaces, folded):
        wanted = form(name)
        found = [one for one in columns if wanted and wanted in (form(one.header), form(one.title))]
        if len(found) > 1:
            numbers = [one.position for one in found]
            raise Unclear(
                Message("reading.two_columns", option=option, name=shown(name), numbers=numbers)
            )
        if found:
            return found[0]
    number = folded(name).removeprefix("column")
    if number.isdecimal() and 1 <= int(number) <= len(columns):
        return columns[int(number) - 1]
    raise Unclear(Message("reading.no_such_column", option=option, name=shown(name)))


class Gatherer:
    """Gathers one sheet after another. Sheets that have the same header become one table.

    It keeps count of the rows that are no data, and of the values that --where passes over. With
    ``most_chunks``, it takes only the first rows of each sheet.
    """

    def __init__(self, options: Options, most_chunks: int | None = None) -> None:
        self.tables: dict[object, LogTable] = {}
        self._options = options
        self._most_chunks = most_chunks
        self._left_out: dict[Message, list[Place]] = defaultdict(list)
        self._passed_over: dict[str, None] = {}

    def add(self, sheet: Sheet) -> None:
        """Gather a sheet. Raise Unclear if it is empty, or lacks a column that --where names."""
        head = head_of(sheet)
        shape = grid_in(head) or shape_of(head, self._options)
        table = self._gathered(sheet.name, shape, sheet.plain_text)
        self._left_out[Message("reading.above_header")] += [
            (sheet.name, line) for line in shape.lines_above
        ]
        # A working copy may have the data's header, above formulas that were never calculated.
        kinds = [(one.title, type_of(one.sample(20)) == "formula") for one in table.all_columns]
        has_header = any(shape.headers)
        key = tuple(kinds) if has_header else sheet.name
        if earlier := self.tables.get(key):
            earlier.add_rows_of(table)
            for column, more in zip(earlier.all_columns, table.all_columns, strict=True):
                column.extend(more)
        else:
            self.tables[key] = table
        if sum(len(one.lines) for one in self.tables.values()) > MAX_ROWS:
            raise too_many_rows()

    def notes_on(self, sheet_names: Sequence[str | None]) -> list[Message]:
        """Return a note on each kind of row that was left out of these sheets."""
        notes = []
        for why, everywhere in self._left_out.items():
            if places := [place for place in everywhere if place[0] in sheet_names]:
                what = Message("reading.skipped", rows=len(places), why=why)
                notes.append(
                    Message("reading.at_lines", what=what, place=where(places, len(places)))
                )
        return notes

    def why_no_rows(self) -> Message:
        """Return the reason why a table is empty."""
        if self._passed_over:
            values = list(map(shown, islice(self._passed_over, _LISTED_VALUES)))
            return Message("reading.no_row_matches", where=Option("--where"), values=values)
        return Message("reading.no_rows")

    def _gathered(self, sheet: str | None, shape: TableShape, plain_text: str | None) -> LogTable:
        """Return a sheet's table, without the rows that are no data or that --where leaves out."""
        is_text = bool(shape.delimiter)
        labels = enumerate(zip(shape.headers, shape.units, strict=True), 1)
        columns = [Column(header, position, is_text, units) for position, (header, units) in labels]
        wanted: dict[int, list[str]] = defaultdict(list)
        for name, value in self._options.where:
            wanted[column_named(columns, Option("--where"), name).position - 1].append(
                word_of(value)
            )
        lines = [np.zeros(0, np.int32)]
        widths = [np.zeros(0, np.int32)]
        types: list[ColumnType] = []
        chunks = chain(islice(chunks_of(shape, plain_text), self._most_chunks), [None])
        for chunk, following in pairwise(chunks):
            assert chunk
            numbers, own_widths, cells = chunk
            types = types or [type_of(own[:100]) for own in cells]
            keep = np.ones(len(numbers), np.bool_)
            others = _rows_of_no_data(cells, shape.headers, types, is_last=not following)
            for why, found in others.items():
                self._left_out[why] += [(sheet, numbers[row]) for row in found if keep[row]]
                keep[found] = False
            for index, values in wanted.items():
                keep &= self._selected(cells[index], values, sheet, numbers)
            for column, own in zip(columns, cells, strict=True):
                column.add(own if keep.all() else list(compress(own, keep.tolist())))
            lines.append(np.array(numbers, np.int32)[keep])
            widths.append(own_widths[keep])
        all_lines = np.concatenate(lines)
        table = LogTable(
            columns, shape.delimiter, [sheet], [len(all_lines)], all_lines, np.concatenate(widths)
        )
        table.filtered = [columns[index] for index in wanted]
        table.is_grid = shape.is_grid
        if not any(shape.headers):
            table.notes.append(Message("reading.no_header"))
        return table

    def _selected(
        self, cells: Sequence[Any], values: list[str], sheet: str | None, lines: Sequence[int]
    ) -> Mask:
        """Return the rows whose cells have one of the values that --where gives for a column."""
        if Uncalculated in set(map(type, cells)):
            line = lines[list(map(type, cells)).index(Uncalculated)]
            raise InputError(Message("reading.uncalculated_cell", place=where([(sheet, line)], 1)))
        if len(self._passed_over) < _LISTED_VALUES:
            self._passed_over |= dict.fromkeys(map(str, cells))
        return Memo(lambda cell: word_of(cell) in values, np.bool_).of(cells)


def _rows_of_no_data(
    cells: Sequence[Sequence[Any]], headers: list[str], types: list[ColumnType], is_last: bool
) -> dict[Message, list[int]]:
    """Return the rows of a chunk that repeat the header, give totals or close the sheet, by why."""
    repeats: list[int] = []
    named = [index for index, header in enumerate(headers) if header][:2]
    if named and headers[named[0]] in cells[named[0]]:
        rows = range(len(cells[0]))
        repeats = [row for row in rows if all(cells[i][row] == headers[i] for i in named)]
    totals: set[int] = set()
    time_columns = [index for index, own in enumerate(types) if own in TIME_TYPES]
    for index, own in enumerate(types):
        is_typed = own == "number" or own in TIME_TYPES
        if (is_typed or index == 0) and (labels := _total_labels(cells[index], is_typed)):
            totals |= {row for row, cell in enumerate(cells[index]) if cell in labels}
    return {
        Message("reading.repeating_header"): repeats,
        Message("reading.of_totals"): sorted(totals),
        Message("reading.below_table"): _footer(cells, time_columns) if is_last else [],
    }


def _total_labels(cells: Sequence[Any], is_typed: bool) -> set[Any]:
    """Return the cells that label totals. Among names, only a word such as Total by itself does."""
    if not is_typed:
        return _PLAIN_TOTALS.intersection(cells)
    with suppress(TypeError):  # A workbook's cells may be of several types.
        if max(cells) < "A":  # Nearly every time and number begins with a digit.
            return set()
    return {cell for cell in set(cells) if isinstance(cell, str) and cell >= "A" and is_total(cell)}


def _footer(cells: Sequence[Sequence[Any]], time_columns: list[int]) -> list[int]:
    """Return the last few rows, if they have words and no digit where the times should be."""
    found: list[int] = []
    count = len(cells[0])
    for row in range(count - 1, max(count - 1 - _MOST_FOOTER_ROWS, 0), -1):
        times = [cells[index][row] for index in time_columns]
        types = {type_of_cell(cell) for cell in (*times, cells[0][row])}
        is_alone = sum(type_of_cell(column[row]) != "empty" for column in cells) == 1
        has_digits = any(character.isdigit() for cell in times for character in str(cell))
        if not times or "words" not in types or not types.isdisjoint(TIME_TYPES):
            break
        if has_digits and not is_alone:
            break
        found.append(row)
    return found[::-1]
