"""What a reader of a log's figures should look at before trusting them."""

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.columns.column_types import is_missing
from simulator.logs.files.table import LogTable, Mask
from simulator.logs.options import option_with
from simulator.messages.message import Message
from simulator.text.rows import shown

_FEW = 10
_MOST_DESKS = 12


def name_outliers(
    table: LogTable, what: str, values: Floats, rows: Mask, scale: float = 0.0
) -> None:
    """The few rows that make most of a mean. Each is ten times the usual value, and ``scale``."""
    positive = values[rows & (values > 0)]
    few = min(_FEW, int(rows.sum()) // 4)
    if not few or not len(positive):
        return
    top = np.sort(np.partition(positive, -min(few, len(positive)))[-few:])[::-1]
    for count in range(len(top), 0, -1):
        rest = (positive.sum() - top[:count].sum()) / max(len(positive) - count, 1)
        if top[count - 1] > 10 * max(rest, scale) > 0 and 2 * top[:count].sum() > positive.sum():
            share = top[:count].sum() / positive.sum()
            words = f"{share:.0%} of the mean {what} comes from {{}}; look for a mistyped time"
            table.report(words, rows & (values >= top[count - 1]))
            return


def name_desks(table: LogTable) -> None:
    values = {
        header: [str(cell) for cell in column.labels()[1] if not is_missing(cell)]
        for header, column in table.desks.items()
    }
    if not (found := {name: own for name, own in values.items() if 1 < len(own) <= _MOST_DESKS}):
        return
    (header, own), *others = found.items()
    likewise = Message("logs.likewise", headers=[shown(name) for name, _ in others])
    table.notes.append(
        Message(
            "logs.one_queue",
            header=shown(header),
            values=[*map(shown, own[:4]), "..." if len(own) > 4 else None],
            where=option_with("--where", f"{header}={own[0]}"),
            by=option_with("--by", header),
            likewise=likewise if others else None,
        )
    )
