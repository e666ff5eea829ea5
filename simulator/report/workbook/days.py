"""A rota day by day. Each day's sheet has its shifts as bars, above the head counts.

The bars are coloured cells, with a column for each slot of time, so that they print anywhere.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import ceil, floor, isclose
from typing import Any

from attrs import evolve, frozen

from simulator.model.model import Model
from simulator.model.teams import Shift
from simulator.model.week import MeasuredDay
from simulator.report.workbook.book import (
    BLUE,
    GREY,
    HEADING_STYLE,
    SheetCell,
    Workbook,
    hours_cell,
    instant_cell,
)
from simulator.rota.erlang import erlang_counts_by_interval
from simulator.rota.people import Duty, Person, Span
from simulator.rota.result import ScheduleResult
from simulator.rota.shifts.tours import tidy
from simulator.scenario.read.personal_hours import span_on_day
from simulator.text.times import DAY, WEEKDAYS

_BREAK_COLOUR = "#F0C24B"
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_HEADINGS = {"no.": 5, "name": 24, "from": 7, "to": 7, "paid hours": 11}  # With their widths.
_SLOTS_IN_AN_INTERVAL = (1, 2, 3, 4, 6, 12)
_MOST_SLOTS = 150
_MOST_TIME_LABELS = 24
_SLOTS_PER_TIME_LABEL = (1, 2, 4, 6, 12)
_WIDTH_OF_BARS = 110  # In characters, if that leaves each slot wide enough.
_LEAST_SLOT_WIDTH = 2.5
_ROUNDING = 1e-6


@frozen
class RotaDay:
    """One day of a rota, with the duties of each person. A closed day has no ``open_hours``."""

    weekday: int
    title: str
    open_hours: MeasuredDay | None
    duties: tuple[tuple[Duty, ...], ...]

    def hours(self, people: Iterable[int], model: Model) -> float:
        """Return the paid hours on this day of some people, who are given by their indexes."""
        time = sum(duty.end - duty.start for index in people for duty in self.duties[index])
        return tidy(model.clock.hours(time))


def days_of(people: Sequence[Person], model: Model) -> list[RotaDay]:
    """Return the days on which the desk is open or somebody works. Each duty is in just one."""
    if not model.week:
        return [RotaDay(0, "Day", model.days[0], tuple(person.shifts for person in people))]
    listed = [[_as_listed(duty, model) for duty in person.shifts] for person in people]
    open_days = {day.weekday: day for day in model.days}
    days = []
    for weekday, title in enumerate(WEEKDAYS):
        duties = tuple(tuple(duty for duty in own if duty.weekday == weekday) for own in listed)
        if date := model.plan.date_of(weekday):
            title = f"{title[:3]} {date.day} {_MONTHS[date.month - 1]} {date.year}"
        if weekday in open_days or any(duties):
            days.append(RotaDay(weekday, title, open_days.get(weekday), duties))
    return days


def _as_listed(duty: Duty, model: Model) -> Duty:
    """Return a duty with a weekday under which its clock times mean just that duty."""
    assert model.week
    assert model.clock.seconds
    day, start = divmod(round(duty.start * model.clock.seconds), DAY)
    hours = start, start + round((duty.end - duty.start) * model.clock.seconds)
    for weekday in duty.weekday or 0, day % 7, (day - 1) % 7:
        read, _ = span_on_day(hours, weekday, model.week, model.clock)
        if round((read - duty.start) / model.clock.day) % 7 == 0:
            return evolve(duty, weekday=weekday)
    return duty


@frozen
class _Bar:
    """A row of a day's sheet. A duty that runs in from another day is paid on that day."""

    index: int
    person: Person
    shift: Shift
    is_paid_today: bool


def add_day(book: Workbook, rota: ScheduleResult, day: RotaDay, model: Model) -> None:
    """Add a day's sheet."""
    bars = _bars(rota, day, model)
    slots = _slots(bars, day, model)
    sheet = book.add_sheet(WEEKDAYS[day.weekday] if model.week else "Day", is_landscape=True)
    first = len(_HEADINGS)
    slot_width = max(_WIDTH_OF_BARS / len(slots), _LEAST_SLOT_WIDTH)
    sheet.set_column(first, first + len(slots) - 1, slot_width)
    book.write(sheet, 0, 0, SheetCell(day.title), bold=True, font_size=14)
    sheet.set_row(0, 22)
    for column, (heading, width) in enumerate(_HEADINGS.items()):
        sheet.set_column(column, column, width)
        align = "left" if heading == "name" else "center"
        book.write(sheet, 1, column, SheetCell(heading), **HEADING_STYLE, align=align)
    _add_time_labels(book, sheet, slots, model)
    sheet.freeze_panes(2, first)
    sheet.repeat_rows(0, 1)

    for row, bar in enumerate(bars, 2):
        start, end = bar.shift.start, bar.shift.end
        name = f"{bar.person.name} (spare)".strip() if bar.person.spare else bar.person.name
        hours = hours_cell(tidy(model.clock.hours(end - start)))
        cells = [
            SheetCell(bar.index + 1),
            SheetCell(name or None, style={"align": "left"}),
            instant_cell(start, model),
            instant_cell(end, model),
            hours if bar.is_paid_today else SheetCell(None),
        ]
        for column, cell in enumerate(cells):
            book.write(sheet, row, column, cell, align="center")
        for column, slot in enumerate(slots, first):
            if colour := _colour(bar, slot):
                edges = {"top": 2, "bottom": 2, "top_color": "white", "bottom_color": "white"}
                book.write(sheet, row, column, SheetCell(None), bg_color=colour, **edges)

    row = len(bars) + 2
    book.write(sheet, row, 1, SheetCell("Total paid"), bold=True)
    total = hours_cell(day.hours(range(len(rota.people)), model))
    book.write(sheet, row, first - 1, total, bold=True, align="center")
    counts = _head_counts(rota, bars, model)
    for row, (label, count_in) in enumerate(counts.items(), len(bars) + 3):
        book.write(sheet, row, 1, SheetCell(label), bold=True)
        for column, (start, end) in enumerate(slots, first):
            if day.open_hours and day.open_hours.start < (start + end) / 2 < day.open_hours.end:
                count = SheetCell(tidy(count_in(start, end)), "0")
                book.write(sheet, row, column, count, align="center", font_size=9)
    notes = ["Blue is on duty, and yellow is a break. Grey is spare, to cover shrinkage."]
    if len(counts) > 1:
        notes.append("Erlang C takes each interval by itself. The rota is judged by simulation.")
    book.write(sheet, row + 2, 1, SheetCell(" ".join(notes)), font_color="#555555")


def _bars(rota: ScheduleResult, day: RotaDay, model: Model) -> list[_Bar]:
    """Return a day's own duties, and those of others that reach into its hours, by their start."""
    period = model.week.length if model.week else max(team.period for team in model.teams)
    hours = day.open_hours
    bars = []
    for index, person in enumerate(rota.people):
        own = {(duty.start, duty.end) for duty in day.duties[index]}
        for duty in person.shifts:
            shift = Shift(duty.start, duty.end, 1, duty.breaks)
            is_own = (duty.start, duty.end) in own
            if is_own and hours and period:
                shift = shift.moved(-period * _periods_apart(shift, hours, period))
            if is_own:
                bars.append(_Bar(index, person, shift, True))
            if not hours or not period:
                continue
            first = floor((hours.start - shift.end) / period + _ROUNDING) + 1
            last = ceil((hours.end - shift.start) / period - _ROUNDING) - 1
            repeats = (turn for turn in range(first, last + 1) if turn or not is_own)
            bars += [_Bar(index, person, shift.moved(turn * period), False) for turn in repeats]
    return sorted(bars, key=lambda bar: (bar.shift.start, bar.shift.end, bar.index))


def _periods_apart(shift: Shift, hours: MeasuredDay, period: float) -> int:
    """Return by how many whole periods a shift lies after some hours, or 0 if it overlaps them."""
    if shift.start < hours.end and shift.end > hours.start:
        return 0
    return round((shift.start - hours.start) / period)


def _slots(bars: Sequence[_Bar], day: RotaDay, model: Model) -> list[Span]:
    """Return equal slots that cover a day: the longest at whose edges all shifts and breaks lie."""
    edges = [edge for bar in bars if bar.is_paid_today for edge in bar.shift.edges]
    origin = day.open_hours.start if day.open_hours else min(edges)
    edges += [origin, day.open_hours.end if day.open_hours else origin]
    extent = max(edges) - min(edges)
    length = model.step * ceil(extent / model.step / _MOST_SLOTS)
    for parts in _SLOTS_IN_AN_INTERVAL:
        if extent / model.step * parts <= _MOST_SLOTS:
            length = model.step / parts
            offsets = ((edge - origin) / length for edge in edges)
            if all(isclose(offset, round(offset), abs_tol=_ROUNDING) for offset in offsets):
                break
    first = floor((min(edges) - origin) / length + _ROUNDING)
    last = ceil((max(edges) - origin) / length - _ROUNDING)
    return list(pairwise(origin + number * length for number in range(first, last + 1)))


def _add_time_labels(book: Workbook, sheet: Any, slots: Sequence[Span], model: Model) -> None:
    """Write the time above every few slots, at the left edge of the first of them."""
    least = len(slots) / _MOST_TIME_LABELS
    every = next(size for size in _SLOTS_PER_TIME_LABEL if size >= least)
    for number in range(0, len(slots), every):
        column = len(_HEADINGS) + number
        width = min(every, len(slots) - number)
        cell = instant_cell(slots[number][0], model)
        style = {**HEADING_STYLE, "align": "left", "left": 1, "left_color": "white", "font_size": 9}
        if width > 1:
            sheet.merge_range(1, column, 1, column + width - 1, None, book.format(**style))
        book.write(sheet, 1, column, cell if 2 * width > every else SheetCell(None), **style)


def _colour(bar: _Bar, slot: Span) -> str | None:
    """Return the colour of a bar in a slot. A break shows even if it takes only a part of that."""
    start, end = slot
    slack = _ROUNDING * (end - start)
    if any(leaves < end - slack and back > start + slack for leaves, back in bar.shift.breaks):
        return _BREAK_COLOUR
    if bar.shift.start <= (start + end) / 2 < bar.shift.end:
        return GREY if bar.person.spare else BLUE
    return None


def _head_counts(
    rota: ScheduleResult, bars: Sequence[_Bar], model: Model
) -> dict[str, Callable[[float, float], float]]:
    """Return, by its label, a function that gives each head count between two times."""

    def on_duty(start: float, end: float) -> float:
        shifts = (bar.shift for bar in bars if not bar.person.spare)
        worked = sum(one.worked_by(end, 0) - one.worked_by(start, 0) for one in shifts)
        return worked / (end - start)

    by_interval = erlang_counts_by_interval(model, rota.targets)
    if by_interval is None:
        return {"On duty": on_duty}

    def needed(start: float, end: float) -> float:
        slack = _ROUNDING * (end - start)
        counts = zip(model.spans, by_interval, strict=True)
        return max((n for (a, b), n in counts if a < end - slack and b > start + slack), default=0)

    return {"On duty": on_duty, "Needed, by Erlang C": needed}
