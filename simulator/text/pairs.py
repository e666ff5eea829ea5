"""Reading a file of two numbers a row, as tolerantly as the levels' files are read."""

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.decoding import read_bytes
from simulator.text.fields import InputField, names
from simulator.text.records import FieldCursor
from simulator.text.rows import CommaReading, LineError, clean_text, read_one_way, rows
from simulator.text.titles import skip_titles


def read_pairs(
    path: str, fields: tuple[InputField, InputField]
) -> tuple[list[tuple[float, float]], list[Message]]:
    """Return the pairs in a file, and a note on each title that was skipped."""
    notes: list[Message] = []

    def read(reading: CommaReading) -> list[tuple[float, float]]:
        skipped: list[Message] = []
        cursor = FieldCursor(skip_titles(rows(text, reading), fields, skipped), reading)
        widths = cursor.widths_ahead()
        if not widths:
            raise LineError(1, Message("text.no_pairs", names=names(fields)))
        # With no header to go by, a file of one column or of three must not pass as pairs.
        first, second = cursor.read_columns(fields, one_a_row=len(widths) > 1).values()
        notes[:] = [Message("general.in_file", path=path, problem=note) for note in skipped]
        return list(zip(first, second, strict=True))

    data = read_bytes(path)
    try:
        text = clean_text(data)
        return read_one_way(text, read), notes
    except InputError as error:
        raise InputError(Message("general.in_file", path=path, problem=error.cause)) from None
