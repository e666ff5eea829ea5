"""Files of two numbers a row, read as tolerantly as the levels' files."""

from simulator.errors import InputError
from simulator.text.decoding import read_bytes
from simulator.text.fields import InputField, names
from simulator.text.records import FieldCursor
from simulator.text.rows import CommaReading, LineError, clean_text, read_one_way, rows
from simulator.text.titles import skip_titles


def read_pairs(
    path: str, fields: tuple[InputField, InputField]
) -> tuple[list[tuple[float, float]], list[str]]:
    """The pairs, and notes on what was skipped."""

    def read(reading: CommaReading) -> list[tuple[float, float]]:
        skipped: list[str] = []
        cursor = FieldCursor(skip_titles(rows(text, reading), fields, skipped), reading)
        if not (widths := cursor.widths_ahead()):
            raise LineError(1, f"the file is empty of numbers; expected rows of {names(fields)}")
        # With no header to go by, a file of one column or of three must not pass as pairs.
        first, second = cursor.read_columns(fields, one_a_row=len(widths) > 1).values()
        notes[:] = [f"{path}: {note}" for note in skipped]
        return list(zip(first, second, strict=True))

    notes: list[str] = []
    data = read_bytes(path)
    try:
        text = clean_text(data)
        return read_one_way(text, read), notes
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
