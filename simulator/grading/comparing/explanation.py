"""The report on a log that differs: the place, the shop at that instant, and the rule."""

import re
import textwrap
from itertools import zip_longest

from attrs import Factory, frozen

from simulator.core.events import Serve
from simulator.grading.catalogue import flags_for
from simulator.grading.comparing.differences import (
    first_difference,
    is_rounding,
    line_or_none,
    log_lines,
    same_instant,
)
from simulator.grading.comparing.parsing import worded_otherwise
from simulator.grading.comparing.symptoms import symptom
from simulator.grading.program import ProgramOutput
from simulator.grading.rules import TIES
from simulator.grading.solution import LineContext, Solution
from simulator.text.console import printable

_CONTEXT_LINES = 3
_STDERR_LINES = 8
_SHOWN_CHARACTERS = 120
_WIDTH = 92

ORDER_OF_SUMMING = "order of summing"
_WITH_EFFECTS = "order, with effects"


@frozen
class Problem:
    """Problems of one ``kind`` count as one fault. ``index`` is the first line that differs."""

    kind: str
    headline: str
    details: list[str] = Factory(list)
    index: int | None = None
    lines: tuple[str | None, str | None] = None, None  # There: the expected one, and the program's.
    words: str = ""  # What the difference means.


def explain(
    expected: bytes, output: ProgramOutput, solution: Solution | None, strict: bool = False
) -> Problem | None:
    """None if the output is right."""
    wanted, got = log_lines(expected), log_lines(output.data)
    index = first_difference(wanted, got)
    problem = None if index is None else _difference(wanted, got, index, solution)
    if output.failure:
        said = output.stderr.decode(errors="backslashreplace").expandtabs(4).splitlines()
        # Java names the exception first, and Python last.
        cause = re.sub("[0-9]+", "", "".join(said[:1] + said[-1:]))
        details = [
            *(f"stderr: {_shown(line)}" for line in said[:_STDERR_LINES]),
            *(problem.details if problem and got else ()),
        ]
        kind = "hangs" if output.timed_out else f"{output.failure}: {cause}"
        lines = problem.lines if problem else (None, None)
        return Problem(kind, f"the program {output.failure}", details, index, lines)
    return problem or (_byte_difference(expected, output.data) if strict else None)


def _shown(line: str | None) -> str:
    if line is None:
        return "(the log ends)"
    return printable(line[:_SHOWN_CHARACTERS]) + "..." * (len(line) > _SHOWN_CHARACTERS)


def _paragraph(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def _difference(
    wanted: list[str], got: list[str], index: int, solution: Solution | None
) -> Problem:
    pair = line_or_none(wanted, index), line_or_none(got, index)
    details = [
        *(
            f"         {n + 1:5}  {_shown(wanted[n])}"
            for n in range(max(index - _CONTEXT_LINES, 0), index)
        ),
        f"expected {index + 1:5}  {_shown(pair[0])}",
        f"got      {index + 1:5}  {_shown(pair[1])}",
    ]
    moment = None
    if solution:
        for kind, whose, log in (
            ("expected wording", "expected", wanted),
            ("wording", "program's", got),
        ):
            if others := worded_otherwise(log, solution.stage):
                headline = (
                    f"the {whose} log is in another edition's wording; give {flags_for(others)}"
                )
                return Problem(kind, headline, details, index, pair)
        ours = solution.log.splitlines()
        departs = first_difference(ours, wanted)
        if departs is not None and departs < index:
            details.append(f"Waitline's own log already differs from both at line {departs + 1}.")
        else:
            moment = solution.moment(index)
            if departs == index:
                right = _shown(line_or_none(ours, index))
                details.append(f"The expected file departs from the rules, which give: {right}")

    kind, words = _harmless_looking(wanted, got, index, moment, solution)
    if moment and departs != index and kind in ("", _WITH_EFFECTS):
        found = symptom(wanted, got, index, moment)
        if not kind or found.whatever_the_order:
            kind, words = found.kind, f"In the program's log, {found.words}."
    details += _paragraph(words)
    if moment and kind != ORDER_OF_SUMMING:
        named = re.findall(r"(?:server|self-check|by|at) ([0-9]{1,9})", " ".join(map(_shown, pair)))
        details.append("The shop just before this line:")
        details += [f"  {row}" for row in moment.shop.describe({int(n) for n in named})]
        details += _paragraph(f"Rule: {moment.rule}.")
    return Problem(kind, f"line {index + 1} differs", details, index, pair, words)


def _harmless_looking(
    wanted: list[str],
    got: list[str],
    index: int,
    moment: LineContext | None,
    solution: Solution | None,
) -> tuple[str, str]:
    """A difference of rounding or of order: its kind, if that is all it is, and its words."""
    exact = moment.exact if moment else None
    if is_rounding(line_or_none(wanted, index), line_or_none(got, index), exact):
        if moment and solution and not moment.event and _hangs_on_the_order(solution, moment.exact):
            return ORDER_OF_SUMMING, (
                f"The exact mean wait is {moment.exact:.4f}, on a half. The last bit of the sum "
                "decides which way it rounds, and that depends on the order of summing, so correct "
                "programs print either neighbour. Waitline adds each wait, start - arrival, as "
                "its service begins."
            )
        whole = all(a == b or is_rounding(a, b) for a, b in zip_longest(wanted, got))
        return "rounding", (
            f"{'The logs differ' if whole else 'This line differs'} only in rounding. "
            f"Java rounds the shortest decimal of a double{f' (here {exact!r})' * bool(moment)} "
            "half up; Python and C round its binary value."
        )
    one, other = same_instant(wanted, index), same_instant(got, index)
    precisely = f" Times are compared exactly, and this one is {exact!r}." * bool(moment)
    if one and sorted(one) == sorted(other):
        whole = sorted(wanted) == sorted(got)
        return "order", (
            f"{'The logs differ' if whole else 'These lines differ'} only in the order of "
            f"simultaneous events. {TIES}{precisely}"
        )
    if other and other[0] in one:
        return (
            _WITH_EFFECTS,
            f"Simultaneous events run in the wrong order, with effects. {TIES}{precisely}",
        )
    return "", ""


def _hangs_on_the_order(solution: Solution, mean: float) -> bool:
    """Whether the mean is on a half, and doubles cannot hold its sum exactly in every order."""
    if abs(mean * 1000 % 1 - 0.5) > 1e-6:
        return False
    serves = (event for event in solution.stage.start(solution.given) if isinstance(event, Serve))
    times = [
        time
        for one in serves
        if one.time > one.customer.arrival
        for time in (one.time, one.customer.arrival)
    ]
    return not all((time * 2**20).is_integer() for time in times)


def _byte_difference(expected: bytes, got: bytes) -> Problem | None:
    sides = [[*data.splitlines(keepends=True), b""] for data in (expected, got)]
    if (index := first_difference(*sides)) is None:
        return None
    wanted, found = (side[index][:_SHOWN_CHARACTERS] for side in sides)
    headline = f"line {index + 1} differs only in encoding, line ends or trailing spaces"
    details = [f"expected {wanted!r}", f"got      {found!r}"]
    return Problem("bytes", headline, details, index, (repr(wanted), repr(found)))
