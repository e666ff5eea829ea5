"""The kinds of field in a file, and the spellings that each accepts."""

import re
from typing import NamedTuple

from simulator.text.rows import MAX_FIELD, CommaReading, LineError, shown

MAX_TIME = 1e15

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?").fullmatch
# These two compile on first use: most files have no commas.
_THOUSANDS_COMMAS = r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"
_THOUSANDS_POINTS = r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+"
_TRUTHS = {"true": 1, "false": 0}


def plain_number(field: str, decimal_comma: bool) -> str | None:
    """The field as Python spells numbers, or None if it is not a number under this reading."""
    if decimal_comma:
        if "." in field and not re.fullmatch(_THOUSANDS_POINTS, field):
            return None
        field = field.replace(".", "").replace(",", ".")
    elif "," in field and re.fullmatch(_THOUSANDS_COMMAS, field):
        field = field.replace(",", "")
    field = field.replace("\N{MINUS SIGN}", "-")
    return field if len(field) <= MAX_FIELD and _NUMBER(field) else None


def is_number(field: str) -> bool:
    """Under either reading of its commas."""
    return bool(plain_number(field, False) or plain_number(field, True))


class InputField(NamedTuple):
    """One value in a file. ``kind`` is int, float or bool."""

    name: str
    kind: type
    expected: str
    low: float = 0
    high: float = MAX_TIME

    def read(self, text: str, line: int, reading: CommaReading) -> float:
        value = self.value(text, reading)
        if value is not None and self.low <= value <= self.high:
            return value
        found = shown(text) if text else "an empty cell"
        problem = f"{self.name}: found {found}, expected {self.expected}"
        if value is None and self.value(text, _other_decimals(reading)) is not None:
            problem += " (write decimals one way in the whole file, with points or with commas)"
        raise LineError(line, problem, progress=2 if value is not None else 0)

    def value(self, text: str, reading: CommaReading) -> float | None:
        if self.kind is bool:
            return _TRUTHS.get(text.lower())
        number = plain_number(text, reading.decimal_comma)
        if number is None:
            return None
        if self.kind is float:
            return float(number) + 0.0  # The sum turns -0.0 into 0.0.
        # `2.0` is refused, as Java refuses it: it is more often a time in a count's place.
        return int(number) if number.lstrip("+-").isdigit() else None


def _other_decimals(reading: CommaReading) -> CommaReading:
    return reading._replace(decimal_comma=not reading.decimal_comma)


def names(fields: tuple[InputField, ...]) -> str:
    return ", ".join(field.name for field in fields)


def time_field(name: str) -> InputField:
    return InputField(name, float, "a number from 0 to the limit of 1e15")
