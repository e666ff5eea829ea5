"""From text to rows of fields, under each way of reading its commas."""

import re
from collections.abc import Callable, Iterator
from itertools import zip_longest
from math import inf
from typing import NamedTuple, TypeVar

from simulator.errors import InputError
from simulator.text.decoding import decode, line_at

MAX_FIELD = 400

T = TypeVar("T")

Row = tuple[int, list[str]]  # A line number and the fields on that line.

_ODD_SPACES = "\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(
    map(chr, range(0x2000, 0x200C))
)
_END_MARKS = ("\x04", "\x1a", "^D", "^Z")
_SEPARATORS = b" \t\n\v\f\x1c\x1d\x1e\x1f,;"
_FIELD_MASK = bytes(ord(" " if byte in _SEPARATORS else "x") for byte in range(256))
# A spreadsheet's error in a cell is no comment: taking it for one would drop the row in silence.
_COMMENT = r"#(?!N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|SPILL|VALUE|WERT|ZAHL|BEZUG)!)"
_CHUNK = 1 << 16


class LineError(InputError):
    """A fault at a known line of a file.

    ``line`` and ``progress`` rank the faults that different readings of one file find. A fault is
    ``decisive`` if finding it shows that the reading is the right one.
    """

    def __init__(self, line: int, problem: str, progress: int = 0, decisive: bool = False) -> None:
        super().__init__(f"line {line}: {problem}")
        self.line = inf if decisive else line
        self.progress = progress


class CommaReading(NamedTuple):
    """What the commas in a file are taken to mean."""

    commas_separate: bool
    decimal_comma: bool
    name: str


POINTS = CommaReading(False, False, "thousands commas")
DECIMAL_COMMAS = CommaReading(False, True, "decimal commas")
CSV = CommaReading(True, False, "commas between fields")
CSV_DECIMAL_COMMAS = CommaReading(True, True, "decimal commas in quotes")


def shown(field: str) -> str:
    """A field as a message quotes it: short, and with control characters escaped."""
    return repr(field if len(field) <= 40 else field[:37] + "...")


def clean_text(data: bytes) -> str:
    """Decode a file of fields, with plain spaces and without its end-of-input mark."""
    text = decode(data)
    if not text.isascii():
        for space in _ODD_SPACES:
            text = text.replace(space, " ")
    text = text.rstrip()
    for _ in range(3):
        for mark in _END_MARKS:
            text = text.removesuffix(mark).rstrip()
    _refuse_long_fields(text)
    return text


def _refuse_long_fields(text: str) -> None:
    # A search in bytes covers the largest file in a fraction of a second; a regex does not.
    mask = text.encode("latin-1", "replace").translate(_FIELD_MASK)
    start = 0
    while (start := mask.find(b"x" * (MAX_FIELD + 1), start)) >= 0:
        if "#" not in text[text.rfind("\n", 0, start) + 1 : start + MAX_FIELD + 1]:
            raise LineError(
                line_at(text, start),
                f"the field {shown(text[start : start + MAX_FIELD])} is over the limit of "
                f"{MAX_FIELD} characters",
            )
        if (start := text.find("\n", start)) < 0:
            return


def lines_of(text: str) -> Iterator[str]:
    """One at a time, so that a large file is not held twice."""
    start = 0
    while (end := text.find("\n", start + _CHUNK)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def rows(text: str, reading: CommaReading) -> Iterator[Row]:
    """The rows that have fields, without comments. An empty cell inside a row is an empty field."""
    for number, line in enumerate(lines_of(text), 1):
        if "#" in line:
            line = re.split(_COMMENT, line, maxsplit=1)[0]
        if ";" in line:
            fields = [field for cell in line.split(";") for field in _words(cell) or [""]]
        elif reading.commas_separate and "," in line:
            fields = _comma_cells(line)
        else:
            fields = _words(line.rstrip(", \t"))
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield number, fields


def _words(cell: str) -> list[str]:
    return cell.replace('"', " ").split()


def _comma_cells(line: str) -> list[str]:
    """Spaces do not split these cells: in `0,5 1,5` it is not the commas that separate."""
    cells = re.findall(r'(?:^|,)(\s*"[^"]*"\s*(?=,|$)|[^,]*)', line) if '"' in line else None
    return [cell.strip().strip('"').strip() for cell in cells or line.split(",")]


def _readings(text: str) -> list[CommaReading]:
    if "," not in text:
        return [POINTS]
    return [DECIMAL_COMMAS, POINTS, CSV, *([CSV_DECIMAL_COMMAS] if '"' in text else [])]


def read_one_way(text: str, read: Callable[[CommaReading], T]) -> T:
    """Read a file under the one reading of its commas that fits. ``read`` raises LineError."""
    results: list[tuple[CommaReading, T]] = []
    errors: dict[CommaReading, LineError] = {}
    for reading in _readings(text):
        try:
            results.append((reading, read(reading)))
        except LineError as error:
            errors[reading] = error
    if not results:
        # The author meant the reading that got furthest or, of those, that makes the most sense.
        raise errors[max(errors, key=lambda one: _plausibility(text, one, errors[one]))]
    (first, result), *others = results
    for second, other in others:
        if other != result:
            raise _ambiguity(text, first, second)
    return result


def _plausibility(text: str, reading: CommaReading, error: LineError) -> tuple[float, int, int]:
    number = r"[+-]?[0-9]*,?[0-9]+" if reading.decimal_comma else r"[+-]?[0-9]*\.?[0-9]+"
    sample = (field for _, fields in rows(text[:_CHUNK], reading) for field in fields)
    unread = sum("," in field and not re.fullmatch(number, field) for field in sample)
    return error.line, -unread, error.progress


def _ambiguity(text: str, first: CommaReading, second: CommaReading) -> LineError:
    suspects = (
        (number, field)
        for number, fields in rows(text, first)
        for field in fields
        if re.search(r"^[+-]?\d*,\d", field)
    )
    differing = (
        (one[0], " ".join(one[1]))
        for one, other in zip_longest(rows(text, first), rows(text, second))
        if one and one != other
    )
    line, field = next(suspects, None) or next(differing, (1, ","))
    return LineError(
        line,
        f"the comma in {shown(field)} is ambiguous: the file can be read with {first.name} or "
        f"with {second.name}. Write numbers as 1.5 or 1500, with spaces between them",
    )
