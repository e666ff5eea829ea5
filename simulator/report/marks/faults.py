"""Naming the fault behind a failed case in a few words, and counting faults over a class."""

from collections import defaultdict
from collections.abc import Iterable

from simulator.grading.checking.checker import MISMATCH
from simulator.grading.checking.results import NOT_RUN
from simulator.grading.comparing.explanation import EXPECTED_WORDING, Problem
from simulator.grading.marking.marks import StudentMarks

_TIES = "simultaneous events are in the wrong order"

# The words for each kind of problem that shows in a log.
FAULTS = {
    "rounding": "numbers are not rounded half up",
    "order of summing": "the mean wait is on a half, and rounds the other way",
    "order": _TIES,
    "order, with effects": _TIES,
    "bytes": "the encoding, the line ends or trailing spaces differ",
    "wording": "a line is worded wrongly",
    EXPECTED_WORDING: "the expected log is in another edition's wording",
    "ends early": "the log ends too soon",
    "extra": "events go on after the last customer has gone",
    "mean wait": "the mean wait is wrong",
    "number served": "the number served is wrong",
    "number who left": "the number who left is wrong",
    "served twice": "a customer is served twice",
    "serving two": "a server serves two customers at once",
    "resting": "a server serves during a rest",
    "overtakes": "a line is not served first come, first served",
    "full line": "a customer joins a full line",
    "came back, not taken": "a server back from a rest does not take the next in line",
    "finished, not taken": "a server who has finished does not take the next in line",
    "greedy mark": "the mark (greedy) is on the wrong customers",
    "greedy choice": "a greedy customer does not join the first of the shortest lines",
    "choice of line": "a customer does not join the first line with room",
    "choice of server": "a customer goes to the wrong server",
    "idle server": "a customer is not served though a server is idle",
    "room": "a customer leaves though a line has room",
    MISMATCH: "the program is for another level, stage or edition",
    NOT_RUN: "the program could not be built or started",
}
_EVENTS = {
    "arrives": "an arrival",
    "serve": "the start of a service",
    "wait": "the start of a wait",
    "leaves": "a customer's leaving",
    "done": "the end of a service",
    "rest": "the start of a rest",
    "back": "the end of a rest",
}
for _verb, _event in _EVENTS.items():
    FAULTS[f"time of {_verb}"] = f"{_event} has the wrong time"
    FAULTS[f"no {_verb}"] = f"{_event} is missing"


def fault_of(problem: Problem) -> str:
    """Return the fault behind a problem, in words that are the same for every input."""
    if problem.unspecified:
        return str(problem.unspecified)
    # The headline of a program that crashed, hung or flooded its output says just that.
    return FAULTS.get(problem.kind, problem.headline if problem.kind else "the log differs")


def headline(problem: Problem) -> str:
    """Return a problem's headline, which says so if the difference may be unspecified."""
    if problem.unspecified:
        return f"differs only in {problem.unspecified}, which the course may leave unspecified"
    return problem.headline


def reason_for(student: StudentMarks) -> str:
    """Return why a student lost marks first, or nothing if they lost none."""
    failure = student.first_failure
    if failure is None or failure.problem is None:
        return ""
    problem = failure.problem
    if problem.kind in (NOT_RUN, MISMATCH):
        return problem.headline
    words = f"differs only in {problem.unspecified}" if problem.unspecified else fault_of(problem)
    return f"{words} ({failure.path.name})"


def tally_faults(
    students: Iterable[StudentMarks], unspecified: bool
) -> list[tuple[str, list[str]]]:
    """Return each fault with the students who showed it, the commonest first.

    With ``unspecified``, return the points that may be unspecified in place of the real faults.
    """
    names: dict[str, list[str]] = defaultdict(list)
    for student in students:
        problems = [result.problem for result in student.results if result.problem]
        faults = [fault_of(one) for one in problems if bool(one.unspecified) == unspecified]
        for fault in dict.fromkeys(faults):
            names[fault].append(student.name)
    return sorted(names.items(), key=lambda item: (-len(item[1]), item[0]))
