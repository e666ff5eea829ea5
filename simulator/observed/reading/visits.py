"""A log of visits, in seconds and sorted into days."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from simulator.core.errors import InputError
from simulator.observed.reading.clock import DAY, HOUR, read_moment
from simulator.observed.reading.columns import Times, read_services, read_times
from simulator.observed.reading.dates import NO_DAY, ORDERS, Day, Order, read_date
from simulator.observed.reading.sheets import sheets_of
from simulator.observed.reading.table import MISSING, Table, read_table
from simulator.replication.arrays import Counts, Floats
from simulator.text.columns import counted
from simulator.text.decoding import read_bytes

_DECIMALS = 4  # Finer than any log, and coarser than the noise in an Excel serial number.
_LONG_STAY = 12 * HOUR


@frozen(eq=False)
class Visits:
    """In order of day, then of arrival. ``wait`` is None if the log does not show it."""

    day: Counts
    arrival: Floats
    service: Floats
    wait: Floats | None
    by_the_clock: bool  # Whether an arrival counts from midnight, or from anywhere.
    notes: list[str]

    @property
    def rows(self) -> int:
        return len(self.day)

    @property
    def day_count(self) -> int:
        return len(np.unique(self.day))

    @property
    def extent(self) -> str:
        return f"{counted(self.rows, 'visit')} on {counted(self.day_count, 'day')}"

    def days(self) -> Iterator[slice]:
        starts = np.flatnonzero(np.diff(self.day)) + 1
        return (slice(*ends) for ends in pairwise([0, *starts.tolist(), len(self.day)]))


def read_visits(
    path: str, named: Mapping[str, str], unit: str | None = None, order: Order | None = None
) -> Visits:
    data = read_bytes(path)
    try:
        return _visits(read_table(sheets_of(data), named), unit, order)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _visits(table: Table, unit: str | None, order: Order | None) -> Visits:
    times, by_the_clock = read_times(table, unit)
    days = _days(table, times["arrival"])
    services = read_services(table, unit) if "service" in table.headers else None
    (day, arrival, service, wait), *others = (
        _measure(
            days[i],
            {r: t._replace(days=t.days[i]) for r, t in times.items()},
            services,
            by_the_clock,
        )
        for i in _possible_orders(table, days, times, order)
    )
    for other in others:
        same_days = len({*zip(day, other[0], strict=True)}) == len({*day}) == len({*other[0]})
        if not (same_days and np.array_equal((service, wait), other[2:], equal_nan=True)):
            raise InputError(
                "the dates can be read with the day first or the month first, and that changes the "
                "result; give --day-first or --month-first"
            )

    def report(what: str, rows: NDArray[np.bool_]) -> None:
        table.report(what, [table.place(row) for row in np.flatnonzero(rows).tolist()])

    usable = (day > 0) & (service >= 0)
    report("skipped {} with a blank or NA date", day == 0)
    report("skipped {} whose service ends before it begins", (day > 0) & (service < 0))
    report("counted a wait of 0 in {} whose service begins before the arrival", usable & (wait < 0))
    report(
        "kept {} with a wait or service of over 12 hours",
        usable & (np.fmax(wait, service) > _LONG_STAY),
    )
    if not usable.any():
        raise InputError("; ".join(["there is no usable row", *table.notes]))
    if by_the_clock and not times["arrival"].days.any() and "date" not in table.headers:
        arrival = _past_midnight(table, day, arrival)

    # Those who arrive together go in the order that they were served, then in that of the rows.
    rows = np.lexsort((np.nan_to_num(wait), arrival, day))
    rows = rows[usable[rows]]
    waits = None if np.isnan(wait).all() else np.maximum(wait[rows], 0)
    return Visits(day[rows], arrival[rows], service[rows], waits, by_the_clock, table.notes)


def _days(table: Table, arrival: Times) -> Counts:
    """Each row's day under each order: from its arrival, its date, its label or its sheet."""
    if arrival.days.any(axis=0).all():
        return arrival.days
    if "date" not in table.headers:
        if arrival.days.any():
            raise table.fault(
                "arrival", int(arrival.days.any(axis=0).argmin()), "a date, as in other rows"
            )
        many = len(set(table.sheets)) > 1
        table.notes.append(
            f"found no dates, so {'each sheet' if many else 'the whole file'} is one day"
        )
        return _numbered(list(table.sheets))
    cells = table.cells["date"]
    blank = [cell in MISSING for cell in cells]
    if 2 * sum(blank) >= len(cells) and not blank[0]:
        table.notes.append("took each blank date to be that of the row above")
        for row in np.flatnonzero(blank).tolist():
            cells[row], blank[row] = cells[row - 1], False
    known = {cell: _date_in(cell) for cell in set(cells)}
    if not any(map(any, known.values())):
        table.notes.append("the dates are not calendar dates, so each label is one day")
        return np.where(blank, 0, _numbered([str(cell).casefold() for cell in cells]))
    days = np.array([known[cell] for cell in cells], np.int64).T
    if (unread := ~days.any(axis=0) & ~np.array(blank)).any():
        raise table.fault("date", int(unread.argmax()), "a date such as 2024-03-01 or 01/03/2024")
    return days


def _date_in(cell: object) -> Day:
    if any(day := read_date(cell)):
        return day
    return moment.day if (moment := read_moment(cell)) else NO_DAY


def _numbered(labels: list[object]) -> Counts:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels), 1)}
    return np.tile(np.array([numbers[label] for label in labels], np.int64), (2, 1))


def _possible_orders(
    table: Table, days: Counts, times: dict[str, Times], order: Order | None
) -> list[int]:
    """The orders under which every date in the file exists."""
    columns = {role: one.days for role, one in times.items()}
    if "date" in table.headers:
        columns["date"] = days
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
    unambiguous = all(np.array_equal(*one) for one in columns.values())
    return possible[:1] if unambiguous else possible


def _measure(
    day: Counts, times: dict[str, Times], services: Floats | None, by_the_clock: bool
) -> tuple[Counts, Floats, Floats, Floats]:
    """Each row's day, arrival, service and wait (NaN if unknown), under one order of the dates."""

    def between(earlier: Times, later: Times) -> Floats:
        gap = (later.seconds - later.offsets) - (earlier.seconds - earlier.offsets)
        dated = (earlier.days > 0) & (later.days > 0)
        # A clock that seems to jump back by half a day or more has passed midnight.
        midnights = ((gap <= -12 * HOUR).astype(int) - (gap > 23 * HOUR)) * by_the_clock
        elapsed: Floats = gap + DAY * np.where(dated, later.days - earlier.days, midnights)
        return elapsed

    arrival, wait = times["arrival"], np.full(len(day), np.nan)
    if services is None:
        services = between(times["start"], times["end"])
    if "start" in times:
        wait = between(arrival, times["start"])
    elif "end" in times:
        wait = between(arrival, times["end"]) - services
    # Clocks may change within a day. One offset for the whole of it keeps its gaps true.
    _, first_row, which = np.unique(day, return_index=True, return_inverse=True)
    seconds = arrival.seconds - arrival.offsets + arrival.offsets[first_row][which]
    return day, seconds.round(_DECIMALS), services.round(_DECIMALS), wait.round(_DECIMALS)


def _past_midnight(table: Table, day: Counts, arrival: Floats) -> Floats:
    """Without dates, a night shift shows as a hole in the day that dwarfs the one at midnight."""
    arrival = arrival.copy()
    for number in np.unique(day):
        times = np.sort(arrival[day == number])
        gaps, overnight = np.diff(times), times[0] + DAY - times[-1]
        if len(gaps) and gaps.max() > max(6 * HOUR, 3 * overnight):
            moved = (day == number) & (arrival <= times[gaps.argmax()])
            arrival[moved] += DAY
            rows = np.flatnonzero(moved).tolist()
            table.report("took {} to be after midnight", [table.place(row) for row in rows])
    return arrival
