"""Turning one field of a file into a number or a truth value, and checking its range."""

import re

from simulator.messages.message import Message
from simulator.text.rows import (
    FOUND_OUT_OF_RANGE,
    FOUND_UNREADABLE,
    MAX_FIELD,
    CommaReading,
    LineError,
    shown,
)

MAX_TIME = 1e15

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?").fullmatch
# `1,000.25` and `1.000,25`. These two compile on first use, as most files have no commas.
_THOUSANDS_COMMAS = r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"
_THOUSANDS_POINTS = r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+"
_TRUTHS = {"true": 1, "false": 0}


def plain_number(field: str, decimal_comma: bool) -> str | None:
    """Return the field as Python spells numbers, or None if it is not a number.

    With ``decimal_comma``, a comma marks decimals and a point thousands. Otherwise it is the
    reverse.
    """
    if decimal_comma:
        if "." in field and not re.fullmatch(_THOUSANDS_POINTS, field):
            return None
        field = field.replace(".", "").replace(",", ".")
    elif "," in field and re.fullmatch(_THOUSANDS_COMMAS, field):
        field = field.replace(",", "")
    field = field.replace("\N{MINUS SIGN}", "-")
    return field if len(field) <= MAX_FIELD and _NUMBER(field) else None


def is_number(field: str) -> bool:
    """Return whether the field is a number, with either a decimal point or a decimal comma."""
    return bool(plain_number(field, False) or plain_number(field, True))


class InputField:
    """The description of one value in a file, such as the number of servers.

    ``kind`` is int, float or bool. ``expected`` tells the user what is allowed, which is a value
    from ``low`` to ``high``. Each instance is distinct, and serves as the key of its values.
    """

    __slots__ = ("expected", "high", "kind", "low", "name")

    def __init__(
        self, name: str, kind: type, expected: Message, low: float = 0, high: float = MAX_TIME
    ) -> None:
        self.name = name
        self.kind = kind
        self.expected = expected
        self.low = low
        self.high = high

    def __repr__(self) -> str:
        return f"<InputField {self.name}>"

    def read(self, text: str, line: int, reading: CommaReading) -> float:
        """Return the value that the text spells, or raise LineError if it is not allowed."""
        value = self._parse(text, reading.decimal_comma)
        if value is not None and self.low <= value <= self.high:
            return value
        hint = None
        if value is None and self._parse(text, not reading.decimal_comma) is not None:
            hint = Message("text.mixed_decimal_marks")
        found = shown(text) if text else Message("text.empty_cell")
        progress = FOUND_UNREADABLE if value is None else FOUND_OUT_OF_RANGE
        raise LineError(line, self.mismatch(found, hint), progress)

    def mismatch(self, found: str | Message, hint: Message | None = None) -> Message:
        """Return the message that ``found`` stands where this field was expected."""
        return Message(
            "text.bad_field", name=self.name, found=found, expected=self.expected, hint=hint
        )

    def _parse(self, text: str, decimal_comma: bool) -> float | None:
        """Return the value, whatever its size, or None if the text is not of this field's kind."""
        if self.kind is bool:
            return _TRUTHS.get(text.lower())
        number = plain_number(text, decimal_comma)
        if number is None:
            return None
        if self.kind is float:
            return float(number) + 0.0  # The sum turns -0.0 into 0.0.
        # `2.0` is refused, as Java refuses it: it is more often a time in a count's place.
        return int(number) if number.lstrip("+-").isdigit() else None


def names(fields: tuple[InputField, ...]) -> list[str]:
    """Return the name of each field, in order."""
    return [field.name for field in fields]


def time_field(name: str) -> InputField:
    """Return a field that holds a time, or a length of time, from 0 to ``MAX_TIME``."""
    return InputField(name, float, Message("text.expected_time"))
