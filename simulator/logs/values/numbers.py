"""Columns of numbers and of lengths. What a number means is settled for the column, not the cell.

A blank cell gives NaN, and a spreadsheet's error infinity.
"""

import re
from contextlib import suppress
from functools import partial
from math import inf, nan

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.columns.column_types import is_error, is_missing, nature_of, without_spaces
from simulator.logs.columns.headers import rank_as, unit_in
from simulator.logs.files.column import Memo
from simulator.logs.files.table import LogTable
from simulator.logs.options import give_value, option_value
from simulator.messages.message import Message, Option
from simulator.model.clock import Clock
from simulator.text.fields import plain_number
from simulator.text.rows import shown
from simulator.text.times import HOUR, MINUTE, SECONDS_IN, length_in

LARGEST_NUMBER = 1e12
UNREADABLE = -inf

# As Excel days this is under three hours. As seconds it is not a service desk.
SERIAL_GAP = 0.1

_WORDS = {"service": "service times", "wait": "waits", "gaps": "gaps", "wrap_up": "wrap-ups"}
_MEASURED = ("arrival", "gaps", "start", "end", "service", "wait")


def unread(cell: object) -> float:
    """For a cell that holds no value of its column's kind."""
    return nan if is_missing(cell) else inf if is_error(cell) else UNREADABLE


def is_numeric(table: LogTable, role: str) -> bool:
    return nature_of(table.columns[role].sample()) in ("number", "empty")


def read_numbers(table: LogTable, role: str) -> Floats:
    if table.delimiter == ";" and _points_mark_thousands(table, role):
        numbers: Floats = table.columns[role].mapped(
            lambda c: _number(c.replace(".", ""), True), float
        )
        if not (numbers == UNREADABLE).any():
            return numbers
    readings = [_numbers(table, role, decimal_comma=False)]
    if any("," in "".join(map(str, cells)) for cells in table.columns[role].chunks()):
        readings.insert(0, _numbers(table, role, decimal_comma=True))
    fitting = [numbers for numbers in readings if not (numbers == UNREADABLE).any()]
    if not fitting:
        row = max(int((numbers == UNREADABLE).argmax()) for numbers in readings)
        raise table.fault(role, row, "a number from 0 to 1e12, written like the others")
    if role == "count":
        fitting = [
            numbers for numbers in fitting if not (numbers[np.isfinite(numbers)] % 1).any()
        ] or fitting
    # Spreadsheets use semicolons exactly where the comma is the decimal mark.
    if len(fitting) > 1 and table.delimiter != ";":
        row = int((np.nan_to_num(fitting[0]) != np.nan_to_num(fitting[1])).argmax())
        raise table.fault(role, row, "no comma: this one could mark decimals or thousands")
    return fitting[0]


def _points_mark_thousands(table: LogTable, role: str) -> bool:
    """As in `210.000`, where another column has decimal commas."""
    pointed = [cell for cell in table.columns[role].sample() if "." in cell]
    others = (cell for column in table.columns.values() for cell in column.sample(50))
    could = pointed and all(
        re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+", c.strip()) for c in pointed
    )
    return bool(could) and any(re.fullmatch(r"[0-9.]+,[0-9]+", cell.strip()) for cell in others)


def _numbers(table: LogTable, role: str, decimal_comma: bool) -> Floats:
    memo, parts = Memo(partial(_number, decimal_comma=decimal_comma), float), []
    for cells in table.columns[role].chunks():
        numbers = np.full(1, nan)
        if table.delimiter and not decimal_comma and "_" not in "".join(cells):
            with suppress(ValueError):
                numbers = np.array(cells, float)
        plain = ((numbers >= 0) & (numbers <= LARGEST_NUMBER)).all()
        parts.append(numbers if plain else memo.of(cells))
    return np.concatenate(parts)


def _number(cell: object, decimal_comma: bool) -> float:
    if isinstance(cell, str):
        value = float(plain_number(without_spaces(cell), decimal_comma) or nan)
    else:
        value = float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else nan
    return value if 0 <= value <= LARGEST_NUMBER else unread(cell)


def read_lengths(table: LogTable, role: str, unit: str | None) -> Floats:
    """In seconds."""
    words = _WORDS[role]
    if is_numeric(table, role):
        numbers = read_numbers(table, role)
        longest = numbers.max(initial=0, where=np.isfinite(numbers))
        if not unit and not stated_unit(table, role) and 0 < longest < SERIAL_GAP:
            raise InputError(
                Message("logs.tiny_lengths", what=words, limit=SERIAL_GAP, unit=Option("--unit"))
            )
        return numbers * scale_of(table, role, unit)

    # Where the header says hh:mm, two parts are not minutes and seconds.
    header = table.columns[role].header.lower()
    suffix = ":00" * ("h:mm" in header and "h:mm:ss" not in header)

    def length(cell: object) -> float:
        if isinstance(cell, str) and cell.count(":") == 1:
            cell += suffix
        return 0.0 if cell in (0, "0") else unread(cell) if (n := length_in(cell)) is None else n

    seconds: Floats = table.columns[role].mapped(length, float)
    if (unreadable := seconds == UNREADABLE).any():
        raise table.fault(role, int(unreadable.argmax()), "a length such as 2:05 (m:ss) or 2.5 min")
    known = seconds[np.isfinite(seconds)]
    typed = ":" in str(table.columns[role].sample(1)) or not table.delimiter
    if (
        typed
        and not suffix
        and len(known)
        and np.median(known) >= HOUR / 2
        and not (known % MINUTE).any()
    ):
        table.notes.append(
            f"read the {words} as hours and minutes; if they were typed as m:ss, the "
            "spreadsheet changed them, and they need entering as 0:m:ss"
        )
    return seconds


def with_wrap_up(table: LogTable, unit: str | None, service: Floats) -> tuple[Floats, Floats]:
    """How long each service takes up its server, and how much of that is wrap-up."""
    if "wrap_up" not in table:
        return service, np.broadcast_to(0.0, len(service))
    wrap_up = np.nan_to_num(read_lengths(table, "wrap_up", unit), posinf=0)
    name = shown(table.columns["wrap_up"].header)
    if "service" in table and rank_as("handle", table.columns["service"].header) is not None:
        table.notes.append(f"took the handle time to include {name}, the wrap-up")
        return service, np.minimum(wrap_up, np.nan_to_num(service, posinf=0))
    table.notes.append(
        Message("logs.added_wrap_up", header=name, remedy=option_value("--wrap-up", "none"))
    )
    return service + wrap_up, wrap_up


def stated_unit(table: LogTable, role: str) -> str | None:
    """From the column's own header or, failing that, from that of another column of numbers."""
    others = (one for one in _MEASURED if one in table and "count" not in table)
    others = (one for one in others if one != "arrival" or not table.has_hours_alone)
    names = (table.columns[one].header for one in (role, *others) if is_numeric(table, one))
    return next(filter(None, map(unit_in, names)), None)


def scale_of(table: LogTable, role: str, unit: str | None) -> float:
    chosen = unit or stated_unit(table, role) or "seconds"
    if not unit:
        what = shown(table.columns[role].header) if role in _WORDS else "the times"
        columns = [what]
        if earlier := table.plain_numbers.get(chosen):
            table.notes.remove(earlier)
            columns = [*earlier.values["what"], what]
        note = Message("logs.plain_numbers", what=columns, name=chosen, unit=Option("--unit"))
        table.plain_numbers[chosen] = note
        table.notes.append(note)
    return SECONDS_IN[chosen]


def refuse_unlikely_service(table: LogTable, unit: str | None, mean: float, longest: float) -> None:
    """``longest`` is the most that plain numbers may come to without a word from the user."""
    if unit or "service" not in table or not is_numeric(table, "service") or not mean > longest:
        return
    taken = stated_unit(table, "service") or "seconds"
    if taken == "seconds":
        length = Clock("seconds").length
        raise InputError(
            Message(
                "logs.unlikely_service",
                header=shown(table.columns["service"].header),
                seconds=length(mean),
                milliseconds=length(mean / 1000),
                if_not=give_value("--unit", "milliseconds"),
                if_so=option_value("--unit", "seconds"),
            )
        )
