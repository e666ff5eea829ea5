"""Which day each row belongs to."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.columns.column_types import is_error, is_missing
from simulator.logs.files.table import LogTable, Mask
from simulator.logs.values.clock import read_moment
from simulator.logs.values.dates import NO_DAY, ORDERS, CalendarDay, Order, read_date
from simulator.logs.values.times import Ordinals, Times
from simulator.messages.message import Message, Option
from simulator.text.times import weekday_in


class DayNumbers(NamedTuple):
    """``numbers`` has a row for each order of day and month. 0 is no day.

    A date is its ordinal. Other days get small numbers, whose remainder by 7 is an ordinal's if
    the weekday ``is_known``; those that follow each other do so in time only then.
    """

    numbers: Ordinals
    is_known: bool


def weekday_of(day: Any) -> Any:
    """Monday is 0."""
    return (day - 1) % 7


def read_days(table: LogTable, first: Times | None) -> DayNumbers:
    """From each row's first time, its date, its label or its sheet."""
    count = len(table.lines)
    timed = np.isfinite(first.seconds) if first else np.zeros(count, np.bool_)
    undated = timed & ~first.days.any(axis=0) if first else ~timed
    if first and timed.any() and not undated.any():
        return DayNumbers(first.days, True)
    if "date" not in table:
        if first and first.days.any():
            role = next(iter(table.columns))
            raise table.fault(role, int(undated.argmax()), "a date, as in other rows")
        many = len(table.sheet_names) > 1
        table.notes.append(
            f"found no dates, so {'each sheet' if many else 'the whole file'} is one day"
        )
        return _labelled(table.sheet_of(np.arange(count)), table.sheet_names)

    codes, cells = table.columns["date"].labels()
    blank = np.array([is_missing(cell) or is_error(cell) for cell in cells])[codes]
    if 2 * blank.sum() >= count and not blank[0]:
        table.notes.append("took each blank date to be that of the row above")
        codes, blank = _filled_down(codes, blank), np.zeros(count, np.bool_)
    dates = _six_digit_dates(table, cells) or list(map(_date_in, cells))
    if not any(map(any, dates)):
        days = _from_labels(table, codes, cells, first)
        return DayNumbers(np.where(blank, 0, days.numbers).astype(np.int32), days.is_known)
    numbers = np.array(dates, np.int32).T[:, codes]
    if (unread := ~numbers.any(axis=0) & ~blank).any():
        raise table.fault("date", int(unread.argmax()), "a date such as 2024-03-01 or 01/03/2024")
    return DayNumbers(numbers, True)


def _filled_down(codes: Ordinals, blank: Mask) -> Ordinals:
    return codes[np.maximum.accumulate(np.where(blank, 0, np.arange(len(codes))))]


def _date_in(cell: object) -> CalendarDay:
    if any(day := read_date(cell)):
        return day
    return moment.day if (moment := read_moment(cell)) else NO_DAY


def _six_digit_dates(table: LogTable, cells: Sequence[object]) -> list[CalendarDay] | None:
    """Such as 990103. Of the ways to read them, that which keeps them closest together."""
    texts = [str(cell) for cell in cells]
    written = [text for text in texts if not is_missing(text)]
    if not written or not all(re.fullmatch("[0-9]{6}", text) for text in written):
        return None
    ways = {
        "year, month, day": [read_date(f"{t[4:]}/{t[2:4]}/{t[:2]}").day_first for t in texts],
        "day, month, year": [read_date(f"{t[:2]}/{t[2:4]}/{t[4:]}").day_first for t in texts],
        "month, day, year": [read_date(f"{t[:2]}/{t[2:4]}/{t[4:]}").month_first for t in texts],
    }
    spans = {
        way: max(days) - min(filter(None, days))
        for way, days in ways.items()
        if sum(map(bool, days)) == len(written)
    }
    if not spans:
        return None
    way = min(spans, key=spans.__getitem__)
    table.notes.append(f"read dates such as {written[0]} as {way}")
    return list(map(CalendarDay.certain, ways[way]))


def _from_labels(
    table: LogTable, codes: Ordinals, cells: list[Any], first: Times | None
) -> DayNumbers:
    if "week" in table:
        weeks, week_cells = table.columns["week"].labels()
        weeks = _filled_down(weeks, np.array(list(map(is_missing, week_cells)))[weeks])
        pairs, days = np.unique(weeks.astype(np.int64) * len(cells) + codes, return_inverse=True)
        table.notes.append(
            "the dates are not calendar dates, so each label of each week is one day"
        )
        return _labelled(days, [cells[pair % len(cells)] for pair in pairs])
    if all(weekday_in(cell) is not None or is_missing(cell) for cell in cells):
        fresh = np.diff(codes, prepend=-1) != 0
        if first and not table.desks and "by" not in table:  # Or the rows may go desk by desk.
            fresh |= restarts(np.where(np.isfinite(first.seconds), first.seconds, np.nan), fresh)
        if fresh.sum() <= max(len(codes) / 2, len(cells)):
            again = "; one that comes round again is another" * bool(fresh.sum() > len(cells))
            table.notes.append(f"each weekday's rows are one day{again}")
            return _labelled(fresh.cumsum() - 1, [cells[code] for code in codes[fresh]])
    table.notes.append("the dates are not calendar dates, so each label is one day")
    return _labelled(codes, cells)


def restarts(times: Floats, fresh: Mask) -> Mask:
    """Where rows that are otherwise in order jump back, as when one Monday follows another."""
    steps, known = np.diff(times, prepend=np.nan), times[~np.isnan(times)]
    back: Mask = (steps < -np.ptp(known) / 2) & ~fresh if len(known) else fresh & False
    in_order = ((steps < 0) & ~fresh).sum() <= back.sum() + len(times) / 20
    return back & bool(in_order and back.sum() <= len(times) / 4)


def _labelled(codes: Any, labels: Sequence[object]) -> DayNumbers:
    weekdays = [weekday_in(label) for label in labels]
    is_known = all(
        day is not None or is_missing(name) for day, name in zip(weekdays, labels, strict=True)
    )
    numbers, last = [], 0
    for weekday in weekdays:
        last += (weekday - last) % 7 + 1 if is_known and weekday is not None else 2
        numbers.append(last)
    return DayNumbers(np.tile(np.array(numbers, np.int32)[codes], (2, 1)), is_known)


def possible_orders(
    table: LogTable, days: DayNumbers, times: dict[str, Times], order: Order | None
) -> list[int]:
    """The orders under which every date in the file exists."""
    columns = {role: one.days for role, one in times.items()}
    if "date" in table:
        columns["date"] = days.numbers
    possible, faults = [], []
    for index in [ORDERS.index(order)] if order else range(len(ORDERS)):
        broken = {role: (one[index] == 0) & one.any(axis=0) for role, one in columns.items()}
        if found := [(int(rows.argmax()), role) for role, rows in broken.items() if rows.any()]:
            faults.append((*min(found), ORDERS[index]))
        else:
            possible.append(index)
    if not possible:
        row, role, name = max(faults)
        raise table.fault(role, row, f"a {name} date" + " like those above it" * (not order))
    if all(np.array_equal(*one) for one in columns.values()):
        return possible[:1]
    # The likelier comes first: the days of a log lie close together.
    return sorted(
        possible,
        key=lambda i: np.ptp(days.numbers[i][days.numbers[i] > 0]) if days.numbers[i].any() else 0,
    )


def choose_order() -> Message:
    """Return the advice to say whether the day or the month comes first in a date."""
    return Message(
        "logs.choose_order", day_first=Option("--day-first"), month_first=Option("--month-first")
    )


def order_matters() -> InputError:
    return InputError(Message("logs.order_matters", remedy=choose_order()))


def on_weekdays(days: DayNumbers, orders: Sequence[int], weekdays: frozenset[int]) -> Mask:
    if not weekdays:
        return np.ones(days.numbers.shape[1], np.bool_)
    if not days.is_known:
        raise InputError(
            Message("logs.weekday_needs_dates", weekday=Option("--weekday"), date=Option("--date"))
        )
    chosen = np.isin(weekday_of(days.numbers[list(orders)]), list(weekdays))
    if (chosen != chosen[0]).any():
        raise order_matters()
    if not chosen.any():
        raise InputError(Message("logs.no_row_on_weekday", weekday=Option("--weekday")))
    return np.asarray(chosen[0])
