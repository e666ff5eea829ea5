"""The report on a log that differs from the expected one.

It shows the first line that differs, says what the difference means, describes the shop just before
that line, and states the rule that gives the right line. Throughout, ``wanted`` holds the lines of
the expected log and ``got`` those of the program's.

If the logs part on a point that the course leaves unspecified, the report is on the first line that
is wrong even under the program's own choice. If there is none, it says that this is no fault.
"""

import re
import textwrap
from itertools import zip_longest

from attrs import Factory, evolve, field, frozen

from simulator.grading.catalogue import flags_for
from simulator.grading.comparing.choices import open_choice
from simulator.grading.comparing.differences import (
    first_difference,
    is_rounding,
    line_or_none,
    log_lines,
    same_instant,
)
from simulator.grading.comparing.parsing import worded_otherwise
from simulator.grading.comparing.symptoms import symptom
from simulator.grading.comparing.unspecified import nearest_solution
from simulator.grading.program import ProgramOutput
from simulator.grading.rules import rule_for_ties
from simulator.grading.solution import LineContext, Solution
from simulator.messages.message import Message
from simulator.text.console import printable

_CONTEXT_LINES = 3
_STDERR_LINES = 8
_SHOWN_CHARACTERS = 120
_WIDTH = 92

# The kinds of problem that other code tests for.
EXPECTED_WORDING = "expected wording"
ORDER_OF_SUMMING = "order of summing"
_WITH_EFFECTS = "order, with effects"


@frozen
class Problem:
    """What is wrong with a program's output on one input.

    Problems of one ``kind`` count as one fault. The ``headline`` and the lines of ``details`` are
    the report. ``index`` is that of the first line that differs, counting from 0.

    ``unspecified`` is set if the program is not at fault, but only settles a point that the course
    leaves open in another way. It names that point, in a short noun phrase.

    ``solution`` is set if a real fault may come after such a point. It makes the program's choice
    there, and ``index`` and ``lines`` then refer to its log in place of Waitline's own.
    """

    kind: str
    headline: str
    details: list[str] = Factory(list)
    index: int | None = None
    lines: tuple[str | None, str | None] = None, None  # There: the expected one, and the program's.
    words: str = ""  # What the difference means.
    unspecified: Message | None = None
    solution: Solution | None = field(default=None, eq=False, repr=False)


def explain(
    expected: bytes, output: ProgramOutput, solution: Solution | None, strict: bool = False
) -> Problem | None:
    """Return the problem with a program's output, or None if it is right.

    Without a ``solution`` no rule can be named. With ``strict``, the very bytes must match.
    """
    wanted, got = log_lines(expected), log_lines(output.data)
    index = first_difference(wanted, got)
    problem = None if index is None else _fault_or_choice(wanted, got, index, solution)
    is_real_fault = problem is not None and not problem.unspecified
    if output.failure:
        return _failure(output, problem if is_real_fault else None, printed_anything=bool(got))
    if is_real_fault or not strict:
        return problem
    if problem is None:
        return _byte_difference(expected, output.data)
    # The program made a permissible choice, so its lines are right though they are not the expected
    # ones. Its bytes must still be those lines, saved in the way that the expected file is.
    return _byte_difference(_saved_like(expected, got), output.data) or problem


def _saved_like(model: bytes, lines: list[str]) -> bytes:
    """Return the bytes of a log, with the line ends and the ending of another."""
    line_end = "\r\n" if b"\r\n" in model else "\n"
    return line_end.join(lines).encode() + model[len(model.rstrip()) :]


def _fault_or_choice(
    wanted: list[str], got: list[str], index: int, solution: Solution | None
) -> Problem:
    """Return the problem of two logs that first differ at ``index``, which may be no fault."""
    if solution is None:
        return _difference(wanted, got, index, solution)
    # An expected file may make choices of its own. One that breaks a rule excuses nothing.
    expected = nearest_solution(wanted, solution)
    if expected.departs is not None:
        return _difference(wanted, got, index, solution)
    nearest = nearest_solution(got, solution)
    if nearest.departs is not None and nearest.departs <= index:  # No choice explains this line.
        fault = _difference(wanted, got, index, expected.solution)
        return fault if expected.solution is solution else evolve(fault, solution=expected.solution)

    # A choice explains this line: one of events, or on the last line the order of summing.
    choice = open_choice(solution.stage, solution.given) if index < len(wanted) - 1 else None
    point = choice or Message("grading.order_of_summing")
    if nearest.departs is not None:  # A later line is wrong even under that choice.
        fault = _difference(nearest.lines, got, nearest.departs, nearest.solution)
        note = Message("grading.fault_after_choice", line=index + 1, point=point)
        details = [*_paragraph(str(note)), *fault.details]
        return evolve(fault, details=details, solution=nearest.solution)

    # The whole log is permissible.
    if choice:
        kind = choice.code
        words = str(Message("grading.only_a_choice", point=choice))
    else:
        kind = ORDER_OF_SUMMING
        mean = nearest.solution.context_of(index).exact
        words = str(Message("grading.mean_on_a_half", mean=mean))
    details = [*_excerpt(wanted, got, index), *_paragraph(words)]
    pair = wanted[index], got[index]
    return Problem(kind, f"line {index + 1} differs", details, index, pair, words, point)


def _failure(output: ProgramOutput, wrong_line: Problem | None, printed_anything: bool) -> Problem:
    """Return the problem of a program that crashed or was stopped, with any wrong line."""
    stderr = output.stderr.decode(errors="backslashreplace").expandtabs(4).splitlines()
    # Java names the exception first, and Python last. Its numbers vary from input to input.
    cause = re.sub("[0-9]+", "", "".join(stderr[:1] + stderr[-1:]))
    kind = "hangs" if output.timed_out else f"{output.failure}: {cause}"
    headline = f"the program {output.failure}"
    details = [f"stderr: {_shown(line)}" for line in stderr[:_STDERR_LINES]]
    if wrong_line is None:
        return Problem(kind, headline, details)
    if printed_anything:
        details += wrong_line.details
    return Problem(
        kind, headline, details, wrong_line.index, wrong_line.lines, solution=wrong_line.solution
    )


def _shown(line: str | None) -> str:
    """Return a line of a log as the report quotes it: escaped, and cut short if it is long."""
    if line is None:
        return "(the log ends)"
    if len(line) > _SHOWN_CHARACTERS:
        return printable(line[:_SHOWN_CHARACTERS]) + "..."
    return printable(line)


def _paragraph(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def _difference(
    wanted: list[str], got: list[str], index: int, solution: Solution | None
) -> Problem:
    """Return the problem of two logs that first differ at ``index``."""
    pair = line_or_none(wanted, index), line_or_none(got, index)
    details = _excerpt(wanted, got, index)
    context = None
    expected_follows_rules = True
    if solution:
        if mismatch := _other_wording(wanted, got, solution):
            kind, advice = mismatch
            return Problem(kind, str(advice), details, index, pair)
        own_log = solution.log.splitlines()
        departs = first_difference(own_log, wanted)
        if departs is not None and departs < index:
            details.append(f"Waitline's own log already differs from both at line {departs + 1}.")
        else:
            context = solution.context_of(index)
        if departs == index:
            expected_follows_rules = False
            right = _shown(line_or_none(own_log, index))
            details.append(f"The expected file departs from the rules, which give: {right}")

    kind, words = (
        _rounding(wanted, got, index, context)
        or _order(wanted, got, index, context, solution)
        or ("", "")
    )
    if context and expected_follows_rules and kind in ("", _WITH_EFFECTS):
        found = symptom(wanted, got, index, context)
        if not kind or found.is_wrong_in_any_order:
            kind = found.kind
            words = f"In the program's log, {found.words}."
    details += _paragraph(words)
    if context:
        details += _shop_and_rule(context, pair)
    return Problem(kind, f"line {index + 1} differs", details, index, pair, words)


def _excerpt(wanted: list[str], got: list[str], index: int) -> list[str]:
    """Return the last few lines on which the logs agree, then each log's next line."""
    before = range(max(index - _CONTEXT_LINES, 0), index)
    return [
        *(f"         {earlier + 1:5}  {_shown(wanted[earlier])}" for earlier in before),
        f"expected {index + 1:5}  {_shown(line_or_none(wanted, index))}",
        f"got      {index + 1:5}  {_shown(line_or_none(got, index))}",
    ]


def _other_wording(
    wanted: list[str], got: list[str], solution: Solution
) -> tuple[str, Message] | None:
    """Return the kind of problem and the advice, if either log is in another edition's words."""
    if others := worded_otherwise(wanted, solution.stage):
        return EXPECTED_WORDING, Message("grading.expected_wording", flags=flags_for(others))
    if others := worded_otherwise(got, solution.stage):
        return "wording", Message("grading.program_wording", flags=flags_for(others))
    return None


def _shop_and_rule(context: LineContext, lines: tuple[str | None, str | None]) -> list[str]:
    """Describe the shop, with every counter that the two lines name, and state the rule."""
    both = " ".join(map(_shown, lines))
    named = {
        int(number) for number in re.findall(r"(?:server|self-check|by|at) ([0-9]{1,9})", both)
    }
    return [
        "The shop just before this line:",
        *(f"  {row}" for row in context.shop.describe(named)),
        *_paragraph(f"Rule: {context.rule}."),
    ]


def _rounding(
    wanted: list[str], got: list[str], index: int, context: LineContext | None
) -> tuple[str, str] | None:
    """Return the kind of problem and its meaning, if the two lines differ only in rounding."""
    exact = context.exact if context else None
    if not is_rounding(line_or_none(wanted, index), line_or_none(got, index), exact):
        return None
    is_all = all(one == other or is_rounding(one, other) for one, other in zip_longest(wanted, got))
    subject = "The logs differ" if is_all else "This line differs"
    value = f" (here {exact!r})" if context else ""
    return "rounding", (
        f"{subject} only in rounding. Java rounds the shortest decimal of a double{value} "
        "half up; Python and C round its binary value."
    )


def _order(
    wanted: list[str],
    got: list[str],
    index: int,
    context: LineContext | None,
    solution: Solution | None,
) -> tuple[str, str] | None:
    """Return the kind of problem and its meaning, if simultaneous events are out of order."""
    wanted_now = same_instant(wanted, index)
    got_now = same_instant(got, index)
    rule = f" {rule_for_ties(solution.stage)}" if solution else ""
    if context:
        rule += f" Times are compared exactly, and this one is {context.exact!r}."
    if wanted_now and sorted(wanted_now) == sorted(got_now):
        subject = "The logs differ" if sorted(wanted) == sorted(got) else "These lines differ"
        return "order", f"{subject} only in the order of simultaneous events.{rule}"
    if got_now and got_now[0] in wanted_now:
        return _WITH_EFFECTS, f"Simultaneous events run in the wrong order, with effects.{rule}"
    return None


def _byte_difference(expected: bytes, got: bytes) -> Problem | None:
    """Return the problem of two logs whose text is the same, if their bytes are not."""
    sides = [[*data.splitlines(keepends=True), b""] for data in (expected, got)]
    if (index := first_difference(*sides)) is None:
        return None
    wanted, found = (side[index][:_SHOWN_CHARACTERS] for side in sides)
    headline = f"line {index + 1} differs only in encoding, line ends or trailing spaces"
    details = [f"expected {wanted!r}", f"got      {found!r}"]
    return Problem("bytes", headline, details, index, (repr(wanted), repr(found)))
