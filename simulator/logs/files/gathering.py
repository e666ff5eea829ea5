"""Finding each sheet's header, and gathering the rows below it into one table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from simulator.errors import InputError
from simulator.logs.columns.column_types import word_of
from simulator.logs.columns.roles import Decision, Unclear, decide
from simulator.logs.columns.steps import Cases
from simulator.logs.files.column import Column, Memo
from simulator.logs.files.corrections import Uncalculated
from simulator.logs.files.grids import as_long_form
from simulator.logs.files.sheets import MAX_ROWS, Row, Sheet, too_many_rows
from simulator.logs.files.short_rows import ShortRows
from simulator.logs.files.table import LogTable, Place, where
from simulator.logs.options import Options, option_with
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.rows import shown

HEADER_WITHIN_ROWS = 50
_SAMPLE_ROWS, _CHUNK_ROWS = 300, 2000
_CALCULATE = "open the workbook in a spreadsheet program and save it, which calculates them"
_LISTED_VALUES = 20
_LISTED_SHEETS = 3
_TOTALS = [
    form(w)
    for w in ("total", "totals", "grand total", "sum", "average")
    for form in (str, str.title, str.upper)
]


class _Header(NamedTuple):
    delimiter: str
    cells: list[Any]
    decision: Decision
    lines_above: list[int]
    rows_below: Iterator[Row]


def read_table(sheets: list[Sheet], options: Options) -> LogTable:
    table, left_out = LogTable(), defaultdict[str, list[Place]](list)
    passed_over: dict[str, None] = {}  # Values that --where did not select.
    headers, unread = headers_of(sheets, options)
    if not headers:
        headers, others = headers_of(list(map(as_long_form, sheets)), options)
        table.notes += ["the counts are a grid of days against times"] * bool(headers)
        unread = {name: why for name, why in unread.items() if name in others}
    if not headers:
        problems = list(unread.values())
        if len(unread) > 1:
            problems = [
                Message("logs.in_sheet", name=name, problem=why) for name, why in unread.items()
            ]
        raise InputError(
            Message("logs.problems", problems=problems[:5])
            if problems
            else Message("logs.no_sheets")
        )
    for name, header in headers.items():
        left_out["skipped {} above the header"] += [(name, n) for n in header.lines_above]
        _begin_sheet(table, name, header)
        _read_rows(table, name, header, left_out, passed_over)
    _refuse_repeats(table)
    if unread:
        table.notes.append(_skipped_sheets(unread))
    for what, places in left_out.items():
        if places:
            rows = counted(len(places), "row")
            table.notes.append(f"{what.format(rows)}: {where(places, len(places))}")
    if not len(table.lines) and passed_over:
        values = list(map(shown, islice(passed_over, _LISTED_VALUES)))
        raise InputError(Message("logs.no_row_matches", where=Option("--where"), values=values))
    if not len(table.lines):
        raise InputError(table.with_notes(Message("logs.no_rows")))
    return table


def headers_of(
    sheets: list[Sheet], options: Options
) -> tuple[dict[str | None, _Header], dict[str | None, Message]]:
    """By sheet; and for each of the others, why it has none."""
    headers, unread = {}, {}
    for sheet in sheets:
        try:
            if sheet.hidden and not options.sheets:
                raise Unclear(Message("logs.hidden_sheet", sheet=Option("--sheet")))
            headers[sheet.name] = _find_header(sheet, options)
        except Unclear as problem:
            unread[sheet.name] = problem.cause
    return headers, unread


def _joined(problems: Sequence[Message | str]) -> Message | str:
    """Return several problems as one."""
    first, *others = problems
    return Message("logs.and_also", problem=first, other=_joined(others)) if others else first


def _skipped_sheets(unread: dict[str | None, Message]) -> Message:
    """Return the note on the sheets that were not read, without their lists of headers."""
    problems = []
    for name, why in islice(unread.items(), _LISTED_SHEETS):
        problem = why.values["problem"] if why.code == "logs.with_headers" else why
        problems.append(Message("logs.named_problem", name=name, problem=problem))
    if len(unread) > _LISTED_SHEETS:
        problems.append(Message("logs.more_sheets", count=len(unread) - _LISTED_SHEETS))
    return Message("logs.skipped_sheets", problems=_joined(problems))


def _refuse_repeats(table: LogTable) -> None:
    """A working sheet often copies the data. Sheets without dates may be alike by chance."""
    if len(table.sheet_names) < 2:
        return
    rows = zip(*(map(word_of, column) for column in table.columns.values()), strict=True)
    counts = list(table.columns).index("count") if "count" in table else None
    seen: dict[str | None, set[tuple[str, ...]]] = {}
    for name, size in zip(
        table.sheet_names, np.diff(table.sheet_ends, prepend=0).tolist(), strict=True
    ):
        own = {row for row in islice(rows, size) if counts is None or row[counts] not in ("", "0")}
        for other, theirs in seen.items():
            if len(own & theirs) >= max(0.8 * min(len(own), len(theirs)), 3):
                raise InputError(
                    Message(
                        "logs.repeated_sheet",
                        name=name,
                        other=other,
                        choice=option_with("--sheet", str(other)),
                    )
                )
        seen[name] = own


def _find_header(sheet: Sheet, options: Options) -> _Header:
    likeliest = 0, Message("logs.empty_sheet")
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
                    causes = _joined([problem.cause, *_uncalculated(cells, below)])
                    listed = list(map(shown, names[:50]))
                    likeliest = (
                        len(names),
                        Message("logs.with_headers", problem=causes, headers=listed),
                    )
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


def _begin_sheet(table: LogTable, sheet: str | None, header: _Header) -> None:
    decision, names = header.decision, [str(cell).strip() for cell in header.cells]
    if not table.sheet_names:
        table.delimiter, table.service = header.delimiter, decision.service
        table.columns = {role: Column(names[index]) for role, index in decision.columns.items()}
        table.desks = {names[index]: Column(names[index]) for index in decision.desks}
        used = ", ".join(f"{role} = {shown(one.header)}" for role, one in table.columns.items())
        table.notes += [f"{decision.notes[0]}; {used}", *decision.notes[1:]]
    elif table.columns.keys() != decision.columns.keys():
        raise InputError(
            Message(
                "logs.sheets_differ",
                name=sheet,
                own=list(decision.columns),
                earlier=list(table.columns),
                sheet=Option("--sheet"),
            )
        )
    table.sheet_names.append(sheet)


def _read_rows(
    table: LogTable,
    sheet: str | None,
    header: _Header,
    left_out: dict[str, list[Place]],
    passed_over: dict[str, None],
) -> None:
    decision, names = header.decision, [str(cell).strip() for cell in header.cells]
    used = [(table.columns[role], index) for role, index in decision.columns.items()]
    kept = used + [(one, names.index(name)) for name, one in table.desks.items() if name in names]
    key, words, all_lines = used[0][1], Memo(word_of, object), [table.lines]
    cases, short = Cases(names, decision), ShortRows(len(names), decision.columns.values())
    while chunk := list(islice(header.rows_below, _CHUNK_ROWS)):
        lines, rows = zip(*chunk, strict=True)
        keep = np.ones(len(rows), np.bool_)
        if set(map(len, rows)) != {len(names)}:
            keep = ~short.among(chunk, table.delimiter)
            rows = tuple(_squared(row, len(names), table.delimiter) for row in chunk)
        cells = list(zip(*rows, strict=True))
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
        if decision.case is not None:
            chosen = rows if keep.all() else [rows[place] for place in places]
            cases.add(
                chosen, cells[decision.case] if keep.all() else [r[decision.case] for r in chosen]
            )
        for column, index in kept if places else ():
            own = cells[index] if keep.all() else [cells[index][place] for place in places]
            column.add(own, bool(table.delimiter))
        all_lines.append(np.array(lines, np.int32)[keep])
    table.lines = np.concatenate(all_lines)
    cases.refuse_steps()
    left_out["skipped {} with a cell missing"] += [
        (sheet, line) for line in short.checked(len(table.lines))
    ]
    table.sheet_ends.append(len(table.lines))
    if len(table.lines) > MAX_ROWS:
        raise too_many_rows()


def _squared(row: Row, width: int, delimiter: str) -> list[Any]:
    line, cells = row
    if delimiter and any(map(str.strip, cells[width:])):
        raise InputError(
            Message(
                "logs.long_row", line=line, cells=len(cells), headers=width, delimiter=delimiter
            )
        )
    return (cells + [""] * width)[:width]


def _refuse_formulas(sheet: str | None, rows: list[Row], indices: list[int]) -> None:
    for line, cells in rows:
        if Uncalculated in (type(cells[index]) for index in indices):
            raise InputError(Message("logs.uncalculated_cell", place=where([(sheet, line)], 1)))
