"""Reading a row of a rota as one person's week: their shifts, their breaks and their leave."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import groupby

from attrs import Factory, define

from simulator.errors import InputError
from simulator.importing.break_sheet import BreakRow
from simulator.importing.cells import RotaCell
from simulator.importing.grid import RotaGrid, stray_shift
from simulator.importing.header import DayColumn
from simulator.importing.hours import (
    Reading,
    Span,
    TypedHours,
    break_within,
    is_day_off,
    is_leave,
    is_usual_length,
    likely_readings,
    span_text,
    texts_behind_date,
    typed_hours,
    typed_time,
)
from simulator.importing.legend import Definition, hours_in_pair
from simulator.messages.message import Message, Option
from simulator.model.model import Model
from simulator.scenario.read.personal_hours import span_on_day
from simulator.text.times import DAY, WEEKDAYS

CODE_OPTION = Option("--shift-code")
_DECIMALS_OF_A_SHARE = 9


@define
class WorkingDay:
    """What a rota says of one person on one day."""

    shifts: Reading = ()
    breaks: tuple[Span, ...] = ()
    is_leave: bool = False


@define
class WeekReader:
    """Reads people's rows, and collects a remark on each cell whose reading may be wrong.

    ``given_codes`` are the user's own definitions, which come before the sheet's ``legend``.
    """

    model: Model
    legend: Sequence[Definition]
    given_codes: Mapping[str, str]
    break_rows: list[BreakRow]
    is_24_hour: bool  # Whether some cell of the rota shows that it uses the 24-hour clock.
    guesses: dict[str, Message] = Factory(dict)  # By the cell's text, so that each is told once.
    used_codes: set[str] = Factory(set)
    changed_shifts: list[Message] = Factory(list)  # Those that have lost their breaks.

    def week(self, grid: RotaGrid, line: int, name: str) -> dict[int, WorkingDay]:
        """Return a row's days by weekday. A rota that names no day has only day 0."""
        if stray := stray_shift(grid, line):
            raise InputError(Message("importing.stray_shift", cell=stray.place, text=stray.text))
        days = {}
        for weekday, columns in groupby(grid.header.days, lambda day: day.weekday or 0):
            days[weekday] = self._day(grid, line, weekday, list(columns))
        if grid.header.is_ours:
            self._add_breaks(days, grid.fact_at(line, "number").text, name)
        return days

    def _day(self, grid: RotaGrid, line: int, weekday: int, columns: list[DayColumn]) -> WorkingDay:
        first_day = grid.header.days[0].column
        entries: list[list[RotaCell]] = []
        pauses: list[list[RotaCell]] = []
        previous = ""
        for column in columns:
            cell = grid.sheet.covering(line, column.column)
            if cell.column < first_day:  # A heading that is merged across the row.
                cell = grid.sheet.at(line, column.column)
            group = pauses if column.part in ("break", "back") else entries
            if (previous, column.part) in (("start", "end"), ("break", "back")):
                group[-1].append(cell)
            elif column.part != "other":
                group.append([cell])
            previous = column.part

        day = WorkingDay()
        for cells in entries:
            entry = self._entry(_filled(cells), weekday, grid.header.is_ours)
            day.shifts += entry.shifts
            day.breaks += entry.breaks
            day.is_leave |= entry.is_leave
        for cells in filter(None, map(_filled, pauses)):
            if day.shifts and not is_day_off(cells[0].word):
                typed = (
                    hours_in_pair(cells[0], cells[1]) if cells[1:] else typed_hours(cells[0].text)
                )
                if not typed:
                    raise _bad_break(cells[0])
                day.breaks += _breaks(typed._replace(breaks=typed.shifts), day.shifts, cells[0])
        return day

    def _entry(self, cells: Sequence[RotaCell], weekday: int, is_ours: bool) -> WorkingDay:
        """Return what one cell says, or a start and an end. Without cells, it is a day off."""
        if not cells:
            return WorkingDay()
        cell = cells[0]
        if len(cells) == 2:
            if typed := hours_in_pair(cell, cells[1], is_ours):
                return self._worked(typed, cells, weekday)
            # A shift may have its paid hours beside it, and a day off a dash.
            is_figure = isinstance(cells[1].value, int | float) or cells[1].text.isdigit()
            if typed_time(cell.value) or not (is_figure or cells[1].word in (cell.word, "-")):
                raise InputError(
                    Message("importing.not_times", cell=cell.place, texts=_texts(cells))
                )
        if cell.word in self.given_codes:
            self.used_codes.add(cell.word)
            return self._plain(cell._replace(value=self.given_codes[cell.word]), weekday)
        meanings = [self._defined(one, weekday) for one in self.legend if one.code == cell.word]
        if any(meaning != meanings[0] for meaning in meanings):
            places = [one.cells[0].place for one in self.legend if one.code == cell.word]
            raise InputError(
                Message("importing.defined_twice", text=cell.text, cells=places, option=CODE_OPTION)
            )
        return meanings[0] if meanings else self._plain(cell, weekday)

    def _defined(self, definition: Definition, weekday: int) -> WorkingDay:
        cells = definition.cells
        if len(cells) == 2 and (typed := hours_in_pair(cells[0], cells[1])):
            return self._worked(typed, cells, weekday)
        return self._plain(cells[0], weekday)

    def _plain(self, cell: RotaCell, weekday: int) -> WorkingDay:
        """Return what a cell says that is not a code."""
        if is_day_off(cell.word) or is_leave(cell.word):
            return WorkingDay(is_leave=is_leave(cell.word))
        if isinstance(cell.value, str) and (typed := typed_hours(cell.text)):
            return self._worked(typed, [cell], weekday)
        if texts := texts_behind_date(cell.value):
            return self._from_date(texts, cell, weekday)
        if typed_time(cell.value) and ":" in cell.text:
            raise InputError(Message("importing.lone_time", cell=cell.place, text=cell.text))
        raise InputError(
            Message("importing.unclear", cell=cell.place, text=cell.text, option=CODE_OPTION)
        )

    def _from_date(self, texts: Sequence[str], cell: RotaCell, weekday: int) -> WorkingDay:
        """Return the shift behind a date, if just one likely reading fits the opening hours."""
        share = partial(self._open_share, weekday)
        readings = {
            reading
            for typed in filter(None, map(typed_hours, texts))
            for reading in likely_readings(typed, share, False)
            if share(reading) == 1 or (share(reading) >= 0.5 and is_usual_length(reading))
        }
        if len(readings) != 1 or share(min(readings)) < 1:
            raise InputError(Message("importing.made_date", cell=cell.place, texts=texts))
        (reading,) = readings
        guess = Message("importing.read_date", cell=cell.place, hours=_written(reading))
        self.guesses.setdefault(cell.text, guess)
        return WorkingDay(reading)

    def _worked(self, typed: TypedHours, cells: Sequence[RotaCell], weekday: int) -> WorkingDay:
        """Return the one likely reading of some hours, and refuse them if there are several."""
        share = partial(self._open_share, weekday)
        readings = likely_readings(typed, share, self.is_24_hour)
        place, text = cells[0].place, "-".join(_texts(cells))
        if not readings:
            raise InputError(Message("importing.out_of_order", cell=place, text=text))
        if len(readings) > 1:
            raise InputError(
                Message(
                    "importing.two_readings",
                    cell=place,
                    text=text,
                    readings=list(map(_written, readings)),
                    advice=None if cells[1:] else _define(text, readings[0]),
                )
            )
        (reading,) = readings
        is_certain = all(len(time.readings) == 1 for shift in typed.shifts for time in shift)
        if share(reading) < 1 and not is_certain and not typed.is_24_hour:
            guess = Message("importing.nearest", cell=place, text=text, hours=_written(reading))
            self.guesses.setdefault(text, guess)
        return WorkingDay(reading, _breaks(typed, reading, cells[0]))

    def _open_share(self, weekday: int, reading: Reading) -> float:
        """Return the share of some shifts during which the desk is open.

        On a day when it is closed, the hours of its first open day stand in.
        """
        model, week = self.model, self.model.week
        unit = model.clock.seconds or 1
        if week:
            if all(day.weekday != weekday for day in week.days):
                weekday = week.days[0].weekday
            spans = [
                span_on_day((start % DAY, start % DAY + end - start), weekday, week, model.clock)
                for start, end in reading
            ]
            period = week.length
            open_spans = [(day.start, day.end) for day in week.days]
        else:
            opens = model.clock.opens or 0
            spans = [((start - opens) / unit, (end - opens) / unit) for start, end in reading]
            period = model.clock.day
            open_spans = [(0.0, min(model.warmup + model.duration, period))]
        open_time = sum(
            max(min(end, closes + offset) - max(start, opens + offset), 0)
            for start, end in spans
            for opens, closes in open_spans
            for offset in (-period, 0, period)
        )
        return round(open_time / sum(end - start for start, end in spans), _DECIMALS_OF_A_SHARE)

    def _add_breaks(self, days: Mapping[int, WorkingDay], number: str, name: str) -> None:
        """Give a person's shifts their breaks from the Breaks sheet, unless they have changed."""
        for row in self.break_rows:
            if row.cell.text != number:
                continue
            day = days.get(row.weekday, WorkingDay())
            starts, ends = (time.readings for time in row.shift)
            same = tuple(
                one for one in day.shifts if (one[0] % DAY, one[1] % DAY) == (starts[0], ends[0])
            )
            if same:
                day.breaks += _breaks(TypedHours((), row.breaks), same, row.cell)
            elif day.shifts:
                shift = Message("importing.on_day", name=name, day=WEEKDAYS[row.weekday])
                self.changed_shifts.append(shift)


def _filled(cells: Sequence[RotaCell]) -> list[RotaCell]:
    """Return the cells that are not blank, with a merged one only once."""
    return [cell for cell in dict.fromkeys(cells) if cell.text]


def _texts(cells: Sequence[RotaCell]) -> list[str]:
    return [cell.text for cell in cells]


def _written(reading: Reading) -> str:
    return ", ".join(map(span_text, reading))


def _define(text: str, reading: Reading) -> Message:
    return Message("importing.or_define", option=CODE_OPTION, text=text, hours=_written(reading))


def _breaks(typed: TypedHours, shifts: Reading, cell: RotaCell) -> tuple[Span, ...]:
    """Return the breaks among some hours, and refuse one that lies in none of the shifts."""
    found = [span for pause in typed.breaks if (span := break_within(pause, shifts))]
    if len(found) < len(typed.breaks):
        raise _bad_break(cell)
    return tuple(found)


def _bad_break(cell: RotaCell) -> InputError:
    return InputError(Message("importing.bad_break", cell=cell.place))
