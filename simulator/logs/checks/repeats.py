"""Rows of a report that fall in the same interval.

They are added only where another column explains them, as a queue's name does. Even then, one of
its values may be the total of the others, or a part of another.
"""

from typing import Any

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.column import Column, Mask
from simulator.logs.headers import suggests
from simulator.logs.options import Options, option_value
from simulator.logs.roles.calendar import days_or_desks
from simulator.logs.roles.relations import NEARLY_ALL
from simulator.logs.table import LogTable
from simulator.logs.values.cells import is_total
from simulator.logs.values.days import FIRST_REAL_DATE
from simulator.logs.values.types import type_of
from simulator.messages.message import Message, Option
from simulator.text.rows import shown
from simulator.text.times import HOUR, WEEK

_MOST_NAMES = 50  # In a column whose values are set against each other.
_FEWEST_TO_COMPARE = 8  # Intervals.
_CLOCKS_GO_BACK = (0, 4 * HOUR)  # The hour that comes twice in autumn lies between these times.


def settle_repeats(
    table: LogTable, options: Options, day: Any, start: Floats, count: Floats, usable: Mask
) -> Mask:
    """Return the rows to use, without those that would count the same customers twice."""
    interval = np.unique(day * float(WEEK) + np.where(usable, start, -1), return_inverse=True)[1]
    again = _again(usable, interval)
    if not again.any():
        return usable
    if options.repeats == "skip":
        return table.skip(usable, again, Message("reading.for_same_interval"))
    names = _explaining(table, usable, interval)
    is_by_desk = any(
        one is table.columns.get("by") or suggests(one.header, "desk", "person") for one in names
    )
    if options.repeats is None:
        if (
            not is_by_desk
            and _only_repeat(count, usable, again, interval)
            and _has_days(table, day)
        ):
            return table.skip(usable, again, Message("reading.repeating_earlier_row"))
        if not names and not _clocks_went_back(day, start, again):
            raise _question(table, again)
        if names and not is_by_desk and not _has_days(table, day) and "date" not in options.named:
            raise days_or_desks(table.naming("--date", names[0]), names[0])
        for column in names:
            usable = _without_totals(table, column, names, interval, count, usable)
        again = _again(usable, interval)
    if names == [table.columns.get("by")]:
        return usable
    why = Message("reading.told_apart_by", headers=[one.name for one in names]) if names else None
    table.remark(again, lambda rows: Message("reading.added_repeats", rows=rows, why=why))
    return usable


def _again(usable: Mask, *keys: Any) -> Mask:
    """Return the usable rows whose keys are all those of an earlier usable row."""
    rows = np.flatnonzero(usable)
    again = usable.copy()
    again[rows[np.unique(_combined(*keys)[rows], return_index=True)[1]]] = False
    return again


def _combined(first: Any, *others: Any) -> Any:
    """Return one number for each row, which is the same where all the keys are."""
    for other in others:
        first = np.unique(first.astype(np.int64) * (other.max() + 1) + other, return_inverse=True)[
            1
        ]
    return first


def _has_days(table: LogTable, day: Any) -> bool:
    return "date" in table or len(table.sheet_names) > 1 or bool(day.max() > FIRST_REAL_DATE)


def _explaining(table: LogTable, usable: Mask, interval: Any) -> list[Column]:
    """Return the fewest columns of names that tell apart nearly all the rows of each interval."""
    candidates = [table.columns["by"]] if "by" in table else []
    candidates += sorted(table.unused(), key=lambda one: not suggests(one.header, "desk"))
    left = _again(usable, interval).sum()
    enough = (1 - NEARLY_ALL) * left
    names: list[Column] = []
    keys = [interval]
    for column in candidates:
        codes = _codes_of_names(column, usable, is_given=column is table.columns.get("by"))
        if codes is not None and (fewer := _again(usable, *keys, codes).sum()) < left:
            if _again(usable, interval, codes).sum() <= enough:
                return [column]
            names.append(column)
            keys.append(codes)
            left = fewer
    return names if left <= enough else []


def _codes_of_names(column: Column, usable: Mask, is_given: bool) -> Any:
    """Return a code for each row if a column names things, or None if it measures or dates them."""
    own_type = type_of(column.sample())
    if is_given or suggests(column.header, "desk", "person"):
        codes, cells = column.labels()
        return codes if is_given or 2 * len(cells) <= len(codes) else None
    is_calendar = suggests(column.header, "date", "year", "month", "week", "weekday", "other")
    if is_calendar or own_type not in ("words", "flag", "number"):
        return None
    codes, cells = column.labels()
    sizes = np.bincount(codes[usable])
    sizes = sizes[sizes > 0]
    # Numbers that name queues come about equally often. Those that measure something do not.
    is_even = len(sizes) <= _MOST_NAMES and sizes.min() >= 0.8 * sizes.max()
    return codes if 2 * len(cells) <= len(codes) and (own_type != "number" or is_even) else None


def _only_repeat(count: Floats, usable: Mask, again: Mask, interval: Any) -> bool:
    """Return whether the later rows of an interval nearly always have the first one's count."""
    first = np.zeros(interval.max() + 1)
    first[interval[usable & ~again]] = count[usable & ~again]
    telling = again & ((count > 0) | (first[interval] > 0))
    return bool(telling.any() and (count == first[interval])[telling].mean() >= NEARLY_ALL)


def _clocks_went_back(day: Any, start: Floats, again: Mask) -> bool:
    """Return whether the repeats are of one night hour, on no more than one day a year."""
    days = np.unique(day[again])
    are_at_night = (
        _CLOCKS_GO_BACK[0] <= start[again].min() and start[again].max() < _CLOCKS_GO_BACK[1]
    )
    return bool(
        are_at_night
        and np.ptp(start[again]) <= HOUR
        and (np.diff(days) > 300).all()
        and days[0] > FIRST_REAL_DATE
    )


def _question(table: LogTable, again: Mask) -> InputError:
    return InputError(
        Message(
            "reading.unexplained_repeats",
            rows=int(again.sum()),
            place=table.lines_of(np.flatnonzero(again).tolist()),
            if_queues=option_value("--repeats", "add"),
            if_copies=option_value("--repeats", "skip"),
            date=Option("--date"),
        )
    )


def _without_totals(
    table: LogTable, column: Column, names: list[Column], interval: Any, count: Floats, usable: Mask
) -> Mask:
    """Drop the rows of a value that is the sum of the others. Ask about one that is a part."""
    codes, cells = column.labels()
    present = np.unique(codes[usable])
    if len(present) > _MOST_NAMES:
        return usable
    counts = np.zeros((len(cells), interval.max() + 1))
    np.add.at(counts, (codes[usable], interval[usable]), count[usable])
    largest, *others = sorted(present.tolist(), key=lambda code: -counts[code].sum())
    rest = counts[others].sum(axis=0)
    telling = (counts[largest] > 0) & (rest > 0)
    is_sum = telling.sum() >= 4 and (counts[largest] == rest)[telling].mean() >= NEARLY_ALL
    if is_sum and (len(others) > 1 or is_total(cells[largest])):
        why = Message(
            "reading.total_of_others", header=column.name, value=shown(str(cells[largest]))
        )
        return table.skip(usable, codes == largest, why)
    are_measures = sum(_names_a_measure(cells[code]) for code in present) > 1
    may_be_measures = len(names) == 1 and not suggests(column.header, "desk", "person")
    is_part = may_be_measures and bool(others) and _is_part(counts[others[0]], counts[largest])
    if are_measures or is_part or is_total(cells[largest]):
        likely = next(
            (cells[c] for c in present if suggests(str(cells[c]), "count")), cells[largest]
        )
        raise InputError(
            Message(
                "reading.not_queues",
                header=column.name,
                values=[shown(str(cells[code])) for code in present[:6]],
                likely=table.selecting(column, likely),
                if_queues=option_value("--repeats", "add"),
            )
        )
    return usable


def _names_a_measure(cell: object) -> bool:
    is_actual = str(cell).strip().lower() in ("actual", "actuals", "plan", "budget")
    return is_actual or suggests(str(cell), "count", "answered", "abandoned", "handle", "wait")


def _is_part(smaller: Floats, larger: Floats) -> bool:
    """Return whether one count is always just below another, as those answered are."""
    telling = larger > 0
    if telling.sum() < _FEWEST_TO_COMPARE:
        return False
    return bool((smaller <= larger)[telling].mean() >= 0.99 and smaller.sum() >= 0.7 * larger.sum())
