"""The numbers that a study or a command takes, each with its name and its allowed range."""

from numbers import Integral, Real

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.messages.phrases import brief

# In an overloaded shop nearly all of them wait at once, at about 300 bytes each.
MAX_CUSTOMERS = 10_000_000


@frozen
class Parameter:
    """A number that the user gives, which must lie from ``low`` to ``high``.

    One that ``is_percent`` may be typed with a % sign.
    """

    name: str
    low: float
    high: float
    whole: bool = True
    is_percent: bool = False

    @property
    def span(self) -> Message:
        """Return the allowed range, for help and errors, such as "a number from 0 to 100"."""
        return Message(
            "classics.whole_range" if self.whole else "classics.range", low=self.low, high=self.high
        )

    def check(self, value: object) -> None:
        """Raise InputError unless the value is a number of the right kind and in range."""
        number = isinstance(value, Integral if self.whole else Real) and not isinstance(value, bool)
        if not (number and self.low <= value <= self.high):  # type: ignore[operator]
            raise self.refusal(brief(value))

    def refusal(self, found: str | Message) -> InputError:
        """Return the error for a bad value. ``found`` quotes or describes what was given."""
        return InputError(
            Message("classics.bad_parameter", name=self.name, span=self.span, found=found)
        )
