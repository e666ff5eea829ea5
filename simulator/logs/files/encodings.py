"""Text in a code page, which does not say which one it is."""

import codecs
import re
from contextlib import suppress

from charset_normalizer import from_bytes

from simulator.errors import InputError
from simulator.logs.columns.headers import folded, rank_as
from simulator.logs.options import ROLES, Options
from simulator.messages.message import Message, Option
from simulator.text.decoding import decode, marked_encoding

_WESTERN = "cp1252"
_OTHERS = ("cp932", "gb18030", "cp950", "cp949", "euc_jp", "cp1251", "cp1250", "cp1253", "cp1254")


def decode_log(data: bytes, options: Options) -> tuple[str, list[Message]]:
    """The text, and a note if its encoding was a guess."""
    if options.encoding:
        try:
            return decode(data.decode(codecs.lookup(options.encoding).name).encode()), []
        except (LookupError, ValueError):
            raise InputError(
                Message("logs.bad_encoding", encoding=Option("--encoding"), value=options.encoding)
            ) from None
    if data.isascii() or marked_encoding(data) or _reads_as(data, "utf-8"):
        return decode(data), []
    sample = b"\n".join([line for line in data.splitlines()[:5000] if not line.isascii()][:200])
    choices = [_WESTERN]
    # Western text has an accent here and there. Other scripts have nothing else.
    if 2 * len(b"".join(re.findall(rb"[\x80-\xff]{2,}", sample))) > len(
        re.findall(rb"[\x80-\xff]", sample)
    ):
        choices = [one.encoding for one in from_bytes(sample, cp_isolation=list(_OTHERS))] + choices
    choices += _OTHERS
    wanted = {folded(name) for name in (*options.named.values(), *sum(options.where, ())) if name}

    def understood(encoding: str) -> tuple[int, int]:
        """First by the values of --where, which may lie anywhere in the file."""
        cells = set(re.split("[\t;|,\n]", sample[:3000].decode(encoding, "replace")))
        asked = sum(_holds(data, value, encoding) for _, value in options.where)
        return asked, sum(
            folded(cell) in wanted or any(rank_as(role, cell) is not None for role in ROLES)
            for cell in cells
            if "\ufffd" not in cell
        )

    best = max((one for one in choices if one == _WESTERN or _reads_as(data, one)), key=understood)
    if best == _WESTERN:
        return decode(data), []
    return decode(data.decode(best).encode()), [
        Message("logs.guessed_encoding", name=best, encoding=Option("--encoding"))
    ]


def _reads_as(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _holds(data: bytes, value: str, encoding: str) -> bool:
    for form in value, value.lower(), value.upper(), value.title():
        with suppress(UnicodeEncodeError):
            if form.encode(encoding) in data:
                return True
    return False
