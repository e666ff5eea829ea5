"""Columns of numbers. Whether a point or a comma marks decimals is settled for the whole column.

A blank cell gives NaN, a spreadsheet's error infinity, and any other cell that is no number
UNREADABLE.
"""

import re
from contextlib import suppress
from functools import partial
from math import inf, nan
from statistics import median

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.column import Column, Memo
from simulator.logs.options import option_value
from simulator.logs.table import LogTable
from simulator.logs.values.cells import is_error, is_missing, without_spaces
from simulator.logs.values.types import type_of
from simulator.messages.message import Message
from simulator.text.fields import plain_number
from simulator.text.rows import shown

LARGEST_NUMBER = 1e12
UNREADABLE = -inf

COUNT_ROLES = ("count", "answered", "abandoned")

_OTHER_MARK = {".": ",", ",": "."}
# A mark is surely the decimal one if it has not three digits after it, has a 0, nothing or four
# digits before it, or follows the other mark. The other mark is, too, if this one comes twice.
_SHOWS_DECIMALS = {
    mark: re.compile(
        rf"[{mark}](?=[0-9])(?:(?![0-9]{{3}}(?![0-9]))|(?<![0-9].)|(?<=(?<![0-9])0.)"
        rf"|(?<=[0-9]{{4}}.)|(?<=[{other}][0-9]{{3}}.))|[{other}][0-9]{{3}}[{other}][0-9]"
    ).search
    for mark, other in _OTHER_MARK.items()
}
_POINTED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+").fullmatch


def unread(cell: object) -> float:
    """Return what stands for a cell that holds no value of its column's type."""
    if is_missing(cell):
        return nan
    return inf if is_error(cell) else UNREADABLE


def is_numeric(table: LogTable, role: str) -> bool:
    """Return whether a role's column holds plain numbers."""
    return type_of(table.columns[role].sample()) in ("number", "empty")


def read_numbers(table: LogTable, role: str) -> Floats:
    """Return the numbers in a role's column. Raise InputError if one is unreadable or in doubt."""
    column = table.columns[role]
    mark = decimal_mark_of(column, table, is_count=role in COUNT_ROLES)
    if mark is None:
        raise decimals_or_thousands(column)
    numbers = numbers_in(column, mark)
    if (unreadable := numbers == UNREADABLE).any():
        raise table.fault(role, int(unreadable.argmax()), Message("reading.expected_number"))
    return numbers


def decimals_or_thousands(column: Column) -> InputError:
    """Return the question of what the mark in a column's numbers stands for."""
    example = next(cell for cell in column if isinstance(cell, str) and re.search("[.,]", cell))
    return InputError(
        Message(
            "reading.decimals_or_thousands",
            header=column.name,
            cell=shown(example.strip()),
            if_thousands=option_value("--decimal", "point" if "," in example else "comma"),
            if_decimals=option_value("--decimal", "comma" if "," in example else "point"),
        )
    )


def may_have_thousands(column: Column, table: LogTable) -> bool:
    """Return whether a column has marks, and only the file's habits took them for decimal ones."""
    has_marks = any(re.search("[0-9][.,][0-9]{3}", text) for text in column.texts())
    return has_marks and not table.decimal_mark and not shown_decimal_mark(column)


def shown_decimal_mark(column: Column) -> str | None:
    """Return the mark that some cell of a column of numbers shows to be the decimal one."""
    for text in column.texts():
        for mark, shows_decimals in _SHOWS_DECIMALS.items():
            if ("." in text or "," in text) and shows_decimals(text):
                return mark
    return None


def decimal_mark_of(column: Column, table: LogTable, is_count: bool) -> str | None:
    """Return the decimal mark of a column of numbers, or None if nothing settles it.

    It is in doubt only where every mark has three digits after it, as in 1.250.
    """
    if mark := shown_decimal_mark(column):
        return mark
    mark = next((mark for text in column.texts() for mark in ".," if mark in text), None)
    if mark is None:
        return "."
    if not table.has_given_mark and _marks_thousands(column, mark, is_count):
        return _OTHER_MARK[mark]
    if table.decimal_mark:
        return table.decimal_mark
    if mark == ",":
        if is_count:
            return "."
        # Spreadsheets use semicolons exactly where the comma is the decimal mark.
        return "," if table.delimiter == ";" else None
    return None if is_count and column.is_text else "."


def _marks_thousands(column: Column, mark: str, is_count: bool) -> bool:
    """Return whether the cells without the mark show it to mark thousands, as 946 does of 1.250."""
    marked = []
    unmarked = []
    for cell in column.labels()[1]:
        text = str(cell)
        if text.isdecimal() and int(text):
            unmarked.append(int(text))
        elif isinstance(cell, str) and (before := text.partition(mark)[0]).isdecimal():
            marked.append(int(before))
    marked = [number for number in marked if number]
    if not marked or not unmarked:
        return False
    is_far_below = 10 * median(marked) < max(unmarked)
    return is_far_below and (is_count or max(unmarked) >= 100)


def numbers_in(column: Column, decimal_mark: str) -> Floats:
    """Return the number in each cell of a column, with this decimal mark."""
    memo = Memo(partial(_number, decimal_comma=decimal_mark == ","), float)
    first = next(column.chunks())
    are_all_different = 2 * len(set(first)) > len(first)
    parts = []
    for cells in column.chunks():
        numbers = np.full(1, nan)
        if (
            are_all_different
            and column.is_text
            and decimal_mark == "."
            and "_" not in "".join(cells)
        ):
            with suppress(ValueError):
                numbers = np.array(cells, float)  # This is quicker than reading each.
        is_plain = ((numbers >= 0) & (numbers <= LARGEST_NUMBER)).all()
        parts.append(numbers if is_plain else memo.of(cells))
    return np.concatenate(parts)


def _number(cell: object, decimal_comma: bool) -> float:
    value = nan
    if isinstance(cell, str):
        text = without_spaces(cell)
        if decimal_comma and _POINTED_THOUSANDS(text):
            text = text.replace(".", "")
        value = float(plain_number(text, decimal_comma) or nan)
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    return value if 0 <= value <= LARGEST_NUMBER else unread(cell)
