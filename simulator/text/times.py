"""Lengths, rates, clock times and weekdays as people write them in scenarios, options and logs.

Each function whose name ends in ``_in`` reads one kind of value, and returns None for a text that
is not of that kind. Times and lengths are in seconds. The last three functions write values back.
"""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from typing import NamedTuple

MINUTE = 60
HOUR = 3600
DAY = 86_400
WEEK = 604_800

SECONDS_IN = {
    "milliseconds": 0.001,
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3600.0,
    "days": 86_400.0,
}
# A regular expression for the names of each unit, in several languages.
UNITS = {
    "milliseconds": "ms|msecs?|millis|milliseconds?",
    "seconds": "s|secs?|seconds?|sek|sekunden|seg|segundos|secondes|detik|秒|сек",
    "minutes": "m|mins?|minutes?|minuten|minutos|minuti|menit|分钟|分|мин",
    "hours": "h|hrs?|hours?|stunden|horas|heures|jam|小时",
}
_LONG_UNITS = {DAY: "d|days?", WEEK: "w|wks?|weeks?"}  # In a header, these words are no unit.

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY_KEYS = tuple(name[:3].lower() for name in WEEKDAYS)
# For each weekday, its English name and then its names in other languages.
_WEEKDAY_NAMES = (
    ("monday", "montag", "lundi", "lunes", "senin", "月", "月曜日"),
    ("tuesday", "dienstag", "mardi", "martes", "selasa", "火", "火曜日"),
    ("wednesday", "mittwoch", "mercredi", "miércoles", "rabu", "水", "水曜日"),
    ("thursday", "donnerstag", "jeudi", "jueves", "kamis", "木", "木曜日"),
    ("friday", "freitag", "vendredi", "viernes", "jumat", "jum'at", "金", "金曜日"),
    ("saturday", "samstag", "samedi", "sábado", "sabtu", "土", "土曜日"),
    ("sunday", "sonntag", "dimanche", "domingo", "minggu", "日", "日曜日"),
)
_SHORTEST_ABBREVIATION = 3

_LONGEST = 80  # A text of more characters than this is not read at all.
_LATEST_HOUR = 30  # Timetables run on to 30:00 for the small hours.
_NAMED_TIMES = {"noon": "12:00", "midnight": "0:00"}
_NUMBER = r"((?:[0-9]{1,13}(?:[.,][0-9]{1,20})?|\.[0-9]{1,20})(?:e[+-]?[0-9]{1,2})?)"
# A number and a word, such as `2 min`.
_AMOUNT = rf"{_NUMBER}\s*([^\W\d_]+)\.?\s*"
# Days, hours, minutes and seconds, such as `2 days, 1:04:30` or `4:30`.
_COLONS = re.compile(
    r"(?:([0-9]{1,4}) days?,? )?(?:([0-9]{1,4}):)?([0-9]{1,5}):([0-5][0-9](?:[.,][0-9]+)?)"
).fullmatch
# A number and a period, such as `120/hour`.
_RATE = re.compile(rf"{_NUMBER}\s*(?:/|per|an?(?=\s|hour|min|sec|day|week)|every)\s*(.+)").fullmatch
# Hours, minutes, seconds, the half of the day and the time zone, such as `5:30 pm +01:00`.
_CLOCK = re.compile(
    r"(?P<h>[0-9]{1,2})(?:(?P<mark>[:.h])(?P<m>[0-9]{2})"
    r"(?:(?P=mark)(?P<s>[0-9]{2}(?:[.,][0-9]+)?))?)?\s*(?:(?P<half>[ap])\.?\s?m\.?|uhr)?"
    r"\s*(?P<zone>z|utc|gmt|[+-][0-9]{2}(?::?[0-9]{2})?)?"
).fullmatch
# What stands between the two ends of a range.
_TO = r"\s*(?:[-–—]|\bto\b)\s*"


class TimeOfDay(NamedTuple):
    """A clock time in seconds since midnight, with its offset from UTC if it names a zone."""

    seconds: float
    offset: float | None = None


class Rate(NamedTuple):
    """A rate of arrival, as so many people in so many seconds."""

    people: float
    seconds: float


def _tidy(text: str) -> str:
    """Return the text in lower case without outer spaces, or nothing if it is too long."""
    return text.strip().lower() if len(text) <= _LONGEST else ""


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def may_have_thousands(text: str) -> bool:
    """Return whether the text has a number such as `1,500`, whose comma may mark thousands.

    The readers in this module take every comma to mark decimals.
    """
    return bool(re.search(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text))


def seconds_in(word: str) -> float | None:
    """Return the length of the unit that a word names, such as 60 for `min`."""
    units = {SECONDS_IN[unit]: spellings for unit, spellings in UNITS.items()} | _LONG_UNITS
    for seconds, spellings in units.items():
        if re.fullmatch(spellings, word):
            return float(seconds)
    return None


def length_in(value: object) -> float | None:
    """Return the length in `2 min 30 s`, `h:mm:ss` or `m:ss`, or in a timedelta or a time."""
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
    """Return the rate in `120/hour`, `2 per min`, `30 an hour` or `50 per 30 min`."""
    parts = _RATE(_tidy(text))
    if not parts:
        return None
    people, period = parts.groups()
    if ":" in period:
        return None
    seconds = seconds_in(period.removesuffix(".")) or length_in(period)
    return Rate(_number(people), seconds) if seconds else None


def share_in(text: str) -> float | None:
    """Return a percentage as a share, such as 0.15 for `15%`."""
    parts = re.fullmatch(rf"{_NUMBER}\s*%", _tidy(text))
    if not parts:
        return None
    # Rounding to 15 digits removes the error of the division, so that 0.7% is just 0.007.
    return float(f"{_number(parts[1]) / 100:.15g}")


def clock_in(text: str) -> TimeOfDay | None:
    """Return the time in `9am`, `5:30 pm`, `17:30`, `07.01.14` or `noon`, with any time zone."""
    text = _tidy(text)
    parts = _CLOCK(_NAMED_TIMES.get(text, text))
    if not parts or not (parts["m"] or parts["half"]):
        return None
    hours = int(parts["h"])
    minutes = int(parts["m"] or 0)
    seconds = _number(parts["s"] or "0")
    latest_hour = 12 if parts["half"] else _LATEST_HOUR
    if hours > latest_hour or minutes >= 60 or seconds >= 60:
        return None
    if parts["half"]:
        hours %= 12
    if parts["half"] == "p":
        hours += 12
    return TimeOfDay(hours * HOUR + minutes * MINUTE + seconds, _utc_offset(parts["zone"]))


def _utc_offset(zone: str | None) -> int | None:
    """Return the seconds by which a zone such as `utc` or `+05:30` is ahead of UTC."""
    if not zone:
        return None
    if zone[0] not in "+-":
        return 0
    digits = zone[1:].replace(":", "")
    offset = int(digits[:2]) * HOUR + int(digits[2:] or 0) * MINUTE
    return -offset if zone[0] == "-" else offset


def local_time_in(value: object) -> float | None:
    """Return the seconds since midnight of a clock time that has no zone. 24:00 gives 0.

    `9.30` and `1h30` are not read, as they could be a number and a length.
    """
    if isinstance(value, time):
        return length_in(value)
    if not isinstance(value, str) or re.fullmatch(r"[0-9.h\s]*", value.lower()):
        return None
    found = clock_in(value)
    if found is None or found.seconds > DAY or found.offset is not None:
        return None
    return found.seconds % DAY


def hours_in(text: str) -> tuple[float, float] | None:
    """Return the start and end of hours such as `8am-6pm`. The end may be on the next day."""
    times = [local_time_in(part) for part in re.split(_TO, _tidy(text))]
    if len(times) != 2:
        return None
    start, end = times
    if start is None or end is None:
        return None
    if end <= start:
        end += DAY
    return start, end


def weekday_in(value: object) -> int | None:
    """Return the number of a weekday, where Monday is 0. An English name may be cut short."""
    word = str(value).strip().lower().removesuffix(".")
    for number, names in enumerate(_WEEKDAY_NAMES):
        english = names[0]
        if word in names or (len(word) >= _SHORTEST_ABBREVIATION and english.startswith(word)):
            return number
    return None


def weekdays_in(text: str) -> frozenset[int] | None:
    """Return the numbers of the weekdays in `mon`, `mon-fri`, `sat,sun` or `all`."""
    found: set[int] = set()
    for part in _tidy(text).split(","):
        ends = re.split(_TO, "mon-sun" if part == "all" else part)
        first, last = weekday_in(ends[0]), weekday_in(ends[-1])
        if len(ends) > 2 or first is None or last is None:
            return None
        # A range may run over the weekend, as `sat-mon` does.
        days_in_range = (last - first) % 7 + 1
        found |= {(first + step) % 7 for step in range(days_in_range)}
    return frozenset(found)


def time_of_day(seconds: float) -> str:
    """Return a time as `17:30`, or as `17:30:15` if it is not on a whole minute."""
    minutes, second = divmod(round(seconds) % DAY, 60)
    text = f"{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{second:02}" if second else text


def length_text(seconds: float, digits: int = 12) -> str:
    """Return a length as text such as `4 min 30 s`, to so many significant digits."""
    remainder = float(f"{seconds:.{digits}g}")
    if remainder >= 2 * DAY and not remainder % DAY:
        return f"{remainder // DAY:.0f} days"
    parts = []
    for size, unit in (HOUR, "h"), (MINUTE, "min"):
        whole, remainder = divmod(remainder, size)
        if whole:
            parts.append(f"{whole:.0f} {unit}")
    if parts:
        # The hours and minutes have used up some of the significant digits.
        decimals = max(digits - len(f"{seconds:.0f}"), 0)
        remainder = round(remainder, decimals)
    if remainder or not parts:
        parts.append(f"{remainder:.{digits}g} s")
    return " ".join(parts)


def weekdays_text(weekdays: Iterable[int]) -> str:
    """Return weekdays as text such as `mon-wed,sat`, with consecutive days as a range."""
    runs: list[list[int]] = []
    for day in sorted(weekdays):
        if runs and day == runs[-1][-1] + 1:
            runs[-1].append(day)
        else:
            runs.append([day])
    parts = []
    for run in runs:
        first, last = DAY_KEYS[run[0]], DAY_KEYS[run[-1]]
        parts.append(first if first == last else f"{first}-{last}")
    return ",".join(parts)
