"""Finding a sheet's delimiter and its header, from the types of its cells.

A header is a row that has words above columns whose other cells are numbers, times or dates. No
word need be known for that. A sheet that has no such row has no header, and its first row is data.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

from simulator.errors import InputError
from simulator.logs.files.sheets import Row, Sheet
from simulator.logs.headers import folded, is_known, unit_in
from simulator.logs.options import Options
from simulator.logs.table import Unclear
from simulator.logs.values.cells import is_missing
from simulator.logs.values.types import TIME_TYPES, type_of_cell
from simulator.messages.message import Message

HEADER_WITHIN_ROWS = 50
_HEAD_ROWS = 350  # So many are read to find the header.
_TYPED_ROWS = 40  # So many of those show the types of the columns.
_DATA_ABOVE = 3  # A row of words after so many rows of data is no header.
_LONGEST_UNIT = 4  # Characters, for a unit in a language that we do not know.
_UNITS = re.compile(
    r"[(\[]?(#|%|n|no\.?|count|calls|pcs|[hms]{1,2}([:.][hms]{1,2})+|[dmy]{1,4}([-/.][dmy]{1,4})+)[)\]]?"
).fullmatch


class SheetHead(NamedTuple):
    """A sheet's first rows under its delimiter, and an iterator over the ``rest``."""

    delimiter: str
    rows: list[Row]
    rest: Iterator[Row]


class TableShape(NamedTuple):
    """Where a sheet's table lies. A column without a header, or without units, has "" for it."""

    delimiter: str
    headers: list[str]
    units: list[str]
    lines_above: list[int]
    rows: Iterator[Row]
    is_grid: bool = False


def head_of(sheet: Sheet) -> SheetHead:
    """Return a sheet's first rows, under the delimiter that gives the most typed columns."""
    best: tuple[tuple[bool, int, int], SheetHead, InputError | None] | None = None
    for delimiter, read in sheet.readings.items():
        rest = read()
        rows: list[Row] = []
        error = None
        try:
            rows.extend(islice(rest, _HEAD_ROWS))
        except InputError as raised:  # Quotes look misplaced under the wrong delimiter.
            error = raised
        widths = [len(cells) for _, cells in rows] or [0]
        width = Counter(widths).most_common(1)[0][0]
        is_split = width > 1 or (max(widths) > 1 and len(rows) <= 2)
        score = is_split, len(_typed_columns(rows)), error is not None and max(widths) > 1
        if best is None or score > best[0]:
            best = score, SheetHead(delimiter, rows, rest), error
    assert best
    _, head, error = best
    if error:
        raise error
    if not head.rows:
        raise Unclear(Message("reading.empty_sheet"))
    return head


def shape_of(head: SheetHead, options: Options) -> TableShape:
    """Return the shape of a table that has a row for each visit or interval."""
    rows = head.rows
    body = _Body(_typed_columns(rows))
    place = _header_place(rows, body, options)
    if place is None:
        start = next((index for index, (_, cells) in enumerate(rows) if body.fits(cells)), 0)
        blanks = [""] * max(len(cells) for _, cells in rows[start:])
        above = [line for line, _ in rows[:start]]
        return TableShape(head.delimiter, blanks, blanks, above, chain(rows[start:], head.rest))
    headers = _texts(rows[place][1])
    units = [""] * len(headers)
    start = place + 1
    if start + 1 < len(rows) and body.continues_header(rows[start][1]):
        second = (_texts(rows[start][1]) + units)[: len(headers)]
        if _is_units(second) or max(map(len, second)) <= _LONGEST_UNIT:
            units = second
        else:
            headers = [" ".join(pair).strip() for pair in zip(headers, second, strict=True)]
        start += 1
    above = [line for line, _ in rows[:place]]
    return TableShape(head.delimiter, headers, units, above, chain(rows[start:], head.rest))


def _texts(cells: Sequence[Any]) -> list[str]:
    return [str(cell).strip() for cell in cells]


def _family(cell: object) -> str:
    """Return "number", "time" for any time, length or date, "words" or "empty"."""
    own = type_of_cell(cell)
    if own in ("number", "percentage"):
        return "number"
    if own in ("empty", "formula"):
        return "empty"
    return "time" if own in TIME_TYPES else "words"


def _typed_columns(rows: Sequence[Row]) -> dict[int, str]:
    """Return the family of each column that holds numbers or times, by its index."""
    later = rows[len(rows) // 3 :]
    families = [list(map(_family, cells)) for _, cells in later[:: len(later) // _TYPED_ROWS + 1]]
    with_values = [row for row in families if "number" in row or "time" in row]
    typed = {}
    for index, column in enumerate(zip_longest(*with_values, fillvalue="empty")):
        counts = Counter(column)
        family = "number" if counts["number"] > counts["time"] else "time"
        if counts[family] and counts[family] >= counts["words"]:
            typed[index] = family
    return typed


class _Body:
    """The families of a table's typed columns, against which any row can be set."""

    def __init__(self, typed: dict[int, str]) -> None:
        self.typed = typed

    def _families(self, cells: Sequence[Any]) -> dict[int, str]:
        return {index: _family(cells[index]) for index in self.typed if index < len(cells)}

    def matches(self, cells: Sequence[Any]) -> int:
        """Return how many of a row's cells have their column's family."""
        return sum(self.typed[index] == own for index, own in self._families(cells).items())

    def words(self, cells: Sequence[Any]) -> int:
        """Return how many of a row's cells are words in a typed column."""
        return list(self._families(cells).values()).count("words")

    def fits(self, cells: Sequence[Any]) -> bool:
        """Return whether a row looks like data."""
        matches = self.matches(cells)
        return matches > self.words(cells) and 3 * matches >= len(self.typed)

    def may_be_header(self, cells: Sequence[Any]) -> bool:
        """Return whether a row names at least half of the typed columns, and holds no time."""
        families = self._families(cells)
        has_time = any(own == self.typed[index] == "time" for index, own in families.items())
        named = sum(not is_missing(cell) for cell in cells)
        is_title = named == 1 and len(self.typed) > 1
        return 2 * self.words(cells) >= len(self.typed) and not has_time and not is_title

    def continues_header(self, cells: Sequence[Any]) -> bool:
        """Return whether the row under a header is a second line of it, such as its units."""
        if self.matches(cells) or not self.words(cells):
            return False
        is_short = max(len(text) for text in _texts(cells)) <= _LONGEST_UNIT
        has_gaps = any(map(is_missing, cells))
        return (
            _is_units(cells)
            or (is_short and has_gaps)
            or (is_missing(cells[0]) and self.words(cells) > 1)
        )


def _is_units(cells: Sequence[Any]) -> bool:
    """Return whether at least half of a row's few words are units, or formats such as hh:mm."""
    texts = [text.lower() for text in _texts(cells) if not is_missing(text)]
    units = [text for text in texts if _UNITS(text) or (unit_in(f"({text})") and " " not in text)]
    return bool(units) and 2 * len(units) >= len(texts)


def _counts_up(cells: Sequence[Any]) -> bool:
    """Return whether a row numbers its columns, as a row of years or of weeks does."""
    numbers = [int(text) for text in _texts(cells) if text.isdecimal() and len(text) <= 4]
    return len(numbers) >= 5 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _header_place(rows: Sequence[Row], body: _Body, options: Options) -> int | None:
    """Return the index of the header among the rows, or None if there is no header."""
    cells_of = [cells for _, cells in rows]
    near_top = range(min(len(rows), HEADER_WITHIN_ROWS))
    if not body.typed:  # There are no data to go by, so the first row that is no title is taken.
        sizes = [sum(not is_missing(cell) for cell in cells_of[index]) for index in near_top]
        return next(index for index in near_top if 2 * sizes[index] > max(sizes) or not max(sizes))
    wanted = {folded(name) for name in options.column_names()}
    candidates = []
    for index in near_top:
        follows_header = index - 1 in candidates
        if body.may_be_header(cells_of[index]) and not (
            follows_header and _is_units(cells_of[index])
        ):
            candidates.append(index)

    def merit(index: int) -> tuple[int, bool, int, int, int]:
        cells = cells_of[index]
        below = cells_of[index + 1 : index + 3]
        if below and (body.continues_header(below[0]) or not body.may_be_header(below[0])):
            is_above_data = any(map(body.fits, below))
        else:
            is_above_data = False
        named = len(wanted & set(map(folded, cells)))
        return named, is_above_data, body.words(cells), sum(map(is_known, _texts(cells))), -index

    best = max(candidates, key=merit, default=None)
    if best is None and _counts_up(cells_of[0]):
        return 0
    if best is None or (best >= _DATA_ABOVE and all(map(body.fits, cells_of[:best]))):
        return None
    return cells_of.index(cells_of[best])  # A header that is repeated counts from its first time.
