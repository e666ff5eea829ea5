"""Checking one program on one case."""

from threading import Event

from attrs import evolve

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.checking.cases import LoadedCase
from simulator.grading.comparing.explanation import EXPECTED_WORDING, Problem, explain
from simulator.grading.comparing.probe import EditionProbe
from simulator.grading.program import Program, ProgramOutput
from simulator.messages.message import Message

# The kind of problem of a program that is meant for another level, stage or edition.
MISMATCH = "mismatch"


class Checker:
    """Checks a program on one case after another. Without a program, it checks Waitline itself.

    With ``strict``, even the encoding and the line ends of a log must match. Setting ``stop`` ends
    the run that is under way.
    """

    def __init__(
        self, program: Program | None, timeout: float, strict: bool, stop: Event | None = None
    ) -> None:
        self._program = program
        self._timeout = timeout
        self._strict = strict
        self._stop = stop
        self._probe = EditionProbe(program, timeout, stop) if program else None

    def check(self, case: LoadedCase) -> Problem | None:
        """Return what is wrong with the log for this case, or None if it passes.

        Raise InputError if the program cannot start.
        """
        solution = case.solution
        if solution is None or case.expected is None:
            return self._without_solution(case)
        if self._program:
            output = self._run(solution.stage, case.data, case.expected)
        else:
            output = ProgramOutput(solution.log.encode())
        if output.data == case.expected and not output.failure:
            return None
        problem = explain(case.expected, output, solution, self._strict)
        if problem is None or problem.kind == EXPECTED_WORDING:
            return problem
        if problem.unspecified or output.timed_out:
            return problem
        # Before blaming a rule, see whether the program is meant for another level or edition.
        if self._probe and (advice := self._probe.advice(solution.stage)):
            return Problem(MISMATCH, str(advice))
        return problem

    def can_check(self, case: LoadedCase) -> bool:
        """Return whether there is a log to compare with, and it is known which driver to run."""
        if case.solution:
            return True
        if self._program is None or case.expected is None:
            return False
        return len(case.stages) == 1 or not self._program.has_stages

    def _without_solution(self, case: LoadedCase) -> Problem | None:
        """Check a case whose input Waitline refuses. The program may still match its log."""
        if case.expected is None or not self.can_check(case):
            return Problem("refused", "Waitline refuses this input", [str(case.refusal)])
        output = self._run(case.stages[0], case.data, case.expected)
        problem = explain(case.expected, output, None, self._strict)
        if problem is None:
            return None
        remark = f"Waitline refuses this input, so cannot say more: {case.refusal}"
        return evolve(problem, details=[*problem.details, remark])

    def _run(self, stage: CourseStage, data: bytes, expected: bytes) -> ProgramOutput:
        """Run the stage's driver. If that cannot start, the error names any other that fits."""
        assert self._program
        assert self._probe
        driver = self._program.at_stage(stage.layout.level)
        try:
            return driver.run(data, len(expected), self._timeout, self._stop)
        except InputError as error:
            if advice := self._probe.other_driver(stage):
                raise InputError(
                    Message("grading.error_with_advice", error=error.cause, advice=advice)
                ) from None
            raise
