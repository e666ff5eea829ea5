"""A report with a count of arrivals for each interval."""

import numpy as np
from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.checks.plausibility import (
    refuse_lost_thousands,
    refuse_running_totals,
    refuse_unlikely_service,
)
from simulator.logs.checks.remarks import name_outliers
from simulator.logs.checks.repeats import settle_repeats
from simulator.logs.column import Column, Mask
from simulator.logs.headers import says_end
from simulator.logs.options import Options
from simulator.logs.table import LogTable
from simulator.logs.values.afternoons import move_afternoons
from simulator.logs.values.cells import is_closed
from simulator.logs.values.clock import read_interval, read_moment
from simulator.logs.values.days import (
    FIRST_REAL_DATE,
    on_weekdays,
    possible_orders,
    read_days,
    within_dates,
)
from simulator.logs.values.lengths import read_lengths, with_wrap_up
from simulator.logs.values.numbers import read_numbers
from simulator.logs.values.times import Ordinals, read_times
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.times import DAY, HOUR, MINUTE

_TOO_MANY_TO_MISS = 8  # Arrivals on a usual day, for an empty one to be closed rather than quiet.
_HOURS = Option("--hours")


@frozen(eq=False)
class Tallies:
    """A row for each interval of ``length`` seconds. What the report does not show is NaN.

    ``service`` and ``wait`` are means. ``group`` is an index of ``groups``, the values of --by.
    """

    day: Ordinals
    start: Floats
    count: Floats
    service: Floats
    wrap_up: Floats  # The part of the service that is wrap-up.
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
        """Return the number of days that have a row."""
        return len(np.unique(self.day))

    @property
    def extent(self) -> str:
        """Return how much the report covers, in words."""
        people = counted(round(self.count.sum()), "arrival")
        return (
            f"{people} in {counted(len(self.day), 'interval')} on {counted(self.day_count, 'day')}"
        )

    def only(self, rows: Mask) -> "Tallies":
        """Return a copy of these counts by interval that has only the rows that the mask picks."""
        columns = ("day", "start", "count", "service", "wrap_up", "abandoned", "wait", "group")
        return evolve(self, **{name: getattr(self, name)[rows] for name in columns})


def tallies_in(table: LogTable, options: Options) -> Tallies:
    """Return the counts of a table whose rows are intervals, or whole days."""
    _drop_closed_rows(table)
    times, by_the_clock = read_times(table, options.unit)
    if times and not by_the_clock:
        raise table.fault("arrival", 0, Message("reading.expected_interval"))
    hours = options.hours
    if not times and not hours and options.allows_daily_totals:
        hours = (0.0, DAY)
    if not times and not hours:
        raise InputError(Message("reading.daily_counts", hours=_HOURS))
    count, abandoned = _counts(table)
    service, wrap_up, wait = _means(table, options, count, abandoned)
    days = read_days(table, times.get("arrival"))
    orders = possible_orders(table, days, times, options.order)
    day = days.numbers[orders[0]]
    move_afternoons(table, times, day)
    start = times["arrival"].seconds if times else np.full(len(count), hours[0] if hours else 0.0)

    usable = on_weekdays(days, orders, options.weekdays)
    # An interval without calls has no mean, which a spreadsheet shows as an error.
    table.remark(
        usable & np.isinf(service) & (count > 0), lambda rows: Message("reading.no_mean", rows=rows)
    )
    usable = table.skip(usable, np.isinf(start) | np.isinf(count), Message("reading.with_error"))
    usable = table.skip(
        usable, np.isnan(start) | np.isnan(count), Message("reading.without_time_or_count")
    )
    usable = table.skip(usable, day == 0, Message("reading.without_date"))
    if not count[usable].any():
        raise InputError(table.with_notes(Message("reading.no_arrivals")))
    length = _interval_length(table, start, usable, hours)
    day_by_order = days.numbers[orders]
    if times and _are_ends(table.columns["arrival"]):
        day_by_order, start = _from_ends(day_by_order, start, length)
        day = day_by_order[0]
        table.notes.append(Message("reading.intervals_end", minutes=length / MINUTE))
    else:
        table.notes.append(Message("reading.intervals_last", minutes=round(length / MINUTE)))
    usable = within_dates(day_by_order, options, usable)
    if hours:
        is_outside = (np.where(usable, start, 0) - hours[0]) % DAY >= hours[1] - hours[0]
        usable = table.skip(usable, is_outside, Message("reading.outside_hours", hours=_HOURS))
    if not count[usable].any():
        raise InputError(table.with_notes(Message("reading.no_arrivals")))

    usable = settle_repeats(table, options, day, start, count, usable)
    refuse_running_totals(table, day[usable], start[usable], count[usable])
    name_outliers(table, "count", count, usable)
    usable &= ~_closed_days(table, day, np.where(usable, count, 0), usable)
    service = np.where(np.isfinite(service) & (service > 0), service, np.nan)
    if (timed := usable & (count > 0) & ~np.isnan(service)).any():
        mean = float(np.average(service[timed], weights=count[timed]))
        longest = min(max(4 * length, 2 * HOUR), 6 * HOUR)
        refuse_unlikely_service(table, options.unit, mean, longest, count[timed].max() / length)
    group, groups = table.groups()
    return Tallies(
        day=day[usable],
        start=start[usable],
        count=count[usable],
        service=service[usable],
        wrap_up=wrap_up[usable],
        abandoned=abandoned[usable],
        wait=wait[usable],
        group=group[usable],
        groups=groups,
        length=length,
        has_weekdays=days.is_known and len(orders) == 1,
        is_forecast=bool((count[usable] % 1).any() or day[usable].max() < FIRST_REAL_DATE),
        notes=table.notes,
    )


def _drop_closed_rows(table: LogTable) -> None:
    """Drop the rows whose count says that the desk was closed."""
    closed = table.columns["count"].mapped(is_closed, np.bool_)
    if closed.any() and not closed.all():
        table.keep_only(table.skip(np.ones_like(closed), closed, Message("reading.marked_closed")))


def _counts(table: LogTable) -> tuple[Floats, Floats]:
    """Return how many came in each row, and how many of them gave up."""
    count = read_numbers(table, "count")
    refuse_lost_thousands(table, np.where(np.isfinite(count), count, 0))
    blank = table.columns["count"].mapped(lambda cell: cell in ("", "-", "–", "—"), np.bool_)
    table.remark(blank, lambda rows: Message("reading.blank_counts", rows=rows))
    count[blank] = 0
    if "abandoned" in table:
        abandoned = np.nan_to_num(read_numbers(table, "abandoned"), posinf=0)
        if table.counts_answered:
            table.notes.append(Message("reading.answered_and_abandoned"))
            return count + abandoned, abandoned
        return count, abandoned
    if table.counts_answered:
        table.notes.append(Message("reading.only_answered", abandoned=Option("--abandoned")))
    return count, np.full(len(count), np.nan)


def _means(
    table: LogTable, options: Options, count: Floats, abandoned: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return each row's mean service, the part of that which is wrap-up, and its mean wait."""
    served = count - np.nan_to_num(abandoned)
    if table.totals:
        if "answered" in table:
            served = np.nan_to_num(read_numbers(table, "answered"), posinf=0)
        names = [column.name for role, column in table.columns.items() if role in table.totals]
        table.notes.append(Message("reading.divided_totals", headers=names))

    def mean_of(role: str) -> Floats:
        seconds = read_lengths(table, role, options.unit)
        if role not in table.totals:
            return seconds
        return seconds / np.where(served > 0, served, np.nan)

    service = (
        mean_of("service") if "service" in table else np.full(len(count), table.service or np.nan)
    )
    wait = mean_of("wait") if "wait" in table else np.full(len(count), np.nan)
    return *with_wrap_up(table, service, mean_of), wait


def _interval_length(
    table: LogTable, start: Floats, usable: Mask, hours: tuple[float, float] | None
) -> float:
    """Return the seconds that each interval lasts. With one time of day, those are the hours."""
    timed = np.unique(start[np.isfinite(start)])
    if len(timed) > 1:
        length = float(np.diff(timed).min())
    elif hours:
        length = hours[1] - hours[0]
    else:
        raise InputError(Message("reading.one_time_of_day", hours=_HOURS))
    is_astray = usable & ((np.where(usable, start, 0) - timed[0]) % length > 0)
    if is_astray.any() or length < MINUTE:
        raise table.fault(
            "arrival", int(is_astray.argmax()), Message("reading.expected_equal_intervals")
        )
    return length


def _are_ends(column: Column) -> bool:
    """Return whether the times are the ends of intervals.

    A range such as 9:00-9:30 gives a start.
    """
    are_ranges = any(read_moment(cell) != read_interval(cell) for cell in column.sample(5))
    return says_end(column.header) and not are_ranges


def _from_ends(day: Ordinals, end: Floats, length: float) -> tuple[Ordinals, Floats]:
    """Return the day and start of intervals from their ends. One may end at the next midnight."""
    start = end - length
    is_yesterday = start < 0
    return day - is_yesterday, np.where(is_yesterday, start + DAY, start)


def _closed_days(table: LogTable, day: Ordinals, count: Floats, usable: Mask) -> Mask:
    """Return the rows of the days on which nobody came, if other days are too busy for chance."""
    _, which = np.unique(day, return_inverse=True)
    totals = np.bincount(which, count)
    is_busy = np.median(totals[totals > 0]) >= _TOO_MANY_TO_MISS
    closed: Mask = (totals == 0)[which] & usable & is_busy
    if closed.any():
        table.notes.append(Message("reading.closed_days", days=len(np.unique(day[closed]))))
    return closed
