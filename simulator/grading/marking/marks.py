"""The results of marking: each student's, and the class's."""

from collections.abc import Sequence
from math import fsum

from attrs import frozen

from simulator.grading.checking.results import CaseResult
from simulator.messages.message import Message


@frozen
class StudentMarks:
    """One submission's result on every case, in the order of the cases.

    ``shares`` has the share of the mark that each case is worth. ``notes`` are for the grader.
    """

    name: str
    results: Sequence[CaseResult]
    shares: Sequence[float]
    notes: Sequence[Message]

    @property
    def passed(self) -> int:
        """Return the number of cases that count as passed."""
        return sum(result.passed for result in self.results)

    @property
    def unspecified(self) -> int:
        """Return the number of cases that differ only on a point that may be unspecified."""
        return sum(result.status == "unspecified" for result in self.results)

    @property
    def mark(self) -> float:
        """Return the mark out of 100, to two decimals."""
        return round(self.exact_mark, 2)

    @property
    def exact_mark(self) -> float:
        """Return the mark out of 100, before rounding."""
        pairs = zip(self.results, self.shares, strict=True)
        return 100 * fsum(share for result, share in pairs if result.passed)

    @property
    def first_failure(self) -> CaseResult | None:
        """Return the first case that was not passed. A real fault goes before an open point."""
        failures = [result for result in self.results if not result.passed]
        return min(failures, key=lambda result: result.status == "unspecified", default=None)


@frozen
class ClassMarks:
    """The students who were marked, and the names of those whom a Ctrl-C left unmarked."""

    students: Sequence[StudentMarks]
    not_graded: Sequence[str]

    @property
    def none_ran(self) -> bool:
        """Return whether no program started on any case, as after a mistake in the command."""
        return all(one.status == "error" for student in self.students for one in student.results)

    @property
    def all_passed(self) -> bool:
        """Return whether every student who was marked passed every case."""
        return all(student.first_failure is None for student in self.students)
