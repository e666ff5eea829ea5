"""Reading a person's hours: their `works`, `breaks` and `available`.

All three have one shape. Hours are a text such as "08:00-16:00", or a list of such texts. In a week
they stand in a table by weekday, or alone for every day. Without a week, a table with `from` and
`to` may take a text's place, so that a scenario with no time of day can have people too.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.clock import Clock
from simulator.model.shift_types import ClockHours
from simulator.model.teams import Shift
from simulator.model.week import Week
from simulator.scenario.read.shifts import read_span
from simulator.scenario.read.table import TomlTable
from simulator.scenario.read.week import MOST_DAY_KEYS, keys_by_weekday
from simulator.text.times import DAY, DAY_KEYS, hours_in

Span = tuple[float, float]

_MOST_SPANS = 100
_ROUNDING = 1e-9


class _Entry(NamedTuple):
    """One span of hours as the file gives it."""

    key: Key
    value: object
    weekday: int | None = None
    is_for_every_day: bool = False  # Whether its day was not named, but covered by "all".


def read_works(person: TomlTable, week: Week | None, run_end: float) -> tuple[Shift, ...]:
    """Return a person's shifts in order, with their breaks."""
    open_days = {day.weekday for day in week.days} if week else set()
    shifts = []
    for entry in _entries(person, "works", week):
        if not entry.is_for_every_day or entry.weekday in open_days:
            start, end = _span(person, entry, week, run_end)
            shifts.append(Shift(start, end, 1, weekday=entry.weekday))
    shifts.sort(key=lambda shift: shift.start)
    _refuse_overlaps(person, shifts, week)
    return _with_breaks(person, shifts, week)


def read_available(person: TomlTable, week: Week | None, run_end: float) -> tuple[Span, ...] | None:
    """Return the spans within which a person can work, in order, or None for any time."""
    if "available" not in person:
        return None
    spans = []
    for entry in _entries(person, "available", week):
        if _is_word(entry.value, "always"):
            if not week:
                return None
            spans.append(_whole_day(week, entry.weekday or 0))
        else:
            spans.append(_span(person, entry, week, run_end))
    return tuple(sorted(spans))


def span_on_day(hours: ClockHours, weekday: int, week: Week, clock: Clock) -> Span:
    """Return the times of the model that some hours mean when they are listed under a weekday.

    They begin on that calendar day. But if the day's opening hours run past midnight, hours that
    fit better into that night are taken to lie in it.
    """
    assert clock.seconds
    unit = clock.seconds
    readings = [
        ((day * DAY + hours[0]) / unit, (day * DAY + hours[1]) / unit)
        for day in (weekday, weekday + 1)
    ]
    for day in week.days:
        if day.weekday == weekday:
            same_day, next_day = (
                max(min(end, day.end) - max(start, day.start), 0) for start, end in readings
            )
            if next_day > same_day + _ROUNDING * week.length:
                return readings[1]
    return readings[0]


def _whole_day(week: Week, weekday: int) -> Span:
    """Return a calendar day, and the following night for as long as the day's hours last."""
    closings = [day.end for day in week.days if day.weekday == weekday]
    return weekday * week.day_length, max([(weekday + 1) * week.day_length, *closings])


def _is_word(value: object, word: str) -> bool:
    return isinstance(value, str) and value.strip().lower() == word


def _entries(person: TomlTable, key: str, week: Week | None) -> list[_Entry]:
    """Return each span that one of a person's keys lists, once for each day that it is for."""
    if key not in person:
        return []
    if not week:
        given = person.get(key)
        if isinstance(given, Mapping) and not {"from", "to"} & set(given):
            raise InputError(Message("plan.days_need_week", key=person.name(key)))
        return _listed(person, key)
    if not person.holds_table(key):
        listed = _listed(person, key)
        return [_Entry(one.key, one.value, day, True) for day in range(7) for one in listed]
    by_day = person.table(key)
    return [
        _Entry(one.key, one.value, day, name.lower() == "all")
        for day, name in keys_by_weekday(by_day, by_day.names(MOST_DAY_KEYS)).items()
        for one in _listed(by_day, name)
    ]


def _listed(table: TomlTable, key: str) -> list[_Entry]:
    """Return the spans under a key, which holds one, a list of them, or the word "off"."""
    if table.holds_list(key):
        return [_Entry(*item) for item in table.items(key, _MOST_SPANS, may_be_empty=True)]
    value = table.get(key)
    return [] if _is_word(value, "off") else [_Entry(table.name(key), value)]


def _clock_hours(entry: _Entry, clock: Clock) -> ClockHours:
    hours = hours_in(entry.value) if isinstance(entry.value, str) else None
    if not hours:
        raise InputError(Message("plan.not_hours", key=entry.key, value=entry.value))
    if clock.opens is None:
        raise InputError(Message("scenario.needs_opens", key=entry.key))
    return hours


def _span(person: TomlTable, entry: _Entry, week: Week | None, run_end: float) -> Span:
    """Return the start and end of a shift, or of some available hours."""
    clock = person.quantities.clock
    if week:
        return span_on_day(_clock_hours(entry, clock), entry.weekday or 0, week, clock)
    start, end = _first_span_from(person, entry, 0.0)
    # Hours that begin before the desk opens are those of the same morning, not of the next.
    if isinstance(entry.value, str):
        same_morning = min(end - clock.day, run_end)
        if run_end < clock.day and same_morning > max(min(end, run_end) - start, 0):
            return start - clock.day, end - clock.day
    return start, end


def _first_span_from(person: TomlTable, entry: _Entry, since: float) -> Span:
    """Return the first span from ``since`` on that has an entry's clock times."""
    clock = person.quantities.clock
    if isinstance(entry.value, Mapping) and not clock.is_week:
        table = TomlTable(entry.key, entry.value, person.quantities)
        return read_span(table.allow(("from", "to")), since)
    first, last = _clock_hours(entry, clock)
    start = clock.next_at(first, since)
    return start, clock.next_at(last % DAY, start, is_end=True)


def _refuse_overlaps(person: TomlTable, shifts: list[Shift], week: Week | None) -> None:
    """Refuse shifts of one person that overlap, also across the end of the week."""
    clock = person.quantities.clock
    following = [shifts[0].moved(week.length)] if week and shifts else []
    for shift, later in pairwise([*shifts, *following]):
        if later.start < shift.end - _ROUNDING * abs(shift.end):
            raise InputError(
                Message(
                    "plan.shifts_overlap",
                    key=person.name("works"),
                    name=person.text("name"),
                    start=clock.at(later.start, with_day=clock.is_week),
                    end=clock.at(shift.end, with_day=clock.is_week),
                )
            )


def _with_breaks(person: TomlTable, shifts: list[Shift], week: Week | None) -> tuple[Shift, ...]:
    """Return a person's shifts, each with those of their breaks that lie in it."""
    breaks: dict[Shift, list[Span]] = {shift: [] for shift in shifts}
    for entry in _entries(person, "breaks", week):
        that_day = [shift for shift in shifts if shift.weekday == entry.weekday]
        if entry.is_for_every_day and shifts and not that_day:
            continue
        for shift in that_day:
            slack = _ROUNDING * (shift.end - shift.start)
            leaves, returns = _first_span_from(person, entry, shift.start - slack)
            if shift.start - slack <= leaves and returns <= shift.end + slack:
                breaks[shift].append((max(leaves, shift.start), min(returns, shift.end)))
                break
        else:
            day = Message("plan.on_day", day=DAY_KEYS[entry.weekday or 0]) if week else None
            raise InputError(
                Message(
                    "plan.break_outside_shifts",
                    key=entry.key,
                    value=entry.value,
                    name=person.text("name"),
                    day=day,
                )
            )
    complete = tuple(evolve(shift, breaks=tuple(sorted(breaks[shift]))) for shift in shifts)
    for shift in complete:
        if any(leaves < returns for (_, returns), (leaves, _) in pairwise(shift.breaks)):
            raise InputError(Message("scenario.breaks_overlap", key=person.name("breaks")))
        if not shift.worked_by(shift.end, 0):
            raise InputError(Message("scenario.breaks_fill_shift", key=person.name("breaks")))
    return complete
