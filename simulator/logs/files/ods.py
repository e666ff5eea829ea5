"""Finding what calamine misses in an ods sheet: errors, uncalculated formulas and merged cells.

An ods cell does not say where it is. Its place follows from the rows and cells before it, each of
which may stand for many repeats.
"""

import re
from html import unescape

from simulator.logs.files.corrections import Corrections, Uncalculated

_TABLE = re.compile(rb"<table:table\s[^>]*?table:name=([\"'])(.*?)\1")
_ROW_OR_CELL = re.compile(
    rb"<table:(?:(table-row)|(?:covered-)?table-cell)(?=[\s>/])([^>]*+)>"
    rb"(?:\s*<text:p>([^<]*+)|(\s*<text:p))?"
)
# Only so many repeats of a misread cell are marked, as one is enough to stop a reading.
_MOST_REPEATS = 1000
_SIGNS_OF_CORRECTIONS = (b":formula=", b"-spanned=", b'type="error')


def sheets_in(content: bytes) -> dict[str, bytes]:
    """Return the XML of each sheet in a workbook's ``content.xml``, by the sheet's name."""
    parts = _TABLE.split(content)
    return {unescape(n.decode()): xml for n, xml in zip(parts[2::3], parts[3::3], strict=True)}


def corrections_in(xml: bytes) -> Corrections:
    """Return the misread cells and the merged cells in one sheet's XML."""
    if not any(sign in xml for sign in _SIGNS_OF_CORRECTIONS):
        return Corrections({})
    cells: dict[tuple[int, int], object] = {}
    merged = []
    merged_across = []
    line, column = 0, 1
    lines = 1  # The number of lines that the current row stands for.
    for tag in _ROW_OR_CELL.finditer(xml):
        is_row, attributes, text, empty_text = tag.groups(b"")
        if is_row:
            line += lines
            column = 1
            lines = _count(attributes, b"rows-repeated")
            continue
        columns = _count(attributes, b"columns-repeated")
        if (spanned := _count(attributes, b"rows-spanned")) > 1:
            merged.append((line, line + spanned - 1, column))
        if (width := _count(attributes, b"columns-spanned")) > 1:
            spanned_lines = range(line, line + min(spanned, _MOST_REPEATS))
            merged_across += [(one, column, column + width - 1) for one in spanned_lines]
        if value := _misread(attributes, text, bool(empty_text)):
            for repeat in range(min(lines * columns, _MOST_REPEATS)):
                cells[line + repeat // columns, column + repeat % columns] = value
        column += columns
    bottom = max((line for line, _ in cells), default=1)
    right = max((column for _, column in cells), default=1)
    return Corrections(cells, (1, 1, max(bottom, 1), right), merged, merged_across)


def _misread(attributes: bytes, text: bytes, has_empty_text: bool) -> str:
    """Return a cell's error or its uncalculated formula, or "" if calamine reads it rightly."""
    is_formula = b":formula=" in attributes
    if b'type="error' in attributes or (is_formula and text.startswith((b"#", b"Err:"))):
        return text.decode(errors="replace") if text.startswith(b"#") else "#VALUE!"
    has_value = b"value-type=" in attributes or text or has_empty_text
    return Uncalculated("=") if is_formula and not has_value else ""


def _count(attributes: bytes, name: bytes) -> int:
    """Return the number that a tag's attribute holds, or 1 if it has no such attribute."""
    found = name in attributes and re.search(name + rb"=.([0-9]{1,9})", attributes)
    return max(int(found[1]), 1) if found else 1
