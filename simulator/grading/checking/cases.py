"""Finding test cases and checking each. A case is an input `X.in`, with its log in `X.out`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from attrs import evolve, frozen

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.comparing.explanation import EXPECTED_WORDING, Problem, explain
from simulator.grading.comparing.probe import EditionProbe
from simulator.grading.program import Program, ProgramOutput
from simulator.grading.solution import Solution
from simulator.messages.message import Message
from simulator.text.decoding import read_bytes


@frozen
class GradedCase:
    """The path of an input, and the stages that it may belong to."""

    path: Path
    stages: Sequence[CourseStage]  # A level, or the stages of an edition that it may belong to.


def expected_for(path: Path) -> Path | None:
    """Return the path of the expected log beside an input, or None if there is none."""
    expected = path.with_suffix(".OUT" if path.suffix == ".IN" else ".out")
    return expected if expected.exists() else None


def find_inputs(paths: Iterable[str]) -> list[Path]:
    """Return the `.in` files that the paths name, or that are under them, without repeats."""
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            found += sorted(one for one in path.rglob("*.[iI][nN]") if not one.is_dir())
        elif not path.exists():
            raise InputError(Message("grading.path_missing", path=path))
        elif path.suffix.lower() == ".in":
            found.append(path)
        elif not path.with_suffix(".in").exists():  # `check cases/*` names the outputs too.
            raise InputError(Message("grading.not_a_case", path=path))
    return list(dict.fromkeys(found))


class Checker:
    """Checks a program on one case after another. Without a program, it checks Waitline itself.

    With ``strict``, even the encoding and the line ends of a log must match.
    """

    def __init__(self, program: Program | None, timeout: float, strict: bool) -> None:
        self._program = program
        self._timeout = timeout
        self._strict = strict
        self._probe = EditionProbe(program, timeout) if program else None

    def check(self, case: GradedCase) -> Problem | None:
        """Return what is wrong with the log for this case, or None if it passes."""
        try:
            data = read_bytes(case.path)
            expected_path = expected_for(case.path)
            expected = read_bytes(expected_path) if expected_path else None
        except InputError as error:
            return Problem("unread", str(error))
        try:
            solution = Solution.of(data, case.stages)
        except InputError as error:
            return self._without_solution(data, expected, case.stages, error)
        own_log = solution.log.encode()
        if expected is None:
            expected = own_log
        output = (
            self._run(solution.stage, data, expected) if self._program else ProgramOutput(own_log)
        )
        problem = explain(expected, output, solution, self._strict)
        if problem is None or problem.kind == EXPECTED_WORDING or output.timed_out:
            return problem
        # Before blaming a rule, see whether the program is meant for another level or edition.
        if self._probe and (advice := self._probe.advice(solution.stage)):
            return Problem("mismatch", str(advice))
        return problem

    def _without_solution(
        self, data: bytes, expected: bytes | None, stages: Sequence[CourseStage], error: InputError
    ) -> Problem | None:
        """Check a case whose input Waitline refuses.

        The program may still match its `.out` file.
        """
        if (
            self._program is None
            or expected is None
            or (len(stages) > 1 and self._program.has_stages)  # Which stage to run is unknown.
        ):
            return Problem("refused", "Waitline refuses this input", [str(error)])
        problem = explain(expected, self._run(stages[0], data, expected), None, self._strict)
        if problem is None:
            return None
        remark = f"Waitline refuses this input, so cannot say more: {error}"
        return evolve(problem, details=[*problem.details, remark])

    def _run(self, stage: CourseStage, data: bytes, expected: bytes) -> ProgramOutput:
        assert self._program
        return self._program.at_stage(stage.layout.level).run(data, len(expected), self._timeout)
