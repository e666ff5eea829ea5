"""A column's cells, kept compactly and read a chunk at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, compress, islice
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from simulator.logs.values.cells import is_missing, word_of
from simulator.text.rows import shown

Mask = NDArray[np.bool_]

_MOST_REMEMBERED = 200_000


class Memo(dict[Any, Any]):
    """A function of a cell, worked out once for each different cell and looked up at C's speed."""

    def __init__(self, function: Callable[[Any], object], kind: DTypeLike) -> None:
        self._function = function
        self._kind = np.dtype(kind)

    def __missing__(self, cell: object) -> object:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        value = self[cell] = self._function(cell.strip() if isinstance(cell, str) else cell)
        return value

    def of(self, cells: Sequence[Any]) -> NDArray[Any]:
        """Return the function's value for each of the cells."""
        return np.fromiter(map(self.__getitem__, cells), self._kind, len(cells))


class Column:
    """The cells below one header.

    ``position`` counts from 1. ``header`` is empty if the file gives none, and ``units`` is the
    cell from any row of units under it. With ``is_text``, every cell is a string.
    """

    def __init__(self, header: str, position: int, is_text: bool, units: str = "") -> None:
        self.header = header
        self.position = position
        self.is_text = is_text
        self.units = units
        self._chunks: list[str | Sequence[Any]] = []  # Text has no NUL, so that can join its cells.
        self._sizes: list[int] = []

    @property
    def name(self) -> str:
        """Return the name of the column as a message gives it."""
        return shown(self.header) if self.header else f"column {self.position}"

    @property
    def title(self) -> str:
        """Return the header together with any units that stood under it."""
        return f"{self.header} ({self.units.strip('()[]')})" if self.units else self.header

    def add(self, cells: Sequence[Any]) -> None:
        """Add cells to the end of the column."""
        if cells:
            self._chunks.append("\0".join(cells) if self.is_text else cells)
            self._sizes.append(len(cells))

    def extend(self, other: "Column") -> None:
        """Add the cells of another sheet's column to the end of this one."""
        self._chunks += other._chunks
        self._sizes += other._sizes

    def with_cells(self, cells: Sequence[Any], header: str | None = None) -> "Column":
        """Return a column in the same place that has other cells, and perhaps another header."""
        column = Column(header or self.header, self.position, self.is_text, self.units)
        column.add(cells)
        return column

    def only(self, rows: Mask) -> "Column":
        """Return a column that has only these rows."""
        return self.with_cells(list(compress(self, rows.tolist())))

    def chunks(self) -> Iterator[Sequence[Any]]:
        """Return the cells, in the pieces in which they were added."""
        return (one.split("\0") if isinstance(one, str) else one for one in self._chunks)

    def texts(self) -> Iterator[str]:
        """Yield the text cells of each chunk as one string, for a quick search through them."""
        for one in self._chunks:
            if isinstance(one, str):
                yield one
            else:
                yield "\0".join(cell for cell in one if isinstance(cell, str))

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.chunks())

    def cells_in(self, ranges: Iterable[range]) -> list[Any]:
        """Return the cells of some ranges of rows, without unpacking the other chunks."""
        cells: list[Any] = []
        for rows in ranges:
            start = 0
            for chunk, size in zip(self._chunks, self._sizes, strict=True):
                if start < rows.stop and rows.start < start + size:
                    own = chunk.split("\0") if isinstance(chunk, str) else chunk
                    cells += own[max(rows.start - start, 0) : rows.stop - start]
                start += size
        return cells

    def cell(self, row: int) -> Any:
        """Return the cell of one row."""
        return self.cells_in([range(row, row + 1)])[0]

    def sample(self, count: int = 200) -> list[Any]:
        """Return the first cells that are not blank."""
        return list(islice((cell for cell in self if not is_missing(cell)), count))

    def mapped(self, function: Callable[[Any], object], kind: DTypeLike) -> NDArray[Any]:
        """Return a function's value for every cell. It gets text without the outer spaces."""
        return np.concatenate(list(map(Memo(function, kind).of, self.chunks())))

    def labels(self) -> tuple[NDArray[np.int32], list[Any]]:
        """Return each row's index among the different cells, ignoring case, and those cells."""
        found: dict[str, tuple[int, Any]] = {}

        def index_of(cell: object) -> int:
            return found.setdefault(word_of(cell), (len(found), cell))[0]

        return self.mapped(index_of, np.int32), [cell for _, cell in found.values()]
