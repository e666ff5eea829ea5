"""What a column's values are, whatever its header says."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from simulator.logs.values.clock import read_moment
from simulator.logs.values.dates import read_date
from simulator.text.fields import is_number
from simulator.text.times import MINUTE, length_in

ColumnType = Literal["empty", "flag", "words", "number", "length", "clock", "stamp", "date"]

YES = frozenset(("y", "yes", "true", "t", "ja", "oui", "si", "sí", "ya", "1", "1.0"))
NO = frozenset(("n", "no", "false", "f", "nein", "non", "tidak", "0", "0.0"))

_MISSING = frozenset(("", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", "–", "—", "?"))
_ERROR = re.compile(r"#(div/0!|value!|ref!|name\?|num!|null!|spill!|calc!|#+)").fullmatch
_TOTAL = re.compile(r"(\w+ )?(totals?|sum|summe|gesamt|average|avg|mean|all)( \w+)?:?").fullmatch
_SPACED = re.compile(r"[1-9][0-9]{0,2}(\s[0-9]{3})+([.,][0-9]+)?").fullmatch
_RANGE = re.compile(
    r"(.*[0-9]:[0-9]{2}(?:\s*[ap]m)?)\s*(?:[-–]|to)\s*[0-9]{1,2}:[0-9]{2}.{0,6}", re.I
)


def word_of(cell: object) -> str:
    return " ".join(str(cell).casefold().split())


def is_missing(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _MISSING


def is_error(cell: object) -> bool:
    """One of a spreadsheet's, such as #DIV/0!"""
    return isinstance(cell, str) and bool(_ERROR(cell.strip().lower()))


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TOTAL(word_of(cell[:40])))


def without_spaces(text: str) -> str:
    """Of a number such as `210 000`."""
    return "".join(text.split()) if _SPACED(text) else text


def start_of(cell: object) -> object:
    """Of an interval's label, such as `09:00-09:30`."""
    parts = isinstance(cell, str) and len(cell) < 60 and _RANGE.fullmatch(cell.strip())
    return parts[1] if parts else cell


def filled(cells: Sequence[object]) -> list[object]:
    kept = (cell for cell in cells if not is_missing(cell) and not is_error(cell))
    return [cell.strip() if isinstance(cell, str) else cell for cell in kept]


def nature_of(sample: Sequence[object]) -> ColumnType:
    """By most of the cells, so that a stray one gets the blame and not all the others."""
    if not (cells := filled(sample)):
        return "empty"
    nature = Counter(map(_nature, cells)).most_common(1)[0][0]
    moments = [read_moment(cell) for cell in cells] if nature == "stamp" else []
    return "date" if len(moments) > 1 and not any(m and m.seconds for m in moments) else nature


def is_bits(sample: Sequence[object]) -> bool:
    return set(map(word_of, filled(sample))) <= YES | NO


def _nature(cell: object) -> ColumnType:
    if is_number(without_spaces(str(cell))):
        return "number"
    if word_of(cell) in YES | NO:
        return "flag"
    if moment := read_moment(cell) or read_moment(start_of(cell)):
        return "stamp" if any(moment.day) else "clock"
    if length_in(cell) is not None:
        return "length"
    return "date" if any(read_date(cell)) else "words"


def regular_step(sample: Sequence[object]) -> float | None:
    """The step, if the times go up or down by one and the same, as those of intervals do."""
    moments = [read_moment(start_of(cell)) for cell in filled(sample)]
    times = [one.seconds for one in moments if one]
    steps = Counter(abs(later - earlier) for earlier, later in pairwise(times) if later != earlier)
    if not steps:
        return None
    step = min(steps)
    whole = step >= MINUTE and all(other % step == 0 for other in steps)
    return (
        step
        if whole and steps[step] >= (0.8 if step < 5 * MINUTE else 0.4) * steps.total()
        else None
    )
