"""What a reader of a log's figures should look at before trusting them."""

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.columns.column_types import is_missing
from simulator.logs.files.table import LogTable, Mask
from simulator.messages.phrases import either
from simulator.text.rows import shown
from simulator.text.system import typed_command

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
    table.notes.append(
        f"all rows are taken as one queue, though {shown(header)} has "
        f"{', '.join(map(shown, own[:4]))}{', ...' * (len(own) > 4)}. To split them, give "
        f"{typed_command(['--where', f'{header}={own[0]}'])}, or to `fit` "
        f"{typed_command(['--by', header])}"
        + f"; likewise for {either([shown(name) for name, _ in others])}"
        * bool(others)
    )
