"""From a file or a DataFrame to visits, or to counts by interval."""

import gc
import os
from typing import Any, NamedTuple

from simulator.errors import InputError
from simulator.logs.files.gathering import read_table
from simulator.logs.files.sheets import sheets_of
from simulator.logs.files.table import LogTable
from simulator.logs.options import Options
from simulator.logs.remarks import name_desks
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
    """A DataFrame is read as the CSV file that it would save, so its first row is line 2."""
    if hasattr(source, "to_csv"):
        has_index = any(source.index.names) or source.index.dtype.kind == "M"
        name, data = "the DataFrame", [source.to_csv(index=has_index).encode()]
    elif isinstance(source, InMemory):
        name, data = source.name, [source.data]
    elif isinstance(source, str | os.PathLike):
        name, data = os.fspath(source), [read_bytes(source)]
    else:
        raise InputError(Message("logs.not_source", value=source))
    collects = gc.isenabled()
    gc.disable()  # Millions of rows, none in a cycle, would set it off again and again.
    try:
        table = _table(data.pop(), options)  # Popped, so that the bytes can be let go.
        log = (tallies_in if "count" in table else visits_in)(table, options)
    except InputError as error:
        raise InputError(Message("general.in_file", path=name, problem=error.cause)) from None
    finally:
        if collects:
            gc.enable()
    name_desks(table)
    return log


def _table(data: bytes, options: Options) -> LogTable:
    sheets, notes = sheets_of(data, options)
    del data
    table = read_table(sheets, options)
    table.notes += notes
    return table
