"""Finding the columns that give each row's day, and the time at which its interval begins."""

from collections.abc import Sequence

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.column import Column
from simulator.logs.options import give_value
from simulator.logs.roles.choice import HEADER, Evidence, RoleChoice
from simulator.logs.roles.profile import ENOUGH_ROWS, ColumnProfile, is_in_order
from simulator.logs.table import Unclear
from simulator.logs.values.cells import is_missing
from simulator.logs.values.days import restarts
from simulator.logs.values.names import month_in, weekdays_of
from simulator.messages.message import Message

_YEARS = (1980, 2100)
_DAYS_IN_TWO_YEARS = 731
_FEWEST_NUMBERED_DAYS = 5  # Fewer numbers that come once each may be those of desks.

_DATES = Evidence(Message("reading.by_dates"))
_PARTS = Evidence(Message("reading.by_parts"))
_RESTARTS = Evidence(Message("reading.by_restarts"), sure=False)


def join_date_parts(choice: RoleChoice) -> None:
    """Make one date of a year, a month and a day. Beside a whole date, set such columns aside."""
    year = next(filter(_is_year, choice.free(["number"])), None)
    if year is None:
        return
    months = [one for one in choice.free() if _is_month(one) and one is not year]
    month = next((one for one in months if one.suggests("month")), None)
    days = [one for one in choice.free(["number"]) if _is_within(one, 1, 31) and one is not month]
    named = choice.chosen.get("date")
    day = named if named and _is_within(named, 1, 31) else None
    day = day or next((one for one in days if one.suggests("day")), None)
    if month is None or day is None:
        month, day = _month_and_day_beside(year, months, days) or (month, day)
    has_whole_date = any(one.has_dates or one.type == "stamp" for one in choice.profiles)
    if month and day and not has_whole_date and (choice.is_open("date") or day is named):
        parts = year, month, day
        cells = [_date_text(*own) for own in zip(*(part.column for part in parts), strict=True)]
        choice.take_combined("date", parts, _combined(parts, cells), _PARTS)
    else:
        choice.set_aside(*filter(None, (year, month, day if has_whole_date else None)))
        choice.month = None if has_whole_date else month


def _is_within(profile: ColumnProfile, low: int, high: int) -> bool:
    """Return whether a column's values are whole numbers from ``low`` to ``high``."""
    return profile.is_whole and low <= profile.known.min() and profile.known.max() <= high


def _is_year(profile: ColumnProfile) -> bool:
    if not _is_within(profile, *_YEARS):
        return False
    is_steady = 4 * np.count_nonzero(np.diff(profile.known)) <= len(profile.known)
    return profile.suggests("year") or bool(is_steady and len(profile.known) >= ENOUGH_ROWS)


def _is_month(profile: ColumnProfile) -> bool:
    if profile.type == "words":
        return all(month_in(str(value)) for value in profile.values)
    return _is_within(profile, 1, 12)


def _changes(profile: ColumnProfile) -> int:
    """Return how often a column's value differs from that of the row above."""
    return int(np.count_nonzero(np.diff(profile.codes)))


def _month_and_day_beside(
    year: ColumnProfile, months: list[ColumnProfile], days: list[ColumnProfile]
) -> tuple[ColumnProfile | None, ColumnProfile | None] | None:
    """Return the month and the day by their values: a day changes more often than its month.

    Both stay the same, or go up by one, from nearly every row to the next.
    """

    def is_steady(profile: ColumnProfile) -> bool:
        steps = np.abs(np.diff(profile.known))
        is_spoken_for = profile.suggests("interval", "week", "weekday", "person", "desk", "other")
        return not is_spoken_for and (not len(steps) or (steps <= 1).mean() >= 0.7)

    def distance(profile: ColumnProfile) -> int:
        return abs(profile.column.position - year.column.position)

    months = sorted(filter(is_steady, months), key=lambda one: (_changes(one), distance(one)))
    if not months:
        return None
    month = months[0]
    others = [one for one in days if one is not month and is_steady(one)]
    # An hour, too, goes up by one and comes round. It does so within each day, so more often.
    day = min(others, key=lambda one: (_changes(one), distance(one)), default=None)
    return month, day


def _date_text(year: object, month: object, day: object) -> str:
    if any(map(is_missing, (year, month, day))):
        return ""
    return "-".join(map(_digits, (year, month, day)))


def _digits(cell: object) -> str:
    return str(cell).strip().removesuffix(".0")


def _combined(parts: Sequence[ColumnProfile], cells: list[str]) -> Column:
    """Return a column of these cells, which is named for all the columns that gave them."""
    names = [part.header or part.column.name for part in parts]
    return parts[0].column.with_cells(cells, ", ".join(names))


def find_interval(choice: RoleChoice) -> ColumnProfile | None:
    """Return the column whose times could begin intervals, as they lie equal steps apart."""
    clocks = [one for one in choice.free(["clock", "stamp", "length"]) if _may_label(one)]
    hours = [one for one in choice.free(["number"]) if _is_hour(one)]
    for words in ("interval", "arrival", "start", "moment"):
        if found := choice.suggested(words, lambda one: one in clocks or one in hours):
            return _with_minutes(choice, found[0])
    if any(one.is_instant and one.type != "number" for one in choice.free() if one not in clocks):
        return None
    unnamed = [one for one in clocks if one in choice.unexplained() or one.type == "stamp"]
    cycling = sorted(filter(_cycles, hours), key=_changes, reverse=True)
    found = sorted(unnamed, key=lambda one: float(np.nanmin(_starts(one)))) + cycling
    return _with_minutes(choice, found[0]) if found else None


def _starts(profile: ColumnProfile) -> Floats:
    assert profile.interval_starts is not None
    return profile.interval_starts


def _may_label(profile: ColumnProfile) -> bool:
    """Return whether a column of clocks has equal steps. Lengths such as 4:00 and 5:00 do not."""
    if not profile.has_equal_steps or profile.suggests("service", "wait", "wrap_up", "hold"):
        return False
    starts = _starts(profile)
    is_named = profile.suggests("interval", "arrival", "start", "moment")
    return is_named or profile.type == "stamp" or len(np.unique(starts[~np.isnan(starts)])) > 2


def _is_hour(profile: ColumnProfile) -> bool:
    """Return whether a column of numbers could give hours of the day, or times such as 930."""
    if profile.interval_starts is None:
        return False
    if profile.rank("interval") == 0:
        return True
    return profile.has_equal_steps and _cycles(profile)


def _cycles(profile: ColumnProfile) -> bool:
    """Return whether numbers go up step by step, and come round again, as hours do.

    Numbers from 0 or 1 to at most 7 may be weekdays, and 1 to 12 months, so they need a header.
    """
    if profile.interval_starts is None or profile.suggests("date", "month", "week", "person"):
        return False
    steps = np.diff(_starts(profile)[~np.isnan(_starts(profile))])
    steps = steps[steps != 0]
    if len(profile.values) < 4 or not len(steps):
        return False
    step = np.abs(steps).min()
    is_stepwise = max((steps == step).mean(), (steps == -step).mean()) >= 0.7
    low, high = profile.known.min(), profile.known.max()
    is_named = profile.suggests("moment", "arrival", "start")
    may_be_other = (low <= 1 and high <= 7) or (low == 1 and (high == 12 or profile.is_serial))
    return bool(is_stepwise and step >= 5 * 60 and (is_named or not may_be_other))


def _with_minutes(choice: RoleChoice, hour: ColumnProfile) -> ColumnProfile:
    """Return the hours together with the minutes of the next column, if it has those."""
    following = [
        p for p in choice.free(["number"]) if p.column.position == hour.column.position + 1
    ]
    candidates = [p for p in choice.free(["number"]) if p.suggests("minute")] + following
    if not _is_within(hour, 0, 24):
        return hour
    for minute in candidates:
        are_round = _is_within(minute, 0, 55) and not (minute.known % 5).any()
        if are_round and len(minute.values) > 1 and _changes(minute) > _changes(hour):
            pairs = zip(hour.column, minute.column, strict=True)
            cells = [f"{_digits(hours)}:{_digits(minutes):0>2}" for hours, minutes in pairs]
            choice.set_aside(hour, minute)
            return ColumnProfile(_combined((hour, minute), cells), choice.table)
    return hour


def find_date(choice: RoleChoice) -> None:
    """Choose a column of dates, or else one that a header or the names of weekdays show as days."""
    has_dates = choice.by_header("date", lambda one: one.has_dates or one.type == "stamp")
    if choice.is_open("date") and not has_dates:
        # Missing such a column under a header that we do not know would merge the days.
        dates = list(filter(_are_days_of_visits, choice.free()))
        if dates and not _has_stamps(choice):
            choice.take("date", _nearest_before_arrival(choice, dates), _DATES)
    choice.by_header("date", lambda one: one.type not in ("clock", "length", "empty"))
    if choice.is_open("date") and not _has_stamps(choice):
        weekdays = [one for one in choice.free(["words"]) if weekdays_of(one.values)]
        if weekdays:
            choice.take("date", weekdays[0], _DATES)
    if "date" in choice and not choice["date"].has_dates and choice["date"].type != "stamp":
        week = choice.suggested("week", bool) or choice.suggested("month", bool)
        if choice.month:
            week = [choice.month]
        if len(week) == 1:
            choice.take("week", week[0], HEADER)


def _has_stamps(choice: RoleChoice) -> bool:
    """Return whether the first of the chosen times has its dates with it."""
    times = [choice[role].times for role in ("arrival", "start") if role in choice]
    return bool(times and times[0] and times[0].days.any())


def _are_days_of_visits(profile: ColumnProfile) -> bool:
    """Return whether dates lie close together or go in order, as dates of birth do not."""
    if not profile.has_dates:
        return False
    days = profile.days[profile.days > 0]
    return len(days) > 0 and (
        np.ptp(days) <= _DAYS_IN_TWO_YEARS or _are_runs(days) or is_in_order(days)
    )


def _are_runs(values: Floats) -> bool:
    return bool(2 * np.count_nonzero(np.diff(values)) <= len(values))


def _nearest_before_arrival(choice: RoleChoice, dates: list[ColumnProfile]) -> ColumnProfile:
    """Return the dates that go with the arrivals, as those of the ends may not."""
    varied = [one for one in dates if len(one.values) > 1] or dates  # One may be the export's own.
    first = choice.chosen.get("arrival") or choice.chosen.get("start")
    before = [one for one in varied if first and one.column.position < first.column.position]
    return before[-1] if before else varied[0]


def find_day_numbers(choice: RoleChoice, seconds: Floats) -> None:
    """Without dates, choose a column that changes just where the times of day start again.

    It may number the days or name desks. If nothing tells which, the user is asked.
    """
    if not choice.is_open("date") or _has_stamps(choice):
        return
    again = restarts(seconds, np.zeros(len(seconds), np.bool_))[1:]
    for profile in choice.unexplained(["number", "words"]):
        changes = np.diff(profile.codes) != 0
        together = (changes & again).sum()
        if not again.any() or together < 0.8 * changes.sum() or together < 0.8 * again.sum():
            continue
        comes_round = changes.sum() >= len(profile.values)
        is_long = len(profile.values) >= _FEWEST_NUMBERED_DAYS
        if not (profile.type == "number" and (is_long or comes_round)):
            raise days_or_desks(choice.table.naming("--date", profile.column), profile.column)
        choice.take("date", profile, _RESTARTS)
        return


def days_or_desks(as_date: Message, column: Column) -> Unclear:
    """Return the question of whether a column tells days apart, or desks on one day."""
    return Unclear(
        Message(
            "reading.days_or_desks",
            header=column.name,
            if_days=as_date,
            if_desks=give_value("--date", "none"),
        )
    )
