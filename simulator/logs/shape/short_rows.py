"""Rows of text that have fewer cells than the header, so that their cells may have shifted.

Some programs leave out the empty cells at the end of a row. Such rows are sound.
"""

from itertools import compress

import numpy as np

from simulator.errors import InputError
from simulator.logs.table import LogTable
from simulator.logs.values.types import ColumnType, type_of, type_of_cell
from simulator.messages.message import Message

_FEW = 3  # So many rows may be skipped in any file...
_RARE = 0.01  # ...and this share of a large one.
_TYPED_ROWS = 50


def drop_shifted_rows(table: LogTable) -> None:
    """Drop the short rows that cannot be trusted, or raise InputError if there are many."""
    is_short = table.widths < len(table.all_columns)
    if not table.delimiter or not is_short.any() or is_short.all():
        return
    whole_rows = [range(row, row + 1) for row in np.flatnonzero(~is_short)[:_TYPED_ROWS].tolist()]
    families = [_family(type_of(column.cells_in(whole_rows))) for column in table.all_columns]
    used = sorted({column.position - 1 for column in table.columns.values()})
    last = used[-1]
    are_rare = is_short.mean() <= _RARE
    cells_of = zip(*(compress(table.all_columns[i], is_short.tolist()) for i in used), strict=True)
    shifted = np.zeros(len(is_short), np.bool_)
    for row, cells in zip(np.flatnonzero(is_short).tolist(), cells_of, strict=True):
        own = {index: _family(type_of_cell(cell)) for index, cell in zip(used, cells, strict=True)}
        misfits = any("empty" != own[index] != families[index] != "empty" for index in used)
        # The cell that is lacking may be one that is needed, with the next in its place.
        is_doubtful = table.widths[row] <= last or own[last] == families[last + 1]
        shifted[row] = misfits or (are_rare and is_doubtful)
    if shifted.sum() > max(_FEW, _RARE * (~shifted).sum()):
        lines = table.lines[shifted][:5].tolist()
        raise InputError(Message("reading.short_rows", count=int(shifted.sum()), lines=lines))
    if shifted.any():
        everything = np.ones(len(shifted), np.bool_)
        table.keep_only(table.skip(everything, shifted, Message("reading.with_cell_missing")))


def _family(own: ColumnType) -> str:
    """Return a coarser type, within which a single cell cannot be told from its column."""
    return {"flag": "words", "length": "clock", "stamp": "clock"}.get(own, own)
