"""A look at a log's first rows and at what its columns are taken for, even if it cannot be read."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from simulator.errors import InputError
from simulator.logs.files.gathering import HEADER_WITHIN_ROWS, headers_of
from simulator.logs.files.sheets import Row, Sheet, sheets_of
from simulator.logs.options import Options

_ROWS = 2000  # From which the values of a column are taken.


class Preview(NamedTuple):
    sheets: list[str]  # Of a workbook.
    header: list[str]
    rows: list[list[str]]
    columns: dict[str, int]  # By role. Empty for a grid, or if they are unclear.

    def values_of(self, name: str) -> list[str]:
        place = self.header.index(name)
        return list(dict.fromkeys(row[place] for row in self.rows if row[place]))


def preview(data: bytes, options: Options) -> Preview:
    sheets, _ = sheets_of(data, Options(encoding=options.encoding))
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    sheets = [sheet for sheet in sheets if sheet.name in options.sheets] or sheets
    rows, columns = [], {}
    with suppress(InputError):
        for found in islice(headers_of(sheets, options)[0].values(), 1):
            rows, columns = [found.cells, *_readable(found.rows_below)], found.decision.columns
    header, *rows = rows or _from_the_widest_row(sheets)
    texts = [
        [str(cell).strip() for cell in (row + [""] * len(header))[: len(header)]]
        for row in (header, *rows)
    ]
    return Preview(names, texts[0], texts[1:], columns)


def _from_the_widest_row(sheets: list[Sheet]) -> list[list[object]]:
    starts = [
        rows[place:]
        for sheet in sorted(sheets, key=lambda sheet: sheet.hidden)
        for rows in (_readable(read()) for read in sheet.readings.values())
        for place in range(min(len(rows), HEADER_WITHIN_ROWS))
    ]
    return max(starts, key=lambda rows: sum(cell != "" for cell in rows[0]), default=[[]])


def _readable(rows: Iterator[Row]) -> list[list[object]]:
    found: list[list[object]] = []
    with suppress(InputError):
        found.extend(cells for _, cells in islice(rows, _ROWS))
    return found
