"""A cell that holds a date, whose day and month may come in either order."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from simulator.logs.values.names import is_weekday, month_in

Order = Literal["day-first", "month-first"]
ORDERS: tuple[Order, Order] = ("day-first", "month-first")

EXCEL_EPOCH = date(1899, 12, 30).toordinal()
EXCEL_SERIALS = (20_000, 80_000)  # The years 1954 to 2119.

_CENTURY_TURNS_AT = 70
_LONGEST = 60
_ORDINAL_ENDING = re.compile(r"(?<=[0-9])(st|nd|rd|th|er)\b")
_PART = re.compile(r"[0-9]+|[^\W\d_]+")
_FILLERS = ("de", "del", "of", "feira", "г", "年", "月", "日", "년", "월", "일")


class CalendarDay(NamedTuple):
    """A date's ordinal under each order of day and month, or 0 if it is no date under that one."""

    day_first: int
    month_first: int

    @classmethod
    def certain(cls, ordinal: int) -> "CalendarDay":
        """Return a day that is the same under both orders."""
        return cls(ordinal, ordinal)


NO_DAY = CalendarDay(0, 0)


@lru_cache(maxsize=1 << 16)
def read_date(cell: object) -> CalendarDay:
    """Return the date in a cell, or NO_DAY if it holds none."""
    if isinstance(cell, date):
        return CalendarDay.certain(cell.toordinal())
    text = str(cell)[:_LONGEST].strip().lower()
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
        serial = int(text[:5])
        is_serial = EXCEL_SERIALS[0] <= serial <= EXCEL_SERIALS[1]
        return CalendarDay.certain(EXCEL_EPOCH + serial) if is_serial else NO_DAY
    if re.fullmatch(r"(19|20)[0-9]{6}", text):
        return CalendarDay.certain(_ordinal(text[:4], text[4:6], text[6:]))
    if ":" in text:
        return NO_DAY
    parts = [part for part in _PART.findall(_ORDINAL_ENDING.sub("", text)) if part not in _FILLERS]
    if len(parts) == 4 and is_weekday(parts[0]):
        del parts[0]
    elif len(parts) == 4 and is_weekday(parts[-1]):
        del parts[-1]
    return _from_parts(parts) if len(parts) == 3 else NO_DAY


def _from_parts(parts: list[str]) -> CalendarDay:
    """Return the date of three numbers, or of two numbers and the name of a month."""
    numbers = [part for part in parts if part.isdigit()]
    months = [month for part in parts if (month := month_in(part))]
    if len(numbers) == 2 and months:
        year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
        return CalendarDay.certain(_ordinal(year, str(months[0]), day))
    if len(numbers) != 3:
        return NO_DAY
    first, second, third = numbers
    if len(first) == 4:
        return CalendarDay.certain(_ordinal(first, second, third))
    return CalendarDay(_ordinal(third, second, first), _ordinal(third, first, second))


def _ordinal(year: str, month: str, day: str) -> int:
    """Return a date's ordinal, or 0 if there is no such date."""
    if len(year) not in (2, 4):
        return 0
    with suppress(ValueError, OverflowError):
        number = int(year)
        if len(year) == 2:
            number += 2000 if number < _CENTURY_TURNS_AT else 1900
        return date(number, int(month), int(day)).toordinal()
    return 0
