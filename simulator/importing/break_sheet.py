"""Reading the Breaks sheet of the workbook that `schedule` writes.

Each row has a person's number, a day, the shift, and its breaks. The shift shows whether the breaks
still belong to what the Rota sheet says.
"""

from collections.abc import Sequence
from typing import NamedTuple

from simulator.errors import InputError
from simulator.importing.cells import RotaCell, RotaSheet
from simulator.importing.hours import TypedTime
from simulator.importing.legend import hours_in_pair
from simulator.messages.message import Message
from simulator.text.times import weekday_in

Times = tuple[TypedTime, TypedTime]


class BreakRow(NamedTuple):
    """One shift's breaks. ``cell`` is the first of its row, which has the person's number."""

    cell: RotaCell
    weekday: int
    shift: Times
    breaks: tuple[Times, ...]


def break_rows(sheets: Sequence[RotaSheet]) -> list[BreakRow]:
    """Return the rows of the Breaks sheet that have a break, if there is such a sheet."""
    sheet = next((sheet for sheet in sheets if sheet.name == "Breaks"), None)
    if not sheet or not sheet.rows:
        return []
    header, *lines = sheet.rows
    headings = {column: cell.word for column, cell in sheet.rows[header].items()}
    columns = {word: column for column, word in headings.items()}
    if not {"no.", "day", "from", "to"} <= columns.keys():
        raise InputError(Message("importing.bad_break_row", cell=sheet.at(header, 1).place))
    starts = [columns["from"], *(column for column, word in headings.items() if word == "break")]
    rows = []
    for line in lines:
        number = sheet.at(line, columns["no."])
        pairs = [(sheet.at(line, column), sheet.at(line, column + 1)) for column in starts]
        pairs[1:] = [pair for pair in pairs[1:] if pair[0].text or pair[1].text]
        if len(pairs) == 1:
            continue
        times = [one.shifts[0] for pair in pairs if (one := hours_in_pair(*pair))]
        weekday = weekday_in(sheet.at(line, columns["day"]).text)
        if weekday is None or len(times) < len(pairs):
            raise InputError(Message("importing.bad_break_row", cell=number.place))
        rows.append(BreakRow(number, weekday, times[0], tuple(times[1:])))
    return rows
