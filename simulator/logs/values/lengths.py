"""Columns of lengths of time, such as waits and service times, and the unit of plain numbers."""

import re
from collections.abc import Callable

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.column import Column
from simulator.logs.headers import unit_in
from simulator.logs.options import option_value
from simulator.logs.table import LogTable
from simulator.logs.values.clock import read_length
from simulator.logs.values.numbers import UNREADABLE, is_numeric, read_numbers, unread
from simulator.messages.message import Message, Option
from simulator.text.times import HOUR, MINUTE, SECONDS_IN

# As Excel's days this is under three hours. As seconds it is not a service desk.
SERIAL_GAP = 0.1

_LENGTH_ROLES = ("gaps", "service", "stay", "wait", "wrap_up", "hold")
_TIME_ROLES = ("arrival", "start", "end")


def read_lengths(table: LogTable, role: str, unit: str | None) -> Floats:
    """Return the lengths in a role's column, in seconds. ``unit`` is the user's, if any."""
    column = table.columns[role]
    if is_numeric(table, role):
        numbers = read_numbers(table, role)
        longest = numbers.max(initial=0, where=np.isfinite(numbers))
        if not unit and not stated_unit(table, role) and 0 < longest < SERIAL_GAP:
            raise InputError(
                Message(
                    "reading.tiny_lengths",
                    header=column.name,
                    limit=SERIAL_GAP,
                    unit=Option("--unit"),
                )
            )
        return numbers * scale_of(table, role, unit)

    seconds = lengths_in(column)
    if (unreadable := seconds == UNREADABLE).any():
        raise table.fault(role, int(unreadable.argmax()), Message("reading.expected_length"))
    known = seconds[np.isfinite(seconds)]
    has_colons = ":" in str(column.sample(1)) or not column.is_text
    are_long_and_round = len(known) and np.median(known) >= HOUR / 2 and not (known % MINUTE).any()
    if (
        has_colons
        and are_long_and_round
        and re.search("(?<!h:)(?<![hm])mm?:ss", column.title.lower())
    ):
        table.notes.append(Message("reading.hours_as_minutes", header=column.name))
        return seconds / MINUTE
    if has_colons and are_long_and_round and not _says_hours_and_minutes(column):
        table.notes.append(Message("reading.hours_and_minutes", header=column.name))
    return seconds


def lengths_in(column: Column) -> Floats:
    """Return the seconds in each cell of a column that has colons or units in its cells."""
    seconds_part = ":00" if _says_hours_and_minutes(column) else ""

    def length(cell: object) -> float:
        if cell in (0, "0"):
            return 0.0
        if isinstance(cell, str) and cell.count(":") == 1:
            cell += seconds_part
        found = read_length(cell)
        return unread(cell) if found is None else found

    return column.mapped(length, float)


def _says_hours_and_minutes(column: Column) -> bool:
    """Return whether the header says hh:mm, so that two parts are not minutes and seconds."""
    title = column.title.lower()
    return "h:mm" in title and "h:mm:ss" not in title


def with_wrap_up(
    table: LogTable, service: Floats, read: Callable[[str], Floats]
) -> tuple[Floats, Floats]:
    """Return how long each service takes up its server, and how much of that is wrap-up.

    ``read`` gives the seconds in a role's column.
    """
    if "hold" in table:
        service = service + np.nan_to_num(read("hold"), posinf=0)
        remedy = option_value("--hold", "none")
        name = table.columns["hold"].name
        table.notes.append(Message("reading.added_hold", header=name, remedy=remedy))
    if "wrap_up" not in table:
        return service, np.broadcast_to(0.0, len(service))
    wrap_up = np.nan_to_num(read("wrap_up"), posinf=0)
    name = table.columns["wrap_up"].name
    if table.includes_wrap_up:
        table.notes.append(Message("reading.includes_wrap_up", header=name))
        return service, np.minimum(wrap_up, np.nan_to_num(service, posinf=0))
    remedy = option_value("--wrap-up", "none")
    table.notes.append(Message("reading.added_wrap_up", header=name, remedy=remedy))
    return service + wrap_up, wrap_up


def stated_unit(table: LogTable, role: str) -> str | None:
    """Return the unit of a column of numbers, as its header or the other columns show it.

    In a log of visits, a unit that is known for one column of numbers holds for the others too.
    """
    roles = [role]
    if "count" not in table:
        if not table.has_clock_numbers:
            roles += _TIME_ROLES
        roles += _LENGTH_ROLES
    numeric = (one for one in roles if one in table and is_numeric(table, one))
    units = (table.units.get(one) or unit_in(table.columns[one].title) for one in numeric)
    return next(filter(None, units), None)


def scale_of(table: LogTable, role: str, unit: str | None) -> float:
    """Return the seconds in the unit of a column of numbers, and note it unless it was given."""
    if unit:
        return SECONDS_IN[unit]
    chosen = stated_unit(table, role) or "seconds"
    names = [table.columns[role].name if role in _LENGTH_ROLES else Message("reading.the_times")]
    if earlier := table.unit_notes.get(chosen):  # One note names all the columns in this unit.
        table.notes.remove(earlier)
        names = [*earlier.values["what"], *names]
    note = Message("reading.plain_numbers", what=names, name=chosen, unit=Option("--unit"))
    table.unit_notes[chosen] = note
    table.notes.append(note)
    return SECONDS_IN[chosen]
