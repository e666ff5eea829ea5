"""Writing CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from simulator.text.console import printable

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Return rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_as_text(cell) if type(cell) is str else cell for cell in row] for row in rows
    )
    return text.getvalue()


def csv_with_header(rows: Sequence[Mapping[str, object]]) -> str:
    """Return dicts as CSV, with a column for every key that any of them has."""
    header = list(dict.fromkeys(name for row in rows for name in row))
    return csv_text([header, *([row.get(name) for name in header] for row in rows)])


@lru_cache(maxsize=4096)  # The records of a run repeat a few names millions of times.
def _as_text(cell: str) -> str:
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
