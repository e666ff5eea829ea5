"""What a reader of a log's figures should look at before trusting them."""

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.table import LogTable
from simulator.logs.values.cells import is_missing
from simulator.messages.message import Message
from simulator.text.rows import shown

_MOST_OUTLIERS = 10
_MOST_DESKS = 12
_LISTED_DESKS = 4


def name_outliers(
    table: LogTable, what: str, values: Floats, rows: Mask, scale: float = 0.0
) -> None:
    """Note the few rows that make most of a mean.

    Each must be ten times the mean of the rest, and ten times ``scale``.
    """
    positive = values[rows & (values > 0)]
    few = min(_MOST_OUTLIERS, int(rows.sum()) // 4)
    if not few or not len(positive):
        return
    top = np.sort(np.partition(positive, -min(few, len(positive)))[-few:])[::-1]
    shares = top.cumsum() / positive.sum()
    rests = (positive.sum() - top.cumsum()) / np.maximum(
        len(positive) - np.arange(1, len(top) + 1), 1
    )
    limits = 10 * np.maximum(rests, scale)
    if len(found := np.flatnonzero((top > limits) & (limits > 0) & (shares > 0.5))):
        share = float(shares[found[-1]])
        table.remark(
            rows & (values >= top[found[-1]]),
            lambda count: Message(
                "reading.outliers",
                share=share,
                what=what,
                rows=count,
                value="number" if what == "count" else "time",
            ),
        )


def name_desks(table: LogTable) -> None:
    """Note the unused columns that seem to tell several desks apart."""
    found = []
    for column in table.desks:
        values = [str(cell) for cell in column.labels()[1] if not is_missing(cell)]
        if 1 < len(values) <= _MOST_DESKS:
            found.append((column, values))
    if not found:
        return
    (column, values), *others = found
    likewise = Message("reading.likewise", headers=[other.name for other, _ in others])
    listed = [*map(shown, values[:_LISTED_DESKS]), "..." if len(values) > _LISTED_DESKS else None]
    table.notes.append(
        Message(
            "reading.one_queue",
            header=column.name,
            values=listed,
            where=table.selecting(column, values[0]),
            by=table.naming("--by", column),
            likewise=likewise if others else None,
        )
    )
