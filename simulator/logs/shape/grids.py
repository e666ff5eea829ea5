"""Counts laid out as a grid of days against times, turned into a row for each interval.

A grid has days across and times down, or the reverse, and counts between. Several may stand one
below another, each under its own row of labels.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import Any, Literal, NamedTuple

from simulator.errors import InputError
from simulator.logs.files.sheets import Row
from simulator.logs.shape.header import HEADER_WITHIN_ROWS, SheetHead, TableShape
from simulator.logs.values.cells import is_closed, is_missing, is_total
from simulator.logs.values.clock import read_interval
from simulator.logs.values.days import date_in
from simulator.logs.values.names import is_weekday, month_in, weekdays_of
from simulator.logs.values.types import type_of_cell
from simulator.messages.message import Message
from simulator.text.rows import shown
from simulator.text.times import HOUR

Axis = Literal["Date", "Interval"]

_SAMPLE_ROWS = 12
_FEWEST_NUMBERED = 4  # Hours that are plain numbers are known by a run of so many.
_NUMBERED_TIME = re.compile(r"[01]?[0-9]|2[0-4]|([01]?[0-9]|2[0-4])(00|15|30|45)").fullmatch
_DAY_WITHOUT_YEAR = re.compile(
    r"(?:\w+\.?,? )?([0-9]{1,2})[-/. ] ?([0-9]{1,2}|[^\W\d]+)\.?"
).fullmatch


class _Layout(NamedTuple):
    """A grid's labels across the top, their ``axis``, and the indices of its columns."""

    header: list[Any]
    axis: Axis
    across: list[int]  # The columns of counts.
    side: int  # The column of the other labels.
    side_header: str  # Where times go across: `Date`, or the file's own if the side has no days.


def grid_in(head: SheetHead) -> TableShape | None:
    """Return a table with a row for each interval, or None if the sheet is no grid."""
    cells_of = [cells for _, cells in head.rows]
    for place, header in enumerate(cells_of[:HEADER_WITHIN_ROWS]):
        below = cells_of[place + 1 : place + 1 + _SAMPLE_ROWS]
        if layout := _layout(header, below):
            others = [index for index in range(layout.across[0]) if index != layout.side]
            headers = [
                layout.side_header,
                "Interval",
                "Count",
                *(str(layout.header[i]).strip() for i in others),
            ]
            above = [line for line, _ in head.rows[:place]]
            rows = _melted(layout, others, chain(head.rows[place + 1 :], head.rest))
            return TableShape(head.delimiter, headers, [""] * len(headers), above, rows, True)
    return None


def _melted(layout: _Layout, others: list[int], rows: Iterator[Row]) -> Iterator[Row]:
    """Yield a row for each count, day after day."""
    width = len(layout.header)
    grids: list[tuple[list[Any], list[Row]]] = [(layout.header, [])]
    for line, row in rows:
        cells = row + [""] * (width - len(row))
        is_label = _axis(cells[layout.side]) is not None
        labels = (cells[index] for index in layout.across if _axis(cells[index]) == layout.axis)
        if not is_label and _are_labels(list(labels), layout.axis):
            grids.append((cells, []))
        elif is_total(cells[layout.side]) or is_total(cells[0]):
            continue
        elif is_label or not all(is_missing(cells[index]) for index in layout.across):
            grids[-1][1].append((line, cells))
    for header, own in grids:
        across = [index for index in layout.across if not is_missing(header[index])]
        if layout.axis == "Date":
            for index in across:
                for line, cells in own:
                    yield (
                        line,
                        [
                            header[index],
                            cells[layout.side],
                            cells[index],
                            *(cells[i] for i in others),
                        ],
                    )
        else:
            for line, cells in own:
                for index in across:
                    yield (
                        line,
                        [
                            cells[layout.side],
                            header[index],
                            cells[index],
                            *(cells[i] for i in others),
                        ],
                    )


def _axis(cell: Any) -> Axis | None:
    """Return which axis of a grid of counts a cell could be a heading of, if any."""
    cell = cell.strip() if isinstance(cell, str) else cell
    if is_missing(cell):
        return None
    if _NUMBERED_TIME(str(cell)):
        return "Interval"
    own = type_of_cell(cell)
    if own in ("clock", "length"):
        return "Interval" if read_interval(cell) else None
    if is_weekday(cell) or any(date_in(cell)):
        return "Date"
    parts = _DAY_WITHOUT_YEAR(str(cell))
    return (
        "Date" if own == "words" and parts and (parts[2].isdigit() or month_in(parts[2])) else None
    )


def _layout(header: list[Any], below: list[list[Any]]) -> _Layout | None:
    """Return the layout of the grid that has this row across its top, if there is one."""
    rows = [row for row in below if not any(map(is_total, row[:2]))]
    if len(header) < 2 or not rows:
        return None
    if _axis(header[0]) and all(len(row) == len(header) + 1 for row in rows):
        header = ["", *header]  # The corner has no cell at all.
    axes = list(map(_axis, header))
    axis: Axis = "Date" if axes.count("Date") > axes.count("Interval") else "Interval"
    across = [index for index, own in enumerate(axes) if own == axis]
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    if not _are_labels([header[index] for index in across], axis):
        return None
    if not _are_counts([row[index] for row in rows for index in across]):
        return None
    others = [i for i in range(len(header)) if i not in across and not is_total(header[i])]
    sides = [i for i in others if axes[i] is None and _is_side([row[i] for row in rows], axis)]
    side_header = "Date"
    if not sides and axis == "Interval" and across[0] > 0 and _are_many_clocks(header, across):
        sides = [0]  # Its rows may be days or queues, which the later stages find out or ask.
        side_header = str(header[0]).strip()
    if not sides:
        return None
    for index in others:
        is_among_counts = across[0] < index < across[-1] + 2 and index not in sides
        if (
            is_among_counts
            and not is_missing(header[index])
            and _are_counts([row[index] for row in rows])
        ):
            raise InputError(
                Message(
                    "reading.not_a_day" if axis == "Date" else "reading.not_a_time",
                    header=shown(str(header[index])),
                )
            )
    # Of a date and its weekday, the date says more.
    side = min(sides, key=lambda index: is_weekday(rows[0][index]))
    return _Layout(header, axis, across, side, side_header)


def _are_many_clocks(header: Sequence[Any], across: list[int]) -> bool:
    """Return whether a row has a run of times, equal steps apart, as no row of data has."""
    moments = [read_interval(header[index]) for index in across]
    seconds = [moment.seconds for moment in moments if moment]
    steps = {(later - earlier) % (12 * HOUR) for earlier, later in pairwise(seconds)}
    return len(seconds) >= _FEWEST_NUMBERED and len(steps) == 1


def _are_labels(labels: Sequence[Any], axis: Axis) -> bool:
    """Return whether the cells across a row are a series of days or of times, and so no data."""
    if len(set(labels)) < 2:
        return False
    if axis == "Date":
        weekdays = [label for label in labels if is_weekday(label)]
        if {*map(str, weekdays)} == {"月", "日"}:  # These also mean a month and a day.
            return False
        return len(weekdays) in (0, len(labels)) and (not weekdays or bool(weekdays_of(weekdays)))
    if all(type_of_cell(label) != "number" for label in labels):
        return True
    return len(labels) >= _FEWEST_NUMBERED and _count_up(labels)


def _count_up(labels: Sequence[Any]) -> bool:
    """Return whether numbers go up in equal steps, as hours or as times such as 930 do."""
    if not all(str(label).strip().isdecimal() for label in labels):
        return False
    numbers = [int(str(label)) for label in labels]
    if max(numbers) > 24:
        minutes = [number // 100 * 60 + number % 100 for number in numbers]
    else:
        minutes = [60 * number for number in numbers]
    steps = [(later - earlier) % (12 * 60) for earlier, later in pairwise(minutes)]
    return any(4 * steps.count(step) >= 3 * len(steps) for step in (15, 30, 60))


def _is_side(cells: Sequence[Any], axis_across: Axis) -> bool:
    """Return whether a column's first cells label the other axis of a grid."""
    labels = [cell for cell in cells if not is_missing(cell)]
    axes = list(map(_axis, labels))
    other: Axis = "Interval" if axis_across == "Date" else "Date"
    if not labels or axes[0] != other or 4 * axes.count(other) < 3 * len(axes):
        return False
    own = [label for label, axis in zip(labels, axes, strict=True) if axis == other]
    are_numbers = other == "Interval" and all(type_of_cell(label) == "number" for label in own)
    return not are_numbers or _count_up(list(dict.fromkeys(own)))


def _are_counts(cells: Sequence[Any]) -> bool:
    values = [cell for cell in cells if not is_missing(cell) and not is_closed(cell)]
    numbers = sum(type_of_cell(cell) in ("number", "formula") for cell in values)
    return 2 * numbers > len(values)
