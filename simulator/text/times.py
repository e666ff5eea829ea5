"""Lengths, rates, clock times and weekdays as people write them: in scenarios, options and logs.

Each reader gives seconds, or None for a text that is not of its kind.
"""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from itertools import groupby
from typing import NamedTuple

MINUTE, HOUR, DAY, WEEK = 60, 3600, 86_400, 604_800

SECONDS_IN = {
    "milliseconds": 0.001,
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3600.0,
    "days": 86_400.0,
}
UNITS = {
    "milliseconds": "ms|msecs?|millis|milliseconds?",
    "seconds": "s|secs?|seconds?|sek|sekunden|seg|segundos|secondes|detik|秒|сек",
    "minutes": "m|mins?|minutes?|minuten|minutos|minuti|menit|分钟|分|мин",
    "hours": "h|hrs?|hours?|stunden|horas|heures|jam|小时",
}
_LONG_UNITS = {DAY: "d|days?", WEEK: "w|wks?|weeks?"}  # In a header, these words are no unit.

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY_KEYS = tuple(name[:3].lower() for name in WEEKDAYS)
_WEEKDAY_NAMES = (
    "monday montag lundi lunes senin 月 月曜日",
    "tuesday dienstag mardi martes selasa 火 火曜日",
    "wednesday mittwoch mercredi miércoles rabu 水 水曜日",
    "thursday donnerstag jeudi jueves kamis 木 木曜日",
    "friday freitag vendredi viernes jumat jum'at 金 金曜日",
    "saturday samstag samedi sábado sabtu 土 土曜日",
    "sunday sonntag dimanche domingo minggu 日 日曜日",
)

_LONGEST = 80  # Characters.
_NUMBER = r"((?:[0-9]{1,13}(?:[.,][0-9]{1,20})?|\.[0-9]{1,20})(?:e[+-]?[0-9]{1,2})?)"
_AMOUNT = rf"{_NUMBER}\s*([^\W\d_]+)\.?\s*"
_COLONS = re.compile(
    r"(?:([0-9]{1,4}) days?,? )?(?:([0-9]{1,4}):)?([0-9]{1,5}):([0-5][0-9](?:[.,][0-9]+)?)"
).fullmatch
_RATE = re.compile(rf"{_NUMBER}\s*(?:/|per|an?(?=\s|hour|min|sec|day|week)|every)\s*(.+)").fullmatch
_CLOCK = re.compile(
    r"(?P<h>[0-9]{1,2})(?:(?P<mark>[:.h])(?P<m>[0-9]{2})"
    r"(?:(?P=mark)(?P<s>[0-9]{2}(?:[.,][0-9]+)?))?)?\s*(?:(?P<half>[ap])\.?\s?m\.?|uhr)?"
    r"\s*(?P<zone>z|utc|gmt|[+-][0-9]{2}(?::?[0-9]{2})?)?"
).fullmatch
_TO = r"\s*(?:[-–—]|\bto\b)\s*"


class TimeOfDay(NamedTuple):
    seconds: float  # Since midnight. Timetables run on to 30:00 for the small hours.
    offset: float | None = None  # From UTC.


class Rate(NamedTuple):
    people: float
    seconds: float


def _tidy(text: str) -> str:
    return text.strip().lower() if len(text) <= _LONGEST else ""


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def may_have_thousands(text: str) -> bool:
    """Its comma may mark decimals, as the readers take it, or thousands."""
    return bool(re.search(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text))


def seconds_in(word: str) -> float | None:
    """Of a unit."""
    units = {SECONDS_IN[unit]: forms for unit, forms in UNITS.items()} | _LONG_UNITS
    return next((float(size) for size, forms in units.items() if re.fullmatch(forms, word)), None)


def length_in(value: object) -> float | None:
    """`2 min 30 s`, `h:mm:ss`, `m:ss`, or Python's own kinds."""
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, time):
        return value.hour * HOUR + value.minute * MINUTE + value.second + value.microsecond / 1e6
    text = _tidy(value) if isinstance(value, str) else ""
    if parts := _COLONS(text):
        days, hours, minutes, seconds = map(_number, parts.groups("0"))
        return days * DAY + hours * HOUR + minutes * MINUTE + seconds
    if not re.fullmatch(f"(?:{_AMOUNT}){{1,4}}", text):
        return None
    amounts = [(_number(amount), seconds_in(word)) for amount, word in re.findall(_AMOUNT, text)]
    known = [amount * size for amount, size in amounts if size]
    return sum(known) if len(known) == len(amounts) else None


def rate_in(text: str) -> Rate | None:
    """`120/hour`, `2 per min`, `30 an hour` or `50 per 30 min`."""
    if (parts := _RATE(_tidy(text))) and ":" not in parts[2]:
        seconds = seconds_in(parts[2].removesuffix(".")) or length_in(parts[2])
        return Rate(_number(parts[1]), seconds) if seconds else None
    return None


def share_in(text: str) -> float | None:
    """`15%`"""
    parts = re.fullmatch(rf"{_NUMBER}\s*%", _tidy(text))
    return float(f"{_number(parts[1]) / 100:.15g}") if parts else None


def clock_in(text: str) -> TimeOfDay | None:
    """`9am`, `5:30 pm`, `17:30`, `07.01.14` or `noon`, with or without a zone."""
    text = _tidy(text)
    parts = _CLOCK({"noon": "12:00", "midnight": "0:00"}.get(text, text))
    if not parts or not (parts["m"] or parts["half"]):
        return None
    hours, minutes, seconds = int(parts["h"]), int(parts["m"] or 0), _number(parts["s"] or "0")
    if hours > (12 if parts["half"] else 30) or minutes >= 60 or seconds >= 60:
        return None
    if parts["half"]:
        hours = hours % 12 + 12 * (parts["half"] == "p")
    offset = 0 if parts["zone"] else None
    if (zone := (parts["zone"] or "").replace(":", ""))[:1] in ("+", "-"):
        offset = (int(zone[1:3]) * HOUR + int(zone[3:] or 0) * MINUTE) * int(f"{zone[0]}1")
    return TimeOfDay(hours * HOUR + minutes * MINUTE + seconds, offset)


def local_time_in(value: object) -> float | None:
    """A clock time up to 24:00, which gives 0. `9.30` and `1h30` are too like other things."""
    if isinstance(value, time):
        return length_in(value)
    if not isinstance(value, str) or re.fullmatch(r"[0-9.h\s]*", value.lower()):
        return None
    found = clock_in(value)
    return found.seconds % DAY if found and found.seconds <= DAY and found.offset is None else None


def hours_in(text: str) -> tuple[float, float] | None:
    """`8am-6pm`. They may end on the next day."""
    ends = [local_time_in(end) for end in re.split(_TO, _tidy(text))]
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return None
    return ends[0], ends[1] + DAY * (ends[1] <= ends[0])


def weekday_in(value: object) -> int | None:
    """Monday is 0. An English name may be cut short."""
    word = str(value).strip().lower().removesuffix(".")
    for number, names in enumerate(_WEEKDAY_NAMES):
        if word in names.split() or (len(word) > 2 and " " not in word and names.startswith(word)):
            return number
    return None


def weekdays_in(text: str) -> frozenset[int] | None:
    """`mon`, `mon-fri`, `sat,sun` or `all`."""
    found: set[int] = set()
    for part in _tidy(text).split(","):
        ends = [weekday_in(word) for word in re.split(_TO, "mon-sun" if part == "all" else part)]
        if len(ends) > 2 or ends[0] is None or ends[-1] is None:
            return None
        found |= {(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)}
    return frozenset(found)


def time_of_day(seconds: float) -> str:
    minutes, second = divmod(round(seconds) % DAY, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + f":{second:02}" * bool(second)


def length_text(seconds: float, digits: int = 12) -> str:
    """Such as `4 min 30 s`, to so many significant digits."""
    rest, parts = float(f"{seconds:.{digits}g}"), []
    if rest >= 2 * DAY and not rest % DAY:
        return f"{rest // DAY:.0f} days"
    for size, unit in (HOUR, "h"), (MINUTE, "min"):
        whole, rest = divmod(rest, size)
        parts += [f"{whole:.0f} {unit}"] * bool(whole)
    decimals = max(digits - len(f"{seconds:.0f}"), 0)
    last = f"{round(rest, decimals) if parts else rest:.{digits}g} s"
    return " ".join(parts if parts and last == "0 s" else [*parts, last])


def weekdays_text(weekdays: Iterable[int]) -> str:
    """Such as `mon-wed,sat`."""
    numbered = enumerate(sorted(weekdays))
    runs = ([day for _, day in run] for _, run in groupby(numbered, lambda p: p[1] - p[0]))
    return ",".join("-".join(dict.fromkeys((DAY_KEYS[r[0]], DAY_KEYS[r[-1]]))) for r in runs)
