"""A log of visits, in seconds and sorted into days."""

from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.columns.outcomes import blank_placeholders, fates_of
from simulator.logs.files.table import LogTable, Mask
from simulator.logs.options import Options, give_value, option_value
from simulator.logs.remarks import name_outliers
from simulator.logs.row_outcomes import GAVE_UP, SERVED, UNCLEAR, Fates
from simulator.logs.values.days import (
    on_weekdays,
    order_matters,
    possible_orders,
    read_days,
    restarts,
)
from simulator.logs.values.numbers import read_lengths, refuse_unlikely_service, with_wrap_up
from simulator.logs.values.times import Ordinals, Times, between, read_times
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.times import DAY, HOUR

_DECIMALS = 4  # Finer than any log, and coarser than the noise in an Excel serial number.
_LONG_STAY = 12 * HOUR


@frozen(eq=False)
class Visits:
    """In order of day, then of arrival. A ``wait`` that the log does not show is NaN."""

    day: Ordinals
    arrival: Floats
    service: Floats
    wait: Floats
    fate: Fates
    group: Ordinals  # An index of ``groups``, the values of --by.
    groups: list[str]
    by_the_clock: bool  # Whether an arrival counts from midnight, or from anywhere.
    has_weekdays: bool
    notes: list[Message | str]
    wrap_up: Floats | None = None  # The part of each service that is.

    @property
    def served_times(self) -> Floats:
        """Of the services that took place, without their wrap-up."""
        times = self.service if self.wrap_up is None else self.service - self.wrap_up
        return np.asarray(times[self.fate == SERVED])

    @property
    def served(self) -> int:
        return int((self.fate == SERVED).sum())

    @property
    def gave_up(self) -> int:
        return int((self.fate == GAVE_UP).sum())

    @property
    def day_count(self) -> int:
        return int(np.count_nonzero(np.diff(self.day))) + 1

    @property
    def extent(self) -> str:
        visits = counted(self.served + self.gave_up, "visit")
        return f"{visits} on {counted(self.day_count, 'day')}" + (
            f", of which {self.gave_up:,} gave up" * bool(self.gave_up)
        )

    def only(self, rows: Mask) -> "Visits":
        names = (
            "day",
            "arrival",
            "service",
            "wait",
            "fate",
            "group",
            *["wrap_up"] * (self.wrap_up is not None),
        )
        return self if rows.all() else evolve(self, **{n: getattr(self, n)[rows] for n in names})


class _Measured(NamedTuple):
    arrival: Floats
    service: Floats
    wait: Floats
    stay: Floats  # From the arrival to the end.


def visits_in(table: LogTable, options: Options) -> Visits:
    times, by_the_clock = read_times(table, options.unit)
    lengths = {
        r: read_lengths(table, r, options.unit) for r in ("gaps", "service", "wait") if r in table
    }
    spoilt = np.zeros(len(table.lines), np.bool_)
    for values in *(one.seconds for one in times.values()), *lengths.values():
        spoilt |= np.isinf(values)
        values[np.isinf(values)] = np.nan
    days = read_days(table, None if "gaps" in table else next(iter(times.values())))
    orders = possible_orders(table, days, times, options.order)
    day = days.numbers[orders[0]].copy()
    if "gaps" in table:
        times = {"arrival": _from_gaps(table, lengths["gaps"], day, by_the_clock)} | times
    blank_placeholders(times, by_the_clock)
    start = times["start"].seconds if "start" in times else np.full(len(day), np.nan)
    named_wait = "wait" in options.named
    found, *others = (_measure(day, times, lengths, i, by_the_clock, named_wait) for i in orders)
    if any(not np.array_equal(found[1:], other[1:], equal_nan=True) for other in others):
        raise order_matters()
    del times, lengths, others
    arrival, service, wait, stay = found
    fate = fates_of(table, options, service, start)
    service, wrap_up = with_wrap_up(table, options.unit, service)
    np.copyto(wait, stay, where=(fate == GAVE_UP) & np.isnan(wait))

    usable = on_weekdays(days, orders, options.weekdays)
    for what, rows in {
        "with a spreadsheet's error": spoilt,
        "with a blank or NA time": np.isnan(arrival),
        "with a blank or NA date": day == 0,
        "whose service ends before it begins": (service < 0) & (fate == SERVED),
    }.items():
        table.report(f"skipped {{}} {what}", usable & rows)
        usable = usable & ~rows
    if usable.any() and "date" not in table and not days.is_known and "gaps" not in table:
        _without_dates(table, options, day, arrival, service, by_the_clock)
    if options.hours:
        usable &= _within_hours(table, options.hours, arrival, usable, by_the_clock)
    served = usable & (fate == SERVED)
    if not served.any():
        raise InputError(table.with_notes(Message("logs.nobody_served")))
    refuse_unlikely_service(table, options.unit, float(np.median(service[served])), 6 * HOUR)
    _remark(table, usable, fate, service, wait)

    # Those who arrive together go in the order that they were served, then in that of the rows.
    rows = np.lexsort((np.nan_to_num(wait), arrival, day))
    rows = rows[usable[rows]]
    group, groups = table.columns["by"].labels() if "by" in table else (np.zeros_like(day), [""])
    return Visits(
        *(day[rows], arrival[rows], service[rows], np.maximum(wait[rows], 0), fate[rows]),
        *(group[rows], list(map(str, groups)), by_the_clock, days.is_known and len(orders) == 1),
        table.notes,
        wrap_up[rows] if "wrap_up" in table else None,
    )


def _remark(table: LogTable, usable: Mask, fate: Fates, service: Floats, wait: Floats) -> None:
    served = usable & (fate == SERVED)
    table.report("took {} to be of people who gave up", usable & (fate == GAVE_UP))
    table.report("counted {} without a service time as arrivals only", usable & (fate == UNCLEAR))
    table.report(
        "counted a wait of 0 in {} whose service begins before the arrival", served & (wait < 0)
    )
    table.report(
        "kept {} with a wait or service of over 12 hours",
        served & (np.fmax(wait, service) > _LONG_STAY),
    )
    if not np.isnan(wait[served]).all():
        table.report("left {} without a wait out of the observed waits", served & np.isnan(wait))
    name_outliers(table, "service", service, served)
    name_outliers(table, "wait", wait, served, float(np.median(service[served])))


def _from_gaps(table: LogTable, gaps: Floats, day: Ordinals, by_the_clock: bool) -> Times:
    if by_the_clock:
        raise InputError(
            Message(
                "logs.gaps_with_clock",
                no_start=give_value("--start", "none"),
                no_end=option_value("--end", "none"),
            )
        )
    totals = np.nancumsum(gaps)
    firsts = np.diff(day, prepend=-1) != 0
    since = np.maximum.accumulate(np.where(firsts, totals - np.nan_to_num(gaps), 0))
    seconds = np.where(np.isnan(gaps) & ~firsts, np.nan, totals - since)
    return Times(seconds, np.zeros(len(day), np.float32), np.zeros((2, len(day)), np.int32))


def _measure(
    day: Ordinals,
    times: dict[str, Times],
    lengths: dict[str, Floats],
    order: int,
    by_the_clock: bool,
    named_wait: bool,
) -> _Measured:
    """Under one order of the dates. NaN where the log does not say."""
    unknown = np.broadcast_to(np.nan, len(day))

    def span(earlier: str, later: str) -> Floats:
        both = earlier in times and later in times
        return between(times[earlier], times[later], order, by_the_clock) if both else unknown

    def first_known(*choices: Floats) -> Floats:
        values = choices[0].copy()
        for other in choices[1:]:
            np.copyto(values, other, where=np.isnan(values))
        return values.round(_DECIMALS)

    stay, stated = span("arrival", "end"), lengths.get("wait", unknown)
    service = lengths.get("service", span("start", "end") if "start" in times else stay - stated)
    waits = [span("arrival", "start"), stated][:: -1 if named_wait else 1]
    wait = first_known(*waits, unknown if "start" in times else stay - service)
    first = next(iter(times.values()))
    seconds = first.seconds if "arrival" in times else first.seconds - np.nan_to_num(stated)
    if (
        first.offsets.any()
    ):  # Clocks may change within a day. One offset for it keeps its gaps true.
        _, first_row, which = np.unique(day, return_index=True, return_inverse=True)
        seconds = seconds - first.offsets + first.offsets[first_row][which]
    return _Measured(seconds.round(_DECIMALS), service.round(_DECIMALS), wait, stay)


def _without_dates(
    table: LogTable,
    options: Options,
    day: Ordinals,
    arrival: Floats,
    service: Floats,
    by_the_clock: bool,
) -> None:
    if by_the_clock:
        _past_midnight(table, day, arrival)
    elif "arrival" in table and "arrival" not in options.named and "start" not in table:
        # As instants, such numbers would have most of the customers there at once.
        crowded = np.nansum(service) > max(3, len(day) / 10) * np.nanmax(arrival)
        if crowded and len(day) >= 6 and (np.diff(arrival) < 0).mean() > 0.25:
            name = table.columns["arrival"].header
            raise InputError(
                Message(
                    "logs.maybe_gaps",
                    header=name,
                    gaps=Option("--gaps"),
                    arrival=Option("--arrival"),
                )
            )
    back = restarts(arrival, np.diff(day, prepend=0) != 0)
    table.report("the times start again at {}; if days begin there, add a column of dates", back)


def _past_midnight(table: LogTable, day: Ordinals, arrival: Floats) -> None:
    """Without dates, a night shift shows as a hole in the day that dwarfs the one at midnight."""
    for number in np.unique(day):
        times = np.sort(arrival[(day == number) & ~np.isnan(arrival)])
        gaps = np.diff(times)
        if len(gaps) and gaps.max() > max(6 * HOUR, 3 * (times[0] + DAY - times[-1])):
            moved = (day == number) & (arrival <= times[gaps.argmax()])
            arrival[moved] += DAY
            table.report("took {} to be after midnight", moved)


def _within_hours(
    table: LogTable, hours: tuple[float, float], arrival: Floats, usable: Mask, by_the_clock: bool
) -> Mask:
    if not by_the_clock:
        raise InputError(Message("logs.hours_need_clock", hours=Option("--hours")))
    inside: Mask = (arrival - hours[0]) % DAY <= hours[1] - hours[0]
    table.report_outside_hours(usable & ~inside)
    return inside
