"""A report with a count of arrivals for each interval."""

import numpy as np
from attrs import frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.columns.headers import ANSWERED, rank_as
from simulator.logs.files.table import LogTable, Mask
from simulator.logs.options import Options
from simulator.logs.remarks import name_outliers
from simulator.logs.values.days import on_weekdays, possible_orders, read_days
from simulator.logs.values.numbers import (
    read_lengths,
    read_numbers,
    refuse_unlikely_service,
    with_wrap_up,
)
from simulator.logs.values.times import Ordinals, read_times
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.times import DAY, HOUR

_FIRST_REAL_DATE = 100_000  # Days without dates have small numbers.
_TOO_MANY_TO_MISS = 8  # On a usual day, for an empty one to be closed rather than quiet.


@frozen(eq=False)
class Tallies:
    """A row for each interval of ``length`` seconds. What is not shown is NaN."""

    day: Ordinals
    start: Floats
    count: Floats
    service: Floats
    wrap_up: Floats  # The part of the service that is.
    abandoned: Floats
    wait: Floats
    group: Ordinals
    groups: list[str]
    length: float
    has_weekdays: bool
    is_forecast: bool  # Or averages: not what was counted on single days.
    notes: list[Message | str]

    @property
    def day_count(self) -> int:
        return len(np.unique(self.day))

    @property
    def extent(self) -> str:
        people, intervals = (
            counted(round(self.count.sum()), "arrival"),
            counted(len(self.day), "interval"),
        )
        return f"{people} in {intervals} on {counted(self.day_count, 'day')}"


def tallies_in(table: LogTable, options: Options) -> Tallies:
    times, by_the_clock = read_times(table, options.unit)
    if times and not by_the_clock:
        raise table.fault("arrival", 0, "the time of day at which the interval begins")
    if not times and not options.hours:
        raise InputError(Message("logs.daily_counts", hours=Option("--hours")))
    count, abandoned = _counts(table)
    service, wait = (
        read_lengths(table, role, options.unit)
        if role in table
        else np.full(len(count), given or np.nan)
        for role, given in (("service", table.service), ("wait", None))
    )
    service, wrap_up = with_wrap_up(table, options.unit, service)
    start = times["arrival"].seconds if times else np.full(len(count), (options.hours or (0,))[0])
    days = read_days(table, times.get("arrival"))
    orders = possible_orders(table, days, times, options.order)
    day, usable = days.numbers[orders[0]], on_weekdays(days, orders, options.weekdays)
    timed = np.unique(start[np.isfinite(start)])
    # An interval without calls has no mean, which a spreadsheet shows as an error.
    table.report("found no mean service in {}", usable & np.isinf(service) & (count > 0))
    for what, rows in {
        "with a spreadsheet's error": np.isinf(start) | np.isinf(count),
        "with a blank time, or NA for a time or count": np.isnan(start) | np.isnan(count),
        "with a blank or NA date": day == 0,
    }.items():
        table.report(f"skipped {{}} {what}", usable & rows)
        usable = usable & ~rows
    if options.hours:
        opens, closes = options.hours
        inside = (np.where(usable, start, 0) - opens) % DAY < closes - opens
        table.report_outside_hours(usable & ~inside)
        usable &= inside
    if not count[usable].any():
        raise InputError(table.with_notes(Message("logs.no_arrivals")))
    if len(timed) < 2 and not options.hours:
        raise InputError(Message("logs.one_time_of_day", hours=Option("--hours")))
    length = float(np.diff(timed).min()) if len(timed) > 1 else closes - opens
    if (
        astray := usable & ((np.where(usable, start, 0) - timed[0]) % length > 0)
    ).any() or length < 60:
        raise table.fault("arrival", int(astray.argmax()), "the start of one of equal intervals")
    table.notes.append(f"each interval lasts {length / 60:g} minutes from its time")

    group, groups = table.columns["by"].labels() if "by" in table else (np.zeros_like(day), [""])
    keys = np.stack([day, np.where(usable, start, -1), group]).T
    again = np.ones(len(keys), np.bool_)
    again[np.unique(keys, axis=0, return_index=True)[1]] = False
    if (again & usable).any() and not days.is_known and "date" not in table and not table.desks:
        raise table.fault(
            "arrival", int((again & usable).argmax()), "each interval once, or a column of dates"
        )
    table.report("added {} to an earlier one of the same interval", again & usable)
    name_outliers(table, "count", count, usable)
    usable &= ~_closed_days(table, day, np.where(usable, count, 0), usable)
    service = np.where(np.isfinite(service) & (service > 0), service, np.nan)
    if (timed_rows := usable & (count > 0) & ~np.isnan(service)).any():
        mean = float(np.average(service[timed_rows], weights=count[timed_rows]))
        refuse_unlikely_service(table, options.unit, mean, min(max(4 * length, 2 * HOUR), 6 * HOUR))
    columns = [one[usable] for one in (day, start, count, service, wrap_up, abandoned, wait, group)]
    is_forecast = bool((count[usable] % 1).any()) or day[usable].max() < _FIRST_REAL_DATE
    has_weekdays = days.is_known and len(orders) == 1
    return Tallies(*columns, list(map(str, groups)), length, has_weekdays, is_forecast, table.notes)  # type: ignore[call-arg, arg-type]


def _counts(table: LogTable) -> tuple[Floats, Floats]:
    """Of those who came, and of those who gave up."""
    count = read_numbers(table, "count")
    blank = table.columns["count"].mapped(lambda cell: cell in ("", "-", "–", "—"), np.bool_)
    table.report("took a blank count to mean that nobody came, in {}", blank)
    count[blank] = 0
    if "abandoned" not in table:
        return count, np.full(len(count), np.nan)
    abandoned = np.nan_to_num(read_numbers(table, "abandoned"), posinf=0)
    if rank_as("count", table.columns["count"].header) == ANSWERED:
        table.notes.append("the arrivals are those answered and those abandoned together")
        return count + abandoned, abandoned
    return count, abandoned


def _closed_days(table: LogTable, day: Ordinals, count: Floats, usable: Mask) -> Mask:
    _, which = np.unique(day, return_inverse=True)
    totals = np.bincount(which, count)
    closed: Mask = (
        (totals == 0)[which] & usable & (np.median(totals[totals > 0]) >= _TOO_MANY_TO_MISS)
    )
    if closed.any():
        table.notes.append(
            f"took {counted(len(np.unique(day[closed])), 'day')} on which nobody came to be closed"
        )
    return closed
