"""A rota as sheets to hand out: people against days, their breaks, and a sheet for each day.

`--rota` reads the first two back, so their headings are part of the file's format.
"""

from collections.abc import Sequence

from simulator.model.model import Model
from simulator.report.tables.rota import other_day_of
from simulator.report.workbook.book import (
    GREY,
    HEADING_STYLE,
    PALE_BLUE,
    SheetCell,
    Workbook,
    hours_cell,
    instant_cell,
)
from simulator.report.workbook.days import RotaDay, add_day, days_of
from simulator.rota.people import Duty, Person, hours_of
from simulator.rota.result import ScheduleResult
from simulator.text.times import WEEKDAYS

_PERSON_HEADINGS = ("no.", "name", "shift")
_NAME_STYLE = {"right": 1, "right_color": GREY, "align": "left", "indent": 1}
_LEAST_NAME_WIDTH = 24
_BOLD = {"bold": True}


def add_rota(book: Workbook, rota: ScheduleResult, model: Model) -> None:
    """Add the rota's sheets. A week leaves no room for breaks, which then get their own."""
    days = days_of(rota.people, model)
    most_breaks = max((len(duty.breaks) for one in rota.people for duty in one.shifts), default=0)
    _add_people(book, rota.people, days, model, 0 if model.week else most_breaks)
    if most_breaks and model.week:
        _add_breaks(book, rota.people, days, model, most_breaks)
    for day in days:
        add_day(book, rota, day, model)


def _add_people(
    book: Workbook, people: Sequence[Person], days: Sequence[RotaDay], model: Model, breaks: int
) -> None:
    """Add a row for each person, and the totals. A day has as many shifts as anyone works on it."""
    headings = _duty_headings(breaks)
    most_shifts = [max([1, *map(len, day.duties)]) for day in days]
    rows = []
    for index, person in enumerate(people):
        name = SheetCell(person.name or None, style=_NAME_STYLE)
        row = [SheetCell(index + 1), name, SheetCell(_role(person, model))]
        for day, most in zip(days, most_shifts, strict=True):
            for duty in day.duties[index]:
                times = _times(duty, model, len(headings))
                row += [cell._replace(style={"bg_color": PALE_BLUE}) for cell in times]
            row += [SheetCell(None)] * (len(headings) * (most - len(day.duties[index])))
        rows.append([*row, hours_cell(hours_of([person], model))])

    widths = [len(headings) * most for most in most_shifts]
    totals = {"Total paid": {False, True}}
    if any(person.spare for person in people):
        totals = {"Total on duty": {False}, "Total spare": {True}, **totals}
    for label, spare in totals.items():
        counted = [index for index, person in enumerate(people) if person.spare in spare]
        row = [SheetCell(None), SheetCell(label, style=_BOLD), SheetCell(None)]
        for day, width in zip(days, widths, strict=True):
            hours = hours_cell(day.hours(counted, model), _BOLD) if model.week else SheetCell(None)
            row += [*[SheetCell(None)] * (width - 1), hours]
        rows.append([*row, hours_cell(hours_of((people[one] for one in counted), model), _BOLD)])

    header = [*_PERSON_HEADINGS, *(headings * sum(most_shifts)), "paid hours"]
    sheet = book.add_table("Rota", header, rows, top=1)
    sheet.set_column(0, 0, 5)  # The numbers.
    sheet.set_column(1, 1, max([_LEAST_NAME_WIDTH, *(len(one.name) + 3 for one in people)]))
    sheet.set_column(len(header) - 1, len(header) - 1, 12)  # The paid hours.
    sheet.freeze_panes(2, len(_PERSON_HEADINGS))
    if model.week:
        day_format = book.format(**HEADING_STYLE, align="center", left=1, left_color="white")
        column = len(_PERSON_HEADINGS)
        for day, width in zip(days, widths, strict=True):
            sheet.merge_range(0, column, 0, column + width - 1, day.title, day_format)
            column += width


def _role(person: Person, model: Model) -> str:
    """Return a person's type of shift, with their team if the desk has several."""
    role = f"{person.team}: {person.kind}" if len(model.teams) > 1 else person.kind
    return f"{role} (spare)" if person.spare else role


def _add_breaks(
    book: Workbook, people: Sequence[Person], days: Sequence[RotaDay], model: Model, most: int
) -> None:
    """Add a sheet with a row for each duty that has a break."""
    headings = _duty_headings(most)
    rows = [
        [
            SheetCell(index + 1),
            SheetCell(person.name or None),
            SheetCell(WEEKDAYS[day.weekday]),
            *_times(duty, model, len(headings)),
        ]
        for index, person in enumerate(people)
        for day in days
        for duty in day.duties[index]
        if duty.breaks
    ]
    book.add_table("Breaks", ["no.", "name", "day", *headings], rows)


def _duty_headings(breaks: int) -> list[str]:
    return ["from", "to"] + ["break", "back"] * breaks


def _times(duty: Duty, model: Model, width: int) -> list[SheetCell]:
    """Return a duty's start and end and those of its breaks, cut or padded to ``width`` cells."""
    spans = [(duty.start, duty.end), *duty.breaks]
    cells = [instant_cell(time, model) for span in spans for time in span][:width]
    if other := other_day_of(duty, model):
        cells[0] = cells[0]._replace(number_format=f'"{other[:3]}" hh:mm')  # It stays a time.
    return cells + [SheetCell(None)] * (width - len(cells))
