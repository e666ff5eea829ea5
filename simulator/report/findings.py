"""What a study found, in words and tables, for the terminal, the page and a notebook alike."""

from collections.abc import Sequence
from math import floor, log10

from attrs import frozen


@frozen
class Table:
    """The first ``text_columns`` hold words, and the others figures."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    marked_row: int | None = None
    spare_columns: int = 0  # The last few, which a narrow terminal may leave out.
    title: str = ""
    keys: Sequence[str] = ()  # Each row's name in targets and JSON, for the terminal alone.
    is_detail: bool = False  # The terminal leaves it out, and the page folds it away.
    is_grid: bool = False  # Its title says what its cells are, and a phone keeps its shape.
    is_wide: bool = False  # It keeps its shape too, in smaller type.


@frozen
class Findings:
    """``more`` has the sentences that belong with the ``answer``."""

    answer: str
    tables: Sequence[Table]
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    more: Sequence[str] = ()


def figure(value: float | None, digits: int = 4, sign: str = "") -> str:
    if value is None:
        return "-"
    if not value:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:{sign}.1e}"
    return f"{value:{sign}.{max(digits - 1 - floor(log10(abs(value))), 0)}f}"
