"""Reading whole columns of times. What a number means is settled for the column, not the cell."""

import re
from array import array
from datetime import date
from typing import NamedTuple

import numpy as np

from simulator.core.errors import InputError
from simulator.observed.reading.clock import DAY, HOUR, MINUTE, read_length, read_moment
from simulator.observed.reading.dates import EXCEL_EPOCH, EXCEL_SERIALS
from simulator.observed.reading.headers import SECONDS_IN, unit_in
from simulator.observed.reading.table import Table
from simulator.replication.arrays import Counts, Floats
from simulator.text.fields import is_number, plain_number

TIME_ROLES = ("arrival", "start", "end")
LARGEST_NUMBER = 1e12

_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_UNIX_TIMES = (1e9, 4e9)  # The years 2001 to 2096.
# As Excel days this is under three hours between arrivals. As seconds it is not a service desk.
_SERIAL_GAP = 0.1
_ENOUGH_TO_SUSPECT = 8


class Times(NamedTuple):
    """``days`` has a row for each order of day and month, with 0 where there is no date."""

    seconds: Floats
    offsets: Floats
    days: Counts


def read_times(table: Table, unit: str | None) -> tuple[dict[str, Times], bool]:
    """The time columns by role, and whether they are times of day rather than plain numbers."""
    roles = [role for role in TIME_ROLES if role in table.headers]
    if _is_numeric(table, "arrival"):
        return _from_numbers(table, {role: _numbers(table, role) for role in roles}, unit)
    return {role: _moments(table, role) for role in roles}, True


def read_services(table: Table, unit: str | None) -> Floats:
    cells = table.cells["service"]
    if not _is_numeric(table, "service"):
        lengths = [read_length(cell) for cell in cells]
        if None in lengths:
            raise table.fault("service", lengths.index(None), "a length such as 2:05 (m:ss)")
        seconds = np.array(lengths, float)
        if np.median(seconds) >= HOUR / 2 and not (seconds % MINUTE).any():
            table.notes.append(
                "read the service times as hours and minutes; if they were typed as m:ss, the "
                "spreadsheet changed them, and they need entering as 0:m:ss"
            )
        return seconds
    numbers = _numbers(table, "service")
    if not unit and not _stated_unit(table, "service") and 0 < numbers.max() < _SERIAL_GAP:
        raise InputError(
            f"the service times are all below {_SERIAL_GAP}; give their --unit (days, for Excel's)"
        )
    return numbers * _scale(table, "service", unit)


def _is_numeric(table: Table, role: str) -> bool:
    """By most of the first cells, so that a stray one gets the blame and not all the others."""
    sample = [str(cell) for cell in table.cells[role][:21]]
    numbers = sum(map(is_number, sample))
    return 2 * numbers > len(sample)


def _moments(table: Table, role: str) -> Times:
    seconds, offsets, days = array("d"), array("d"), array("q")
    for row, cell in enumerate(table.cells[role]):
        if (moment := read_moment(cell)) is None:
            raise table.fault(role, row, "a time such as 16:28:33, 4:28 PM or 2024-03-01 16:28")
        seconds.append(moment.seconds)
        offsets.append(moment.offset)
        days.extend(moment.day)
    return Times(np.array(seconds), np.array(offsets), np.array(days, np.int64).reshape(-1, 2).T)


def _numbers(table: Table, role: str) -> Floats:
    cells = table.cells[role]
    has_commas = any(isinstance(cell, str) and "," in cell for cell in cells)
    readings = [
        np.array([_number(cell, decimal_comma) for cell in cells])
        for decimal_comma in ((True, False) if has_commas else (False,))
    ]
    faults = [~((numbers >= 0) & (numbers <= LARGEST_NUMBER)) for numbers in readings]
    fitting = [numbers for numbers, bad in zip(readings, faults, strict=True) if not bad.any()]
    if not fitting:
        row = max(int(bad.argmax()) for bad in faults)
        raise table.fault(role, row, "a number from 0 to 1e12, written like the others")
    # Spreadsheets use semicolons exactly where the comma is the decimal mark.
    if len(fitting) > 1 and table.delimiter != ";":
        row = int((fitting[0] != fitting[1]).argmax())
        raise table.fault(role, row, "no comma: this one could mark decimals or thousands")
    return fitting[0]


def _number(cell: object, decimal_comma: bool) -> float:
    if isinstance(cell, str):
        return float(plain_number(cell, decimal_comma) or "nan")
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else np.nan


def _from_numbers(
    table: Table, numbers: dict[str, Floats], unit: str | None
) -> tuple[dict[str, Times], bool]:
    arrivals = np.unique(numbers["arrival"])
    first, last = arrivals[0], arrivals[-1]
    steps = np.diff(np.unique(np.concatenate(list(numbers.values()))))
    in_days = len(steps) > 0 and np.median(steps) < _SERIAL_GAP
    # With a column of service times, --unit may be meant for that alone.
    stated = unit_in(table.headers["arrival"]) or (unit if "service" not in table.headers else None)
    scale, epoch, kind = float(DAY), 0, None
    if (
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
        scale = _scale(table, "arrival", unit)

    def times(values: Floats) -> Times:
        seconds = values * scale
        if scale == DAY and np.abs(seconds - seconds.round()).max() < 0.05:
            seconds = seconds.round()  # Six decimals of a day miss the second by this much.
        days = (seconds // DAY).astype(np.int64) * bool(epoch)
        return Times(seconds - days * DAY, np.zeros(len(days)), np.tile(days + epoch, (2, 1)))

    return {role: times(values) for role, values in numbers.items()}, kind is not None


def _refuse_lookalike_clock(table: Table, roles: list[str], unit: str | None) -> None:
    if unit or _stated_unit(table, "arrival") or len(table.lines) * len(roles) < _ENOUGH_TO_SUSPECT:
        return
    cells = [str(cell) for role in roles for cell in table.cells[role][:200]]
    clocklike = all(re.fullmatch(r"([01]?[0-9]|2[0-3])\.[0-5][0-9]", cell) for cell in cells)
    if clocklike and len({cell[-1] for cell in cells}) > 2:
        raise table.fault("arrival", 0, "a colon if these are times of day, or --unit if not")


def _stated_unit(table: Table, role: str) -> str | None:
    """From the column's own header or, failing that, from another's."""
    names = [table.headers[role], *table.headers.values()]
    return next(filter(None, map(unit_in, names)), None)


def _scale(table: Table, role: str, unit: str | None) -> float:
    chosen = unit or _stated_unit(table, role) or "seconds"
    if not unit:
        what = "service times" if role == "service" else "times"
        table.notes.append(f"read the {what} as plain numbers of {chosen}; --unit changes that")
    return SECONDS_IN[chosen]
