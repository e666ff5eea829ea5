"""Reading the text that is typed into a field.

Each refusal is worded to stand beside that field.
"""

from collections.abc import Callable

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.clock import Clock
from simulator.scenario.read.quantities import SMALLEST, Quantities
from simulator.text.fields import plain_number
from simulator.text.times import DAY, hours_in, may_have_thousands

_LONGEST = 1e12
_MOST_DIGITS = 11


def _number(text: str, low: float, high: float, refusal: Message) -> float:
    """Return a number within a range. It may have a decimal point or a decimal comma."""
    if may_have_thousands(text):
        raise InputError(Message("app.unclear_comma"))
    digits = plain_number(text, decimal_comma=False) or plain_number(text, decimal_comma=True)
    if not digits or not low <= float(digits) <= high:
        raise InputError(refusal)
    return float(digits)


def _percentage(text: str, low: float, high: float) -> float:
    refusal = Message("app.give_percentage", low=low, high=high)
    return _number(text.removesuffix("%").strip(), low, high, refusal)


@frozen
class FieldReader:
    """Turns the text of each kind of field into a value, for a scenario with this clock."""

    clock: Clock

    def length(self, text: str, low: float = SMALLEST) -> float:
        """Return a length of time. It needs a unit, unless the scenario has no real one."""
        if not self.clock.seconds:
            return _number(text, low, _LONGEST, Message("app.give_time", unit=self.clock.unit))
        if text == "0" and not low:
            return 0.0
        if text in ("", "0"):
            raise InputError(Message("app.give_length"))
        if text.replace(".", "", 1).isdigit():
            raise InputError(Message("app.add_unit", number=text))
        return Quantities(self.clock).length("this", text, low)

    def written_length(self, text: str) -> str | float:
        """Return a length of time as a scenario file would have it."""
        return self.clock.written_length(self.length(text))

    def threshold(self, text: str) -> str | float:
        """Return a service level's threshold, which may be 0, as a scenario file would have it."""
        return self.clock.written_length(self.length(text, low=0))

    def lengths(self, text: str) -> list[float]:
        """Return the lengths in a text such as "30 min + 15 min"."""
        return [self.length(part.strip()) for part in text.split("+")] if text else []

    def text_of_length(self, value: object) -> str:
        """Return the text that a field shows for a length in a scenario file."""
        return str(self.clock.written_length(Quantities(self.clock).length("", value)))

    def rate(self, text: str) -> str:
        """Return a number of customers an hour, as a scenario file would have it."""
        return f"{_number(text, 1e-3, 1e7, Message('app.give_rate')):.10g}/hour"

    def cost(self, text: str) -> float | None:
        """Return the cost of a shift, or None for an empty field."""
        return _number(text, 1e-6, 1e9, Message("app.give_cost")) if text else None

    def target_share(self, text: str) -> str:
        """Return a target's percentage, with no sign."""
        return f"{_percentage(text, 1, 99.99):g}"

    def shrinkage(self, text: str) -> float:
        """Return a percentage as a share.

        One below 1 is refused, as it was probably meant as a share.
        """
        percentage = _percentage(text, 0, 99) if text.removesuffix("%").strip() else 0
        if 0 < percentage < 1:
            raise InputError(Message("app.share_for_percentage", percentage=100 * percentage))
        return percentage / 100

    def up_to(self, most: int, may_be_empty: bool = False) -> Callable[[str], int | None]:
        """Return a reader of whole numbers from 1 to ``most``."""

        def read(text: str) -> int | None:
            if not text and may_be_empty:
                return None
            is_whole = text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS
            if not (is_whole and 1 <= int(text) <= most):
                raise InputError(Message("app.give_whole_number", most=most))
            return int(text)

        return read

    def hours(self, text: str, may_close: bool) -> tuple[float, float] | None:
        """Return a start and an end in seconds after midnight, or None for a day that is off."""
        if may_close and text.lower() in ("", "closed", "off"):
            return None
        hours = (0, DAY) if text.lower() == "always" else hours_in(text)
        if not hours:
            raise InputError(Message("app.give_hours"))
        return hours
