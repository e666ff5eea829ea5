"""Dates, whose day and month may come in either order."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

Order = Literal["day-first", "month-first"]
ORDERS: tuple[Order, Order] = ("day-first", "month-first")

EXCEL_EPOCH = date(1899, 12, 30).toordinal()
EXCEL_SERIALS = (20_000, 80_000)  # The years 1954 to 2119.

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_WEEKDAY = r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+"
_CENTURY_TURNS_AT = 70


class CalendarDay(NamedTuple):
    """The date's ordinal under each order, or 0 if it is no date under that one."""

    day_first: int
    month_first: int

    @classmethod
    def certain(cls, ordinal: int) -> "CalendarDay":
        return cls(ordinal, ordinal)


NO_DAY = CalendarDay(0, 0)


@lru_cache(maxsize=1 << 16)
def read_date(cell: object) -> CalendarDay:
    """NO_DAY if the cell is not a date."""
    if isinstance(cell, date):
        return CalendarDay.certain(cell.toordinal())
    text = re.sub(_WEEKDAY, "", str(cell)[:60].strip().lower())
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
        serial = int(text[:5])
        is_serial = EXCEL_SERIALS[0] <= serial <= EXCEL_SERIALS[1]
        return CalendarDay.certain(EXCEL_EPOCH + serial) if is_serial else NO_DAY
    if re.fullmatch(r"(19|20)[0-9]{6}", text):
        return CalendarDay.certain(_ordinal(text[:4], text[4:6], text[6:]))
    parts = re.findall(r"[0-9]+|[a-z]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text))
    months = [str(_MONTHS.index(part[:3]) + 1) for part in parts if part[:3] in _MONTHS]
    numbers = [part for part in parts if part.isdigit()]
    if len(parts) != 3 or ":" in text:
        return NO_DAY
    if len(numbers) == 2 and months:
        year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
        return CalendarDay.certain(_ordinal(year, months[0], day))
    if len(numbers) != 3:
        return NO_DAY
    a, b, c = numbers
    return (
        CalendarDay.certain(_ordinal(a, b, c))
        if len(a) == 4
        else CalendarDay(_ordinal(c, b, a), _ordinal(c, a, b))
    )


def _ordinal(year: str, month: str, day: str) -> int:
    if len(year) not in (2, 4):
        return 0
    century = 0 if len(year) == 4 else 2000 if int(year) < _CENTURY_TURNS_AT else 1900
    with suppress(ValueError, OverflowError):
        return date(century + int(year), int(month), int(day)).toordinal()
    return 0
