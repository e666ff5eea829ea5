"""What a sheet holds beyond what calamine tells. Lines and columns count from 1."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Uncalculated(str):
    """A formula whose value the file does not hold."""


class Corrections(NamedTuple):
    cells: Mapping[tuple[int, int], object]  # By line and column.
    extent: tuple[int, int, int, int] = 1, 1, 1, 1  # Top, left, bottom and right of its values.
    merged: Sequence[tuple[int, int, int]] = ()  # The first line, the last, and the column.
