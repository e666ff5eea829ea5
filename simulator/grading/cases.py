"""Finding `X.in` files, and checking each one."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from attrs import frozen

from simulator.core.errors import InputError
from simulator.course.driver import Level
from simulator.grading.explanation import explain
from simulator.grading.program import Output, Program
from simulator.grading.solution import Solution
from simulator.text.decoding import read_bytes

_LEVEL_IN_PATH = re.compile(
    r"level[-_ ]?([1-5])(?![0-9])([-_ /\\]self[-_ ]?checks)?", re.IGNORECASE
)


@frozen
class Case:
    path: Path
    level: Level
    self_checks: bool

    @property
    def expected(self) -> Path | None:
        path = self.path.with_suffix(".OUT" if self.path.suffix == ".IN" else ".out")
        return path if path.exists() else None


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


def level_in_path(path: Path) -> tuple[int | None, bool]:
    """The last `levelN` in a path, and whether `-self-checks` follows it."""
    matches = _LEVEL_IN_PATH.findall(os.path.abspath(path))
    if not matches:
        return None, False
    number = matches[-1][0]
    return int(number), any(flag for same, flag in matches if same == number)


def check(case: Case, program: Program | None, timeout: float, strict: bool) -> list[str]:
    """What is wrong, as a headline and its details. Nothing if the case passes."""
    try:
        data = read_bytes(case.path)
        expected = read_bytes(case.expected) if case.expected else None
    except InputError as error:
        return [str(error)]
    try:
        solution = Solution.of(data, case.level, case.self_checks)
    except InputError as error:
        if program is None or expected is None:
            return ["Waitline refuses this input", str(error)]
        output = program.run(data, len(expected), timeout)
        problem = explain(expected, output, None, strict)
        return problem and [*problem, f"Waitline refuses this input, so cannot say more: {error}"]
    ours = solution.log.encode()
    expected = ours if expected is None else expected
    output = program.run(data, len(expected), timeout) if program else Output(ours)
    return explain(expected, output, solution, strict)
