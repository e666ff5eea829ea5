"""The cells that matter, a column for each role, with every row that is left out accounted for."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from attrs import Factory, define
from numpy.typing import NDArray

from simulator.errors import InputError
from simulator.logs.files.column import Column
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.rows import shown

_LISTED_LINES = 8

Mask = NDArray[np.bool_]
Place = tuple[str | None, int]  # A sheet's name and a line.


@define
class LogTable:
    columns: dict[str, Column] = Factory(dict)  # By role.
    desks: dict[str, Column] = Factory(dict)  # By header.
    sheet_names: list[str | None] = Factory(list)
    sheet_ends: list[int] = Factory(list)  # The rows up to the end of each.
    lines: NDArray[np.int32] = Factory(lambda: np.zeros(0, np.int32))
    delimiter: str = ""
    service: float | None = None
    has_hours_alone: bool = False  # Its arrivals are 9, 10 and so on, beside a date.
    notes: list[Message | str] = Factory(list)
    plain_numbers: dict[str, Message] = Factory(dict)  # By unit: the note on what was read in it.

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def sheet_of(self, rows: Any) -> Any:
        return np.searchsorted(self.sheet_ends, rows, side="right")

    def where(self, rows: Sequence[int]) -> str:
        places = [
            (self.sheet_names[self.sheet_of(r)], int(self.lines[r])) for r in rows[:_LISTED_LINES]
        ]
        return where(places, len(rows))

    def fault(self, role: str, row: int, expected: Message | str) -> InputError:
        column = self.columns[role]
        found = shown(str(column.cell(row)).strip())
        return InputError(
            Message(
                "logs.bad_cell",
                place=self.where([row]),
                header=shown(column.header),
                cell=found,
                expected=expected,
            )
        )

    def with_notes(self, problem: Message) -> Message:
        """Return a problem together with the notes so far, which may explain it."""
        return Message("logs.problems", problems=[problem, *self.notes])

    def report_outside_hours(self, rows: Mask) -> None:
        """Note the rows that are skipped for lying outside the hours that the user gave."""
        if found := np.flatnonzero(rows).tolist():
            self.notes.append(
                Message(
                    "logs.outside_hours",
                    rows=len(found),
                    hours=Option("--hours"),
                    place=self.where(found),
                )
            )

    def report(self, what: str, rows: Mask) -> None:
        """``what`` has {} in place of the count of rows."""
        if found := np.flatnonzero(rows).tolist():
            self.notes.append(
                f"{what.replace('{}', counted(len(found), 'row'))}: {self.where(found)}"
            )


def where(places: Sequence[Place], count: int) -> str:
    """Each sheet is named once."""
    by_sheet = (
        ", ".join(dict.fromkeys(str(line) for _, line in own))
        + f" of sheet {shown(sheet or '')}" * (sheet is not None)
        for sheet, own in groupby(places[:_LISTED_LINES], lambda place: place[0])
    )
    more = f" and {count - _LISTED_LINES:,} more" * (count > _LISTED_LINES)
    return f"line{'s' * (count > 1)} {'; '.join(by_sheet)}{more}"
