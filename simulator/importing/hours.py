"""Reading shifts as people type them, such as `9-5`, `0900-1700` or `8-12, 1-4`.

A time without am or pm has two readings. Those that make a shift of a likely length are weighed
against the opening hours. All times here are in seconds after the midnight that begins the day.
"""

import datetime
import re
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

from simulator.logs.values.names import month_in
from simulator.text.times import DAY, HOUR, MINUTE, length_in, time_of_day

Span = tuple[float, float]
Reading = tuple[Span, ...]  # One day's shifts, in order.

_NOON = 12 * HOUR
_LONGEST_DAY = 16 * HOUR  # A reading that spans more is not what `9-5` means.
_LONGEST_USUAL_SHIFT = 12 * HOUR
_LATEST_HOUR = 30  # Timetables run on to 30:00 for the small hours.
_MOST_PARTS = 4
_LONGEST_TEXT = 120
_NAMED_TIMES = {"noon": "12pm", "midday": "12pm", "midnight": "12am"}
_TIME = (
    r"(?:(?:12 ?)?(?:noon|midday|midnight)|[0-9]{1,4}(?:[:.h][0-9]{2}(?::[0-9]{2})?)?"
    r"(?: ?(?:[ap]\.? ?m\b\.?|[ap]\b|hrs\b|h\b|uhr\b))?)"
)
_TIME_PARTS = re.compile(
    r"([0-9]{1,2}?)(?:[:.h]?([0-9]{2})(?::([0-9]{2}))?)? ?(?:([ap])[. m]*|hrs|h|uhr)?"
).fullmatch
_RANGE = re.compile(rf"({_TIME}) ?(?:[-‐‑‒–—−~]+|to|till?|until|bis) ?({_TIME})")
_BETWEEN_SHIFTS = re.compile(r"(?:[ ,;/&+]|and|then)*").fullmatch
_BEFORE_BREAK = re.compile(r"[ ,;/]*(?:\(? ?(?:lunch|breaks?|pause):? ?|\( ?)").fullmatch
_AFTER_LAST = re.compile(r"[ ,;.)]*(?:\(?\+1\)?)?").fullmatch
_OFF = re.compile(
    r"[-‐‑‒–—−/]+|off|day off|off day|rest|rest day|r?do|rd|free|not working|closed|n/a|none|"
    r"frei|repos|libre|vrij|libur|休み?"
).fullmatch
_LEAVE = re.compile(
    r"a/?l|(on |annual |sick |unpaid |paid |maternity |paternity |parental |study )?leave|"
    r"(bank |public |on )?holidays?|hols?|b/?h|vacation|vac|pto|toil|(off )?sick|absent|"
    r"maternity|paternity|urlaub|krank|congés?|vacaciones|cuti"
).fullmatch


class TypedTime(NamedTuple):
    """A time as it was typed. Its ``readings`` begin with that of the 24-hour clock."""

    readings: tuple[float, ...]
    is_24_hour: bool  # Whether only that clock writes it so, as with 08:00 and 17.


class TypedHours(NamedTuple):
    """The starts and ends of a day's shifts and breaks, as they were typed."""

    shifts: tuple[tuple[TypedTime, TypedTime], ...]
    breaks: tuple[tuple[TypedTime, TypedTime], ...] = ()

    @property
    def is_24_hour(self) -> bool:
        """Say whether some time shows that the 24-hour clock is in use."""
        return any(time.is_24_hour for shift in self.shifts for time in shift)


def is_day_off(word: str) -> bool:
    """Say whether a word, in lower case, is one for a day off."""
    return bool(_OFF(word))


def is_leave(word: str) -> bool:
    """Say whether a word, in lower case, is one for leave or sickness."""
    return bool(_LEAVE(word.replace(".", "")))


def typed_time(value: object, is_24_hour: bool = False) -> TypedTime | None:
    """Return the time in a text, a number or a time cell, or None if it holds none.

    A time cell does not show whether 5:00 or 05:00 was typed, unless ``is_24_hour`` says so.
    """
    if isinstance(value, datetime.datetime):
        value = value.time() if value.time() != datetime.time() else None
    if isinstance(value, float) and 0 < value < 1:
        value = datetime.timedelta(days=value)
    if isinstance(value, datetime.time | datetime.timedelta):
        return _without_half(round(length_in(value) or 0), is_24_hour)
    if not isinstance(value, str | int):
        return None
    text = " ".join(str(value).lower().split())
    parts = _TIME_PARTS(_NAMED_TIMES.get(text.removeprefix("12").strip(), text))
    if not parts:
        return None
    hours, minutes, seconds = (int(part or 0) for part in parts.groups()[:3])
    if minutes >= 60 or seconds >= 60:
        return None
    time = hours * HOUR + minutes * MINUTE + seconds
    if not parts[4]:
        is_padded = text.startswith("0") or (text.isdigit() and len(text) == len("1000"))
        return _without_half(time, is_24_hour or is_padded)
    if hours > 12:
        return TypedTime((time,), False) if parts[4] == "p" and time < DAY else None
    return TypedTime((time % _NOON + (_NOON if parts[4] == "p" else 0),), False)


def _without_half(time: float, is_24_hour: bool) -> TypedTime | None:
    """Return the readings of a time that has no am or pm."""
    if not 0 <= time <= _LATEST_HOUR * HOUR:
        return None
    if not HOUR <= time < _NOON + HOUR:
        return TypedTime((time % DAY,), True)
    return TypedTime((time, (time + _NOON) % DAY), is_24_hour)


def typed_hours(text: str) -> TypedHours | None:
    """Return the shifts in a text, and any breaks after them, as in `9-5 (lunch 12-1)`."""
    text = " ".join(text.lower().split())
    if len(text) > _LONGEST_TEXT:
        return None
    shifts: list[tuple[TypedTime, TypedTime]] = []
    breaks: list[tuple[TypedTime, TypedTime]] = []
    position = 0
    for found in _RANGE.finditer(text):
        before = text[position : found.start()]
        start, end = typed_time(found[1]), typed_time(found[2])
        if not start or not end or (shifts and not before):
            return None
        if shifts and (_BEFORE_BREAK(before) or (breaks and _BETWEEN_SHIFTS(before))):
            breaks.append((start, end))
        elif _BETWEEN_SHIFTS(before):
            shifts.append((start, end))
        else:
            return None
        position = found.end()
    if not 0 < len(shifts) <= _MOST_PARTS or not _AFTER_LAST(text[position:]):
        return None
    return TypedHours(tuple(shifts), tuple(breaks))


def texts_behind_date(value: object) -> list[str]:
    """Return what may have been typed where a spreadsheet made a date, such as 5 September.

    That is `9-5` or `5-9`, by the country. `9-17` may also become the first of September 2017.
    """
    if isinstance(value, datetime.date):
        if isinstance(value, datetime.datetime) and value.time() != datetime.time():
            return []
        texts = [f"{value.month}-{value.day}", f"{value.day}-{value.month}"]
        if value.day == 1 and value.year % 100 <= 24:
            texts.append(f"{value.month}-{value.year % 100}")
        return texts
    parts = str(value).strip().split("-")
    if len(parts) == 2:
        for number, name in parts, parts[::-1]:
            if number.isdecimal() and len(number) <= 2 and name.isalpha() and month_in(name):
                return [f"{month_in(name)}-{int(number)}", f"{int(number)}-{month_in(name)}"]
    return []


def _in_order(times: Sequence[float]) -> Reading:
    """Return starts and ends as shifts, each time being the next at which the clock shows it."""
    spans: list[Span] = []
    for start, end in zip(times[::2], times[1::2], strict=True):
        if spans:
            start = spans[-1][1] + (start - spans[-1][1]) % DAY
        spans.append((start, start + ((end - start) % DAY or DAY)))
    return tuple(spans)


def _extent(reading: Reading) -> float:
    return reading[-1][1] - reading[0][0]


def is_usual_length(reading: Reading) -> bool:
    """Say whether a day's shifts span no more than a long shift does."""
    return _extent(reading) <= _LONGEST_USUAL_SHIFT


def likely_readings(
    hours: TypedHours, open_share: Callable[[Reading], float], sheet_is_24_hour: bool
) -> list[Reading]:
    """Return the readings that remain once the opening hours are taken into account.

    ``open_share`` gives the share of a reading during which the desk is open.
    """
    times = [time for shift in hours.shifts for time in shift]
    literal = _in_order([time.readings[0] for time in times])
    every = list(dict.fromkeys(map(_in_order, product(*(time.readings for time in times)))))
    if len(every) == 1 or (all(time.is_24_hour for time in times) and open_share(literal) == 1):
        return [literal] if _extent(literal) <= DAY else []
    likely = [reading for reading in every if _extent(reading) <= _LONGEST_DAY]
    if literal in likely and (hours.is_24_hour or (sheet_is_24_hour and open_share(literal) == 1)):
        return [literal]
    if within := [reading for reading in likely if open_share(reading) == 1]:
        return within
    mostly_within = [reading for reading in likely if open_share(reading) >= 0.5]
    usual = [reading for reading in mostly_within if is_usual_length(reading)]
    return usual or mostly_within or likely


def break_within(typed: tuple[TypedTime, TypedTime], reading: Reading) -> Span | None:
    """Return a break's reading that lies within some shifts, trying the 24-hour clock first."""
    for leaves, returns, (start, end) in product(typed[0].readings, typed[1].readings, reading):
        begins = start + (leaves - start) % DAY
        length = (returns - leaves) % DAY
        if length and begins + length <= end:
            return begins, begins + length
    return None


def span_text(span: Span) -> str:
    """Return hours as a scenario file gives them, such as `09:00-17:00`."""
    return f"{time_of_day(span[0])}-{time_of_day(span[1])}"
