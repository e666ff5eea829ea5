"""What a sheet holds beyond what calamine, the library that reads workbooks, reports.

``xlsx`` and ``ods`` find these corrections in a sheet's XML, and ``workbooks`` applies them.
Lines and columns count from 1.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Uncalculated(str):
    """This cell has a formula whose value the file does not hold."""


class Corrections(NamedTuple):
    """These are the cells of one sheet that calamine misreads, and the sheet's true extent."""

    cells: Mapping[tuple[int, int], object]  # By line and column.
    extent: tuple[int, int, int, int] = 1, 1, 1, 1  # Top, left, bottom and right of its values.
    merged: Sequence[tuple[int, int, int]] = ()  # The first line, the last, and the column.
    merged_across: Sequence[tuple[int, int, int]] = ()  # The line, the first column, and the last.
