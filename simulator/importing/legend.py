"""Finding what a rota's shift codes stand for.

A definition is one cell, such as `E = 7-3`, or neighbouring cells in a row: the code, perhaps a
description, and then the hours, a start and an end, or a word for a day off.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from simulator.importing.cells import RotaCell
from simulator.importing.hours import (
    TypedHours,
    is_day_off,
    is_leave,
    texts_behind_date,
    typed_hours,
    typed_time,
)
from simulator.logs.values.cells import word_of

_LONGEST_TEXT = 400
_WORD = r"[^\W\d_][\w/]*"
_DEFINITION = re.compile(
    rf"(?:(?:key|legend|codes?): ?)?({_WORD}(?: {_WORD})?) ?(?:[=:]|[-–] |(?=\()) ?(.+)", re.I
).fullmatch
_BEFORE_ANOTHER = re.compile(rf"[,;|]? (?={_WORD} ?=)|[,;|] ?(?={_WORD} ?[=:])")
_DESCRIBED_HOURS = re.compile(r"([^\W\d_][^\d(]*?)?[ ,:]*\(?([0-9][^()]*)\)?").fullmatch


class Definition(NamedTuple):
    """A code in lower case, and the one or two cells that say what it stands for."""

    code: str
    cells: tuple[RotaCell, ...]


def hours_in_pair(start: RotaCell, end: RotaCell, is_24_hour: bool = False) -> TypedHours | None:
    """Return the shift whose start and end are in two cells, or None if they are not times."""
    first, last = (typed_time(cell.value, is_24_hour) for cell in (start, end))
    return TypedHours(((first, last),)) if first and last else None


def has_meaning(cell: RotaCell) -> bool:
    """Say whether a cell holds hours, or a word for a day off or leave, and so is not a code."""
    is_hours = typed_hours(cell.text) or texts_behind_date(cell.value)
    return bool(is_hours) or is_day_off(cell.word) or is_leave(cell.word)


def definitions_in(row: Iterable[RotaCell]) -> Iterator[Definition]:
    """Yield the definitions among the cells of one row that are not blank."""
    cells = list(row)
    for place, cell in enumerate(cells):
        if not isinstance(cell.value, str) or len(cell.text) > _LONGEST_TEXT:
            continue
        if within := list(_within_cell(cell)):
            yield from within
        elif not typed_hours(cell.text) and not typed_time(cell.value):
            following = [one for one in cells[place + 1 : place + 5] if one.text not in ("=", ":")]
            if meaning := _meaning(following) or _meaning_after_description(following):
                yield Definition(cell.word.removesuffix("=").strip(), meaning)


def _within_cell(cell: RotaCell) -> Iterator[Definition]:
    for line in str(cell.value).splitlines():
        for piece in _BEFORE_ANOTHER.split(" ".join(line.split())):
            if parts := _DEFINITION(piece):
                meaning = cell._replace(value=parts[2])
                if not has_meaning(meaning) and (hours := _DESCRIBED_HOURS(parts[2])):
                    meaning = cell._replace(value=hours[2])
                if has_meaning(meaning):
                    yield Definition(word_of(parts[1]), (meaning,))


def _meaning(cells: Sequence[RotaCell]) -> tuple[RotaCell, ...]:
    """Return the first of some cells if it has a meaning, or the first two if they are times."""
    if cells and has_meaning(cells[0]):
        return (cells[0],)
    if len(cells) > 1 and hours_in_pair(cells[0], cells[1]):
        return cells[0], cells[1]
    return ()


def _meaning_after_description(cells: Sequence[RotaCell]) -> tuple[RotaCell, ...]:
    if not cells or not isinstance(cells[0].value, str):
        return ()
    if (hours := _DESCRIBED_HOURS(cells[0].text)) and typed_hours(hours[2]):
        return (cells[0]._replace(value=hours[2]),)
    # A short word is the next code of a legend that runs across, and no description.
    return _meaning(cells[1:]) if len(cells[0].text) > 2 else ()
