"""Reading repeated records, whether they stand one a row or run on freely.

Java's Scanner ignores rows, so any arrangement is allowed. But where a file does keep one record
a row, a short or long row is a mistake, and reading on would shift every later field.
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from simulator.text.fields import InputField, names
from simulator.text.rows import CommaReading, LineError, Row, shown

SAMPLE_ROWS = 1000


class FieldCursor:
    """A place in a file's rows."""

    def __init__(self, rows: Iterator[Row], reading: CommaReading) -> None:
        self.rows = rows
        self.reading = reading
        self.line = 1
        self._fields: list[str] = []
        self._next = 0

    @property
    def at_row_end(self) -> bool:
        return self._next == len(self._fields)

    def widths_ahead(self) -> list[int]:
        """How many fields the coming rows have, for a sample of them."""
        sample = list(islice(self.rows, SAMPLE_ROWS))
        self.rows = chain(sample, self.rows)
        return [len(fields) for _, fields in sample]

    def peek(self) -> str | None:
        if self.at_row_end:
            if (row := next(self.rows, None)) is None:
                return None
            (self.line, self._fields), self._next = row, 0
        return self._fields[self._next]

    def read(self, field: InputField) -> float:
        if (text := self.peek()) is None:
            problem = f"{field.name}: found the end of the input, expected {field.expected}"
            raise LineError(self.line, problem, progress=1)
        self._next += 1
        return field.read(text, self.line, self.reading)

    def read_columns(
        self, fields: tuple[InputField, ...], one_a_row: bool, count: int | None = None
    ) -> dict[InputField, Sequence[float]]:
        """Read ``count`` records, or all that there are."""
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
    return bool(widths) and (widths[0] == width or 2 * widths.count(width) >= len(widths))


def wrong_width(line: int, texts: list[str], fields: tuple[InputField, ...]) -> LineError:
    if len(texts) < len(fields):
        missing = fields[len(texts)]
        problem = f"{missing.name}: found the end of the row, expected {missing.expected}"
    else:
        problem = (
            f"found an extra field {shown(texts[len(fields)])} after the {fields[-1].name}, "
            "expected the end of the row"
        )
    return LineError(line, f"{problem}. This row should hold: {names(fields)}", progress=1)
