"""Decoding a log, whose bytes may be in a code page and do not say which one.

Unicode is recognised for certain. Among the code pages, the best is the one under which the file
has the values that the user asked for, and the most headers that mean something.
"""

import codecs
import re
from contextlib import suppress

from charset_normalizer import from_bytes

from simulator.errors import InputError
from simulator.logs.headers import folded, rank_as
from simulator.logs.options import ROLES, Options
from simulator.messages.message import Message, Option
from simulator.text.decoding import decode, marked_encoding

_WESTERN = "cp1252"
_OTHERS = ("cp932", "gb18030", "cp950", "cp949", "euc_jp", "cp1251", "cp1250", "cp1253", "cp1254")
_LINES_SEARCHED = 5000
_LINES_SAMPLED = 200
_BYTES_OF_HEADERS = 3000


def decode_log(data: bytes, options: Options) -> tuple[str, list[Message]]:
    """Return the text of a log, and a note if its encoding was a guess."""
    if options.encoding:
        try:
            return decode(data.decode(codecs.lookup(options.encoding).name).encode()), []
        except (LookupError, ValueError):
            raise InputError(
                Message("logs.bad_encoding", encoding=Option("--encoding"), value=options.encoding)
            ) from None
    if data.isascii() or marked_encoding(data) or _reads_as(data, "utf-8"):
        return decode(data), []
    beyond_ascii = [line for line in data.splitlines()[:_LINES_SEARCHED] if not line.isascii()]
    sample = b"\n".join(beyond_ascii[:_LINES_SAMPLED])
    wanted = {folded(name) for name in (*options.named.values(), *sum(options.where, ())) if name}

    def understood(encoding: str) -> tuple[int, int]:
        """Return how many values of --where, and how many headers, an encoding makes readable."""
        values = sum(_holds(data, value, encoding) for _, value in options.where)
        cells = set(re.split("[\t;|,\n]", sample[:_BYTES_OF_HEADERS].decode(encoding, "replace")))
        headers = sum(
            folded(cell) in wanted or any(rank_as(role, cell) is not None for role in ROLES)
            for cell in cells
            if "\ufffd" not in cell
        )
        return values, headers

    possible = [one for one in _by_likelihood(sample) if one == _WESTERN or _reads_as(data, one)]
    best = max(possible, key=understood)
    if best == _WESTERN:
        return decode(data), []
    return decode(data.decode(best).encode()), [
        Message("logs.guessed_encoding", name=best, encoding=Option("--encoding"))
    ]


def _by_likelihood(sample: bytes) -> list[str]:
    """Return the code pages to try, with the likeliest for this sample first."""
    # Western text has an accent here and there. Other scripts have runs of bytes beyond ASCII.
    beyond_ascii = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{2,}", sample)))
    if in_runs <= beyond_ascii / 2:
        return [_WESTERN, *_OTHERS]
    detected = [one.encoding for one in from_bytes(sample, cp_isolation=list(_OTHERS))]
    return [*detected, _WESTERN, *_OTHERS]


def _reads_as(data: bytes, encoding: str) -> bool:
    """Say whether the bytes are valid in an encoding."""
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _holds(data: bytes, value: str, encoding: str) -> bool:
    """Say whether the bytes have a value in this encoding, in any of its usual cases."""
    for form in value, value.lower(), value.upper(), value.title():
        with suppress(UnicodeEncodeError):
            if form.encode(encoding) in data:
                return True
    return False
