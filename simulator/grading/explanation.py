"""The report on a log that differs: the place, the shop at that instant, and the rule."""

import re
import textwrap
from collections.abc import Iterator
from itertools import zip_longest

from simulator.grading.comparison import (
    first_difference,
    is_rounding,
    line_or_none,
    log_lines,
    same_instant,
)
from simulator.grading.program import Output
from simulator.grading.rules import TIES
from simulator.grading.solution import Moment, Solution
from simulator.text.console import printable

_CONTEXT_LINES = 3
_STDERR_LINES = 8
_SHOWN_CHARACTERS = 120
_WIDTH = 92


def explain(
    expected: bytes, output: Output, solution: Solution | None, strict: bool = False
) -> list[str]:
    """A headline and the lines under it, or nothing if the output is right."""
    wanted, got = log_lines(expected), log_lines(output.data)
    index = first_difference(wanted, got)
    details = [] if index is None else list(_details(wanted, got, index, solution))
    if output.failure:
        said = output.stderr.decode(errors="backslashreplace").splitlines()[:_STDERR_LINES]
        return [f"the program {output.failure}", *(f"stderr: {_shown(s)}" for s in said), *details]
    if index is not None:
        return [f"line {index + 1} differs", *details]
    return _byte_difference(expected, output.data) if strict else []


def _shown(line: str | None) -> str:
    if line is None:
        return "(the log ends)"
    return printable(line[:_SHOWN_CHARACTERS]) + "..." * (len(line) > _SHOWN_CHARACTERS)


def _paragraph(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def _details(
    wanted: list[str], got: list[str], index: int, solution: Solution | None
) -> Iterator[str]:
    for before in range(max(index - _CONTEXT_LINES, 0), index):
        yield f"         {before + 1:5}  {_shown(wanted[before])}"
    pair = line_or_none(wanted, index), line_or_none(got, index)
    yield f"expected {index + 1:5}  {_shown(pair[0])}"
    yield f"got      {index + 1:5}  {_shown(pair[1])}"

    moment = None
    if solution:
        ours = solution.log.splitlines()
        departs = first_difference(ours, wanted)
        if departs is not None and departs < index:
            yield f"Waitline's own log already differs from both at line {departs + 1}."
        else:
            moment = solution.moment(index)
            if departs == index:
                right = _shown(line_or_none(ours, index))
                yield f"The expected file departs from the rules, which give: {right}"
    yield from _paragraph(_kind(wanted, got, index, moment))
    if moment:
        named = re.findall(r"(?:server|self-check) ([0-9]{1,9})", " ".join(map(_shown, pair)))
        yield "The shop just before this line:"
        yield from (f"  {row}" for row in moment.shop.describe({int(n) for n in named}))
        yield from _paragraph(f"Rule: {moment.rule}.")


def _kind(wanted: list[str], got: list[str], index: int, moment: Moment | None) -> str:
    exact = moment.exact if moment else None
    if is_rounding(line_or_none(wanted, index), line_or_none(got, index), exact):
        whole = all(a == b or is_rounding(a, b) for a, b in zip_longest(wanted, got))
        return (
            f"{'The logs differ' if whole else 'This line differs'} only in rounding. "
            f"Java rounds the shortest decimal of a double{f' (here {exact!r})' * bool(moment)} "
            "half up; Python and C round its binary value."
        )
    one, other = same_instant(wanted, index), same_instant(got, index)
    precisely = f" Times are compared exactly, and this one is {exact!r}." * bool(moment)
    if one and sorted(one) == sorted(other):
        whole = sorted(wanted) == sorted(got)
        return (
            f"{'The logs differ' if whole else 'These lines differ'} only in the order of "
            f"simultaneous events. {TIES}{precisely}"
        )
    if other and other[0] in one:
        return f"Simultaneous events run in the wrong order, with effects. {TIES}{precisely}"
    return ""


def _byte_difference(expected: bytes, got: bytes) -> list[str]:
    sides = [[*data.splitlines(keepends=True), b""] for data in (expected, got)]
    if (index := first_difference(*sides)) is None:
        return []
    wanted, found = (side[index][:_SHOWN_CHARACTERS] for side in sides)
    return [
        f"line {index + 1} differs only in encoding, line ends or trailing spaces",
        f"expected {wanted!r}",
        f"got      {found!r}",
    ]
