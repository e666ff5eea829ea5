"""Rows of text with fewer cells than the header. Their cells may have shifted."""

from collections.abc import Iterable, Sequence

import numpy as np

from simulator.errors import InputError
from simulator.logs.columns.column_types import is_total, nature_of
from simulator.logs.files.sheets import Row
from simulator.logs.files.table import Mask
from simulator.messages.message import Message

_FEW, _RARE = 3, 0.01  # So many are skipped in any file, and this share of a large one.


class ShortRows:
    """Some programs leave out the empty cells at a row's end. Those rows are sound."""

    def __init__(self, width: int, used: Iterable[int]) -> None:
        self._width, self._used = width, sorted(used)
        self._lines: list[int] = []

    def among(self, rows: Sequence[Row], delimiter: str) -> Mask:
        """Those that cannot be trusted."""
        found = np.zeros(len(rows), np.bool_)
        short = [
            n
            for n, (_, cells) in enumerate(rows)
            if len(cells) < self._width and not is_total(cells[0])
        ]
        whole = [cells for _, cells in rows if len(cells) >= self._width][:50]
        if not delimiter or not whole:
            return found
        natures = [_kind(nature_of(column)) for column in zip(*whole, strict=False)]
        are_rare, last_used = len(short) <= _RARE * len(rows), self._used[-1]
        for place in short:
            line, cells = rows[place]
            own = [_kind(nature_of([cell])) for cell in cells]
            misfits = any(
                "empty" != own[i] != natures[i] != "empty" for i in self._used if i < len(own)
            )
            # The cell that is lacking may be one that is needed, with the next in its place.
            doubtful = len(cells) <= last_used or own[last_used] == natures[last_used + 1]
            if misfits or (are_rare and doubtful):
                found[place] = True
                self._lines.append(line)
        return found

    def checked(self, kept: int) -> list[int]:
        """Their lines, if there are few enough to skip."""
        if len(self._lines) > max(_FEW, _RARE * kept):
            raise InputError(
                Message("logs.short_rows", count=len(self._lines), lines=self._lines[:5])
            )
        return self._lines


def _kind(nature: str) -> str:
    return {"flag": "words", "length": "clock", "stamp": "clock"}.get(nature, nature)
