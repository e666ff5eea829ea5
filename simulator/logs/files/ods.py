"""What calamine misses in an ods sheet, from its XML: errors, bare formulas and merged cells."""

import re
from html import unescape

from simulator.logs.files.corrections import Corrections, Uncalculated

_TABLE = re.compile(rb"<table:table\s[^>]*?table:name=([\"'])(.*?)\1")
_ROW_OR_CELL = re.compile(
    rb"<table:(?:(table-row)|(?:covered-)?table-cell)(?=[\s>/])([^>]*+)>"
    rb"(?:\s*<text:p>([^<]*+)|(\s*<text:p))?"
)
_MOST_REPEATS = 1000  # That are each marked. One such cell is enough to stop a reading.


def sheets_in(content: bytes) -> dict[str, bytes]:
    """Each one's XML, by name."""
    parts = _TABLE.split(content)
    return {unescape(n.decode()): xml for n, xml in zip(parts[2::3], parts[3::3], strict=True)}


def corrections_in(xml: bytes) -> Corrections:
    cells: dict[tuple[int, int], object] = {}
    merged, line, column, lines = [], 0, 1, 1
    worth_a_look = any(word in xml for word in (b":formula=", b"rows-spanned=", b'type="error'))
    for tag in _ROW_OR_CELL.finditer(xml if worth_a_look else b""):
        is_row, attributes, text, empty_text = tag.groups(b"")
        if is_row:
            line, column, lines = line + lines, 1, _count(attributes, b"rows-repeated")
            continue
        columns = _count(attributes, b"columns-repeated")
        if (spanned := _count(attributes, b"rows-spanned")) > 1:
            merged.append((line, line + spanned - 1, column))
        if value := _misread(attributes, text, bool(empty_text)):
            for repeat in range(min(lines * columns, _MOST_REPEATS)):
                cells[line + repeat // columns, column + repeat % columns] = value
        column += columns
    extent = 1, 1, *map(max, zip((1, 1), *cells, strict=True))
    return Corrections(cells, extent, merged)  # type: ignore[arg-type]


def _misread(attributes: bytes, text: bytes, has_empty_text: bool) -> str:
    is_formula = b":formula=" in attributes
    if b'type="error' in attributes or (is_formula and text.startswith((b"#", b"Err:"))):
        return text.decode(errors="replace") if text.startswith(b"#") else "#VALUE!"
    has_value = b"value-type=" in attributes or text or has_empty_text
    return Uncalculated("=") if is_formula and not has_value else ""


def _count(attributes: bytes, name: bytes) -> int:
    found = name in attributes and re.search(name + rb"=.([0-9]{1,9})", attributes)
    return max(int(found[1]), 1) if found else 1
