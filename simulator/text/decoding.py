"""Reading a file's bytes, and decoding them as text however the file was saved."""

import codecs
import os
import sys
from io import BufferedIOBase

from simulator.errors import InputError
from simulator.messages.message import Message

MEGABYTE = 1_000_000
MAX_BYTES = 100 * MEGABYTE

# The byte-order marks. UTF-32 is first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SNIFFED_BYTES = 4096

# How a ZIP archive (.xlsx, .ods) and an OLE compound file (.xls) begin.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_bytes(path: str | os.PathLike[str] | None, limit: int = MAX_BYTES) -> bytes:
    """Return the whole of a file, or of standard input if ``path`` is None.

    Raise InputError if it cannot be read, or has more than ``limit`` bytes.
    """
    name = Message("text.standard_input") if path is None else os.fspath(path)
    try:
        if path is not None:
            with open(path, "rb") as file:
                return _read_within(file, name, limit)
        if sys.stdin is None or not isinstance(sys.stdin.buffer, BufferedIOBase):
            raise InputError(Message("text.stdin_closed"))
        return _read_within(sys.stdin.buffer, name, limit)
    except OSError as error:
        reason = error.strerror or str(error)
        raise InputError(Message("text.cannot_read", name=name, reason=reason)) from None


def _read_within(file: BufferedIOBase, name: str | Message, limit: int) -> bytes:
    chunks: list[bytes] = []
    size = 0
    # read1 lets a single Ctrl-D end the input on a terminal.
    while chunk := file.read1(MEGABYTE):
        size += len(chunk)
        if size > limit:
            raise too_large(name, limit)
        chunks.append(chunk)
    return b"".join(chunks)


def too_large(name: str | Message, limit: int) -> InputError:
    """Return the error for an input that has more than ``limit`` bytes."""
    return InputError(Message("text.too_large", name=name, megabytes=limit // MEGABYTE))


def decode(data: bytes) -> str:
    """Return UTF-8, UTF-16, UTF-32 or Windows-1252 data as text whose lines end in LF."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(Message("text.workbook_not_text"))
    if encoding := marked_encoding(data):
        text = _decode_as(data, encoding)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode("cp1252", "replace")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        raise InputError(Message("text.nul_byte", line=line_at(text, nul)))
    # Joining two files leaves the second one's byte-order mark in the middle.
    return text.replace("\ufeff", "")


def _decode_as(data: bytes, encoding: str) -> str:
    """Decode data whose encoding is known, or raise InputError with the line that is damaged."""
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        name = encoding.removesuffix("-sig").upper()
        raise InputError(Message("text.damaged_encoding", line=line, encoding=name)) from None


def line_at(text: str, position: int) -> int:
    """Return the number, from 1, of the line that holds this position in the text."""
    return text.count("\n", 0, position) + 1


def marked_encoding(data: bytes) -> str | None:
    """Return the Unicode encoding that the first bytes reveal, or None if they reveal none."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of every digit and space. Those are all at even
    # positions if it is big-endian, and all at odd ones if it is little-endian.
    head = data[:_SNIFFED_BYTES]
    even_zeros = head[::2].count(0)
    odd_zeros = head[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    many_zeros = more > max(len(head) / 4, 1)
    mostly_on_one_side = fewer <= more / 8
    if many_zeros and mostly_on_one_side:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None
