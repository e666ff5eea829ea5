"""Rows of a log of visits that are exact copies of others, as when two exports overlap."""

import numpy as np

from simulator.logs.column import Mask
from simulator.logs.options import option_value
from simulator.logs.roles.choice import RoleChoice
from simulator.logs.table import LogTable, Unclear
from simulator.messages.message import Message

_MOST_COPIES = 0.02  # Of the rows.
_VARIED = 0.3  # In columns with such a share of different values, rows are not alike by chance.


def refuse_copied_visits(choice: RoleChoice) -> None:
    """Ask what to do if many rows are copies, though several columns differ from visit to visit."""
    rows = list(zip(*(profile.cells for profile in choice.profiles), strict=True))
    varied = [one for one in choice.profiles if len(one.values) >= max(_VARIED * len(rows), 20)]
    share = 1 - len(set(rows)) / len(rows)
    if share > _MOST_COPIES and len(varied) >= 3 and choice.options.repeats is None:
        raise Unclear(
            Message(
                "reading.repeated_visits",
                share=share,
                if_copies=option_value("--repeats", "skip"),
                if_not=option_value("--repeats", "add"),
            )
        )


def copied_rows(table: LogTable) -> Mask:
    """Return the rows whose cells are all those of an earlier row."""
    first_of: dict[tuple[object, ...], int] = {}
    rows = enumerate(zip(*table.all_columns, strict=True))
    return np.array([first_of.setdefault(cells, row) != row for row, cells in rows], np.bool_)
