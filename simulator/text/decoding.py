"""From a file's bytes to text, however the file was saved."""

import codecs
import os
import sys
from io import BufferedIOBase

from simulator.errors import InputError

MEGABYTE = 1_000_000
MAX_BYTES = 100 * MEGABYTE

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SNIFFED_BYTES = 4096


def read_bytes(path: str | os.PathLike[str] | None, limit: int = MAX_BYTES) -> bytes:
    """The whole of a file, or of standard input if ``path`` is None."""
    name = "standard input" if path is None else os.fspath(path)
    try:
        if path is not None:
            with open(path, "rb") as file:
                return _read_within(file, name, limit)
        if sys.stdin is None or not isinstance(sys.stdin.buffer, BufferedIOBase):
            raise InputError("standard input is closed; name a file instead")
        return _read_within(sys.stdin.buffer, name, limit)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None


def _read_within(file: BufferedIOBase, name: str, limit: int) -> bytes:
    chunks: list[bytes] = []
    size = 0
    # read1 lets a single Ctrl-D end the input on a terminal.
    while chunk := file.read1(MEGABYTE):
        size += len(chunk)
        if size > limit:
            raise too_large(name, limit)
        chunks.append(chunk)
    return b"".join(chunks)


def too_large(name: str, limit: int) -> InputError:
    return InputError(f"{name} is over the limit of {limit // MEGABYTE} MB")


def decode(data: bytes) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, as text whose lines end in LF."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text; save it as text or CSV")
    if encoding := marked_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(
                f"line {line}: the file begins as {encoding.removesuffix('-sig').upper()} but is "
                "damaged or cut short here; save it again as UTF-8"
            ) from None
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode("cp1252", "replace")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        raise InputError(
            f"line {line_at(text, nul)}: found a NUL byte, so this is not text; save it as UTF-8"
        )
    # Joining two files leaves the second one's mark in the middle.
    return text.replace("\ufeff", "")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of every digit and space.
    head = data[:_SNIFFED_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) / 4, 1) and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
