"""Parsing TOML safely, with errors that show the line at fault."""

import re
import tomllib
from typing import Any

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.decoding import line_at

MAX_KEY_PARTS = 16  # tomllib takes time and memory in the square of a dotted key's parts.
_LONGEST_CAUSE = 200

# A text or a name in either kind of quotes.
QUOTED = r""""(?:[^"\\\n]++|\\.)*+"|'[^'\n]*+\'"""
_FURTHER_PARTS = rf"(?:[ \t]*+(?:[\w-]++|{QUOTED})[ \t]*+\.){{{MAX_KEY_PARTS - 1}}}"
# The first alternative finds a key with too many parts. The others match comments and texts, only
# so that the dots within them are passed over.
_DEEP_KEY = re.compile(
    "|".join(
        [
            rf"\.(?P<deep>{_FURTHER_PARTS})",
            r"#.*+",
            r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"*+',
            r"'''(?:[^']++|'(?!''))*+'*+",
            QUOTED,
            r"""["'].*+""",  # A quotation that is never closed.
        ]
    )
)


def parse_toml(text: str) -> dict[str, Any]:
    """Return the values in a TOML text."""
    for match in _DEEP_KEY.finditer(text):
        if match["deep"]:
            line = line_at(text, match.start())
            raise InputError(Message("scenario.key_too_deep", line=line, most=MAX_KEY_PARTS))
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(Message("scenario.brackets_too_deep")) from None
    except ValueError as error:
        cause = str(error)
        raise InputError(
            Message("scenario.not_toml", cause=cause[-_LONGEST_CAUSE:], line=_line_of(cause, text))
        ) from None


def _line_of(cause: str, text: str) -> str:
    """Return the line that tomllib complains of. Before Python 3.14, only its text says which."""
    if place := re.search(r"at line (\d+)", cause):
        return text.split("\n")[int(place[1]) - 1].strip()
    return text.rstrip().rpartition("\n")[2].strip()


def parse_value(text: str) -> object:
    """Return a value as a command line gives it: TOML, except that a word needs no quotes."""
    with_leading_zero = re.sub(r"^[.](?=[0-9])", "0.", text)
    try:
        (value,) = parse_toml(f"value = {with_leading_zero}").values()
    except ValueError:
        return text
    return value
