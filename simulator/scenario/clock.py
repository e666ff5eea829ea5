"""A scenario's time as people say it: by the clock, and in minutes and seconds."""

import datetime
import re
from math import floor

from attrs import frozen

from simulator.core.errors import InputError, brief
from simulator.scenario.keys import checked_number

DAY = 86_400

_UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
}


def seconds_of_day(key: str, value: object) -> float:
    """Of "13:30", or of TOML's 13:30:00."""
    if isinstance(value, datetime.time):
        return value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6
    form = r"\s*([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?\s*"
    if isinstance(value, str) and (parts := re.fullmatch(form, value)):
        seconds = int(parts[1]) * 3600 + int(parts[2]) * 60 + int(parts[3] or 0)
        if seconds <= DAY:
            return seconds % DAY
    raise InputError(f'{key} must be a clock time from "00:00" to "24:00", not {brief(value)}')


def time_of_day(seconds: float) -> str:
    minutes, second = divmod(round(seconds) % DAY, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + f":{second:02}" * bool(second)


@frozen
class Clock:
    """``opens`` is the time of day at time 0, in seconds."""

    unit: str = "time units"
    opens: float | None = None

    @property
    def seconds(self) -> int | None:
        """In one unit, if that is known."""
        return _UNITS.get(self.unit.lower())

    def hours(self, time: float) -> float:
        """Where the unit is not known, the time itself."""
        return time * self.seconds / 3600 if self.seconds else time

    def instant(self, key: str, value: object, since: float = 0.0, is_end: bool = False) -> float:
        """A number, or the first such clock time from ``since`` on; for an end, after it."""
        if not isinstance(value, datetime.time) and not (isinstance(value, str) and ":" in value):
            return checked_number(key, value)
        if self.opens is None or not self.seconds:
            raise InputError(f'{key} is a clock time, which needs a line such as opens = "08:00"')
        after_opening = (seconds_of_day(key, value) - self.opens) % DAY
        day = floor(since * self.seconds / DAY)
        today, tomorrow = ((after_opening + DAY * d) / self.seconds for d in (day, day + 1))
        return today if today > since or (today == since and not is_end) else tomorrow

    def written(self, time: float, since: float = 0.0, is_end: bool = False) -> str | float:
        """An instant for a file: by the clock, if that reads back the same."""
        if self.opens is not None and self.seconds:
            text = time_of_day(self.opens + time * self.seconds)
            if self.instant("", text, since, is_end) == time:
                return text
        return int(time) if float(time).is_integer() else time

    def at(self, time: float, with_day: bool = False) -> str:
        """By the clock; without `opens`, in hours and minutes from the start."""
        if not self.seconds:
            return f"{time:,.6g}" if time < 1e6 else f"{time:,.0f}"
        seconds = round((self.opens or 0) + time * self.seconds)
        if self.opens is None:
            return f"{seconds // 3600}{time_of_day(seconds)[2:]}"
        return f"day {seconds // DAY + 1} " * with_day + time_of_day(seconds)

    def length(self, time: float) -> str:
        """Such as `2 min 32 s`."""
        if not self.seconds:
            return f"{_digits(time)} {self.unit}"
        seconds = time * self.seconds
        if seconds < 59.5:
            return f"{seconds:.2g} s" if seconds < 9.95 else f"{seconds:.0f} s"
        for large, small, step, parts in ("min", "s", 1, 60), ("h", "min", 60, 60):
            whole, rest = divmod(round(seconds / step), parts)
            if whole < (60 if step == 1 else 48):
                return f"{whole} {large}" + f" {rest} {small}" * bool(rest)
        return f"{_digits(seconds / DAY)} days"


def _digits(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.3g}"
