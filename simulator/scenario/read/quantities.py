"""Turning a file's lengths, rates and instants into numbers. Units go no further than this."""

import datetime
import re
from numbers import Real
from typing import Any

from attrs import Factory, define

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.model.clock import Clock
from simulator.text import times

LARGEST = 1e12
SMALLEST = 1e-12  # Of a value that must be above 0.


class HasUnits(Exception):
    """The file must be read again, with a unit of time. It holds the key and value that show so."""


def checked_number(key: str, value: Any, low: float = 0, high: float = LARGEST) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not (low <= value <= high):  # type: ignore[operator]
        quotes = "; write it without quotes or a unit" * isinstance(value, str)
        raise InputError(
            f"{key} must be a number from {low:g} to {high:g}, not {brief(value)}{quotes}"
        )
    return float(value) + 0.0


def checked_share(key: str, value: Any, low: float = 0, high: float = 1) -> float:
    if not isinstance(value, str):
        return checked_number(key, value, low, high)
    if (share := times.share_in(value)) is None or not low <= share <= high:
        raise InputError(
            f'{key} must be a share such as 0.15 or "15%", up to {high:g}, not {brief(value)}'
        )
    return share


def checked_time_of_day(key: str, value: object) -> float:
    if (seconds := times.local_time_in(value)) is None:
        raise InputError(f'{key} must be a clock time such as "9am" or "17:30", not {brief(value)}')
    return seconds


@define
class Quantities:
    """One file's. ``with_units`` shows a value that has them, if the file names no time_unit."""

    clock: Clock = Factory(Clock)
    with_units: str = ""
    daily_rates: list[str] = Factory(list)  # Their keys.
    notes: list[str] = Factory(list)  # On what was taken for granted.

    def length(self, key: str, value: Any, low: float = 0) -> float:
        if not isinstance(value, str | datetime.time | datetime.timedelta):
            return self._plain(key, value, low, "{} s", "{} min")
        if isinstance(value, str) and (parts := re.fullmatch(r"\s*(\d+):(\d\d)\s*", value)):
            raise InputError(
                f'{key} is {brief(value)}, which could be "{parts[1]} min {parts[2]} s" or '
                f'"{parts[1]} h {parts[2]} min"; write one of those'
            )
        if (seconds := times.length_in(value)) is None:
            raise InputError(
                f'{key} must be a length such as "90 s" or "5 min", not {brief(value)}'
            )
        return _in_range(key, value, seconds / self.seconds_in_unit(key, value), low)

    def rate(self, key: str, value: Any, low: float = 0) -> float:
        if not isinstance(value, str):
            return self._plain(key, value, low, "{}/min", "{}/hour")
        if not (rate := times.rate_in(value)):
            raise InputError(f'{key} must be a rate such as "120/hour", not {brief(value)}')
        self.daily_rates += [key] * (rate.seconds >= times.DAY)
        return _in_range(
            key, value, rate.people * self.seconds_in_unit(key, value) / rate.seconds, low
        )

    def instant(self, key: str, value: Any, since: float = 0.0, is_end: bool = False) -> float:
        """A length from time 0, or the first such clock time from ``since`` on."""
        is_length = times.length_in(value) is not None and ":" not in str(value)
        if (
            isinstance(value, datetime.timedelta)
            or is_length
            or not isinstance(value, str | datetime.time)
        ):
            if self.clock.is_week:
                raise InputError(
                    f"{key} is {brief(value)}, which could count from midnight or from the "
                    'opening. In a week, give a clock time such as "9am"'
                )
            return self.length(key, value)
        clock_time = checked_time_of_day(key, value)
        if self.clock.opens is None:
            raise InputError(f'{key} is a clock time, which needs a line such as opens = "08:00"')
        return self.clock.next_at(clock_time, since, is_end)

    def moment(self, key: str, text: str, since: float, is_end: bool) -> float:
        """An instant which, in a week, may name its day: `Tue 9am`."""
        day, _, rest = text.strip().partition(" ")
        if not self.clock.is_week or (weekday := times.weekday_in(day.rstrip(","))) is None:
            return self.instant(key, text, since, is_end)
        midnight = weekday * self.clock.day
        found = self.instant(key, rest, midnight) if rest else midnight + is_end * self.clock.day
        return found + 7 * self.clock.day * (is_end and found <= since)

    def seconds_in_unit(self, key: str, value: object) -> int:
        if isinstance(value, str) and times.may_have_thousands(value):
            raise InputError(f"{key}: the comma in {brief(value)} could mark thousands or decimals")
        if not self.clock.seconds:
            raise HasUnits(f"{key} = {brief(value)}")
        return self.clock.seconds

    def _plain(self, key: str, value: Any, low: float, *readings: str) -> float:
        if (number := checked_number(key, value, low)) and self.with_units:
            one, other = (reading.format(f"{number:g}") for reading in readings)
            raise InputError(
                f'{key} is a plain {number:g} beside {self.with_units}. Is that "{one}" or '
                f'"{other}"? Write its unit, or give the file a time_unit'
            )
        return number


def _in_range(key: str, value: object, number: float, low: float) -> float:
    if not low <= number <= LARGEST:
        raise InputError(
            f"{key} is {brief(value)}, which is too {'small' if number < low else 'large'}"
        )
    return number
