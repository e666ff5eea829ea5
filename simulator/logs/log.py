"""Reading a file or a DataFrame as visits, or as counts by interval."""

import gc
import os
from typing import Any, NamedTuple

from simulator.errors import InputError
from simulator.logs.checks.remarks import name_desks
from simulator.logs.counting import counted_by_interval
from simulator.logs.files.sheets import sheets_of
from simulator.logs.options import Options
from simulator.logs.sheet_tables import read_table
from simulator.logs.table import LogTable, shows_service
from simulator.logs.tallies import Tallies, tallies_in
from simulator.logs.visits import Visits, visits_in
from simulator.messages.message import Message
from simulator.text.decoding import read_bytes

Log = Visits | Tallies


class InMemory(NamedTuple):
    """A file that is not on disk."""

    name: str
    data: bytes


def read_log(source: Any, options: Options) -> Log:
    """Return what a path, an InMemory file or a DataFrame holds, or raise InputError.

    A DataFrame is read as the CSV file that it would save, so its first row is line 2.
    """
    # The bytes are in a list so that they can be let go once they are decoded.
    if hasattr(source, "to_csv"):
        has_index = any(source.index.names) or source.index.dtype.kind == "M"
        name, data = "the DataFrame", [source.to_csv(index=has_index).encode()]
    elif isinstance(source, InMemory):
        name, data = source.name, [source.data]
    elif isinstance(source, str | os.PathLike):
        name, data = os.fspath(source), [read_bytes(source)]
    else:
        raise InputError(Message("logs.not_source", value=source))
    was_collecting = gc.isenabled()
    gc.disable()  # Millions of rows, none in a cycle, would set the collector off again and again.
    try:
        table = _table(data.pop(), options)
        log = _log_in(table, options)
    except InputError as error:
        raise InputError(Message("general.in_file", path=name, problem=error.cause)) from None
    finally:
        if was_collecting:
            gc.enable()
    name_desks(table)
    return log


def _table(data: bytes, options: Options) -> LogTable:
    sheets, notes = sheets_of(data, options)
    del data
    table = read_table(sheets, options)
    table.notes += notes
    return table


def _log_in(table: LogTable, options: Options) -> Log:
    """Return a table's counts or its visits. Arrivals without service times are counted."""
    if "count" in table:
        return tallies_in(table, options)
    visits = visits_in(table, options)
    if shows_service(table):
        return visits
    table.notes.append(Message("reading.counted_arrivals"))
    return counted_by_interval(visits, table.service)
