"""The cells that matter, a column for each role, with every row that is left out accounted for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from attrs import Factory, define

from simulator.core.errors import InputError
from simulator.observed.reading.dates import read_date
from simulator.observed.reading.headers import NoHeader, find_columns
from simulator.observed.reading.sheets import MAX_ROWS, Row, Sheet, too_many_rows
from simulator.observed.reading.workbooks import Uncalculated
from simulator.text.columns import counted
from simulator.text.fields import is_number
from simulator.text.rows import shown

HEADER_WITHIN_ROWS = 50
MISSING = frozenset(
    spelling
    for word in ("", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", "–", "—", "?")
    for spelling in (
        word,
        word.upper(),
        word.title(),
        word.replace("nan", "NaN").replace("nat", "NaT"),
    )
)
_LISTED_LINES = 20
_DAYS_IN_TWO_YEARS = 731

Place = tuple[str | None, int]  # A sheet's name and a line.


@define
class Table:
    headers: dict[str, str] = Factory(dict)
    cells: dict[str, list[Any]] = Factory(lambda: defaultdict(list))
    sheets: list[str | None] = Factory(list)  # For each row, like ``lines``.
    lines: list[int] = Factory(list)
    delimiter: str = ""
    notes: list[str] = Factory(list)

    def place(self, row: int) -> Place:
        return self.sheets[row], self.lines[row]

    def fault(self, role: str, row: int, expected: str) -> InputError:
        found = shown(str(self.cells[role][row]))
        column = shown(self.headers[role])
        return InputError(
            f"{_where([self.place(row)])}: {column}: found {found}, expected {expected}"
        )

    def report(self, what: str, places: list[Place]) -> None:
        """``what`` has {} in place of the count of rows."""
        if places:
            self.notes.append(f"{what.format(counted(len(places), 'row'))}: {_where(places)}")


def _where(places: list[Place]) -> str:
    listed = ", ".join(
        str(line) if sheet is None else f"{line} of sheet {shown(sheet)}"
        for sheet, line in places[:_LISTED_LINES]
    )
    more = f" and {len(places) - _LISTED_LINES:,} more" * (len(places) > _LISTED_LINES)
    return f"line{'s' * (len(places) > 1)} {listed}{more}"


def read_table(sheets: list[Sheet], named: Mapping[str, str]) -> Table:
    table, left_out = Table(), defaultdict[str, list[Place]](list)
    unread: list[tuple[Sheet, NoHeader]] = []
    for sheet in sheets:
        try:
            if sheet.hidden:
                raise NoHeader("it is hidden; unhide it to have it read")
            table.delimiter, header, columns, above, rows = _find_header(sheet, named)
        except NoHeader as problem:
            unread.append((sheet, problem))
            continue
        left_out["skipped {} above the header"] += [(sheet.name, line) for line in above]
        if "date" not in columns:
            sample = list(islice(rows, HEADER_WITHIN_ROWS))
            columns |= _unnamed_dates(header, sample, taken=set(columns.values()))
            rows = chain(sample, rows)
        if table.headers and table.headers.keys() != columns.keys():
            raise InputError(
                f"sheet {sheet.name!r} has columns for {', '.join(columns)}, but an earlier one "
                f"for {', '.join(table.headers)}"
            )
        table.headers = {role: str(header[index]).strip() for role, index in columns.items()}
        _read_rows(table, sheet.name, header, columns, rows, left_out)
    if not table.headers:
        problems = [f"sheet {s.name!r}: " * (len(unread) > 1) + str(why) for s, why in unread[:5]]
        raise InputError("; ".join(problems) or "the workbook has no sheets")
    used = ", ".join(f"{role} = {shown(name)}" for role, name in table.headers.items())
    table.notes.append(f"columns: {used}")
    table.notes += [f"skipped sheet {sheet.name!r}: {problem}" for sheet, problem in unread]
    for what, places in left_out.items():
        table.report(what, places)
    if not table.lines:
        raise InputError("; ".join(["there is no row with all of its times", *table.notes]))
    return table


class _Header(NamedTuple):
    delimiter: str
    cells: list[Any]
    columns: dict[str, int]
    lines_above: list[int]
    rows_below: Iterator[Row]


def _find_header(sheet: Sheet, named: Mapping[str, str]) -> _Header:
    likeliest: tuple[int, str] = (0, "it is empty")
    unreadable = None
    for delimiter, read in sheet.readings.items():
        rows = (row for row in read() if any(cell != "" for cell in row[1]))
        above: list[int] = []
        try:
            for line, cells in islice(rows, HEADER_WITHIN_ROWS):
                try:
                    return _Header(delimiter, cells, find_columns(cells, named), above, rows)
                except NoHeader as problem:
                    above.append(line)
                    names = [str(cell).strip() for cell in cells if cell != ""]
                    if len(names) > likeliest[0]:
                        listed = ", ".join(map(shown, names[:50]))
                        likeliest = len(names), f"{problem}. The headers are: {listed}"
        except InputError as error:  # Quotes look misplaced under the wrong delimiter.
            unreadable = error
    if unreadable and likeliest[0] <= 1:
        raise unreadable
    raise NoHeader(likeliest[1])


def _unnamed_dates(header: list[Any], sample: list[Row], taken: set[int]) -> dict[str, int]:
    """A column of dates under a header that we do not know. Missing it would merge the days."""
    found = []
    for index in set(range(len(header))) - taken:
        cells = [row[index] for _, row in sample if index < len(row) and row[index] != ""]
        days = [read_date(cell) for cell in cells if not is_number(str(cell))]
        # The days of visits lie close together, as dates of birth do not.
        ordinals = sorted(max(day) for day in days)
        if ordinals and ordinals[0] and ordinals[-1] - ordinals[0] <= _DAYS_IN_TWO_YEARS:
            found.append(index)
    return {"date": found[0]} if len(found) == 1 else {}


def _read_rows(
    table: Table,
    sheet: str | None,
    header: list[Any],
    columns: dict[str, int],
    rows: Iterator[Row],
    left_out: dict[str, list[Place]],
) -> None:
    width, times = len(header), len(columns) - ("date" in columns)
    indices, kept = list(columns.values()), [table.cells[role] for role in columns]
    names = list(table.headers.values())
    for line, cells in rows:
        if len(cells) != width and table.delimiter and any(map(str.strip, cells[width:])):
            raise InputError(
                f"line {line}: found {len(cells)} cells under {width} headers, so they may have "
                f"shifted; put quotes around any cell that holds {table.delimiter!r}"
            )
        cells += [""] * (width - len(cells))
        if not table.delimiter and any(isinstance(cells[i], Uncalculated) for i in indices):
            raise InputError(
                f"{_where([(sheet, line)])}: a formula has no stored value; open the workbook in "
                "a spreadsheet program and save it, which calculates them"
            )
        values = [c.strip() if isinstance(c := cells[index], str) else c for index in indices]
        if not MISSING.isdisjoint(values[:times]):
            if any(str(cell).strip() for cell in cells):
                left_out["skipped {} with a blank or NA time"].append((sheet, line))
        elif values == names:
            left_out["skipped {} repeating the header"].append((sheet, line))
        else:
            for column, value in zip(kept, values, strict=True):
                column.append(value)
            table.sheets.append(sheet)
            table.lines.append(line)
    if len(table.lines) > MAX_ROWS:
        raise too_many_rows()
