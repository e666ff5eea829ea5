"""A log's columns and what each was taken for, with a note for every row that is left out."""

from collections.abc import Callable, Container, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from attrs import Factory, define
from numpy.typing import NDArray

from simulator.errors import InputError
from simulator.logs.column import Column, Mask
from simulator.logs.options import option_with
from simulator.messages.message import Message
from simulator.text.rows import shown

_LISTED_LINES = 8

Place = tuple[str | None, int]  # A sheet's name and a line.


class Unclear(InputError):
    """A sheet does not show what its columns are. The message asks for what is lacking."""


@define
class LogTable:
    """The rows of one or more sheets, by column, and what has been learnt about them.

    Gathering fills in the first group of fields. Choosing the roles fills in the second, and
    reading the values the third.
    """

    all_columns: list[Column]
    delimiter: str  # It is empty for a workbook.
    sheet_names: list[str | None]
    sheet_ends: list[int]  # The number of rows up to the end of each sheet.
    lines: NDArray[np.int32]  # The line of each row.
    widths: NDArray[np.int32]  # The number of cells that each row had in the file.
    filtered: list[Column] = Factory(list)  # Those that --where names.
    is_grid: bool = False  # Then the columns were made from a grid, and their headers are ours.
    notes: list[Message | str] = Factory(list)

    columns: dict[str, Column] = Factory(dict)  # By role.
    is_sure: bool = True  # False if a role rests on the values alone, and is only likely.
    desks: list[Column] = Factory(list)  # Unused columns that may tell several desks apart.
    service: float | None = None  # A length that the user gave in place of a column.
    units: dict[str, str] = Factory(dict)  # By role, where the other columns show the unit.
    totals: set[str] = Factory(set)  # The roles whose lengths are sums over an interval.
    counts_answered: bool = False  # Whether the count leaves out those who gave up.
    includes_wrap_up: bool = False  # Whether the service times do.
    gave_up: tuple[str, ...] = ()  # The outcomes that the values show to mean giving up.
    decimal_mark: str | None = None  # The user's, or else that which some column shows.
    has_given_mark: bool = False

    has_clock_numbers: bool = False  # Whether times of day are written as numbers, such as 0830.
    unit_notes: dict[str, Message] = Factory(dict)  # By unit: the note on what was read in it.

    def __contains__(self, role: object) -> bool:
        return role in self.columns

    def unused(self) -> list[Column]:
        """Return the columns that have no role."""
        used = {column.position for column in self.columns.values()}
        return [column for column in self.all_columns if column.position not in used]

    def groups(self) -> tuple[NDArray[np.int32], list[str]]:
        """Return each row's index among the values of --by, and those values."""
        if "by" not in self.columns:
            return np.zeros(len(self.lines), np.int32), [""]
        codes, cells = self.columns["by"].labels()
        return codes, list(map(str, cells))

    def typed_name(self, column: Column) -> str:
        """Return what names a column in an option: its header, or else its number."""
        twins = sum(other.header == column.header for other in self.all_columns)
        return column.header if column.header and twins <= 1 else str(column.position)

    def naming(self, option: str, column: Column) -> Message:
        """Return an option that names a column, as the user would type it."""
        return option_with(option, self.typed_name(column))

    def selecting(self, column: Column, value: object) -> Message:
        """Return the --where that selects the rows with one value in a column."""
        return option_with("--where", f"{self.typed_name(column)}={value}")

    def keep_only(self, rows: Mask) -> None:
        """Drop every other row."""
        kept = {id(one): one.only(rows) for one in (*self.all_columns, *self.columns.values())}
        self.all_columns = [kept[id(one)] for one in self.all_columns]
        self.desks = [kept[id(one)] for one in self.desks]
        self.columns = {role: kept[id(one)] for role, one in self.columns.items()}
        self.sheet_ends = [int(rows[:end].sum()) for end in self.sheet_ends]
        self.lines = self.lines[rows]
        self.widths = self.widths[rows]

    def add_rows_of(self, other: "LogTable") -> None:
        """Record where the rows of a further sheet came from. The caller extends the columns."""
        self.sheet_names += other.sheet_names
        self.sheet_ends += [len(self.lines) + end for end in other.sheet_ends]
        self.lines = np.concatenate([self.lines, other.lines])
        self.widths = np.concatenate([self.widths, other.widths])

    def sheet_of(self, rows: Any) -> Any:
        """Return the index of the sheet that a row came from, or that of each of several."""
        return np.searchsorted(self.sheet_ends, rows, side="right")

    def lines_of(self, rows: Sequence[int]) -> Message:
        """Return the lines of some rows, for a message."""
        listed = rows[:_LISTED_LINES]
        places = [(self.sheet_names[self.sheet_of(row)], int(self.lines[row])) for row in listed]
        return where(places, len(rows))

    def fault(self, role: str, row: int, expected: Message) -> InputError:
        """Return the error for a cell that is not what its column's role needs."""
        column = self.columns[role]
        return InputError(
            Message(
                "reading.bad_cell",
                place=self.lines_of([row]),
                header=column.name,
                cell=shown(str(column.cell(row)).strip()),
                expected=expected,
            )
        )

    def with_notes(self, problem: Message) -> Message:
        """Return a problem together with the notes so far, which may explain it."""
        return Message("reading.problems", problems=[problem, *self.notes])

    def remark(self, rows: Mask, what: Callable[[int], Message]) -> None:
        """Add a note on these rows, if there are any. ``what`` is given their number."""
        if found := np.flatnonzero(rows).tolist():
            note = Message("reading.at_lines", what=what(len(found)), place=self.lines_of(found))
            self.notes.append(note)

    def skip(self, usable: Mask, rows: Mask, why: Message) -> Mask:
        """Return the usable rows without these ones, and note those that this leaves out."""
        self.remark(usable & rows, lambda count: Message("reading.skipped", rows=count, why=why))
        return usable & ~rows


def shows_service(roles: Container[str]) -> bool:
    """Return whether these roles give each visit's service time."""
    has_end = "end" in roles and ("start" in roles or "wait" in roles)
    return has_end or "service" in roles or "stay" in roles


def where(places: Sequence[Place], count: int) -> Message:
    """Return the first lines of ``count`` places, with each sheet named once."""
    parts = []
    for sheet, own in groupby(places[:_LISTED_LINES], lambda place: place[0]):
        lines = list(dict.fromkeys(line for _, line in own))
        name = None if sheet is None else Message("reading.of_sheet", name=shown(sheet))
        parts.append(Message("reading.lines_of_sheet", lines=lines, sheet=name))
    if count == 1:
        return Message("reading.line", parts=parts)
    unlisted = count - _LISTED_LINES
    more = Message("reading.more_lines", count=unlisted) if unlisted > 0 else None
    return Message("reading.lines", parts=parts, more=more)
