"""The type of a cell, and of a column, whatever its header says."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from simulator.logs.files.corrections import Uncalculated
from simulator.logs.values.cells import (
    NO,
    YES,
    filled,
    is_error,
    is_missing,
    without_spaces,
    word_of,
)
from simulator.logs.values.clock import read_interval, read_length, read_moment
from simulator.logs.values.dates import read_date
from simulator.text.fields import is_number

# A clock such as 4:30 may be a time of day or a length. A stamp has both a date and a time. A
# formula is one whose value the workbook has not stored.
ColumnType = Literal[
    "empty", "formula", "flag", "words", "percentage", "number", "length", "clock", "stamp", "date"
]
TIME_TYPES = ("length", "clock", "stamp", "date")

_PERCENTAGE = re.compile(r"-?[0-9][0-9.,]*\s*%").fullmatch
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+").fullmatch
_CELLS_TYPED = 200


@lru_cache(maxsize=1 << 16, typed=True)
def type_of_cell(cell: object) -> ColumnType:
    """Return the type that a log's column would have if all its cells were like this one."""
    if isinstance(cell, Uncalculated):
        return "formula"
    if is_missing(cell) or is_error(cell):
        return "empty"
    if isinstance(cell, str):
        cell = cell.strip()
    text = str(cell)
    if is_number(without_spaces(text)) or _THOUSANDS(text):
        return "number"
    if word_of(cell) in YES | NO:
        return "flag"
    if _PERCENTAGE(text):
        return "percentage"
    if moment := read_moment(cell):
        return "stamp" if any(moment.day) else "clock"
    if read_length(cell) is not None:
        return "length"
    if moment := read_interval(cell):
        return "stamp" if any(moment.day) else "clock"
    return "date" if any(read_date(cell)) else "words"


def type_of(cells: Sequence[object]) -> ColumnType:
    """Return the type of most of a column's values, so that a stray cell gets the blame alone."""
    values = filled(cell for cell in cells if not isinstance(cell, Uncalculated))
    if not values:
        return "formula" if any(isinstance(cell, Uncalculated) for cell in cells) else "empty"
    values = values[:: len(values) // _CELLS_TYPED + 1]
    # Exports write a plain 0 for a time that never came, or for no length.
    telling = [cell for cell in values if cell not in (0, "0")] or values
    commonest = Counter(map(type_of_cell, telling)).most_common(1)[0][0]
    if commonest == "stamp" and len(values) > 1:
        moments = map(read_interval, values)
        if not any(moment and moment.seconds for moment in moments):
            return "date"
    if commonest == "clock" and all(any(read_date(cell)) for cell in values):
        # A cell such as 07.01.14 may be either. Dates repeat from row to row, and times do not.
        return "date" if 2 * len(set(values)) <= len(values) else "clock"
    return commonest
