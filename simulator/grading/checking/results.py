"""The result of one case, as `check` and `grade` report it."""

from pathlib import Path
from typing import Literal

from attrs import frozen

from simulator.grading.comparing.explanation import Problem

# The kind of problem of a case on which the program never ran, as it could not be built or started.
NOT_RUN = "not run"

Status = Literal["passed", "unspecified", "failed", "error"]


@frozen
class CaseResult:
    """A case's path and its problem, if it has one.

    With ``allow_unspecified``, a log passes if it differs only where the course's text may leave
    the choice open.
    """

    path: Path
    problem: Problem | None
    allow_unspecified: bool = False

    @property
    def status(self) -> Status:
        """Return what became of the case. It is an error if the program never ran."""
        if self.problem is None:
            return "passed"
        if self.problem.unspecified:
            return "unspecified"
        return "error" if self.problem.kind == NOT_RUN else "failed"

    @property
    def passed(self) -> bool:
        """Return whether the case counts as passed, in marks and in the exit status."""
        return self.status == "passed" or (self.status == "unspecified" and self.allow_unspecified)
