"""A log of visits, in seconds and sorted into days."""

from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.checks.copies import copied_rows
from simulator.logs.checks.plausibility import refuse_unlikely_service
from simulator.logs.checks.remarks import name_outliers
from simulator.logs.column import Mask
from simulator.logs.options import Options, give_value, option_value
from simulator.logs.row_outcomes import (
    GAVE_UP,
    SERVED,
    UNCLEAR,
    RowOutcomes,
    blank_placeholders,
    outcomes_of,
)
from simulator.logs.table import LogTable, shows_service
from simulator.logs.values.afternoons import move_afternoons
from simulator.logs.values.days import (
    on_weekdays,
    order_matters,
    possible_orders,
    read_days,
    restarts,
    within_dates,
)
from simulator.logs.values.lengths import read_lengths, with_wrap_up
from simulator.logs.values.times import Ordinals, Times, between, read_times
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.times import DAY, HOUR

_DECIMALS = 4  # Finer than any log, and coarser than the noise in an Excel serial number.
_LONG_STAY = 12 * HOUR
_LONGEST_PLAIN_SERVICE = 6 * HOUR
_HOURS = Option("--hours")


@frozen(eq=False)
class Visits:
    """A log's visits, in order of day and then of arrival. What it does not show is NaN."""

    day: Ordinals
    arrival: Floats
    service: Floats
    wait: Floats
    outcome: RowOutcomes
    group: Ordinals  # An index of ``groups``, the values of --by.
    groups: list[str]
    by_the_clock: bool  # Whether an arrival counts from midnight, or from anywhere.
    has_weekdays: bool
    notes: list[Message | str]
    wrap_up: Floats | None = None  # The part of each service that is wrap-up.

    @property
    def served_times(self) -> Floats:
        """Return the lengths of the services that took place, without their wrap-up."""
        times = self.service if self.wrap_up is None else self.service - self.wrap_up
        return np.asarray(times[self.outcome == SERVED])

    @property
    def served(self) -> int:
        """Return the number of customers who were served."""
        return int((self.outcome == SERVED).sum())

    @property
    def gave_up(self) -> int:
        """Return the number of customers who gave up."""
        return int((self.outcome == GAVE_UP).sum())

    @property
    def day_count(self) -> int:
        """Return the number of days that have a visit."""
        return int(np.count_nonzero(np.diff(self.day))) + 1

    @property
    def extent(self) -> str:
        """Return how much the log covers, in words."""
        words = (
            f"{counted(self.served + self.gave_up, 'visit')} on {counted(self.day_count, 'day')}"
        )
        return f"{words}, of which {self.gave_up:,} gave up" if self.gave_up else words

    def only(self, rows: Mask) -> "Visits":
        """Return the log of these visits alone."""
        if rows.all():
            return self
        return evolve(
            self,
            day=self.day[rows],
            arrival=self.arrival[rows],
            service=self.service[rows],
            wait=self.wait[rows],
            outcome=self.outcome[rows],
            group=self.group[rows],
            wrap_up=None if self.wrap_up is None else self.wrap_up[rows],
        )


class _Measured(NamedTuple):
    """Each row's arrival and its lengths, which are NaN where the log does not give them."""

    arrival: Floats
    service: Floats
    wait: Floats
    stay: Floats  # From the arrival to the end.


def visits_in(table: LogTable, options: Options) -> Visits:
    """Return the visits of a table that has a row for each."""
    read = partial(read_lengths, table, unit=options.unit)
    times, by_the_clock = read_times(table, options.unit)
    lengths = {role: read(role) for role in ("gaps", "service", "wait", "stay") if role in table}
    has_error = np.zeros(len(table.lines), np.bool_)
    for values in *(one.seconds for one in times.values()), *lengths.values():
        has_error |= np.isinf(values)
        values[np.isinf(values)] = np.nan
    days = read_days(table, None if "gaps" in table else next(iter(times.values())))
    orders = possible_orders(table, days, times, options.order)
    day = days.numbers[orders[0]].copy()
    if by_the_clock:
        move_afternoons(table, times, day)
    if "gaps" in table:
        times = {"arrival": _from_gaps(lengths["gaps"], day, by_the_clock)} | times
    blank_placeholders(times, by_the_clock)
    start = times["start"].seconds if "start" in times else np.full(len(day), np.nan)
    prefers_wait = "wait" in options.named
    found, *others = (_measure(day, times, lengths, i, by_the_clock, prefers_wait) for i in orders)
    if any(not np.array_equal(found[1:], other[1:], equal_nan=True) for other in others):
        raise order_matters()
    del times, lengths, others
    arrival, service, wait, stay = found
    if shows_service(table):
        outcome = outcomes_of(table, options, service, start)
    else:
        outcome = outcomes_of(table, options, np.ones(len(day)), start)
    service, wrap_up = with_wrap_up(table, service, read)
    np.copyto(wait, stay, where=(outcome == GAVE_UP) & np.isnan(wait))

    usable = on_weekdays(days, orders, options.weekdays)
    # Rows without a date stay for now, so that the notes below say why they are left out.
    usable = within_dates(days.numbers[orders], options, usable & (day > 0)) | (usable & (day == 0))
    if options.repeats == "skip":
        usable = table.skip(usable, copied_rows(table), Message("reading.copying_earlier_row"))
    usable = table.skip(usable, has_error, Message("reading.with_error"))
    usable = table.skip(usable, np.isnan(arrival), Message("reading.without_time"))
    usable = table.skip(usable, day == 0, Message("reading.without_date"))
    usable = table.skip(
        usable, (service < 0) & (outcome == SERVED), Message("reading.ending_early")
    )
    if usable.any() and "date" not in table and not days.is_known and "gaps" not in table:
        _without_dates(table, options, day, arrival, service, by_the_clock)
    if options.hours:
        usable = _within_hours(table, options.hours, arrival, usable, by_the_clock)
    served = usable & (outcome == SERVED)
    if not served.any():
        raise InputError(table.with_notes(Message("reading.nobody_served")))
    if shows_service(table):
        rate = _busiest_rate(day[usable], arrival[usable]) if by_the_clock else None
        typical = float(np.median(service[served]))
        refuse_unlikely_service(table, options.unit, typical, _LONGEST_PLAIN_SERVICE, rate)
        _remark(table, usable, outcome, service, wait)

    # Those who arrive together go in the order that they were served, then in that of the rows.
    rows = np.lexsort((np.nan_to_num(wait), arrival, day))
    rows = rows[usable[rows]]
    group, groups = table.groups()
    return Visits(
        day=day[rows],
        arrival=arrival[rows],
        service=service[rows],
        wait=np.maximum(wait[rows], 0),
        outcome=outcome[rows],
        group=group[rows],
        groups=groups,
        by_the_clock=by_the_clock,
        has_weekdays=days.is_known and len(orders) == 1,
        notes=table.notes,
        wrap_up=wrap_up[rows] if "wrap_up" in table else None,
    )


def _busiest_rate(day: Ordinals, arrival: Floats) -> float:
    """Return the arrivals a second in the busiest hour of any day."""
    hours = day.astype(np.int64) * 24 + (arrival // HOUR).astype(np.int64)
    return float(np.bincount(hours - hours.min()).max() / HOUR)


def _remark(
    table: LogTable, usable: Mask, outcome: RowOutcomes, service: Floats, wait: Floats
) -> None:
    """Note the rows that were kept, but are odd or were repaired."""
    served = usable & (outcome == SERVED)
    table.remark(usable & (outcome == GAVE_UP), lambda rows: Message("reading.gave_up", rows=rows))
    table.remark(
        usable & (outcome == UNCLEAR), lambda rows: Message("reading.arrivals_only", rows=rows)
    )
    table.remark(served & (wait < 0), lambda rows: Message("reading.negative_waits", rows=rows))
    is_long = np.fmax(wait, service) > _LONG_STAY
    table.remark(served & is_long, lambda rows: Message("reading.long_stays", rows=rows))
    if not np.isnan(wait[served]).all():
        table.remark(served & np.isnan(wait), lambda rows: Message("reading.no_waits", rows=rows))
    name_outliers(table, "service", service, served)
    name_outliers(table, "wait", wait, served, float(np.median(service[served])))


def _from_gaps(gaps: Floats, day: Ordinals, by_the_clock: bool) -> Times:
    """Return the arrivals that gaps add up to. Each day counts from 0."""
    if by_the_clock:
        raise InputError(
            Message(
                "reading.gaps_with_clock",
                no_start=give_value("--start", "none"),
                no_end=option_value("--end", "none"),
            )
        )
    totals = np.nancumsum(gaps)
    firsts = np.diff(day, prepend=-1) != 0
    since = np.maximum.accumulate(np.where(firsts, totals - np.nan_to_num(gaps), 0))
    return Times.undated(np.where(np.isnan(gaps) & ~firsts, np.nan, totals - since))


def _measure(
    day: Ordinals,
    times: dict[str, Times],
    lengths: dict[str, Floats],
    order: int,
    by_the_clock: bool,
    prefers_wait: bool,
) -> _Measured:
    """Return the arrivals and lengths under one order of the dates.

    A wait is the time from the arrival to the start, unless the user ``prefers_wait``'s own column.
    """
    unknown = np.broadcast_to(np.nan, len(day))

    def span(earlier: str, later: str) -> Floats:
        has_both = earlier in times and later in times
        return between(times[earlier], times[later], order, by_the_clock) if has_both else unknown

    def first_known(*choices: Floats) -> Floats:
        values = choices[0].copy()
        for other in choices[1:]:
            np.copyto(values, other, where=np.isnan(values))
        return values.round(_DECIMALS)

    stay = lengths["stay"] if "stay" in lengths else span("arrival", "end")
    stated = lengths.get("wait", unknown)
    if "service" in lengths:
        service = lengths["service"]
    elif "start" in times and "stay" not in lengths:
        service = span("start", "end")
    else:
        service = stay - stated
    waits = (
        [stated, span("arrival", "start")] if prefers_wait else [span("arrival", "start"), stated]
    )
    wait = first_known(*waits, unknown if "start" in times else stay - service)
    first = next(iter(times.values()))
    seconds = first.seconds if "arrival" in times else first.seconds - np.nan_to_num(stated)
    if first.offsets.any():
        # Clocks may change within a day. One offset for the whole day keeps its gaps true.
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
    """Check times that have no dates, and move the small hours of a night shift after midnight."""
    if by_the_clock:
        _past_midnight(table, day, arrival)
    elif "arrival" in table and "arrival" not in options.named and "start" not in table:
        # As instants, such numbers would have most of the customers there at once.
        crowded = np.nansum(service) > max(3, len(day) / 10) * np.nanmax(arrival)
        if crowded and len(day) >= 6 and (np.diff(arrival) < 0).mean() > 0.25:
            name = table.columns["arrival"].name
            raise InputError(
                Message(
                    "reading.maybe_gaps",
                    header=name,
                    gaps=Option("--gaps"),
                    arrival=Option("--arrival"),
                )
            )
    back = restarts(arrival, np.diff(day, prepend=0) != 0)
    table.remark(back, lambda rows: Message("reading.times_start_again", rows=rows))


def _past_midnight(table: LogTable, day: Ordinals, arrival: Floats) -> None:
    """Move the end of a night shift, which shows as a hole in the day that dwarfs midnight's."""
    for number in np.unique(day):
        times = np.sort(arrival[(day == number) & ~np.isnan(arrival)])
        gaps = np.diff(times)
        if len(gaps) and gaps.max() > max(6 * HOUR, 3 * (times[0] + DAY - times[-1])):
            moved = (day == number) & (arrival <= times[gaps.argmax()])
            arrival[moved] += DAY
            table.remark(moved, lambda rows: Message("reading.after_midnight", rows=rows))


def _within_hours(
    table: LogTable, hours: tuple[float, float], arrival: Floats, usable: Mask, by_the_clock: bool
) -> Mask:
    """Return the usable rows whose arrivals lie within the hours."""
    if not by_the_clock:
        raise InputError(Message("reading.hours_need_clock", hours=_HOURS))
    is_outside = (arrival - hours[0]) % DAY > hours[1] - hours[0]
    return table.skip(usable, is_outside, Message("reading.outside_hours", hours=_HOURS))
