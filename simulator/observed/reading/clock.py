"""A cell that holds a time of day, with or without its date, or a length of time."""

import re
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from simulator.observed.reading.dates import NO_DAY, Day, read_date
from simulator.observed.reading.headers import SECONDS_IN, UNITS
from simulator.scenario.clock import DAY as DAY

MINUTE, HOUR = 60, 3600
_EXCEL_DAY_ZERO = date(1899, 12, 31).toordinal()

_CLOCK = re.compile(
    r"(?P<h>[0-9]{1,2})(?:(?P<mark>[:.h])(?P<m>[0-9]{2})"
    r"(?:(?P=mark)(?P<s>[0-9]{2}(?:[.,][0-9]+)?))?)?\s*(?:(?P<half>[ap])\.?\s?m\.?|uhr)?"
    r"\s*(?P<zone>z|utc|gmt|[+-][0-9]{2}(?::?[0-9]{2})?)?"
).fullmatch
# The time begins at the first field after which a clock's digits follow.
_STAMP = re.compile(
    r"(.{6,40}?)(?:,?\s+|(?<=[0-9])t)([0-9]{1,2}(?:[:.h][0-9]{2}|\s*[ap]).*)"
).fullmatch
_LENGTH = re.compile(
    r"(?:([0-9]{1,4}) days?,? )?(?:([0-9]{1,4}):)?([0-9]{1,5}):([0-5][0-9](?:[.,][0-9]+)?)"
).fullmatch
_AMOUNT = r"([0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*([^\W\d_]+)\.?\s*"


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
        return Moment(_since_midnight(cell.time()), day=read_date(cell.date()))
    if isinstance(cell, date):  # A workbook gives a timestamp at midnight as its date alone.
        return Moment(0.0, day=read_date(cell))
    length = read_length(cell)
    return None if length is None else Moment(length)


def read_length(cell: object) -> float | None:
    """`m:ss`, `h:mm:ss`, `2 min 30 s`, or a workbook's time cell, in seconds."""
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, time):
        return _since_midnight(cell)
    if isinstance(cell, str) and (parts := _LENGTH(cell)):
        days, hours, minutes, seconds = (float(n.replace(",", ".")) for n in parts.groups("0"))
        return days * DAY + hours * HOUR + minutes * MINUTE + seconds
    if isinstance(cell, str) and re.fullmatch(f"(?:{_AMOUNT}){{1,3}}", text := cell[:60].lower()):
        total = 0.0
        for amount, word in re.findall(_AMOUNT, text):
            if not (unit := next((u for u in UNITS if re.fullmatch(UNITS[u], word)), None)):
                return None
            total += float(amount.replace(",", ".")) * SECONDS_IN[unit]
        return total
    return None


def _since_midnight(clock: time) -> float:
    return clock.hour * HOUR + clock.minute * MINUTE + clock.second + clock.microsecond / 1e6


def read_clock(text: str) -> Moment | None:
    parts = _CLOCK(text)
    if not parts or not (parts["m"] or parts["half"]):
        return None
    hours, minutes = int(parts["h"]), int(parts["m"] or 0)
    seconds = float((parts["s"] or "0").replace(",", "."))
    # Timetables run on past 24:00 for the small hours.
    if hours > (12 if parts["half"] else 30) or minutes >= 60 or seconds >= 60:
        return None
    if parts["half"]:
        hours = hours % 12 + 12 * (parts["half"] == "p")
    offset = 0
    if (zone := (parts["zone"] or "").replace(":", ""))[:1] in ("+", "-"):
        offset = (int(zone[1:3]) * HOUR + int(zone[3:] or 0) * MINUTE) * int(f"{zone[0]}1")
    return Moment(hours * HOUR + minutes * MINUTE + seconds, offset)
