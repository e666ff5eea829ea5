"""Taking a table's rows a chunk at a time, and turning each chunk into columns."""

import csv
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.errors import InputError
from simulator.logs.files.sheets import Row
from simulator.logs.shape.header import TableShape
from simulator.messages.message import Message
from simulator.text.rows import lines_of

_CHUNK_ROWS = 2000


class RowChunk(NamedTuple):
    """Some rows: their lines, the number of cells that each had, and their cells by column."""

    lines: Sequence[int]
    widths: NDArray[np.int32]
    columns: list[list[Any]]


def chunks_of(shape: TableShape, plain_text: str | None) -> Iterator[RowChunk]:
    """Yield a table's rows in chunks. ``plain_text`` is the file, if each line of it is a row."""
    if plain_text is None or shape.is_grid:
        while rows := list(islice(shape.rows, _CHUNK_ROWS)):
            yield _of_rows(rows, shape)
        return
    for first_line, _ in islice(shape.rows, 1):
        lines = islice(lines_of(plain_text), first_line - 1, None)
        while texts := list(islice(lines, _CHUNK_ROWS)):
            yield _of_lines(texts, range(first_line, first_line + len(texts)), shape)
            first_line += len(texts)


def _of_lines(texts: list[str], lines: range, shape: TableShape) -> RowChunk:
    """Return a chunk of plain lines. Splitting them all at once is twice as fast as one by one."""
    delimiter = shape.delimiter
    width = len(shape.headers)
    joined = delimiter.join(texts)
    are_whole = set(map(str.count, texts, repeat(delimiter))) == {width - 1}
    if not are_whole or f"{delimiter} " in joined or joined.startswith(" "):
        reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
        try:
            return _of_rows(list(zip(lines, reader, strict=True)), shape)
        except csv.Error:
            raise InputError(Message("logs.huge_cell", line=lines[reader.line_num - 1])) from None
    return RowChunk(
        lines, np.full(len(texts), width, np.int32), _columns(joined.split(delimiter), width)
    )


def _of_rows(rows: list[Row], shape: TableShape) -> RowChunk:
    width = len(shape.headers)
    lines, cells_of = zip(*rows, strict=True)
    widths = np.fromiter(map(len, cells_of), np.int32, len(rows))
    if (widths != width).any():
        cells_of = tuple(_squared(row, width, shape.delimiter) for row in rows)
    return RowChunk(lines, widths, _columns(list(chain.from_iterable(cells_of)), width))


def _columns(cells: list[Any], width: int) -> list[list[Any]]:
    """Return the columns of cells that are given row after row."""
    return [cells[index::width] for index in range(width)]


def _squared(row: Row, width: int, delimiter: str) -> list[Any]:
    """Return a row with as many cells as the header. Refuse a row of text that has more."""
    line, cells = row
    if delimiter and any(map(str.strip, cells[width:])):
        raise InputError(
            Message(
                "reading.long_row", line=line, cells=len(cells), headers=width, delimiter=delimiter
            )
        )
    return (cells + [""] * width)[:width]
