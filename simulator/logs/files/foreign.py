"""Recognising files that cannot be read as a table, so as to say what to export instead.

A file's name proves nothing: phone systems save web pages as ``.xls``. So only its content counts.
Most formats begin with fixed bytes. Office documents share two containers with workbooks, the ZIP
archive and Microsoft's compound file, and are told apart by the names of their parts.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator

from simulator.errors import InputError
from simulator.logs.files.workbooks import OLD_EXCEL, ZIP
from simulator.messages.message import Message
from simulator.text.decoding import marked_encoding

_BYTES_SEARCHED = 4096

_PDF = Message("logs.is_pdf")
_WORD = Message("logs.is_word_document")
_OPEN_TEXT = Message("logs.is_text_document", format="OpenDocument")
_PRESENTATION = Message("logs.is_presentation")
_NUMBERS = Message("logs.is_numbers")
_ZIP_ARCHIVE = Message("logs.is_archive", format="ZIP")

# Each pattern is long enough that no row of headers, such as "BMI,Age", could match it.
_BINARY_SIGNATURES = {
    rb"\x89PNG\r\n": Message("logs.is_image", format="PNG"),
    rb"\xff\xd8\xff": Message("logs.is_image", format="JPEG"),
    rb"GIF8[79]a.{0,7}[\x00-\x08]": Message("logs.is_image", format="GIF"),
    rb"II[*+]\x00|MM\x00[*+]": Message("logs.is_image", format="TIFF"),
    rb"RIFF....WEBP": Message("logs.is_image", format="WebP"),
    rb"\x00...ftyp(hei[cxms]|hev[cx]|m[is]f1)": Message("logs.is_image", format="HEIC"),
    rb"\x00...ftypavi[fs]": Message("logs.is_image", format="AVIF"),
    rb"BM.{12}[\x0c-\x7c]\x00\x00\x00": Message("logs.is_image", format="BMP"),
    rb"\x09\x00\x04\x00|\x09[\x02\x04]\x06\x00": Message("logs.is_old_excel"),
    rb"\x00\x00\x02\x00[\x04-\x06]\x04|\x00\x00\x1a\x00[\x00-\x05]\x10": Message("logs.is_lotus"),
    rb"PK\x05\x06": _ZIP_ARCHIVE,  # An empty one.
    rb"\x1f\x8b\x08": Message("logs.is_archive", format="gzip"),
    rb"BZh[1-9]1AY&SY": Message("logs.is_archive", format="bzip2"),
    rb"\xfd7zXZ\x00": Message("logs.is_archive", format="xz"),
    rb"7z\xbc\xaf\x27\x1c": Message("logs.is_archive", format="7-Zip"),
    rb"Rar!\x1a\x07": Message("logs.is_archive", format="RAR"),
    rb"PAR1[\x15\x00]": Message("logs.is_parquet"),
    rb"SQLite format 3\x00": Message("logs.is_sqlite"),
}

# Headers may be in brackets, as in "<DATE>,<TIME>" or "[Date];[Calls]", so a bracket is not enough.
_TEXT_SIGNATURES = {
    r"%PDF-[0-9]": _PDF,
    r"\{\\rtf": Message("logs.is_text_document", format="RTF"),
    r"(?=<).*(<(\w+:)?Workbook[\s>]|progid=.Excel\.Sheet.\s*\?>)": Message("logs.is_excel_xml"),
    r"(?=<).*<(!doctype html|html[\s>])": Message("logs.is_web_page"),
    r"(?=<).*<(table|style|meta|body)[\s>].*(</|<tr[\s>]|\{)": Message("logs.is_web_page"),
    r"MIME-Version:.*(multipart/related|text/html)": Message("logs.is_web_page"),
    r"<\?xml\s|<[\w!].*(</\w|/>)": Message("logs.is_xml"),
    r'(\[\s*)*\{\s*"[^"\n]*"\s*:|\[\s*\[\s*["0-9]|\[[-0-9.,\s]*\]\s*\Z': Message("logs.is_json"),
}

_ZIP_PARTS = {
    "word/document.xml": _WORD,
    "ppt/presentation.xml": _PRESENTATION,
    "index/document.iwa": _NUMBERS,
    "index.zip": _NUMBERS,
}
_OPEN_DOCUMENT_TYPES = {
    b"application/vnd.oasis.opendocument.text": _OPEN_TEXT,
    b"application/vnd.oasis.opendocument.presentation": _PRESENTATION,
}
_COMPOUND_STREAMS = {"WordDocument": _WORD, "PowerPoint Document": _PRESENTATION}

# The layout of a compound file, from Microsoft's specification [MS-CFB].
_ENTRY = struct.Struct("<64sH2x3I48x")  # A name, its length, two siblings and a child.
_TABLE_SECTORS_IN_HEADER = 109
_LAST_SECTOR = 0xFFFFFFFA  # Greater numbers mark the end of a chain, or an unused place.


def refuse_foreign(data: bytes) -> None:
    """Raise InputError if the bytes are of a known format that is neither CSV nor a workbook."""
    if data.startswith(ZIP):
        refusal = _zip_refusal(data)
    elif data.startswith(OLD_EXCEL):
        refusal = _compound_refusal(data)
    else:
        refusal = _signature_refusal(data[:_BYTES_SEARCHED])
    if refusal:
        raise InputError(refusal)


def _signature_refusal(head: bytes) -> Message | None:
    """Return the refusal that a file's first bytes call for, if any."""
    for signature, refusal in _BINARY_SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return refusal
    text = head.decode(marked_encoding(head) or "latin-1", "replace").lstrip()
    for pattern, refusal in _TEXT_SIGNATURES.items():
        if re.match(pattern, text, re.DOTALL | re.IGNORECASE):
            return refusal
    return None


def _zip_refusal(data: bytes) -> Message | None:
    """Return the refusal for a ZIP archive, or None if it may be a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = {name.lower().replace("\\", "/") for name in archive.namelist()}
            media_type = b""
            if "mimetype" in archive.namelist():
                with archive.open("mimetype") as part:
                    media_type = part.read(_BYTES_SEARCHED)
    except Exception:  # Damage can show as almost any error. The reader of workbooks reports it.
        return None
    for start, refusal in _OPEN_DOCUMENT_TYPES.items():
        if media_type.startswith(start):
            return refusal
    for name, refusal in _ZIP_PARTS.items():
        if name in names:
            return refusal
    if media_type or "content.xml" in names or any(name.startswith("xl/") for name in names):
        return None
    return _ZIP_ARCHIVE


def _compound_refusal(data: bytes) -> Message | None:
    """Return the refusal for a compound file, or None if it may be a workbook."""
    try:
        names = set(_top_level_names(_directory(data)))
    except (struct.error, IndexError):  # The reader of workbooks reports the damage.
        return None
    return next((refusal for name, refusal in _COMPOUND_STREAMS.items() if name in names), None)


def _directory(data: bytes) -> bytes:
    """Return a compound file's directory, which lies in a chain of sectors.

    An allocation table gives the sector that follows each. Only the part of that table that the
    header lists is used, which covers the first 7 MB or more.
    """
    (power,) = struct.unpack_from("<H", data, 30)
    (number,) = struct.unpack_from("<I", data, 48)
    table_sectors = struct.unpack_from(f"<{_TABLE_SECTORS_IN_HEADER}I", data, 76)
    size = 4096 if power == 12 else 512

    def sector(index: int) -> bytes:
        return data[(index + 1) * size : (index + 2) * size]

    table = b"".join(sector(one) for one in table_sectors if one <= _LAST_SECTOR)
    chain: dict[int, bytes] = {}
    while number <= _LAST_SECTOR and number not in chain:
        chain[number] = sector(number)
        if 4 * number >= len(table):
            break
        (number,) = struct.unpack_from("<I", table, 4 * number)
    return b"".join(chain.values())


def _top_level_names(directory: bytes) -> Iterator[str]:
    """Yield the names of a compound file's own parts, but not those of documents embedded in it."""
    entries = list(_ENTRY.iter_unpack(directory))
    *_, first = entries[0]
    pending, seen = [first], set()
    while pending:
        index = pending.pop()
        if index < len(entries) and index not in seen:
            seen.add(index)
            name, length, left, right, _ = entries[index]
            yield name[:length].decode("utf-16-le", "replace").rstrip("\0")
            pending += [left, right]
