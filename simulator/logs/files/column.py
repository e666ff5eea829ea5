"""A column's cells, kept compactly and read a chunk at a time."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from simulator.logs.columns.column_types import is_missing, word_of

_MOST_REMEMBERED = 200_000


class Memo(dict[Any, Any]):
    """A function of a cell, worked out once for each different cell and looked up at C's speed."""

    def __init__(self, function: Callable[[Any], object], kind: DTypeLike) -> None:
        self._function, self._kind = function, np.dtype(kind)

    def __missing__(self, cell: object) -> object:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        value = self[cell] = self._function(cell.strip() if isinstance(cell, str) else cell)
        return value

    def of(self, cells: Sequence[Any]) -> NDArray[Any]:
        return np.fromiter(map(self.__getitem__, cells), self._kind, len(cells))


class Column:
    def __init__(self, header: str) -> None:
        self.header = header
        self._chunks: list[str | Sequence[Any]] = []  # Text has no NUL, so that can join its cells.

    def add(self, cells: Sequence[Any], is_text: bool) -> None:
        self._chunks.append("\0".join(cells) if is_text else cells)

    def chunks(self) -> Iterator[Sequence[Any]]:
        return (one.split("\0") if isinstance(one, str) else one for one in self._chunks)

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.chunks())

    def cell(self, row: int) -> Any:
        return next(islice(self, row, None))

    def sample(self, count: int = 200) -> list[Any]:
        """The first that are not blank."""
        return list(islice((cell for cell in self if not is_missing(cell)), count))

    def mapped(self, function: Callable[[Any], object], kind: DTypeLike) -> NDArray[Any]:
        return np.concatenate(list(map(Memo(function, kind).of, self.chunks())))

    def labels(self) -> tuple[NDArray[np.int32], list[Any]]:
        """Each row's index among the different cells, ignoring case, and those in order."""
        found: dict[str, tuple[int, Any]] = {}
        codes = self.mapped(lambda c: found.setdefault(word_of(c), (len(found), c))[0], np.int32)
        return codes, [cell for _, cell in found.values()]
