"""Which day each row belongs to, from its date, its label or its sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.options import SINCE, UNTIL, Options
from simulator.logs.table import LogTable
from simulator.logs.values.cells import is_error, is_missing
from simulator.logs.values.clock import read_moment
from simulator.logs.values.dates import NO_DAY, ORDERS, CalendarDay, Order, read_date
from simulator.logs.values.names import weekdays_of
from simulator.logs.values.times import Ordinals, Times
from simulator.messages.message import Message, Option
from simulator.text.times import HOUR

FIRST_REAL_DATE = 100_000  # Days without dates have smaller numbers.


class DayNumbers(NamedTuple):
    """Each row's day. ``numbers`` has a row for each order of day and month, and 0 is no day.

    A date is its ordinal. Other days get small numbers, whose remainder by 7 is an ordinal's if
    the weekday ``is_known``; those that follow each other do so in time only then.
    """

    numbers: Ordinals
    is_known: bool


def weekday_of(day: Any) -> Any:
    """Return the weekday of a day's number, or of each of several, where Monday is 0."""
    return (day - 1) % 7


def read_days(table: LogTable, first: Times | None) -> DayNumbers:
    """Return each row's day: from its ``first`` time, or else its date, its label or its sheet."""
    count = len(table.lines)
    undated = np.zeros(count, np.bool_)
    if first:
        timed = np.isfinite(first.seconds)
        undated = timed & ~first.days.any(axis=0)
        if timed.any() and not undated.any():
            return DayNumbers(first.days, True)
    if "date" in table:
        return _from_date_column(table, first)
    if first and first.days.any():
        role = next(iter(table.columns))
        raise table.fault(role, int(undated.argmax()), Message("reading.expected_date_too"))
    has_sheets = len(table.sheet_names) > 1
    table.notes.append(
        Message("reading.sheets_are_days" if has_sheets else "reading.file_is_a_day")
    )
    return _labelled(table.sheet_of(np.arange(count)), table.sheet_names)


def _from_date_column(table: LogTable, first: Times | None) -> DayNumbers:
    codes, cells = table.columns["date"].labels()
    blank = np.array([is_missing(cell) or is_error(cell) for cell in cells])[codes]
    if 2 * blank.sum() >= len(codes) and not blank[0]:
        table.notes.append(Message("reading.dates_filled_down"))
        codes = _filled_down(codes, blank)
        blank = np.zeros(len(codes), np.bool_)
    dates = _dates_in_digits(table, cells) or list(map(date_in, cells))
    if not any(map(any, dates)):
        days = _from_labels(table, codes, cells, first)
        return DayNumbers(np.where(blank, 0, days.numbers).astype(np.int32), days.is_known)
    numbers = np.array(dates, np.int32).T[:, codes]
    if (unread := ~numbers.any(axis=0) & ~blank).any():
        raise table.fault("date", int(unread.argmax()), Message("reading.expected_date"))
    return DayNumbers(numbers, True)


def _filled_down(codes: Ordinals, blank: Mask) -> Ordinals:
    """Return the codes with each blank row taking that of the row above."""
    return codes[np.maximum.accumulate(np.where(blank, 0, np.arange(len(codes))))]


def date_in(cell: object) -> CalendarDay:
    """Return the date of a cell that holds a date or a timestamp, or else NO_DAY."""
    if any(day := read_date(cell)):
        return day
    moment = read_moment(cell)
    return moment.day if moment else NO_DAY


def _dates_in_digits(table: LogTable, cells: Sequence[object]) -> list[CalendarDay] | None:
    """Return dates such as 990103 or 17092023, read in the way that keeps them closest together."""
    texts = [str(cell) for cell in cells]
    written = [text for text in texts if not is_missing(text)]
    if not written or not all(text.isdecimal() for text in written):
        return None
    if all(len(text) == 6 for text in written):
        ways = {
            "yymmdd": [read_date(f"{t[4:]}/{t[2:4]}/{t[:2]}").day_first for t in texts],
            "ddmmyy": [read_date(f"{t[:2]}/{t[2:4]}/{t[4:]}").day_first for t in texts],
            "mmddyy": [read_date(f"{t[:2]}/{t[2:4]}/{t[4:]}").month_first for t in texts],
        }
    elif all(re.fullmatch("[0-9]{3,4}(19|20)[0-9]{2}", text) for text in written) and not all(
        any(read_date(text)) for text in written
    ):
        dates = [read_date(f"{t[:-6]}/{t[-6:-4]}/{t[-4:]}") for t in texts]
        ways = {
            "ddmmyyyy": [one.day_first for one in dates],
            "mmddyyyy": [one.month_first for one in dates],
        }
    else:
        return None
    spans = {
        way: max(days) - min(filter(None, days))
        for way, days in ways.items()
        if sum(map(bool, days)) == len(written)
    }
    if not spans:
        return None
    way = min(spans, key=spans.__getitem__)
    table.notes.append(Message("reading.dates_in_digits", example=written[0], form=way))
    return list(map(CalendarDay.certain, ways[way]))


def _from_labels(
    table: LogTable, codes: Ordinals, cells: list[Any], first: Times | None
) -> DayNumbers:
    """Return the days of rows whose dates are only labels, such as weekdays or small numbers."""
    if "week" in table:
        weeks, week_cells = table.columns["week"].labels()
        weeks = _filled_down(weeks, np.array(list(map(is_missing, week_cells)))[weeks])
        pairs, days = np.unique(weeks.astype(np.int64) * len(cells) + codes, return_inverse=True)
        table.notes.append(Message("reading.labels_within_weeks"))
        return _labelled(days, [cells[pair % len(cells)] for pair in pairs])
    fresh = np.diff(codes, prepend=-1) != 0
    if first and weekdays_of(cells) and not table.desks and "by" not in table:
        # One Monday may follow another. With desks, the rows may only go on to the next desk.
        fresh |= restarts(np.where(np.isfinite(first.seconds), first.seconds, np.nan), fresh)
    are_in_runs = fresh.sum() <= len(codes) / 2
    if are_in_runs and fresh.sum() > len(cells):
        runs, labels = _runs_as_days(table, codes, fresh)
        if len(labels) > len(cells):
            table.notes.append(Message("reading.labels_come_round"))
            return _labelled(runs, [cells[code] for code in labels])
    table.notes.append(Message("reading.labels_are_days"))
    return _labelled(codes, cells)


def _runs_as_days(table: LogTable, codes: Ordinals, fresh: Mask) -> tuple[Ordinals, list[int]]:
    """Return each row's day and each day's label, where a label that comes again is a new day.

    If the rows go desk by desk, each desk's first Monday is the same day, and so on.
    """
    starts = np.flatnonzero(fresh)
    desk_of_run = np.zeros(len(starts), np.int32)
    for column in (*table.desks, *([table.columns["by"]] if "by" in table else [])):
        desks, names = column.labels()
        if len(names) > 1 and np.count_nonzero(np.diff(desks)) == len(names) - 1:
            desk_of_run = desks[starts]
    seen: Counter[tuple[int, int]] = Counter()
    days: dict[tuple[int, int], int] = {}
    day_of_run = []
    for desk, code in zip(desk_of_run.tolist(), codes[starts].tolist(), strict=True):
        seen[desk, code] += 1
        day_of_run.append(days.setdefault((code, seen[desk, code]), len(days)))
    return np.array(day_of_run, np.int32)[fresh.cumsum() - 1], [code for code, _ in days]


def restarts(times: Floats, fresh: Mask) -> Mask:
    """Return where rows that are otherwise in order jump back, as when a new day begins.

    The rows that are ``fresh`` are already known to begin a day.
    """
    known = times[~np.isnan(times)]
    nowhere = np.zeros(len(times), np.bool_)
    if not len(known):
        return nowhere
    is_twelve_hour = known.min() >= HOUR and 11 * HOUR <= known.max() < 13 * HOUR
    if is_twelve_hour and known[0] >= 5 * HOUR and known.min() < 2 * HOUR:
        times = np.where(times < known[0] - HOUR, times + 12 * HOUR, times)  # 1:00 is after 12:00.
        known = times[~np.isnan(times)]
    steps = np.diff(times, prepend=np.nan)
    back: Mask = (steps < -np.ptp(known) / 2) & ~fresh
    is_in_order = ((steps < 0) & ~fresh).sum() <= back.sum() + len(times) / 20
    return back if is_in_order and back.sum() <= len(times) / 4 else nowhere


def _labelled(codes: Any, labels: Sequence[object]) -> DayNumbers:
    """Number the days that have these labels. Weekdays keep their places in the week."""
    weekdays = weekdays_of(labels)
    numbers = []
    last = 0
    for weekday in weekdays or [None] * len(labels):
        # Other labels get numbers that do not follow each other, as their days need not.
        last += 2 if weekday is None else (weekday - last) % 7 + 1
        numbers.append(last)
    return DayNumbers(np.tile(np.array(numbers, np.int32)[codes], (2, 1)), weekdays is not None)


def possible_orders(
    table: LogTable, days: DayNumbers, times: dict[str, Times], order: Order | None
) -> list[int]:
    """Return the orders of day and month under which every date exists, the likelier first."""
    columns = {role: one.days for role, one in times.items()}
    if "date" in table:
        columns["date"] = days.numbers
    possible = []
    faults = []
    for index in [ORDERS.index(order)] if order else range(len(ORDERS)):
        broken = {role: (one[index] == 0) & one.any(axis=0) for role, one in columns.items()}
        if found := [(int(rows.argmax()), role) for role, rows in broken.items() if rows.any()]:
            faults.append((*min(found), ORDERS[index]))
        else:
            possible.append(index)
    if not possible:
        row, role, name = max(faults)
        expected = Message(
            "reading.expected_given_order" if order else "reading.expected_same_order", order=name
        )
        raise table.fault(role, row, expected)
    if all(np.array_equal(*one) for one in columns.values()):
        return possible[:1]

    def span(index: int) -> int:
        """Return the days from the first to the last. Those of a log lie close together."""
        dated = days.numbers[index][days.numbers[index] > 0]
        return int(np.ptp(dated)) if len(dated) else 0

    return sorted(possible, key=span)


def choose_order() -> Message:
    """Return the advice to say whether the day or the month comes first in a date."""
    return Message(
        "logs.choose_order", day_first=Option("--day-first"), month_first=Option("--month-first")
    )


def order_matters() -> InputError:
    """Return the error for dates whose two readings give different results."""
    return InputError(Message("reading.order_matters", remedy=choose_order()))


def within_dates(numbers: Ordinals, options: Options, usable: Mask) -> Mask:
    """Return the usable rows that lie from --since to --until, both included.

    ``numbers`` has the rows' days under each order of day and month that is possible.
    """
    limits = {SINCE: options.since, UNTIL: options.until}
    given = [option for option, limit in limits.items() if limit is not None]
    if not given or not usable.any():
        return usable
    days = numbers[0][usable]
    if days.max() < FIRST_REAL_DATE:
        raise InputError(
            Message("reading.range_needs_dates", option=given[0], date=Option("--date"))
        )
    first, last = options.since or 1, options.until or date.max.toordinal()
    chosen = usable & (numbers >= first) & (numbers <= last)
    if (chosen != chosen[0]).any():
        raise order_matters()
    if not chosen.any():
        raise InputError(
            Message(
                "reading.no_row_in_range",
                options=given,
                first=date.fromordinal(days.min()),
                last=date.fromordinal(days.max()),
            )
        )
    return np.asarray(chosen[0])


def on_weekdays(days: DayNumbers, orders: Sequence[int], weekdays: frozenset[int]) -> Mask:
    """Return the rows that fall on these weekdays, or all of them if none is given."""
    if not weekdays:
        return np.ones(days.numbers.shape[1], np.bool_)
    weekday = Option("--weekday")
    if not days.is_known:
        raise InputError(
            Message("reading.weekday_needs_dates", weekday=weekday, date=Option("--date"))
        )
    chosen = np.isin(weekday_of(days.numbers[list(orders)]), list(weekdays))
    if (chosen != chosen[0]).any():
        raise order_matters()
    if not chosen.any():
        raise InputError(Message("reading.no_row_on_weekday", weekday=weekday))
    return np.asarray(chosen[0])
