"""A cell that holds a time of day, with or without its date."""

import re
from datetime import date, datetime
from typing import NamedTuple

from simulator.logs.values.dates import NO_DAY, CalendarDay, read_date
from simulator.text.times import DAY, clock_in, length_in

_EXCEL_DAY_ZERO = date(1899, 12, 31).toordinal()

# The time begins at the first field after which a clock's digits follow.
_STAMP = re.compile(
    r"(.{6,40}?)(?:,?\s+|(?<=[0-9])t)([0-9]{1,2}(?:[:.h][0-9]{2}|\s*[ap]).*)"
).fullmatch


class ClockReading(NamedTuple):
    seconds: float  # Since midnight.
    offset: float = 0.0  # From UTC.
    day: CalendarDay = NO_DAY


def read_moment(cell: object) -> ClockReading | None:
    moment = _as_written(cell)
    # Saved as text, Excel's times past 24:00 have dates in January 1900.
    if moment and 0 < (days := min(moment.day) - _EXCEL_DAY_ZERO) <= 31:
        return ClockReading(moment.seconds + days * DAY)
    return moment


def _as_written(cell: object) -> ClockReading | None:
    if isinstance(cell, str):
        text = cell[:80].lower()
        if len(text) > 12 and (stamp := _STAMP(text)):
            day, clock = read_date(stamp[1]), read_clock(stamp[2])
            return ClockReading(clock.seconds, clock.offset, day) if clock and any(day) else None
        return read_clock(text)
    if isinstance(cell, datetime):
        return ClockReading(length_in(cell.time()) or 0, day=read_date(cell.date()))
    if isinstance(cell, date):  # A workbook gives a timestamp at midnight as its date alone.
        return ClockReading(0.0, day=read_date(cell))
    length = length_in(cell)
    return None if length is None else ClockReading(length)


def read_clock(text: str) -> ClockReading | None:
    found = clock_in(text)
    return found and ClockReading(found.seconds, found.offset or 0)
