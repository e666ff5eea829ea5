"""Where two logs first differ, and whether the difference is of a harmless-looking kind."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from simulator.errors import InputError
from simulator.text.decoding import decode

_LINE = re.compile(r"(\[?)([0-9]{1,20}\.[0-9]{3})( .*)")
_THOUSANDTH = 0.001


def log_lines(data: bytes) -> list[str]:
    """A log's lines, without what its encoding, its line ends and trailing spaces add."""
    try:
        text = decode(data)
    except InputError:
        text = data.decode(errors="backslashreplace")
    return [line.rstrip(" \t\xa0") for line in text.rstrip(" \t\xa0\n").split("\n")] if text else []


def first_difference(one: Sequence[object], other: Sequence[object]) -> int | None:
    return next((i for i, (a, b) in enumerate(zip_longest(one, other)) if a != b), None)


def line_or_none(lines: Sequence[str], index: int) -> str | None:
    return lines[index] if index < len(lines) else None


def is_rounding(one: str | None, other: str | None, exact: float | None = None) -> bool:
    """Whether two lines differ only by which way a number was rounded."""
    a, b = _LINE.fullmatch(one or ""), _LINE.fullmatch(other or "")
    if not (a and b and a.group(1, 3) == b.group(1, 3)):
        return False
    if abs(int(a[2].replace(".", "")) - int(b[2].replace(".", ""))) != 1:
        return False
    return exact is None or all(abs(float(m[2]) - exact) < 0.9999 * _THOUSANDTH for m in (a, b))


def same_instant(lines: Sequence[str], index: int) -> list[str]:
    """The lines from ``index`` on that show the same time as that one."""
    stamp = lines[index].partition(" ")[0] + " " if index < len(lines) else ""
    end = index
    while end < len(lines) and lines[end].startswith(stamp):
        end += 1
    return list(lines[index:end])
