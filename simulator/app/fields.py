"""Reading what is typed into a field. Each refusal is worded to stand beside it."""

from collections.abc import Callable

from attrs import frozen

from simulator.errors import InputError
from simulator.model.clock import Clock
from simulator.scenario.read.quantities import SMALLEST, Quantities
from simulator.text.fields import plain_number
from simulator.text.times import DAY, hours_in, may_have_thousands


def number_in(text: str, low: float, high: float, wanted: str) -> float:
    if may_have_thousands(text):
        raise InputError("that comma could mark thousands or decimals; leave it out")
    digits = plain_number(text, decimal_comma=False) or plain_number(text, decimal_comma=True)
    if not digits or not low <= float(digits) <= high:
        raise InputError(f"give {wanted}")
    return float(digits)


@frozen
class Reader:
    clock: Clock

    def length(self, text: str, low: float = SMALLEST) -> float:
        if not self.clock.seconds:
            return number_in(text, low, 1e12, f"a number of {self.clock.unit}")
        if text == "0" and not low:
            return 0.0
        if text.replace(".", "", 1).isdigit():
            raise InputError(f"add its unit, as in {text} s or {text} min")
        return Quantities(self.clock).length("this", text, low)

    def written(self, text: str) -> str | float:
        """A length, for a file."""
        return self.clock.written_length(self.length(text))

    def threshold(self, text: str) -> str | float:
        return self.clock.written_length(self.length(text, low=0))

    def lengths(self, text: str) -> list[float]:
        return [self.length(part.strip()) for part in text.split("+") if text]

    def shown(self, value: object) -> str:
        """A file's length, for a field."""
        return str(self.clock.written_length(Quantities(self.clock).length("", value)))

    def rate(self, text: str) -> str:
        return f"{number_in(text, 1e-3, 1e7, 'a number above 0, such as 120'):.10g}/hour"

    def cost(self, text: str) -> float | None:
        return number_in(text, 1e-6, 1e9, "a number above 0") if text else None

    def target_share(self, text: str) -> str:
        share = number_in(text.removesuffix("%").strip(), 1, 99.99, "a percentage from 1 to 99.99")
        return f"{share:g}"

    def shrinkage(self, text: str) -> float:
        share = number_in(text.removesuffix("%").strip() or "0", 0, 99, "a percentage from 0 to 99")
        if 0 < share < 1:
            raise InputError(f"give it as a percentage, such as {100 * share:g}")
        return share / 100

    def up_to(self, most: int, may_be_empty: bool = False) -> Callable[[str], int | None]:
        def read(text: str) -> int | None:
            if text.isascii() and text.isdigit() and len(text) < 12 and 1 <= int(text) <= most:
                return int(text)
            if text or not may_be_empty:
                raise InputError(f"give a whole number from 1 to {most:,}")
            return None

        return read

    def hours(self, text: str, may_close: bool) -> tuple[float, float] | None:
        if may_close and text.lower() in ("", "closed", "off"):
            return None
        if not (hours := (0, DAY) if text.lower() == "always" else hours_in(text)):
            raise InputError("give hours such as 8am-6pm or 08:00-18:00")
        return hours
