"""Reading repeated records, whether they stand one a row or run on freely.

Java's Scanner ignores rows, so any arrangement is allowed. But where a file does keep one record
a row, a short or long row is a mistake, and reading on would shift every later field.
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from simulator.messages.message import Message
from simulator.text.fields import InputField, names
from simulator.text.rows import FOUND_WRONG_COUNT, CommaReading, LineError, Row, shown

# How many rows are looked at to judge the shape of a file.
SAMPLE_ROWS = 1000


class FieldCursor:
    """Reads a file's fields one after another, and knows which line it has reached."""

    def __init__(self, rows: Iterator[Row], reading: CommaReading) -> None:
        self.rows = rows
        self.reading = reading
        self.line = 1
        self._fields: list[str] = []
        self._next = 0

    @property
    def at_row_end(self) -> bool:
        """Return whether every field of the current row has been read."""
        return self._next == len(self._fields)

    def widths_ahead(self) -> list[int]:
        """Return the number of fields in each of a sample of the coming rows, which stay unread."""
        sample = list(islice(self.rows, SAMPLE_ROWS))
        self.rows = chain(sample, self.rows)
        return [len(fields) for _, fields in sample]

    def peek(self) -> str | None:
        """Return the text of the next field, which stays unread, or None at the end."""
        if self.at_row_end:
            row = next(self.rows, None)
            if row is None:
                return None
            self.line, self._fields = row
            self._next = 0
        return self._fields[self._next]

    def read(self, field: InputField) -> float:
        """Read the next field's value, or raise LineError if it is missing or not allowed."""
        text = self.peek()
        if text is None:
            problem = field.mismatch(Message("text.end_of_input"))
            raise LineError(self.line, problem, FOUND_WRONG_COUNT)
        self._next += 1
        return field.read(text, self.line, self.reading)

    def read_columns(
        self, fields: tuple[InputField, ...], one_a_row: bool, count: int | None = None
    ) -> dict[InputField, Sequence[float]]:
        """Read ``count`` records, or all that there are, and return a column for each field.

        With ``one_a_row``, a row that holds more or less than one record is an error.
        """
        columns = [array("d") for _ in fields]
        if one_a_row:
            for line, texts in islice(self.rows, count):
                self.line = line
                for field, text, column in zip(fields, texts, columns, strict=False):
                    column.append(field.read(text, self.line, self.reading))
                if len(texts) != len(fields):
                    raise wrong_width(self.line, texts, fields)
        else:
            while len(columns[0]) != count and self.peek() is not None:
                for field, column in zip(fields, columns, strict=True):
                    column.append(self.read(field))
        return dict(zip(fields, columns, strict=True))


def is_one_a_row(widths: Sequence[int], width: int) -> bool:
    """Return whether the first row, or at least half of the rows, have one record's width."""
    if not widths:
        return False
    return widths[0] == width or 2 * widths.count(width) >= len(widths)


def wrong_width(line: int, texts: list[str], fields: tuple[InputField, ...]) -> LineError:
    """Return the error for a row that has fewer or more texts than there are ``fields``."""
    if len(texts) < len(fields):
        problem = fields[len(texts)].mismatch(Message("text.end_of_row"))
    else:
        problem = Message("text.extra_field", found=shown(texts[len(fields)]), last=fields[-1].name)
    message = Message("text.wrong_width", problem=problem, names=names(fields))
    return LineError(line, message, FOUND_WRONG_COUNT)
