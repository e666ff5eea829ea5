"""A model's numbers, each with its name and its range."""

from numbers import Integral, Real

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.phrases import brief

# In an overloaded shop nearly all of them wait at once, at about 300 bytes each.
MAX_CUSTOMERS = 10_000_000


@frozen
class Parameter:
    name: str
    low: float
    high: float
    whole: bool = True
    is_percent: bool = False

    @property
    def span(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {self.low:,} to {self.high:,}"

    def check(self, value: object) -> None:
        number = isinstance(value, Integral if self.whole else Real) and not isinstance(value, bool)
        if not (number and self.low <= value <= self.high):  # type: ignore[operator]
            raise self.refusal(brief(value))

    def refusal(self, found: str) -> InputError:
        return InputError(f"{self.name} must be {self.span}, not {found}")
