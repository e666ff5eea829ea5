"""A look at a log's first rows and at what its columns are taken for, even if it cannot be read."""

from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from attrs import evolve

from simulator.errors import InputError
from simulator.logs.files.sheets import Sheet, sheets_of
from simulator.logs.options import Options
from simulator.logs.roles.choosing import with_roles
from simulator.logs.shape.gathering import Gatherer
from simulator.logs.shape.header import head_of
from simulator.logs.table import LogTable

_ROWS = 2000  # The values of a column are taken from so many.


class Preview(NamedTuple):
    """A log's first rows as text, and the index of each role's column if the roles are clear."""

    sheets: list[str]  # Those of a workbook.
    header: list[str]
    rows: list[list[str]]
    columns: dict[str, int]

    def values_of(self, name: str) -> list[str]:
        """Return the different values under a header, in order of appearance."""
        place = self.header.index(name)
        return list(dict.fromkeys(row[place] for row in self.rows if row[place]))


def preview(data: bytes, options: Options) -> Preview:
    """Return the preview of the first sheet that can be read, or else of the largest."""
    sheets, _ = sheets_of(data, Options(encoding=options.encoding))
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    sheets = [sheet for sheet in sheets if sheet.name in options.sheets] or sheets
    sheets.sort(key=lambda sheet: sheet.hidden)
    gatherer = Gatherer(evolve(options, where=()), most_chunks=1)
    for sheet in sheets:
        with suppress(InputError):
            gatherer.add(sheet)
    tables = [table for table in gatherer.tables.values() if len(table.lines)]
    for table in tables:
        with suppress(InputError):
            return _of_table(names, with_roles(table, options))
    if tables:
        return _of_table(names, max(tables, key=lambda table: len(table.lines)))
    return Preview(names, *_first_rows(sheets), {})


def _of_table(sheet_names: list[str], table: LogTable) -> Preview:
    header = [column.header or column.name for column in table.all_columns]
    cells = islice(zip(*table.all_columns, strict=True), _ROWS)
    rows = [[str(cell).strip() for cell in row] for row in cells]
    places = {role: column.position - 1 for role, column in table.columns.items()}
    return Preview(sheet_names, header, rows, places)


def _first_rows(sheets: list[Sheet]) -> tuple[list[str], list[list[str]]]:
    """Return a sheet's first row and those below it, where no table can be gathered from them."""
    for sheet in sheets:
        with suppress(InputError):
            header, *rows = (
                [str(cell).strip() for cell in cells] for _, cells in head_of(sheet).rows
            )
            return header, [(row + [""] * len(header))[: len(header)] for row in rows]
    return [], []
