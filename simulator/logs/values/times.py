"""Columns of instants: by the clock, with dates or without, or as plain numbers."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from itertools import repeat
from math import nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.jit.arrays import Floats
from simulator.logs.column import Column, Memo
from simulator.logs.headers import unit_in
from simulator.logs.table import LogTable
from simulator.logs.values.clock import ClockReading, read_clock, read_interval, read_moment
from simulator.logs.values.dates import EXCEL_EPOCH, EXCEL_SERIALS, read_date
from simulator.logs.values.lengths import SERIAL_GAP, scale_of, stated_unit
from simulator.logs.values.numbers import UNREADABLE, is_numeric, read_numbers, unread
from simulator.messages.message import Message, Option
from simulator.text.times import DAY, HOUR, MINUTE

TIME_ROLES = ("arrival", "start", "end")

_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_UNIX_TIMES = (6e8, 4e9)  # The years 1989 to 2096.
_REAL_DATES_FROM = date(1901, 1, 1).toordinal()
_ENOUGH_TO_SUSPECT = 8
# The chance that so many different endings all lie below 60 by accident is under 1%.
_ENOUGH_ENDINGS = 9
_LONGEST_CLOCK = 12  # Characters. A longer cell may have a date too.
_ISO_CELLS = re.compile(r"(?:(?:[0-9-]{10}[ T][0-9:.]{5,15}+)?+\0)++").fullmatch

Ordinals = NDArray[np.int32]


class Times(NamedTuple):
    """A column of instants, as seconds since midnight, offsets from UTC, and dates.

    ``seconds`` is NaN for a blank cell, and infinity for a spreadsheet's error. ``days`` has a row
    for each order of day and month, with 0 where there is no date.
    """

    seconds: Floats
    offsets: NDArray[np.float32]
    days: Ordinals

    @classmethod
    def undated(cls, seconds: Floats) -> "Times":
        """Return times that have no dates and no offsets."""
        count = len(seconds)
        return cls(seconds, np.zeros(count, np.float32), np.zeros((2, count), np.int32))


def read_times(table: LogTable, unit: str | None) -> tuple[dict[str, Times], bool]:
    """Return the time columns by role, and whether they are times of day or only plain numbers."""
    roles = [role for role in TIME_ROLES if role in table]
    if not roles:
        return {}, False
    if is_numeric(table, roles[0]):
        return _from_numbers(table, {role: read_numbers(table, role) for role in roles}, unit)
    times = {role: moments_in(table.columns[role], "count" in table) for role in roles}
    for role, column in times.items():
        if (unreadable := column.seconds == UNREADABLE).any():
            raise table.fault(role, int(unreadable.argmax()), Message("reading.expected_time"))
    return times, True


def between(earlier: Times, later: Times, order: int, by_the_clock: bool) -> Floats:
    """Return the seconds from one column of times to another, under one order of the dates."""
    gap = (later.seconds - later.offsets) - (earlier.seconds - earlier.offsets)
    first, second = earlier.days[order], later.days[order]
    # A clock that seems to jump back by half a day or more has passed midnight.
    midnights = ((gap <= -12 * HOUR).astype(np.int32) - (gap > 23 * HOUR)) * by_the_clock
    gap += float(DAY) * np.where((first > 0) & (second > 0), second - first, midnights)
    return np.asarray(gap)


def moments_in(column: Column, are_intervals: bool = False) -> Times:
    """Return the times in a column of clocks or stamps, or the starts of its intervals."""
    reader = _MomentReader(read_interval if are_intervals else read_moment)
    splits = column.is_text and not are_intervals
    parts = [reader.read(cells, column.is_text, splits) for cells in column.chunks()]
    return Times(*(np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)))


class _MomentReader:
    """Reads chunks of cells as times, by the quickest way that works for each chunk.

    Pairs are kept as complex numbers: seconds with their offset, and a date under both orders.
    """

    def __init__(self, read: Callable[[object], ClockReading | None]) -> None:
        def clock_of(cell: object) -> complex:
            if moment := read(cell):
                return complex(moment.seconds, moment.offset)
            return 0 if cell in (0, "0") else unread(cell)

        def date_of(cell: object) -> complex:
            moment = read(cell)
            return complex(*moment.day) if moment else 0

        def clock_of_part(text: str) -> complex:
            moment = read_clock(text.lower())
            return complex(moment.seconds, moment.offset) if moment else nan

        self._clocks = Memo(clock_of, complex)
        self._dates = Memo(date_of, complex)
        self._clock_parts = Memo(clock_of_part, complex)
        self._date_parts = Memo(lambda text: complex(*read_date(text)), complex)

    def read(self, cells: Sequence[Any], is_text: bool, splits: bool) -> Times:
        """Return a chunk's times. With ``splits``, a stamp's date and time may be read apart."""
        clock = np.full(len(cells), nan, complex)
        day = np.zeros(len(cells), complex)
        if is_text and (stamps := _iso(cells)) is not None:
            dates_only = stamps.astype("M8[D]")
            clock = (stamps - dates_only) / np.timedelta64(1, "s") + 0j
            day = (dates_only.astype(np.int64) + _UNIX_EPOCH) * (1 + 1j)
        elif splits and max(map(len, cells)) > _LONGEST_CLOCK:
            # Timestamps are nearly all different, but their dates and their times are not.
            heads, _, tails = zip(*map(str.partition, _spaced(cells), repeat(" ")), strict=True)
            clock = self._clock_parts.of(tails)
            day = self._date_parts.of(heads)
        is_left = np.isnan(clock) | (np.maximum(day.real, day.imag) < _REAL_DATES_FROM)
        left = np.flatnonzero(is_left)
        others = cells if len(left) == len(cells) else [cells[row] for row in left.tolist()]
        clock[left] = self._clocks.of(others)
        day[left] = self._dates.of(others)
        days = np.array([day.real, day.imag], np.int32)
        return Times(clock.real.copy(), clock.imag.astype(np.float32), days)


def _iso(cells: Sequence[str]) -> NDArray[np.datetime64] | None:
    """Return ISO timestamps as NumPy reads them, ten times as fast. A blank gives NaT."""
    if not _ISO_CELLS("\0".join(cells) + "\0"):
        return None
    try:
        return np.array(cells, "M8[us]")
    except ValueError:
        return None


def _spaced(cells: Sequence[str]) -> Sequence[str]:
    """Return timestamps with a space in place of ISO's T."""
    has_t = any(cell[10:11] == "T" for cell in cells[:20])
    return "\0".join(cells).replace("T", " ").split("\0") if has_t else cells


def clock_digits(numbers: Floats, cells: Sequence[object], is_expected: bool) -> int | None:
    """Return 4 if the numbers are times written as hhmm, 6 if as hhmmss, and otherwise None.

    No pair of digits may be over 59. That must be more than chance, unless a cell has a leading
    zero or a time of day ``is_expected``, as it is of an interval.
    """
    known = np.unique(numbers[np.isfinite(numbers)])
    if not len(known) or (known % 1).any() or (known % 100 >= 60).any() or known[-1] < 100:
        return None
    digits = 4 if known[-1] <= 2400 else 6
    if digits == 6 and (known[-1] > 240_000 or (known // 100 % 100 >= 60).any()):
        return None
    is_padded = any(str(cell)[:1] == "0" and len(str(cell).strip()) == digits for cell in cells)
    if is_padded or is_expected or len(np.unique(known % 100)) >= _ENOUGH_ENDINGS:
        return digits
    # Times that are rounded to five minutes have few endings, but pass many hours without a 60.
    hours = np.unique(known // 100)
    is_by_day = digits == 4 and known[known > 0][0] >= 500
    return digits if is_by_day and len(known) >= max(2 * len(hours), _ENOUGH_ENDINGS) else None


def seconds_of_digits(numbers: Floats, digits: int) -> Floats:
    """Return the seconds since midnight of times that are written as hhmm or hhmmss."""
    is_known = np.isfinite(numbers)
    hhmmss = np.where(is_known, numbers, 0) * (100 if digits == 4 else 1)
    seconds = hhmmss // 10_000 * HOUR + hhmmss // 100 % 100 * MINUTE + hhmmss % 100
    return np.where(is_known, seconds, numbers)


def epoch_of(known: Floats, stated: str | None) -> tuple[float, int, Message] | None:
    """Return the unit in seconds, the first day and the name of numbers that count from a date.

    ``known`` are the numbers, and ``stated`` is any unit that was given for them.
    """
    positive = known[known > 0]
    if not len(positive):
        return None
    first, last = positive.min(), positive.max()
    steps = np.diff(np.unique(positive))
    if stated in (None, "days") and len(steps) and np.median(steps) < SERIAL_GAP:
        if EXCEL_SERIALS[0] <= first <= last <= EXCEL_SERIALS[1]:
            return DAY, EXCEL_EPOCH, Message("reading.as_excel_serials")
        if last < 1:
            return DAY, 0, Message("reading.as_excel_times")
    if stated in (None, "seconds") and _UNIX_TIMES[0] <= first <= last <= _UNIX_TIMES[1]:
        return 1.0, _UNIX_EPOCH, Message("reading.as_unix_times")
    return None


def _from_numbers(
    table: LogTable, numbers: dict[str, Floats], unit: str | None
) -> tuple[dict[str, Times], bool]:
    """Return the times in columns of numbers, and whether they are times of day."""
    role = next(iter(numbers))
    column = table.columns[role]
    everything = np.concatenate(list(numbers.values()))
    # With a column of service times, --unit may be meant for that alone.
    stated = unit_in(column.title) or (unit if "service" not in table else None)
    is_report = "count" in table
    may_be_digits = is_report or stated in (None, "hours")  # `Hora` names a time, and a unit.
    epoch = 0
    known = numbers[role][np.isfinite(numbers[role])]
    if is_report and known.max(initial=0) <= 24 and not (known * 4 % 1).any():
        scale, kind = float(HOUR), Message("reading.as_hours")
    elif _is_hour_alone(table, list(numbers), known):
        numbers = {role: numbers[role] + np.random.default_rng(1).random(len(table.lines))}
        scale, kind = HOUR, Message("reading.as_hours_at_random")
    elif may_be_digits and (digits := clock_digits(everything, column.sample(), is_report)):
        numbers = {name: seconds_of_digits(values, digits) for name, values in numbers.items()}
        scale, kind = 1.0, Message("reading.as_digits", form="hhmmss"[:digits])
    elif found := epoch_of(everything[np.isfinite(everything)], stated):
        scale, epoch, kind = found
    else:
        _refuse_lookalike_clock(table, list(numbers), unit)
        scale = scale_of(table, role, unit)
        return {name: scaled(values, scale, 0) for name, values in numbers.items()}, False
    table.has_clock_numbers = True
    table.notes.append(Message("reading.read_times_as", kind=kind))
    return {name: scaled(values, scale, epoch) for name, values in numbers.items()}, True


def scaled(numbers: Floats, scale: float, epoch: int) -> Times:
    """Return the times of numbers that count units of ``scale`` seconds from any ``epoch``."""
    seconds = numbers * scale
    finite = np.isfinite(numbers)
    if scale == DAY and np.abs(seconds[finite] - seconds[finite].round()).max(initial=0) < 0.05:
        seconds = seconds.round()  # Six decimals of a day miss the second by this much.
    if not epoch:
        return Times.undated(seconds)
    days = (np.where(finite, seconds, 0) // DAY).astype(np.int32)
    ordinals = np.tile(np.where(days, days + epoch, 0).astype(np.int32), (2, 1))
    return Times(seconds - days * float(DAY), np.zeros(len(days), np.float32), ordinals)


def _is_hour_alone(table: LogTable, roles: list[str], hours: Floats) -> bool:
    """Return whether the arrivals of visits are only their hours, beside a date."""
    if roles != ["arrival"] or "date" not in table or not len(hours):
        return False
    if hours.max() > 23 or (hours % 1).any():
        return False
    unit = unit_in(table.columns["arrival"].title)
    days = len(table.columns["date"].labels()[1])
    return unit == "hours" or (not unit and len(hours) > 2 * days * len(np.unique(hours)))


def _refuse_lookalike_clock(table: LogTable, roles: list[str], unit: str | None) -> None:
    """Refuse numbers such as 9.05 that could all be times of day."""
    if unit or stated_unit(table, roles[0]):
        return
    cells = [str(cell).strip() for role in roles for cell in table.columns[role].sample()]
    has_two_decimals = all(re.fullmatch(r"([01]?[0-9]|2[0-3])\.[0-5][0-9]", cell) for cell in cells)
    are_many = len(cells) >= _ENOUGH_TO_SUSPECT and len({cell[-1] for cell in cells}) > 2
    # A workbook drops the last 0 of 9.10. Plain numbers would start near 0, and not in the morning.
    are_by_day = all(re.fullmatch(r"([6-9]|1[0-9])(\.[0-5][0-9]?)?", cell) for cell in cells)
    has_minutes = any("." in cell for cell in cells)
    if (has_two_decimals and are_many) or (are_by_day and has_minutes and len(cells) >= 4):
        raise table.fault(roles[0], 0, Message("reading.colon_or_unit", unit=Option("--unit")))
