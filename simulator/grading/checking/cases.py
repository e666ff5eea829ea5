"""Finding `X.in` files, and checking each one."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from attrs import evolve, frozen

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.comparing.explanation import Problem, explain
from simulator.grading.comparing.probe import EditionProbe
from simulator.grading.program import Program, ProgramOutput
from simulator.grading.solution import Solution
from simulator.text.decoding import read_bytes


@frozen
class GradedCase:
    path: Path
    stages: Sequence[CourseStage]  # A level, or the stages of an edition that it may belong to.


def expected_for(path: Path) -> Path | None:
    expected = path.with_suffix(".OUT" if path.suffix == ".IN" else ".out")
    return expected if expected.exists() else None


def find_inputs(paths: Iterable[str]) -> list[Path]:
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            found += sorted(one for one in path.rglob("*.[iI][nN]") if not one.is_dir())
        elif not path.exists():
            raise InputError(f"{path} does not exist")
        elif path.suffix.lower() == ".in":
            found.append(path)
        elif not path.with_suffix(".in").exists():  # `check cases/*` names the outputs too.
            raise InputError(f"{path} is not a folder or an .in file")
    return list(dict.fromkeys(found))


class Checker:
    """Without a program, it checks Waitline's own logs."""

    def __init__(self, program: Program | None, timeout: float, strict: bool) -> None:
        self._program, self._timeout, self._strict = program, timeout, strict
        self._probe = program and EditionProbe(program, timeout)

    def check(self, case: GradedCase) -> Problem | None:
        try:
            data, path = read_bytes(case.path), expected_for(case.path)
            expected = read_bytes(path) if path else None
        except InputError as error:
            return Problem("unread", str(error))
        try:
            solution = Solution.of(data, case.stages)
        except InputError as error:
            return self._without_solution(data, expected, case.stages, error)
        ours = solution.log.encode()
        expected = ours if expected is None else expected
        output = self._run(solution.stage, data, expected) if self._program else ProgramOutput(ours)
        problem = explain(expected, output, solution, self._strict)
        worth_probing = problem and problem.kind != "expected wording" and not output.timed_out
        if (
            problem
            and worth_probing
            and self._probe
            and (advice := self._probe.advice(solution.stage))
        ):
            return Problem("mismatch", advice)
        return problem

    def _without_solution(
        self, data: bytes, expected: bytes | None, stages: Sequence[CourseStage], error: InputError
    ) -> Problem | None:
        if (
            self._program is None
            or expected is None
            or (len(stages) > 1 and self._program.has_stages)
        ):
            return Problem("refused", "Waitline refuses this input", [str(error)])
        problem = explain(expected, self._run(stages[0], data, expected), None, self._strict)
        remark = f"Waitline refuses this input, so cannot say more: {error}"
        return problem and evolve(problem, details=[*problem.details, remark])

    def _run(self, stage: CourseStage, data: bytes, expected: bytes) -> ProgramOutput:
        assert self._program
        return self._program.at_stage(stage.layout.level).run(data, len(expected), self._timeout)
