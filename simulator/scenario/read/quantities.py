"""Reading one value as a number, a share, a length of time, a rate or an instant.

Units go no further than this module: everything that it returns is in the model's unit of time.
Each function takes the ``name`` by which an error is to call the value, usually its ``Key``.
"""

import datetime
import re
from numbers import Real
from typing import Any

from attrs import Factory, define

from simulator.errors import InputError, require_whole
from simulator.messages.message import Key, Message
from simulator.model.clock import Clock
from simulator.text import times

LARGEST = 1e12
SMALLEST = 1e-12  # The least that counts as above 0.

Name = str | Message


class HasUnits(Exception):
    """A value has a unit, but the clock has none yet, so the file must be read again with one."""

    def __init__(self, name: Name, value: object) -> None:
        super().__init__()
        self.setting = Message("scenario.setting", key=name, value=value)


def checked_number(name: Name, value: Any, low: float = 0, high: float = LARGEST) -> float:
    """Return a plain number from ``low`` to ``high``, and refuse anything else."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high):
        advice = Message("scenario.without_quotes") if isinstance(value, str) else None
        raise InputError(
            Message("scenario.not_number", key=name, low=low, high=high, value=value, advice=advice)
        )
    return float(value) + 0.0  # Adding 0 turns -0.0 into 0.0.


def checked_whole(name: Name, value: Any, low: int, high: int) -> int:
    """Return a whole number from ``low`` to ``high``, which may be written as 3.0."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    require_whole(name, value, low, high)
    return int(value)


def checked_share(name: Name, value: Any, low: float = 0, high: float = 1) -> float:
    """Return a share from ``low`` to ``high``, which is given as 0.15 or as "15%"."""
    if not isinstance(value, str):
        if isinstance(value, int | float) and max(high, 100 * low) < value <= 100 * high:
            raise InputError(
                Message("scenario.share_as_percent", key=name, low=low, high=high, value=value)
            )
        return checked_number(name, value, low, high)
    share = times.share_in(value)
    if share is None or not low <= share <= high:
        raise InputError(Message("scenario.not_share", key=name, high=high, value=value))
    return share


def checked_time_of_day(name: Name, value: object) -> float:
    """Return the seconds after midnight of a clock time such as "9am"."""
    seconds = times.local_time_in(value)
    if seconds is None:
        raise InputError(Message("scenario.not_clock_time", key=name, value=value))
    return seconds


@define
class Quantities:
    """Reads the times and rates of one file by its clock, and remembers what it meets on the way.

    If the file names no ``time_unit`` but some value has a unit, ``with_units`` shows that value.
    A plain number is then refused, as it could be in any unit.
    """

    clock: Clock = Factory(Clock)
    with_units: Message | None = None
    daily_rates: list[Name] = Factory(list)  # The rates that were given by the day or the week.
    assumed: list[Message] = Factory(list)  # A note for each family that was not named.
    warnings: list[Message] = Factory(list)  # About a value that was read, but may be a slip.

    def length(self, name: Name, value: Any, low: float = 0) -> float:
        """Return a length of time, which is a plain number or a text such as "90 s"."""
        if not isinstance(value, str | datetime.time | datetime.timedelta):
            return self._plain_number(name, value, low, readings=(" s", " min"))
        if isinstance(value, str) and (parts := re.fullmatch(r"\s*(\d+):(\d\d)\s*", value)):
            raise InputError(
                Message(
                    "scenario.unclear_colon", key=name, value=value, first=parts[1], last=parts[2]
                )
            )
        seconds = times.length_in(value)
        if seconds is None:
            raise InputError(Message("scenario.not_length", key=name, value=value))
        return _in_range(name, value, seconds / self.seconds_in_unit(name, value), low)

    def rate(self, name: Name, value: Any, low: float = 0) -> float:
        """Return a rate of arrivals, which is a plain number or a text such as "120/hour"."""
        if not isinstance(value, str):
            return self._plain_number(name, value, low, readings=("/min", "/hour"))
        rate = times.rate_in(value)
        if not rate:
            raise InputError(Message("scenario.not_rate", key=name, value=value))
        if rate.seconds >= times.DAY:
            self.daily_rates.append(name)
        per_unit = rate.people * self.seconds_in_unit(name, value) / rate.seconds
        return _in_range(name, value, per_unit, low)

    def instant(self, name: Name, value: Any, since: float = 0.0, is_end: bool = False) -> float:
        """Return an instant, which is a length from time 0 or a clock time.

        A clock time means the first such time from ``since`` on or, if it ``is_end``, after it.
        """
        if _is_length(value):
            if self.clock.is_week:
                raise InputError(Message("scenario.length_in_week", key=name, value=value))
            return self.length(name, value)
        clock_time = checked_time_of_day(name, value)
        if self.clock.opens is None:
            raise InputError(Message("scenario.needs_opens", key=name))
        return self.clock.next_at(clock_time, since, is_end)

    def moment(self, name: Name, text: str, since: float, is_end: bool) -> float:
        """Return an instant that, in a week, may also name its day: "Tue 9am", or just "Tue"."""
        first_word, _, rest = text.strip().partition(" ")
        weekday = times.weekday_in(first_word.rstrip(",")) if self.clock.is_week else None
        if weekday is None:
            return self.instant(name, text, since, is_end)
        midnight = weekday * self.clock.day
        if rest:
            found = self.instant(name, rest, midnight)
        else:
            found = midnight + self.clock.day if is_end else midnight
        if is_end and found <= since:
            found += 7 * self.clock.day
        return found

    def seconds_in_unit(self, name: Name, value: object) -> int:
        """Return the length of the model's unit, which is needed because ``value`` has a unit."""
        if isinstance(value, str) and times.may_have_thousands(value):
            raise InputError(Message("scenario.unclear_comma", key=name, value=value))
        if not self.clock.seconds:
            raise HasUnits(name, value)
        return self.clock.seconds

    def _plain_number(self, name: Name, value: Any, low: float, readings: tuple[str, str]) -> float:
        """Return a number in the file's unit. ``readings`` are two units that it might have."""
        number = checked_number(name, value, low)
        if number and self.with_units:
            raise InputError(
                Message(
                    "scenario.plain_beside_units",
                    key=name,
                    number=number,
                    other=self.with_units,
                    units=readings,
                    time_unit=Key("time_unit"),
                )
            )
        return number


def _is_length(value: object) -> bool:
    """Say whether an instant is given as a length from time 0, rather than by the clock."""
    if not isinstance(value, str | datetime.time):
        return True
    return times.length_in(value) is not None and ":" not in str(value)


def _in_range(name: Name, value: object, number: float, low: float) -> float:
    if not low <= number <= LARGEST:
        raise InputError(
            Message(
                "scenario.too_small" if number < low else "scenario.too_large",
                key=name,
                value=value,
            )
        )
    return number
