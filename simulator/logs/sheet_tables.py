"""Making one table, with its roles, from all the sheets of a file that hold data."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from simulator.errors import InputError
from simulator.logs.column import Column
from simulator.logs.files.corrections import Uncalculated
from simulator.logs.files.sheets import Sheet
from simulator.logs.headers import unit_in
from simulator.logs.options import Options, option_with
from simulator.logs.roles.choosing import with_roles
from simulator.logs.shape.gathering import Gatherer
from simulator.logs.shape.short_rows import drop_shifted_rows
from simulator.logs.table import LogTable, Unclear
from simulator.logs.values.cells import word_of
from simulator.logs.values.clock import read_moment
from simulator.messages.message import Message, Option

_LISTED_SHEETS = 3
_SHEET = Option("--sheet")

Reasons = dict[str | None, Message]  # By the name of a sheet: why it was not read.


def read_table(sheets: Sequence[Sheet], options: Options) -> LogTable:
    """Return the rows of every sheet that can be read, with a note on those that cannot."""
    gatherer = Gatherer(options)
    unread: Reasons = {}
    for sheet in sheets:
        try:
            if sheet.hidden and not options.sheets:
                raise Unclear(Message("reading.hidden_sheet", sheet=_SHEET))
            gatherer.add(sheet)
        except Unclear as problem:
            unread[sheet.name] = problem.cause
    tables = []
    sizes: dict[str | None, int] = {}
    for table in gatherer.tables.values():
        try:
            if not len(table.lines):
                raise Unclear(gatherer.why_no_rows())
            tables.append(with_roles(table, options))
        except Unclear as problem:
            unread |= dict.fromkeys(table.sheet_names, problem.cause)
            sizes |= dict.fromkeys(table.sheet_names, len(table.lines))
    unread = dict(sorted(unread.items(), key=lambda item: -sizes.get(item[0], 0)))
    if not tables:
        raise InputError(_why_none(unread))
    tables = _surest(tables, unread, max(sizes.values(), default=0))
    for table in tables:
        _refuse_formulas(table, is_alone=len(sheets) == 1)
        drop_shifted_rows(table)
    table = _joined(tables)
    _refuse_repeated_sheets(table)
    if unread:
        table.notes.append(_skipped_sheets(unread))
    table.notes += gatherer.notes_on(table.sheet_names)
    return table


def _why_none(unread: Reasons) -> Message:
    if not unread:
        return Message("reading.no_sheets")
    if len(unread) == 1:
        return next(iter(unread.values()))
    problems = [Message("reading.in_sheet", name=name, problem=why) for name, why in unread.items()]
    return Message("reading.problems", problems=problems[:_LISTED_SHEETS])


def _surest(tables: list[LogTable], unread: Reasons, most_unread_rows: int) -> list[LogTable]:
    """Return the tables to read. Where roles are only likely, a working sheet may pass for data.

    Such a sheet is left out beside a larger one that is sure, and has other roles.
    """
    best = max(tables, key=lambda table: (table.is_sure, len(table.lines)))
    doubtful = [
        one for one in tables if not one.is_sure and one.columns.keys() != best.columns.keys()
    ]
    rival_rows = max((len(table.lines) for table in doubtful), default=0)
    if not best.is_sure:
        rival_rows = max(rival_rows, most_unread_rows)
    if rival_rows > len(best.lines) or (doubtful and not best.is_sure):
        largest = max(tables, key=lambda table: len(table.lines))
        names = [*(name for table in tables for name in table.sheet_names), *unread]
        choice = option_with("--sheet", str(largest.sheet_names[0]))
        raise InputError(
            Message("reading.which_sheet", names=list(map(repr, names[:8])), likely=choice)
        )
    for table in doubtful:
        unread |= dict.fromkeys(table.sheet_names, Message("reading.unsure_sheet", sheet=_SHEET))
    return [table for table in tables if all(table is not one for one in doubtful)]


def _refuse_formulas(table: LogTable, is_alone: bool) -> None:
    """Refuse a formula without a stored value, in a column that is used."""
    rows = []
    for column in table.columns.values():
        if not column.is_text and Uncalculated in (types := list(map(type, column))):
            rows.append(types.index(Uncalculated))
    if rows:
        problem = Message("reading.uncalculated_cell", place=table.lines_of([min(rows)]))
        others = None if is_alone else Message("reading.or_choose_sheet", sheet=_SHEET)
        raise InputError(Message("reading.problems", problems=[problem, others]))


def _joined(tables: list[LogTable]) -> LogTable:
    """Return the rows of tables that have other headers, but the same roles, as one table."""
    first, *others = tables
    for table in others:
        if table.columns.keys() != first.columns.keys() or _readings(table) != _readings(first):
            raise InputError(
                Message(
                    "reading.sheets_differ",
                    name=table.sheet_names[0],
                    own=list(table.columns),
                    earlier=list(first.columns),
                    likely=option_with("--sheet", str(first.sheet_names[0])),
                )
            )
        theirs = {column.header: column for column in table.unused()}
        shared = [column for column in first.unused() if column.header in theirs]
        for column in shared:
            column.extend(theirs[column.header])
        for role, column in first.columns.items():
            column.extend(table.columns[role])
        first.all_columns = [*shared, *first.columns.values()]
        first.desks = [column for column in first.desks if column in shared]
        first.add_rows_of(table)
    return first


def _readings(table: LogTable) -> tuple[object, ...]:
    """Return what must be alike for two tables' values to be read in one way."""
    units = [unit_in(column.title) for role, column in table.columns.items() if role != "arrival"]
    return units, table.totals, table.includes_wrap_up, table.counts_answered


def _skipped_sheets(unread: Reasons) -> Message:
    """Return the note on the sheets that were not read, without their lists of headers."""
    problems = []
    for name, why in islice(unread.items(), _LISTED_SHEETS):
        problem = why.values["problem"] if why.code == "reading.with_headers" else why
        problems.append(Message("reading.named_problem", name=name, problem=problem))
    if len(unread) > _LISTED_SHEETS:
        problems.append(Message("reading.more_sheets", count=len(unread) - _LISTED_SHEETS))
    return Message("reading.skipped_sheets", problems=problems)


def _has_seconds(column: Column) -> bool:
    moments = filter(None, map(read_moment, column.sample()))
    return len({moment.seconds % 60 for moment in moments}) > 4


def _refuse_repeated_sheets(table: LogTable) -> None:
    """Refuse a sheet that mostly repeats another's rows, as a working copy of the data does."""
    if len(table.sheet_names) < 2:
        return
    # Visits that arrive in the same second are the same visits, even if their services were edited.
    is_exact = (
        "count" not in table and "arrival" in table and _has_seconds(table.columns["arrival"])
    )
    columns = table.columns
    if is_exact:
        columns = {role: columns[role] for role in ("arrival", "date") if role in columns}
    rows = zip(*(map(word_of, column) for column in columns.values()), strict=True)
    count = list(columns).index("count") if "count" in table else None
    sizes = np.diff(table.sheet_ends, prepend=0).tolist()
    seen: dict[str | None, set[tuple[str, ...]]] = {}
    for name, size in zip(table.sheet_names, sizes, strict=True):
        own = {row for row in islice(rows, size) if count is None or row[count] not in ("", "0")}
        for other, theirs in seen.items():
            if len(own & theirs) >= max(0.8 * min(len(own), len(theirs)), 3):
                choice = option_with("--sheet", str(other))
                raise InputError(
                    Message("reading.repeated_sheet", name=name, other=other, choice=choice)
                )
        seen[name] = own
