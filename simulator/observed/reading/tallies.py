"""A report with a count of arrivals for each interval."""

import numpy as np
from attrs import frozen

from simulator.core.errors import InputError
from simulator.observed.reading.clock import DAY
from simulator.observed.reading.days import on_weekdays, possible_orders, read_days
from simulator.observed.reading.numbers import read_lengths, read_numbers
from simulator.observed.reading.options import Options
from simulator.observed.reading.remarks import name_outliers
from simulator.observed.reading.table import Table
from simulator.observed.reading.times import Ordinals, read_times
from simulator.replication.arrays import Floats
from simulator.text.columns import counted


@frozen(eq=False)
class Tallies:
    """A row for each interval of ``length`` seconds. A ``service`` that is not shown is NaN."""

    day: Ordinals
    start: Floats
    count: Floats
    service: Floats
    group: Ordinals
    groups: list[str]
    length: float
    has_weekdays: bool
    notes: list[str]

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


def tallies_in(table: Table, options: Options) -> Tallies:
    times, by_the_clock = read_times(table, options.unit)
    if times and not by_the_clock:
        raise table.fault("arrival", 0, "the time of day at which the interval begins")
    if not times and not options.hours:
        raise InputError(
            "the counts are for whole days, which hide every peak. To spread them evenly all the "
            "same, give the --hours that the desk was open"
        )
    count = read_numbers(table, "count")
    service = np.full(len(count), table.service or np.nan)
    if "service" in table:
        service = read_lengths(table, "service", options.unit)
    start = times["arrival"].seconds if times else np.full(len(count), (options.hours or (0,))[0])
    days = read_days(table, times.get("arrival"))
    orders = possible_orders(table, days, times, options.order)
    day, usable = days.numbers[orders[0]], on_weekdays(days, orders, options.weekdays)
    timed = np.unique(start[np.isfinite(start)])
    # An interval without calls has no mean, which a spreadsheet shows as an error.
    table.report("found no mean service in {}", usable & np.isinf(service) & (count > 0))
    for what, rows in {
        "with a spreadsheet's error": np.isinf(start) | np.isinf(count),
        "with a blank or NA time or count": np.isnan(start) | np.isnan(count),
        "with a blank or NA date": day == 0,
    }.items():
        table.report(f"skipped {{}} {what}", usable & rows)
        usable = usable & ~rows
    if options.hours:
        opens, closes = options.hours
        inside = (np.where(usable, start, 0) - opens) % DAY < closes - opens
        table.report("skipped {} outside --hours", usable & ~inside)
        usable &= inside
    if not count[usable].any():
        raise InputError("; ".join(["there is no interval with an arrival", *table.notes]))
    if len(timed) < 2 and not options.hours:
        raise InputError("one time of day does not show how long an interval is; give --hours")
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
    service = np.where(np.isfinite(service) & (service > 0), service, np.nan)
    columns = day[usable], start[usable], count[usable], service[usable], group[usable]
    has_weekdays = days.is_known and len(orders) == 1
    return Tallies(*columns, list(map(str, groups)), length, has_weekdays, table.notes)
