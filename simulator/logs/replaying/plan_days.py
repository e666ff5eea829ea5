"""Placing a log's arrivals on the working days of a plan.

A working day runs from an opening to the close, and has the date on which it opens. So a call at
02:00 on Saturday belongs to Friday if Friday's hours are 22:00 to 06:00. Times are in seconds.
"""

from collections import Counter
from datetime import date
from typing import NamedTuple

import numpy as np
from attrs import frozen

from simulator.errors import InputError
from simulator.jit.arrays import Counts, Floats
from simulator.logs.log import Log
from simulator.logs.row_outcomes import SERVED
from simulator.logs.values.days import FIRST_REAL_DATE, choose_order, weekday_of
from simulator.logs.visits import Visits
from simulator.messages.message import Key, Message, Option
from simulator.model.model import Model
from simulator.model.week import MeasuredDay
from simulator.text.times import DAY, DAY_KEYS, time_of_day, weekdays_text

_DECIMALS = 4  # Of a time in seconds. Any further ones are rounding error from the plan's unit.


@frozen(eq=False)
class RecordedDay:
    """The rows of a log that fall within one day's opening hours.

    Row ``i`` brings ``count[i]`` people from ``start[i]`` to ``end[i]``, which count from the
    opening. A visit is a row of one person and no length. ``service`` is NaN if it is not known.
    """

    number: int  # As the log numbers its days.
    hours: MeasuredDay
    start: Floats
    end: Floats
    count: Counts
    service: Floats

    @property
    def arrivals(self) -> int:
        """Return how many people came during the opening hours."""
        return int(self.count.sum())


class PlacedArrivals(NamedTuple):
    """A log's working days in order, and the arrivals for which the plan has no place."""

    days: list[RecordedDay]
    outside_hours: int  # On days that the plan opens.
    on_closed_days: dict[int, int]  # By the day's number.


def date_of(number: int) -> date | None:
    """Return the date of a log's day, or None if the log gives it only a label."""
    return date.fromordinal(number) if number >= FIRST_REAL_DATE else None


def name_of(number: int, has_weekdays: bool) -> str:
    """Return what is known of a log's day, such as "Mon 2026-03-02" or "Mon", or else ""."""
    weekday = DAY_KEYS[weekday_of(number)].title() if has_weekdays else ""
    return f"{weekday} {date_of(number) or ''}".strip()


def place_arrivals(log: Log, plan: Model) -> PlacedArrivals:
    """Share out a log's rows among a plan's working days, or raise InputError.

    An interval that is only partly within the hours gives them that share of its count.
    """
    _refuse_unless_comparable(log, plan)
    if isinstance(log, Visits):
        start, length, count = log.arrival, 0.0, np.ones(len(log.day), np.int64)
        service = np.where(log.outcome == SERVED, log.service, np.nan)
    else:
        start, length, count = log.start, log.length, log.count.astype(np.int64)
        service = log.service
    start = start + log.day.astype(np.float64) * DAY
    order = np.argsort(start, kind="stable")
    start, count, service, logged_on = start[order], count[order], service[order], log.day[order]

    days = []
    unplaced = count.copy()
    logged = set(np.unique(logged_on).tolist())
    for number in sorted({day + step for day in logged for step in (-2, -1, 0, 1)}):
        if not (hours := _hours_on(number, plan)):
            continue
        opens, closes = opening_and_close(number, hours, plan)
        first = start.searchsorted(opens - length, "right" if length else "left")
        rows = slice(first, start.searchsorted(closes))
        if rows.start == rows.stop:
            continue
        begins, ends = np.maximum(start[rows], opens), np.minimum(start[rows] + length, closes)
        inside = count[rows]
        if length:
            by_end = np.rint(inside * (ends - start[rows]) / length)
            by_start = np.rint(inside * (begins - start[rows]) / length)
            inside = (by_end - by_start).astype(np.int64)
        unplaced[rows] -= inside
        days.append(RecordedDay(number, hours, begins - opens, ends - opens, inside, service[rows]))

    if not any(day.arrivals for day in days):
        raise InputError(_nobody_in_hours(plan, start[count > 0], length))
    left_out: Counter[int] = Counter()
    for row in np.flatnonzero(unplaced):
        left_out[int(logged_on[row])] += int(unplaced[row])
    closed = {day: people for day, people in left_out.items() if not _hours_on(day, plan)}
    return PlacedArrivals(days, left_out.total() - sum(closed.values()), closed)


def _nobody_in_hours(plan: Model, starts: Floats, length: float) -> Message:
    """Return the error that sets the plan's hours beside those of the log's rows with arrivals."""
    if not len(starts):
        return Message("replay.nobody_at_all")
    weekdays_by_hours: dict[str, list[int]] = {}
    for day in plan.days:
        weekdays = weekdays_by_hours.setdefault(_span(*opening_and_close(0, day, plan)), [])
        if plan.week and day.weekday is not None:
            weekdays.append(day.weekday)
    planned = [
        f"{weekdays_text(days)} {span}" if days else span
        for span, days in weekdays_by_hours.items()
    ]
    logged = _span(float((starts % DAY).min()), float((starts % DAY).max()) + length)
    if plan.week:
        numbers = np.unique(starts // DAY).astype(int).tolist()
        logged = f"{weekdays_text({weekday_of(number) for number in numbers})} {logged}"
    return Message("replay.nobody_in_hours", planned=planned, logged=logged)


def _span(start: float, end: float) -> str:
    """Return two times of day as "09:00-17:00"."""
    return f"{time_of_day(start)}-{time_of_day(end)}"


def _refuse_unless_comparable(log: Log, plan: Model) -> None:
    """Refuse a log and a plan whose clocks or calendars cannot be matched."""
    if not plan.clock.seconds:
        raise InputError(Message("replay.needs_unit", key=Key("time_unit")))
    if not plan.week and plan.clock.opens is None:
        raise InputError(Message("replay.needs_opening", key=Key("opens")))
    if not plan.week and round(plan.duration * plan.clock.seconds, _DECIMALS) > DAY:
        raise InputError(Message("replay.over_a_day", key=Key("run.duration"), week=Key("week")))
    if isinstance(log, Visits):
        if not log.by_the_clock:
            raise InputError(Message("replay.needs_clock"))
    elif (log.count % 1).any():
        raise InputError(Message("replay.not_whole_counts"))
    if not log.has_weekdays and log.day.max() >= FIRST_REAL_DATE:
        raise InputError(Message("reading.order_matters", remedy=choose_order()))
    if plan.week and not log.has_weekdays:
        raise InputError(Message("replay.needs_weekdays", date=Option("--date")))


def _hours_on(number: int, plan: Model) -> MeasuredDay | None:
    """Return the plan's hours on a day of the log, or None if it is closed then."""
    if not plan.week:
        return plan.days[0]
    return next((day for day in plan.days if day.weekday == weekday_of(number)), None)


def opening_and_close(number: int, hours: MeasuredDay, plan: Model) -> tuple[float, float]:
    """Return when a working day begins and ends, counting from the start of the log's day 0."""
    unit = plan.clock.seconds
    assert unit
    after_midnight = round((plan.clock.opens or 0) + hours.start * unit, _DECIMALS) % DAY
    opens = number * DAY + after_midnight
    return opens, opens + round(hours.duration * unit, _DECIMALS)
