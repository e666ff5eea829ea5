"""Finding the rota among a file's sheets, and telling its people from its other rows.

A grid is a header and the rows below it. A sheet may have several, one for each team or each week.
Besides people, those rows may hold totals, headings and a legend.
"""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.importing.cells import RotaCell, RotaSheet
from simulator.importing.header import RotaHeader, headers_in
from simulator.importing.hours import typed_hours, typed_time
from simulator.importing.legend import Definition, definitions_in, has_meaning
from simulator.logs.values.cells import is_error, is_total, word_of
from simulator.messages.message import Key, Message, Option

SHEET_OPTION = Option("--rota-sheet")

_LEGEND_TITLE = re.compile(r"(shift )?(key|legend|codes?)|shifts?( times)?|legende").fullmatch
_COUNT = re.compile(
    r".*\b(totals?|head ?count|count|cover|coverage|required|needed|on duty|on shift|working|"
    r"staff|agents|people|hours|fte|difference|variance)\b.*"
).fullmatch
_REMARK = re.compile(r"notes?|comments?|events?|date|open|opening (hours|times)").fullmatch
_NUMBER = re.compile(r"[-+]?[0-9]+([.,:][0-9]+)* ?(h|hrs|%)?|=.*").fullmatch


@frozen
class RotaGrid:
    """A header, with the lines of the rows below it that are people and of those that are not."""

    sheet: RotaSheet
    header: RotaHeader
    name_columns: tuple[int, ...]
    lines: tuple[int, ...] = ()  # Of people, and of rows that have only a name or a heading.
    other_lines: tuple[int, ...] = ()  # Of totals, remarks and the legend.

    @property
    def monday(self) -> datetime.date | None:
        """Return the Monday of the week that has most of the grid's dates, if it has dates."""
        mondays = Counter(_monday_of(day.date) for day in self.header.days if day.date)
        return mondays.most_common(1)[0][0] if mondays else None

    def name_at(self, line: int) -> str:
        """Return the name in a row, or "" if it has none."""
        return " ".join(self.sheet.at(line, column).text for column in self.name_columns).strip()

    def fact_at(self, line: int, fact: str) -> RotaCell:
        """Return the cell with a person's team, kind or number. Without its column, it is blank."""
        return self.sheet.at(line, self.header.facts.get(fact, 0))

    def day_cells(self, line: int) -> list[RotaCell]:
        """Return the cells of a row that stand under a day and are not blank."""
        cells = (self.sheet.at(line, day.column) for day in self.header.days if day.part != "other")
        return [cell for cell in cells if cell.text]


def _monday_of(date: datetime.date) -> datetime.date:
    return date - datetime.timedelta(days=date.weekday())


def grids_in(sheet: RotaSheet, week_of: datetime.date | None) -> list[RotaGrid]:
    """Return the grids on a sheet."""
    headers = list(headers_in(sheet, week_of))
    if any(day.weekday is not None for header in headers for day in header.days):
        # A header without days is then that of a legend: a name, a start and an end.
        headers = [header for header in headers if header.days[0].weekday is not None]
    grids = []
    for header, following in zip(headers, [*headers[1:], None], strict=False):
        end = following.first_line if following else max(sheet.rows) + 1
        lines = [line for line in sheet.rows if header.last_line < line < end]
        grid = RotaGrid(sheet, header, _name_columns(sheet, header, lines), tuple(lines))
        others = _legend_lines(grid) | {line for line in lines if _is_summary(grid, line)}
        if header.is_ours:
            others -= {line for line in lines if grid.fact_at(line, "number").text.isdigit()}
        people = tuple(line for line in lines if line not in others)
        grids.append(evolve(grid, lines=people, other_lines=tuple(sorted(others))))
    return grids


def _name_columns(sheet: RotaSheet, header: RotaHeader, lines: Sequence[int]) -> tuple[int, ...]:
    """Return the columns of the names: those so headed, or else that with the most varied text."""
    named = [header.facts.get(fact) for fact in ("first name", "name", "last name")]
    if any(named):
        return tuple(column for column in named if column)

    def variety(column: int) -> tuple[int, int]:
        texts = {sheet.at(line, column).text for line in lines} - {""}
        return sum(not _NUMBER(text) for text in texts), len(texts)

    before = [at for at in range(1, header.days[0].column) if at not in header.facts.values()]
    return (max(before, key=variety),) if before else ()


def _is_summary(grid: RotaGrid, line: int) -> bool:
    """Say whether a row holds totals or remarks, rather than a person."""
    first_day = grid.header.days[0].column
    labels = [cell.word for cell in grid.sheet.rows[line].values() if cell.column < first_day]
    cells = grid.day_cells(line)
    if _REMARK(word_of(grid.name_at(line)).removesuffix(":")):
        return True
    figures = [cell for cell in cells if _NUMBER(cell.word) or is_error(cell.value)]
    if any(cell not in figures and cell.text != "-" for cell in cells):
        return False
    starts = {day.column for day in grid.header.days if day.part == "start"}
    filled = {cell.column for cell in cells}
    if any(column in filled and column + 1 in filled for column in starts):
        return any("total" in label for label in labels)  # Else the figures are a start and an end.
    if not figures:
        return any(map(is_total, labels))
    if not grid.name_at(line) and not grid.fact_at(line, "number").text:
        return True
    # `Agent 3` and `Staff 3` are people, whose figures are then refused.
    return any(is_total(one) or (_COUNT(one) and not one[-1].isdigit()) for one in labels)


def _legend_lines(grid: RotaGrid) -> set[int]:
    """Return the lines of a legend that stands below the people, and so in their columns.

    Such a row looks like somebody who works only on Monday. A legend begins with its title or with
    a code that the rota uses, or else with the definitions between an empty row and that code.
    """
    used = {cell.text for line in grid.lines for cell in grid.day_cells(line)}
    used_words = {word_of(text) for text in used if not has_meaning(RotaCell(text, None, 0, 0))}
    last_day = grid.header.days[-1].column
    found: set[int] = set()
    unsure: list[int] | None = None  # The rows since an empty one, if all could be definitions.
    is_in_legend = is_after_title = False
    for line in grid.lines:
        cells = [cell for cell in grid.sheet.rows[line].values() if cell.column <= last_day]
        if line - 1 not in grid.sheet.rows:
            unsure = []
            is_in_legend = is_after_title
        if not cells:
            continue
        definitions = list(definitions_in(cells))
        entries = [cell for cell in grid.day_cells(line) if has_meaning(cell)]
        times = [cell for cell in grid.day_cells(line) if typed_time(cell.value)]
        codes = [cell for cell in cells[1:] if cell.word in used_words and len(cell.text) <= 2]
        is_person = len(entries) > max(len(cells) // 2, 1) or len(times) > 3 or len(codes) > 2
        is_used = any(
            one.code in used_words or (one.code == cells[0].word and cells[0].text in used)
            for one in definitions
            if one.code == cells[0].word or one.cells[0].column == cells[0].column
        )
        is_after_title = bool(_LEGEND_TITLE(cells[0].word))
        if is_after_title or (not is_person and (is_used or is_in_legend)):
            is_in_legend = True
            found |= {line, *(unsure or ())}
        elif definitions and not is_person and unsure is not None:
            unsure.append(line)
        else:
            unsure = None
    return found


def definitions_on(sheet: RotaSheet, grids: Sequence[RotaGrid]) -> Iterator[Definition]:
    """Yield the definitions on a sheet, outside the people's names and shifts in its ``grids``."""
    taken = {
        line: {*grid.name_columns, *grid.header.facts.values()}
        | {day.column for day in grid.header.days}
        for grid in grids
        if grid.header.days[0].weekday is not None or grid.header.is_ours
        for line in grid.lines
        if grid.day_cells(line)
    }
    for line, row in sheet.rows.items():
        yield from definitions_in(one for at, one in row.items() if at not in taken.get(line, ()))


def chosen_grids(grids: Sequence[RotaGrid], week_of: datetime.date | None) -> list[RotaGrid]:
    """Return the grids of the one week to read, which are all on one sheet."""
    grids = [grid for grid in grids if any(map(grid.day_cells, grid.lines))]
    ours = [grid for grid in grids if grid.header.is_ours and grid.sheet.name == "Rota"]
    with_days = [grid for grid in grids if grid.header.days[0].weekday is not None]
    if any(grid.header.days[0].weekday is None for grid in ours):
        return ours
    grids = with_days or grids
    if not grids:
        raise InputError(Message("importing.no_grid"))
    if _are_several_weeks(grids) and week_of:
        of_week = [_within_week(grid, week_of) for grid in grids]
        grids = [grid for grid in of_week if grid.header.days] or grids
    if len(sheets := list(dict.fromkeys(grid.sheet.name for grid in grids))) > 1:
        raise InputError(Message("importing.several_sheets", names=sheets, option=SHEET_OPTION))
    if _are_several_weeks(grids):
        raise InputError(Message("importing.several_weeks", key=Key("plan.week_of")))
    return list(grids)


def _within_week(grid: RotaGrid, monday: datetime.date) -> RotaGrid:
    """Return a grid with only the days of one week. A grid of one week is kept whole, or not."""
    if _are_several_weeks([grid]):
        days = tuple(day for day in grid.header.days if day.date and _monday_of(day.date) == monday)
    else:
        days = grid.header.days if grid.monday == monday else ()
    return evolve(grid, header=evolve(grid.header, days=days))


def _are_several_weeks(grids: Sequence[RotaGrid]) -> bool:
    """Say whether some weekday comes twice, other than in neighbouring columns or another team."""
    dates = {day.date for grid in grids for day in grid.header.days if day.date}
    if dates and (max(dates) - min(dates)).days >= 7:
        return True
    for grid in grids:
        weekdays = [day.weekday for day in grid.header.days]
        changes = sum(one != later for one, later in pairwise(weekdays))
        if changes >= len(set(weekdays)):
            return True
    return False


def stray_shift(grid: RotaGrid, line: int) -> RotaCell | None:
    """Return a shift that stands just after a person's last day, in a column with no heading.

    That is what an unquoted `8-12, 1-4` does to a row of a CSV file.
    """
    header = grid.header
    last = max(max(grid.sheet.rows[at]) for at in range(header.first_line, header.last_line + 1))
    cell = grid.sheet.at(line, max(last, header.days[-1].column) + 1)
    return cell if typed_hours(cell.text) or (cell.text and cell.word in ("off", "-")) else None
