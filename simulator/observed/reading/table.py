"""The cells that matter, a column for each role, with every row that is left out accounted for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from attrs import Factory, define
from numpy.typing import NDArray

from simulator.core.errors import InputError
from simulator.observed.reading.column import Column, Memo
from simulator.observed.reading.corrections import Uncalculated
from simulator.observed.reading.decision import Decision, Unclear, decide
from simulator.observed.reading.natures import word_of
from simulator.observed.reading.options import Options
from simulator.observed.reading.sheets import MAX_ROWS, Row, Sheet, too_many_rows
from simulator.text.columns import counted
from simulator.text.rows import shown

HEADER_WITHIN_ROWS = 50
_SAMPLE_ROWS, _CHUNK_ROWS = 300, 2000
_CALCULATE = "open the workbook in a spreadsheet program and save it, which calculates them"
_LISTED_LINES = 20
_TOTALS = [
    form(w)
    for w in ("total", "totals", "grand total", "sum", "average")
    for form in (str, str.title, str.upper)
]

Mask = NDArray[np.bool_]
Place = tuple[str | None, int]  # A sheet's name and a line.


@define
class Table:
    columns: dict[str, Column] = Factory(dict)  # By role.
    desks: dict[str, Column] = Factory(dict)  # By header.
    sheet_names: list[str | None] = Factory(list)
    sheet_ends: list[int] = Factory(list)  # The rows up to the end of each.
    lines: NDArray[np.int32] = Factory(lambda: np.zeros(0, np.int32))
    delimiter: str = ""
    service: float | None = None
    notes: list[str] = Factory(list)

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def sheet_of(self, rows: Any) -> Any:
        return np.searchsorted(self.sheet_ends, rows, side="right")

    def where(self, rows: Sequence[int]) -> str:
        places = [
            (self.sheet_names[self.sheet_of(r)], int(self.lines[r])) for r in rows[:_LISTED_LINES]
        ]
        return _where(places, len(rows))

    def fault(self, role: str, row: int, expected: str) -> InputError:
        column = self.columns[role]
        found = shown(str(column.cell(row)).strip())
        return InputError(
            f"{self.where([row])}: {shown(column.header)}: found {found}, expected {expected}"
        )

    def report(self, what: str, rows: Mask) -> None:
        """``what`` has {} in place of the count of rows."""
        if found := np.flatnonzero(rows).tolist():
            self.notes.append(
                f"{what.replace('{}', counted(len(found), 'row'))}: {self.where(found)}"
            )


def _where(places: list[Place], count: int) -> str:
    listed = ", ".join(
        str(line) if sheet is None else f"{line} of sheet {shown(sheet)}"
        for sheet, line in places[:_LISTED_LINES]
    )
    more = f" and {count - _LISTED_LINES:,} more" * (count > _LISTED_LINES)
    return f"line{'s' * (count > 1)} {listed}{more}"


class _Header(NamedTuple):
    delimiter: str
    cells: list[Any]
    decision: Decision
    lines_above: list[int]
    rows_below: Iterator[Row]


def read_table(sheets: list[Sheet], options: Options) -> Table:
    table, left_out = Table(), defaultdict[str, list[Place]](list)
    unread: list[tuple[Sheet, Unclear]] = []
    passed_over: dict[str, None] = {}  # Values that --where did not select.
    for sheet in sheets:
        try:
            if sheet.hidden:
                raise Unclear("it is hidden; unhide it to have it read")
            header = _find_header(sheet, options)
        except Unclear as problem:
            unread.append((sheet, problem))
            continue
        left_out["skipped {} above the header"] += [(sheet.name, n) for n in header.lines_above]
        _begin_sheet(table, sheet, header)
        _read_rows(table, sheet.name, header, left_out, passed_over)
    if not table.sheet_names:
        problems = [f"sheet {s.name!r}: " * (len(unread) > 1) + str(why) for s, why in unread[:5]]
        raise InputError("; ".join(problems) or "the workbook has no sheets")
    table.notes += [f"skipped sheet {sheet.name!r}: {problem}" for sheet, problem in unread]
    for what, places in left_out.items():
        if places:
            rows = counted(len(places), "row")
            table.notes.append(f"{what.format(rows)}: {_where(places, len(places))}")
    if not len(table.lines) and passed_over:
        values = ", ".join(map(shown, islice(passed_over, _LISTED_LINES)))
        raise InputError(f"no row matches --where; the values there are {values}")
    if not len(table.lines):
        raise InputError("; ".join(["there is no row below the header", *table.notes]))
    return table


def _find_header(sheet: Sheet, options: Options) -> _Header:
    likeliest: tuple[int, str] = (0, "it is empty")
    unreadable = None
    for delimiter, read in sheet.readings.items():
        rows, head, error = read(), list[Row](), None
        try:
            head.extend(islice(rows, HEADER_WITHIN_ROWS + _SAMPLE_ROWS))
        except InputError as raised:  # Quotes look misplaced under the wrong delimiter.
            unreadable = error = raised
        for place, (_, cells) in enumerate(head[:HEADER_WITHIN_ROWS]):
            below = head[place + 1 :]
            try:
                decision = decide(cells, [row for _, row in below if row != cells], options)
            except Unclear as problem:
                names = [str(cell).strip() for cell in cells if cell != ""]
                if len(names) > likeliest[0]:
                    listed = ", ".join(map(shown, names[:50]))
                    causes = "; and ".join([str(problem), *_uncalculated(cells, below)])
                    likeliest = len(names), f"{causes}. The headers are: {listed}"
                continue
            if error:
                raise error
            above = [line for line, _ in head[:place]]
            decision.notes.extend(f"not used: {words}" for words in _uncalculated(cells, below))
            return _Header(delimiter, cells, decision, above, chain(below, rows))
    if unreadable and likeliest[0] <= 1:
        raise unreadable
    raise Unclear(likeliest[1])


def _uncalculated(header: list[Any], rows: list[Row]) -> list[str]:
    """Such a column has no values to be known by, so the decision passes over it."""
    found = {i for _, cells in rows for i, cell in enumerate(cells) if type(cell) is Uncalculated}
    names = ", ".join(shown(str(name)) for i, name in enumerate(header) if i in found)
    return [f"the formulas under {names} have no stored values; {_CALCULATE}"] * bool(names)


def _begin_sheet(table: Table, sheet: Sheet, header: _Header) -> None:
    decision, names = header.decision, [str(cell).strip() for cell in header.cells]
    if not table.sheet_names:
        table.delimiter, table.service = header.delimiter, decision.service
        table.columns = {role: Column(names[index]) for role, index in decision.columns.items()}
        table.desks = {names[index]: Column(names[index]) for index in decision.desks}
        used = ", ".join(f"{role} = {shown(one.header)}" for role, one in table.columns.items())
        table.notes += [f"{decision.notes[0]}; {used}", *decision.notes[1:]]
    elif table.columns.keys() != decision.columns.keys():
        raise InputError(
            f"sheet {sheet.name!r} has columns for {', '.join(decision.columns)}, but an earlier "
            f"one for {', '.join(table.columns)}"
        )
    table.sheet_names.append(sheet.name)


def _read_rows(
    table: Table,
    sheet: str | None,
    header: _Header,
    left_out: dict[str, list[Place]],
    passed_over: dict[str, None],
) -> None:
    decision, names = header.decision, [str(cell).strip() for cell in header.cells]
    used = [(table.columns[role], index) for role, index in decision.columns.items()]
    kept = used + [(one, names.index(name)) for name, one in table.desks.items() if name in names]
    key, words, all_lines = used[0][1], Memo(word_of, object), [table.lines]
    while chunk := list(islice(header.rows_below, _CHUNK_ROWS)):
        lines, rows = zip(*chunk, strict=True)
        if set(map(len, rows)) != {len(names)}:
            rows = tuple(_squared(row, len(names), table.delimiter) for row in chunk)
        cells, keep = list(zip(*rows, strict=True)), np.ones(len(rows), np.bool_)
        for what, marks in ("repeating the header", [header.cells[key]]), ("of totals", _TOTALS):
            if not set(marks).isdisjoint(cells[key] + cells[0]):
                found = [n for n, row in enumerate(rows) if row[key] in marks or row[0] in marks]
                left_out[f"skipped {{}} {what}"] += [(sheet, lines[n]) for n in found]
                keep[found] = False
        for index in {index for index, _ in decision.filters}:  # Either value, in each column.
            wanted = [value for other, value in decision.filters if other == index]
            keep &= np.isin(words.of(cells[index]), wanted)
            passed_over |= dict.fromkeys(map(str, cells[index][: 50 * (len(passed_over) < 50)]))
        if not table.delimiter:
            _refuse_formulas(sheet, chunk, [*decision.columns.values(), *dict(decision.filters)])
        places = np.flatnonzero(keep).tolist()
        for column, index in kept if places else ():
            own = cells[index] if keep.all() else [cells[index][place] for place in places]
            column.add(own, bool(table.delimiter))
        all_lines.append(np.array(lines, np.int32)[keep])
    table.lines = np.concatenate(all_lines)
    table.sheet_ends.append(len(table.lines))
    if len(table.lines) > MAX_ROWS:
        raise too_many_rows()


def _squared(row: Row, width: int, delimiter: str) -> list[Any]:
    line, cells = row
    if delimiter and any(map(str.strip, cells[width:])):
        raise InputError(
            f"line {line}: found {len(cells)} cells under {width} headers, so they may have "
            f"shifted; put quotes around any cell that holds {delimiter!r}"
        )
    return (cells + [""] * width)[:width]


def _refuse_formulas(sheet: str | None, rows: list[Row], indices: list[int]) -> None:
    for line, cells in rows:
        if Uncalculated in (type(cells[index]) for index in indices):
            where = _where([(sheet, line)], 1)
            raise InputError(f"{where}: a formula has no stored value; {_CALCULATE}")
