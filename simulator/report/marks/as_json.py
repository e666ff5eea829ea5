"""The results of `check` and `grade` as JSON values."""

from collections.abc import Sequence

from simulator.grading.checking.results import CaseResult
from simulator.grading.marking.marks import ClassMarks, StudentMarks
from simulator.report.marks.faults import fault_of, headline, reason_for, tally_faults
from simulator.text.console import printable


def check_json(results: Sequence[CaseResult]) -> dict[str, object]:
    """Return one program's results: the counts, and then each case."""
    passed = sum(result.passed for result in results)
    return {
        "passed": passed,
        "failed": len(results) - passed,
        "unspecified": sum(result.status == "unspecified" for result in results),
        "total": len(results),
        "cases": [_case(result) for result in results],
    }


def class_json(marks: ClassMarks) -> dict[str, object]:
    """Return a class's results: each submission, those not graded, and the faults among them."""
    return {
        "submissions": [_student(student) for student in marks.students],
        "not_graded": list(marks.not_graded),
        "faults": _tally(marks, unspecified=False),
        "unspecified": _tally(marks, unspecified=True),
    }


def _tally(marks: ClassMarks, unspecified: bool) -> list[dict[str, object]]:
    tally = tally_faults(marks.students, unspecified)
    return [{"fault": fault, "submissions": names} for fault, names in tally]


def _student(student: StudentMarks) -> dict[str, object]:
    return {
        "name": student.name,
        "mark": student.mark,
        "reason": reason_for(student) or None,
        **check_json(student.results),
    }


def _case(result: CaseResult) -> dict[str, object]:
    case: dict[str, object] = {
        "name": printable(result.path.as_posix()),
        "passed": result.passed,
        "status": result.status,
    }
    if problem := result.problem:
        expected, got = problem.lines
        case |= {
            "message": headline(problem),
            "fault": fault_of(problem),
            "line": None if problem.index is None else problem.index + 1,
            "expected": expected,
            "got": got,
            "details": problem.details,
        }
    return case
