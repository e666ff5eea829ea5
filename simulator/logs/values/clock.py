"""A cell that holds a time of day, with or without its date, or a length of time."""

import re
from datetime import date, datetime
from typing import NamedTuple

from simulator.logs.values.dates import NO_DAY, CalendarDay, read_date
from simulator.text.times import DAY, HOUR, MINUTE, clock_in, length_in

_EXCEL_DAY_ZERO = date(1899, 12, 31).toordinal()
_DAYS_IN_JANUARY = 31
_LONGEST = 80
_LONGEST_CLOCK = 10  # Characters. A longer cell may have a date too.
_LONGEST_RANGE = 4 * HOUR

# The time begins at the first field after which a clock's digits follow.
_STAMP = re.compile(
    r"(.{6,40}?)(?:,?\s+|(?<=[0-9])t)([0-9]{1,2}(?:[:.h][0-9]{2}|\s*[ap]).*)"
).fullmatch
_RANGE_OF_CLOCKS = re.compile(
    r"(.*[0-9]:[0-9]{2}(?:\s*[ap]m)?)\s*(?:[-–~]|to|bis|à|a)\s*[0-9]{1,2}:[0-9]{2}.{0,6}", re.I
).fullmatch
# An end of a range may lack its minutes or its colon, as in 9-10, 9h-9h30, 0900-0930 or 9-10am.
_END = r"([0-9]{1,2})(?:[:.h]?([0-5][0-9]))?\s*(?:([ap])\.?m\.?|h|uhr|hrs?|時|时|시)?"
_RANGE_OF_HOURS = re.compile(rf"{_END}\s*(?:[-–—~_]|to|bis|à|a)\s*{_END}").fullmatch
_NAMED_HOUR = re.compile(
    r"(?:h|hr|hour|hora|t)[ _]?([0-9]{1,2})|([0-9]{1,2})\s*(?:h|uhr|時|时|点|시)"
)
# Days before a clock, as in 0d 00:34:42 and in .NET's 1.02:03:04.
_WITH_DAYS = re.compile(
    r"([0-9]{1,4})(?:\s*[djt],?\s*|\.)([0-9]{1,2}:[0-9]{2}:[0-9.,]{2,12})"
).fullmatch
_ISO_LENGTH = re.compile(r"p(?:([0-9]{1,4})d)?t((?:[0-9.]{1,12}[hms]){1,3})").fullmatch


class ClockReading(NamedTuple):
    """A time in seconds since midnight, with its offset from UTC and its date where it has them."""

    seconds: float
    offset: float = 0.0
    day: CalendarDay = NO_DAY


def read_moment(cell: object) -> ClockReading | None:
    """Return the time of day in a cell, with any date, or None if it holds no time."""
    moment = _as_written(cell)
    # Saved as text, Excel's times past 24:00 have dates in January 1900.
    if moment and 0 < (days := min(moment.day) - _EXCEL_DAY_ZERO) <= _DAYS_IN_JANUARY:
        return ClockReading(moment.seconds + days * DAY)
    return moment


def _as_written(cell: object) -> ClockReading | None:
    if isinstance(cell, str):
        text = cell[:_LONGEST].lower()
        if len(text) > _LONGEST_CLOCK and (stamp := _STAMP(text)):
            day = read_date(stamp[1])
            clock = read_clock(stamp[2])
            return ClockReading(clock.seconds, clock.offset, day) if clock and any(day) else None
        return read_clock(text)
    if isinstance(cell, datetime):
        return ClockReading(length_in(cell.time()) or 0, day=read_date(cell.date()))
    if isinstance(cell, date):  # A workbook gives a timestamp at midnight as its date alone.
        return ClockReading(0.0, day=read_date(cell))
    length = length_in(cell)
    return None if length is None else ClockReading(length)


def read_clock(text: str) -> ClockReading | None:
    """Return the time of day in a text that has no date."""
    found = clock_in(text)
    return found and ClockReading(found.seconds, found.offset or 0)


def read_interval(cell: object) -> ClockReading | None:
    """Return when an interval begins, from a time or a label such as `09:00-09:30` or `9-10`."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return read_moment(cell)
    text = cell.strip().lower()
    if (start := _start_of_hours(text)) is not None:
        return ClockReading(start)
    if parts := _RANGE_OF_CLOCKS(text):
        return read_moment(parts[1])
    if parts := _NAMED_HOUR.fullmatch(text):
        hour = int(parts[1] or parts[2])
        return ClockReading(hour * HOUR) if hour <= 24 else None
    return read_moment(text)


def _start_of_hours(text: str) -> float | None:
    """Return the start of a range of a few hours at most. `11-12pm` starts in the morning."""
    parts = _RANGE_OF_HOURS(text)
    if not parts:
        return None
    hour, minute, half, last_hour, last_minute, last_half = parts.groups("")
    start = int(hour) * HOUR + int(minute or 0) * MINUTE
    end = int(last_hour) * HOUR + int(last_minute or 0) * MINUTE
    length = (end - start) % (DAY // 2)
    if max(start, end) > DAY or not 0 < length <= _LONGEST_RANGE:
        return None
    if half:
        return _in_half(start, half)
    return (_in_half(end, last_half) - length) % DAY if last_half else start


def _in_half(seconds: int, half: str) -> int:
    """Return the time since midnight of a time on a 12-hour clock. ``half`` is a or p."""
    return seconds % (DAY // 2) + (DAY // 2 if half == "p" else 0)


def read_length(cell: object) -> float | None:
    """Return the seconds in a length such as `2:05`, `2.5 min`, `0d 00:34:42` or `PT2M5S`."""
    if isinstance(cell, str):
        text = cell.strip().lower()
        if text.startswith(":"):  # Avaya leaves out minutes that are 0.
            return length_in(f"0{text}")
        if parts := _WITH_DAYS(text) or _ISO_LENGTH(text):
            within_day = length_in(parts[2])
            return None if within_day is None else int(parts[1] or 0) * DAY + within_day
    return length_in(cell)
