"""A rota as a sheet to hand out: people against days, with a blank column for their names."""

from collections.abc import Sequence

from simulator.model.model import Model
from simulator.report.tables.rota import duties_by_day, other_day_of, role_of
from simulator.report.workbook.book import (
    GREY,
    HEADING_STYLE,
    PALE_BLUE,
    SheetCell,
    Workbook,
    count_cell,
    instant_cell,
)
from simulator.rota.people import Duty, Person
from simulator.rota.result import ScheduleResult
from simulator.text.times import WEEKDAYS

_PERSON_HEADINGS = ("no.", "name", "shift")
_BLANK_FOR_NAME = SheetCell(None, style={"right": 1, "right_color": GREY})


def add_rota(book: Workbook, rota: ScheduleResult, model: Model) -> None:
    """Add the rota's sheet. Several days leave no room for breaks, which then get their own."""
    most_breaks = max(len(duty.breaks) for person in rota.people for duty in person.shifts)
    is_one_day = len(model.days) == 1
    duty_headings = _duty_headings(most_breaks if is_one_day else 0)
    rows = []
    for number, person in enumerate(rota.people, 1):
        row = [SheetCell(number), _BLANK_FOR_NAME, SheetCell(role_of(person, rota))]
        for duty in duties_by_day(person, model):
            style = {"bg_color": PALE_BLUE} if duty else {}
            row += [cell._replace(style=style) for cell in _times(duty, model, len(duty_headings))]
        hours = model.clock.hours(sum(duty.end - duty.start for duty in person.shifts))
        rows.append([*row, count_cell(hours)])
    header = [*_PERSON_HEADINGS, *(duty_headings * len(model.days)), "hours"]
    sheet = book.add_table("Rota", header, rows, top=1)
    sheet.set_column(0, 0, 5)  # The numbers.
    sheet.set_column(1, 1, 24)  # The names.
    sheet.freeze_panes(2, len(_PERSON_HEADINGS))
    if model.week:
        day_format = book.format(**HEADING_STYLE, align="center", left=1, left_color="white")
        for number, day in enumerate(model.days):
            column = len(_PERSON_HEADINGS) + 2 * number  # Its name spans "from" and "to".
            sheet.merge_range(0, column, 0, column + 1, WEEKDAYS[day.weekday], day_format)
    if most_breaks and not is_one_day:
        _add_breaks(book, rota.people, model, most_breaks)


def _add_breaks(book: Workbook, people: Sequence[Person], model: Model, most_breaks: int) -> None:
    """Add a sheet with a row for each duty that has a break."""
    headings = _duty_headings(most_breaks)
    rows = [
        [
            SheetCell(number),
            SheetCell(other_day_of(duty, model) or WEEKDAYS[day.weekday]),
            *_times(duty, model, len(headings)),
        ]
        for number, person in enumerate(people, 1)
        for day, duty in zip(model.days, duties_by_day(person, model), strict=True)
        if duty and duty.breaks
    ]
    book.add_table("Breaks", ["no.", "day", *headings], rows)


def _duty_headings(breaks: int) -> list[str]:
    return ["from", "to"] + ["break", "back"] * breaks


def _times(duty: Duty | None, model: Model, width: int) -> list[SheetCell]:
    """Return a duty's start and end and those of its breaks, cut or padded to ``width`` cells."""
    spans = [(duty.start, duty.end), *duty.breaks] if duty else []
    cells = [instant_cell(time, model) for span in spans for time in span][:width]
    if duty and (day := other_day_of(duty, model)):
        cells[0] = cells[0]._replace(number_format=f'"{day[:3]}" hh:mm')  # It stays a time.
    return cells + [SheetCell(None)] * (width - len(cells))
