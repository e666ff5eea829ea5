"""Columns of instants: by the clock, with dates or without, or as plain numbers."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import repeat
from math import nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.jit.arrays import Floats
from simulator.logs.columns.column_types import start_of
from simulator.logs.columns.headers import unit_in
from simulator.logs.files.column import Memo
from simulator.logs.files.table import LogTable
from simulator.logs.values.clock import read_clock, read_moment
from simulator.logs.values.dates import EXCEL_EPOCH, EXCEL_SERIALS, read_date
from simulator.logs.values.numbers import (
    SERIAL_GAP,
    UNREADABLE,
    is_numeric,
    read_numbers,
    scale_of,
    stated_unit,
    unread,
)
from simulator.messages.message import Message, Option
from simulator.text.times import DAY, HOUR

TIME_ROLES = ("arrival", "start", "end")

_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_UNIX_TIMES = (1e9, 4e9)  # The years 2001 to 2096.
_REAL_DATES_FROM = date(1901, 1, 1).toordinal()
_ENOUGH_TO_SUSPECT = 8
_ISO_CELLS = re.compile(r"(?:(?:[0-9-]{10}[ T][0-9:.]{5,15}+)?+\0)++").fullmatch

Ordinals = NDArray[np.int32]


class Times(NamedTuple):
    """``days`` has a row for each order of day and month, with 0 where there is no date.

    ``seconds`` is NaN for a blank cell, and infinity for a spreadsheet's error.
    """

    seconds: Floats
    offsets: NDArray[np.float32]
    days: Ordinals


def read_times(table: LogTable, unit: str | None) -> tuple[dict[str, Times], bool]:
    """The time columns by role, and whether they are times of day rather than plain numbers."""
    roles = [role for role in TIME_ROLES if role in table]
    if not roles:
        return {}, False
    if is_numeric(table, roles[0]):
        return _from_numbers(table, {role: read_numbers(table, role) for role in roles}, unit)
    return {role: _moments(table, role) for role in roles}, True


def between(earlier: Times, later: Times, order: int, by_the_clock: bool) -> Floats:
    gap = (later.seconds - later.offsets) - (earlier.seconds - earlier.offsets)
    first, second = earlier.days[order], later.days[order]
    # A clock that seems to jump back by half a day or more has passed midnight.
    midnights = ((gap <= -12 * HOUR).astype(np.int32) - (gap > 23 * HOUR)) * by_the_clock
    gap += float(DAY) * np.where((first > 0) & (second > 0), second - first, midnights)
    return np.asarray(gap)


def _moments(table: LogTable, role: str) -> Times:
    # Pairs travel as complex numbers: seconds with their offset, and a date under both orders.
    def moment(cell: object) -> Any:
        return read_moment(start_of(cell) if "count" in table else cell)

    clocks = Memo(
        lambda c: complex(*m[:2]) if (m := moment(c)) else 0 if c in (0, "0") else unread(c),
        complex,
    )
    dates = Memo(lambda cell: complex(*m.day) if (m := moment(cell)) else 0, complex)
    heads = Memo(lambda text: complex(*read_date(text)), complex)
    tails = Memo(lambda text: complex(*m[:2]) if (m := read_clock(text.lower())) else nan, complex)

    def parts() -> Iterator[tuple[Any, ...]]:
        for cells in table.columns[role].chunks():
            clock, day = np.full(len(cells), nan, complex), np.zeros(len(cells), complex)
            if table.delimiter and (stamps := _iso(cells)) is not None:
                dates_only = stamps.astype("M8[D]")
                clock = (stamps - dates_only) / np.timedelta64(1, "s") + 0j
                day = (dates_only.astype(np.int64) + _UNIX_EPOCH) * (1 + 1j)
            elif table.delimiter and "count" not in table and max(map(len, cells)) > 12:
                # Timestamps are nearly all different, but their dates and their times are not.
                head, _, tail = zip(*map(str.partition, _spaced(cells), repeat(" ")), strict=True)
                clock, day = tails.of(tail), heads.of(head)
            rest = np.flatnonzero(
                np.isnan(clock) | (np.maximum(day.real, day.imag) < _REAL_DATES_FROM)
            )
            others = cells if len(rest) == len(cells) else [cells[row] for row in rest.tolist()]
            clock[rest], day[rest] = clocks.of(others), dates.of(others)
            yield (
                clock.real.copy(),
                clock.imag.astype(np.float32),
                np.array([day.real, day.imag], np.int32),
            )

    times = Times(*(np.concatenate(part, axis=-1) for part in zip(*parts(), strict=True)))
    if (unreadable := times.seconds == UNREADABLE).any():
        expected = "a time such as 16:28:33, 4:28 PM or 2024-03-01 16:28"
        raise table.fault(role, int(unreadable.argmax()), expected)
    return times


def _iso(cells: Sequence[str]) -> NDArray[np.datetime64] | None:
    """NumPy reads ISO timestamps ten times as fast. A blank gives NaT."""
    if not _ISO_CELLS("\0".join(cells) + "\0"):
        return None
    try:
        return np.array(cells, "M8[us]")
    except ValueError:
        return None


def _spaced(cells: Sequence[str]) -> Sequence[str]:
    iso = any(cell[10:11] == "T" for cell in cells[:20])
    return "\0".join(cells).replace("T", " ").split("\0") if iso else cells


def _from_numbers(
    table: LogTable, numbers: dict[str, Floats], unit: str | None
) -> tuple[dict[str, Times], bool]:
    role = next(iter(numbers))
    known = {name: values[np.isfinite(values)] for name, values in numbers.items()}
    first, last = known[role].min(initial=np.inf), known[role].max(initial=0)
    steps = np.diff(np.unique(np.concatenate(list(known.values()))))
    in_days = len(steps) > 0 and np.median(steps) < SERIAL_GAP
    # With a column of service times, --unit may be meant for that alone.
    stated = unit_in(table.columns[role].header) or (unit if "service" not in table else None)
    scale, epoch, kind = float(DAY), 0, None
    if "count" in table and last <= 24 and not (known[role] % 1).any():
        scale, kind = HOUR, "hours of the day"
    elif _is_hour_alone(table, known):
        numbers = {role: numbers[role] + np.random.default_rng(1).random(len(table.lines))}
        table.has_hours_alone = True
        scale, kind = HOUR, "hours of the day, with each arrival put at random within its hour"
    elif (
        stated in (None, "days")
        and in_days
        and EXCEL_SERIALS[0] <= first <= last <= EXCEL_SERIALS[1]
    ):
        epoch, kind = EXCEL_EPOCH, "Excel serial numbers"
    elif stated in (None, "days") and in_days and last < 1:
        kind = "Excel times, which are fractions of a day"
    elif stated in (None, "seconds") and _UNIX_TIMES[0] <= first <= last <= _UNIX_TIMES[1]:
        scale, epoch, kind = 1.0, _UNIX_EPOCH, "Unix times, with days in UTC"
    if kind:
        table.notes.append(f"read the times as {kind}")
    else:
        _refuse_lookalike_clock(table, list(numbers), unit)
        scale = scale_of(table, role, unit)

    def times(values: Floats) -> Times:
        seconds, finite = values * scale, np.isfinite(values)
        if scale == DAY and np.abs(seconds[finite] - seconds[finite].round()).max(initial=0) < 0.05:
            seconds = seconds.round()  # Six decimals of a day miss the second by this much.
        days = (np.where(finite, seconds, 0) * bool(epoch) // DAY).astype(np.int32)
        ordinals = np.tile(np.where(days, days + epoch, 0).astype(np.int32), (2, 1))
        return Times(seconds - days * float(DAY), np.zeros(len(days), np.float32), ordinals)

    return {name: times(values) for name, values in numbers.items()}, kind is not None


def _is_hour_alone(table: LogTable, known: dict[str, Floats]) -> bool:
    if list(known) != ["arrival"] or "date" not in table or not len(hours := known["arrival"]):
        return False
    if hours.max() > 23 or (hours % 1).any():
        return False
    unit = unit_in(table.columns["arrival"].header)
    days = len(table.columns["date"].labels()[1])
    return unit == "hours" or (not unit and len(hours) > 2 * days * len(np.unique(hours)))


def _refuse_lookalike_clock(table: LogTable, roles: list[str], unit: str | None) -> None:
    if unit or stated_unit(table, roles[0]) or len(table.lines) * len(roles) < _ENOUGH_TO_SUSPECT:
        return
    cells = [str(cell).strip() for role in roles for cell in table.columns[role].sample()]
    clocklike = all(re.fullmatch(r"([01]?[0-9]|2[0-3])\.[0-5][0-9]", cell) for cell in cells)
    if clocklike and len({cell[-1] for cell in cells}) > 2:
        raise table.fault(roles[0], 0, Message("logs.colon_or_unit", unit=Option("--unit")))
