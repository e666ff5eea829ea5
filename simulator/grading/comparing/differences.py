"""Finding where two logs first differ, and recognising a difference of rounding."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from simulator.errors import InputError
from simulator.text.decoding import decode

# A line begins with a time, or with a bracket and the mean wait.
_LINE = re.compile(r"(?P<before>\[?)(?P<number>[0-9]{1,20}\.[0-9]{3})(?P<after> .*)")
_SPACES = " \t\xa0"

# Whichever way a number is rounded, it moves by less than a thousandth.
_MOST_ROUNDING = 0.9999 * 0.001


def log_lines(data: bytes) -> list[str]:
    """Return a log's lines, without any trace of its encoding, line ends or trailing spaces."""
    try:
        text = decode(data)
    except InputError:
        text = data.decode(errors="backslashreplace")
    if not text:
        return []
    return [line.rstrip(_SPACES) for line in text.rstrip(_SPACES + "\n").split("\n")]


def first_difference(one: Sequence[object], other: Sequence[object]) -> int | None:
    """Return the first index at which two sequences differ or one has ended, or None."""
    return next((i for i, (a, b) in enumerate(zip_longest(one, other)) if a != b), None)


def line_or_none(lines: Sequence[str], index: int) -> str | None:
    """Return the line at an index, or None if the log ends before it."""
    return lines[index] if index < len(lines) else None


def is_rounding(one: str | None, other: str | None, exact: float | None = None) -> bool:
    """Return whether two lines differ only by one in the last digit of their first number.

    If the ``exact`` value is known, it must also lie between the two.
    """
    first = _LINE.fullmatch(one or "")
    second = _LINE.fullmatch(other or "")
    if not first or not second:
        return False
    if first.group("before", "after") != second.group("before", "after"):
        return False
    numbers = first["number"], second["number"]
    thousandths = [int(number.replace(".", "")) for number in numbers]
    if abs(thousandths[0] - thousandths[1]) != 1:
        return False
    return exact is None or all(abs(float(number) - exact) < _MOST_ROUNDING for number in numbers)


def same_instant(lines: Sequence[str], index: int) -> list[str]:
    """Return the line at ``index``, and those directly after it that show the same time."""
    if index >= len(lines):
        return []
    time = lines[index].partition(" ")[0]
    end = index
    while end < len(lines) and lines[end].startswith(f"{time} "):
        end += 1
    return list(lines[index:end])
