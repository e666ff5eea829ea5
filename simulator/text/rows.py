"""Splitting text into rows of fields, when its commas can mean several things.

The comma in `1,500` may mark thousands, mark decimals or separate two fields. So a file is read
once under each meaning, which is called a reading. It is accepted if all the readings that succeed
give the same result. If none succeeds, the error comes from the one that got furthest.
"""

import re
from collections.abc import Callable, Iterator
from itertools import zip_longest
from math import inf
from typing import NamedTuple, TypeVar

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.decoding import decode, line_at

MAX_FIELD = 400  # Characters.

# How much sense a reading made of the field at which it failed, from least to most.
FOUND_UNREADABLE = 0
FOUND_WRONG_COUNT = 1
FOUND_OUT_OF_RANGE = 2

T = TypeVar("T")

Row = tuple[int, list[str]]  # A line number and the fields on that line.

# No-break spaces and their like, which come with text that is pasted from a document.
_ODD_SPACES = "\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(
    map(chr, range(0x2000, 0x200C))
)
# Ctrl-D and Ctrl-Z, as typed and as a terminal shows them.
_END_MARKS = ("\x04", "\x1a", "^D", "^Z")
_END_MARK_PASSES = 3
_SEPARATORS = b" \t\n\v\f\x1c\x1d\x1e\x1f,;"
# A table for bytes.translate, which turns each separator into a space and all else into an x.
_FIELD_MASK = bytes(ord(" " if byte in _SEPARATORS else "x") for byte in range(256))
# A spreadsheet's error in a cell is no comment: taking it for one would drop the row in silence.
_COMMENT = r"#(?!N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|SPILL|VALUE|WERT|ZAHL|BEZUG)!)"
_CHUNK = 1 << 16  # How many characters are split into lines at a time.
_LONGEST_QUOTED_FIELD = 40


class LineError(InputError):
    """A fault at a known line of a file.

    ``rank`` and then ``progress`` say how far the reading got, to choose among the faults that
    different readings of one file find. A fault is ``decisive`` if finding it shows that the
    reading is the right one, and it then outranks all others.
    """

    def __init__(
        self, line: int, problem: Message, progress: int = FOUND_UNREADABLE, decisive: bool = False
    ) -> None:
        self.cause = Message("text.at_line", line=line, problem=problem)
        # InputError would word the message at once. A wrong reading's error is never shown, and a
        # level starts sooner if it need not load the templates.
        ValueError.__init__(self, self.cause)
        self.line = line
        self.problem = problem
        self.progress = progress
        self.decisive = decisive

    @property
    def rank(self) -> float:
        """Return the number of the line, or infinity for a decisive fault."""
        return inf if self.decisive else self.line


class CommaReading(NamedTuple):
    """One way to read a file's commas: as separators or not, and as decimal marks or not."""

    commas_separate: bool
    decimal_comma: bool
    name: Message


POINTS = CommaReading(False, False, Message("text.thousands_commas"))
DECIMAL_COMMAS = CommaReading(False, True, Message("text.decimal_commas"))
CSV = CommaReading(True, False, Message("text.separating_commas"))
CSV_DECIMAL_COMMAS = CommaReading(True, True, Message("text.quoted_decimal_commas"))


def shown(field: str) -> str:
    """Return a field as a message quotes it: short, and with control characters escaped."""
    if len(field) > _LONGEST_QUOTED_FIELD:
        field = field[: _LONGEST_QUOTED_FIELD - len("...")] + "..."
    return repr(field)


def clean_text(data: bytes) -> str:
    """Decode a file of fields, with plain spaces and without its end-of-input mark."""
    text = decode(data)
    if not text.isascii():
        for space in _ODD_SPACES:
            text = text.replace(space, " ")
    text = text.rstrip()
    for _ in range(_END_MARK_PASSES):
        for mark in _END_MARKS:
            text = text.removesuffix(mark).rstrip()
    _refuse_long_fields(text)
    return text


def _refuse_long_fields(text: str) -> None:
    """Raise LineError for a field of more than ``MAX_FIELD`` characters outside a comment."""
    # A search in bytes covers the largest file in a fraction of a second; a regex does not.
    mask = text.encode("latin-1", "replace").translate(_FIELD_MASK)
    too_long = b"x" * (MAX_FIELD + 1)
    start = 0
    while (start := mask.find(too_long, start)) >= 0:
        line_start = text.rfind("\n", 0, start) + 1
        if "#" not in text[line_start : start + len(too_long)]:
            field = shown(text[start : start + MAX_FIELD])
            problem = Message("text.field_too_long", field=field, limit=MAX_FIELD)
            raise LineError(line_at(text, start), problem)
        start = text.find("\n", start)
        if start < 0:
            return


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines of a text one at a time, so that a large file is not held twice."""
    start = 0
    while (end := text.find("\n", start + _CHUNK)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def rows(text: str, reading: CommaReading) -> Iterator[Row]:
    """Yield each row that has fields, with its line number and without any comment.

    Semicolons and white space always separate fields. An empty cell inside a row is an empty field.
    """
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
    """Split a line at the commas that are outside quotes.

    Spaces do not split these cells, so `0,5 1,5` fails under this reading, as it should.
    """
    if '"' in line:
        cells = re.findall(r'(?:^|,)(\s*"[^"]*"\s*(?=,|$)|[^,]*)', line)
    else:
        cells = line.split(",")
    return [cell.strip().strip('"').strip() for cell in cells]


def _readings(text: str) -> list[CommaReading]:
    """Return the readings that are worth trying on this text."""
    if "," not in text:
        return [POINTS]
    readings = [DECIMAL_COMMAS, POINTS, CSV]
    if '"' in text:
        readings.append(CSV_DECIMAL_COMMAS)
    return readings


def read_one_way(text: str, read: Callable[[CommaReading], T]) -> T:
    """Return what ``read`` makes of a file under the reading of its commas that fits.

    ``read`` raises LineError under a reading that does not fit. It is also an error if two readings
    fit and give different results.
    """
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
    """Return a score for a reading that failed. The highest is likeliest to be the one meant."""
    number = r"[+-]?[0-9]*,?[0-9]+" if reading.decimal_comma else r"[+-]?[0-9]*\.?[0-9]+"
    sample = (field for _, fields in rows(text[:_CHUNK], reading) for field in fields)
    unexplained_commas = sum("," in field and not re.fullmatch(number, field) for field in sample)
    return error.rank, -unexplained_commas, error.progress


def _ambiguity(text: str, first: CommaReading, second: CommaReading) -> LineError:
    """Return the error for a file that two readings both accept, with different results."""
    line, field = _ambiguous_field(text, first, second)
    problem = Message(
        "text.ambiguous_comma", field=shown(field), first=first.name, second=second.name
    )
    return LineError(line, problem)


def _ambiguous_field(text: str, first: CommaReading, second: CommaReading) -> tuple[int, str]:
    """Return the line and the text of the first place that shows two readings to differ."""
    for line, fields in rows(text, first):
        for field in fields:
            if re.search(r"^[+-]?\d*,\d", field):
                return line, field
    for row, other_row in zip_longest(rows(text, first), rows(text, second)):
        if row and row != other_row:
            line, fields = row
            return line, " ".join(fields)
    return 1, ","
