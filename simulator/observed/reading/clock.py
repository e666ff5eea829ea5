"""A cell that holds a time of day, with or without its date."""

import re
from datetime import date, datetime
from typing import NamedTuple

from simulator.observed.reading.dates import NO_DAY, Day, read_date
from simulator.text.times import DAY, clock_in, length_in

_EXCEL_DAY_ZERO = date(1899, 12, 31).toordinal()

# The time begins at the first field after which a clock's digits follow.
_STAMP = re.compile(
    r"(.{6,40}?)(?:,?\s+|(?<=[0-9])t)([0-9]{1,2}(?:[:.h][0-9]{2}|\s*[ap]).*)"
).fullmatch


class Moment(NamedTuple):
    seconds: float  # Since midnight.
    offset: float = 0.0  # From UTC.
    day: Day = NO_DAY


def read_moment(cell: object) -> Moment | None:
    moment = _as_written(cell)
    # Saved as text, Excel's times past 24:00 have dates in January 1900.
    if moment and 0 < (days := min(moment.day) - _EXCEL_DAY_ZERO) <= 31:
        return Moment(moment.seconds + days * DAY)
    return moment


def _as_written(cell: object) -> Moment | None:
    if isinstance(cell, str):
        text = cell[:80].lower()
        if len(text) > 12 and (stamp := _STAMP(text)):
            day, clock = read_date(stamp[1]), read_clock(stamp[2])
            return Moment(clock.seconds, clock.offset, day) if clock and any(day) else None
        return read_clock(text)
    if isinstance(cell, datetime):
        return Moment(length_in(cell.time()) or 0, day=read_date(cell.date()))
    if isinstance(cell, date):  # A workbook gives a timestamp at midnight as its date alone.
        return Moment(0.0, day=read_date(cell))
    length = length_in(cell)
    return None if length is None else Moment(length)


def read_clock(text: str) -> Moment | None:
    found = clock_in(text)
    return found and Moment(found.seconds, found.offset or 0)
