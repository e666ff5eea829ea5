"""Counts laid out as a grid of days against times, turned into a row for each interval."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, Literal

from simulator.errors import InputError
from simulator.logs.columns.column_types import is_missing, is_total, start_of
from simulator.logs.files.sheets import Row, Sheet
from simulator.logs.values.clock import read_moment
from simulator.logs.values.dates import read_date
from simulator.messages.message import Message
from simulator.text.fields import is_number
from simulator.text.rows import shown
from simulator.text.times import weekday_in

Kind = Literal["Date", "Interval"]
_HEADER_WITHIN_ROWS, _SAMPLE_ROWS = 50, 12


def as_long_form(sheet: Sheet) -> Sheet:
    """Where a reading shows no grid, it has no rows."""
    return sheet._replace(
        readings={m: partial(_melted, read) for m, read in sheet.readings.items()}
    )


def _kind(cell: Any) -> Kind | None:
    cell = cell.strip() if isinstance(cell, str) else cell
    moment = read_moment(start_of(cell))
    if weekday_in(cell) is not None or any(read_date(cell)) or (moment and any(moment.day)):
        return "Date"
    return "Interval" if moment or re.fullmatch("[01]?[0-9]|2[0-3]", str(cell)) else None


def _melted(read: Callable[[], Iterator[Row]]) -> Iterator[Row]:
    head = list(islice(read(), _HEADER_WITHIN_ROWS + _SAMPLE_ROWS))
    for place, (line, header) in enumerate(head[:_HEADER_WITHIN_ROWS]):
        if layout := _layout(header, [cells for _, cells in head[place + 1 :][:_SAMPLE_ROWS]]):
            side, across = layout
            others = [i for i in range(across[0]) if i != side]
            kinds = ["Date", "Interval"][:: 1 if _kind(header[across[0]]) == "Date" else -1]
            yield from head[:place]
            yield line, [*kinds, "Count", *(header[i] for i in others)]
            for number, row in islice(read(), place + 1, None):
                cells = row + [""] * (len(header) - len(row))
                if not is_total(cells[side]) and not is_total(cells[0]) and row != header:
                    rest = [cells[i] for i in others]
                    yield from ((number, [header[i], cells[side], cells[i], *rest]) for i in across)
            return


def _layout(header: Sequence[Any], rows: list[list[Any]]) -> tuple[int, list[int]] | None:
    """The column of the labels down the side, and those of the counts."""
    kinds = list(map(_kind, header))
    across = [
        i
        for i, kind in enumerate(kinds)
        if kind and kind == max(filter(None, kinds), key=kinds.count)
    ]
    rows = [row + [""] * len(header) for row in rows if not any(map(is_total, row))]
    if len(across) < 2 or not rows or not _are_counts(row[i] for row in rows for i in across):
        return None
    others = [i for i in range(len(header)) if i not in across and not is_total(header[i])]
    wanted = {"Date", "Interval"} - {kinds[across[0]]}
    sides = [
        i for i in others if {_kind(row[i]) for row in rows if not is_missing(row[i])} == wanted
    ]
    if not sides:
        return None
    for index in (
        i for i in others if i > across[0] and i not in sides and not is_missing(header[i])
    ):
        if _are_counts(row[index] for row in rows):
            raise InputError(
                Message(
                    "logs.not_a_grid_header",
                    header=shown(str(header[index])),
                    kind="day" if kinds[across[0]] == "Date" else "time",
                )
            )
    # Of a date and its weekday, the date says more.
    return min(sides, key=lambda i: weekday_in(rows[0][i]) is not None), across


def _are_counts(cells: Iterable[Any]) -> bool:
    found = [is_number(str(cell).strip()) for cell in cells if not is_missing(cell)]
    return 2 * sum(found) > len(found)
