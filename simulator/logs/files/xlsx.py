"""Finding what calamine misses or misreads in an xlsx sheet, by searching the sheet's XML.

A cell's place is written as in Excel, with letters for its column and a number for its line.
Regular expressions do the searching, as parsing the XML of a large sheet would take far longer.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from xml.etree import ElementTree

from simulator.logs.files.corrections import Corrections, Uncalculated

_CELL = rb"<(?:\w+:)?c\s"
_PLACE = rb"[^>]*?\br=[\"']([A-Z]{1,3})([0-9]{1,10})"
_FILLED = re.compile(_CELL + _PLACE + rb"[^>]*+(?<!/)>(?!</)")
_FORMULA = rb"\s*(?:<(?:\w+:)?f\b[^>]*+(?:(?<=/)>|>[^<]*+</[^>]*>))"
_NOT_TEXT = _CELL + rb"(?![^>]*\bt=.str)" + _PLACE + rb"[^>]*+>"
_UNCALCULATED = re.compile(_NOT_TEXT + _FORMULA + rb"\s*(?!\s|<(?:\w+:)?v>[^<])")
# calamine gives an error as an empty cell, a negative time as a time of day, and one that rounds
# to 24:00 as 0:00.
_MISREAD = re.compile(_NOT_TEXT + _FORMULA + rb"?\s*<(?:\w+:)?v>([#-][^<]*|0\.9{8})")
_WITHOUT_PLACE = re.compile(rb"<(?:\w+:)?c(?=[\s>/])(?![^>]*\br=)")
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s>/])(?=[^>]*?\br=.([A-Z]{0,3})([0-9]{1,10})|)")


def sheets_in(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """Return the XML of each sheet in a workbook, by the sheet's name."""
    names = {name.lower(): name for name in archive.namelist()}
    book, links = (
        ElementTree.fromstring(archive.read(names[name]))
        for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    sheets = {}
    for sheet in book.iterfind(".//{*}sheet"):
        for attribute, link in sheet.items():
            if attribute.endswith("}id") and link:
                path = posixpath.normpath(paths[link]).removeprefix("/")
                sheets[sheet.attrib["name"]] = archive.read(names[path.lower()])
    return sheets


def corrections_in(xml: bytes) -> Corrections:
    """Return the misread cells in one sheet's XML, and the extent of its values."""
    if _WITHOUT_PLACE.search(xml):
        xml = _with_places(xml)
    places = _FILLED.findall(xml)
    columns = list(map(_column, {letters for letters, _ in places})) or [1]
    lines = list(map(int, {line for _, line in places})) or [1]
    return Corrections(
        dict(_misread_cells(xml)), (min(lines), min(columns), max(lines), max(columns))
    )


def _misread_cells(xml: bytes) -> Iterator[tuple[tuple[int, int], object]]:
    """Yield the place and the true value of each cell that calamine may misread."""
    if re.search(rb"[<:]f[ >/]", xml):
        for letters, line in _UNCALCULATED.findall(xml):
            yield (int(line), _column(letters)), Uncalculated("=")
    if b"v>#" in xml or b"v>-" in xml or b"v>0.99999999" in xml:
        for letters, line, value in _MISREAD.findall(xml):
            text = value.decode(errors="replace")
            rounds_to_a_day = text.startswith("0")
            yield (int(line), _column(letters)), timedelta(days=1) if rounds_to_a_day else text


def _with_places(xml: bytes) -> bytes:
    """Return the XML with a place on every cell. One that had none follows the one before it."""
    line = column = 0

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal line, column
        if tag[1] == b"row":
            line = int(tag[3] or line + 1)
            column = 0
            return tag[0]
        if tag[2]:
            column = _column(tag[2])
            return tag[0]
        column += 1
        return tag[0] + f' r="{letters_of(column)}{line}"'.encode()

    return _ROW_OR_CELL.sub(placed, xml)


def _column(letters: bytes) -> int:
    """Return the number of the column that has these letters, where A is 1."""
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters)))


def letters_of(column: int) -> str:
    """Return the letters by which Excel names a column, such as AB for column 28."""
    before, last = divmod(column - 1, 26)
    return (letters_of(before) if before else "") + chr(ord("A") + last)
