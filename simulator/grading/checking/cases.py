"""Finding and reading test cases. A case is an input `X.in`, with its log in `X.out`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from attrs import frozen

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.solution import Solution
from simulator.messages.message import Message
from simulator.text.decoding import read_bytes


@frozen
class LoadedCase:
    """A case's input and expected log, with Waitline's own answer to that input.

    If Waitline refuses the input, ``solution`` is None and ``refusal`` says why. ``expected`` is
    the `.out` file, or else Waitline's own log, or else None.
    """

    stages: Sequence[CourseStage]
    data: bytes
    expected: bytes | None
    solution: Solution | None
    refusal: Message | None = None


@frozen
class GradedCase:
    """The path of an input, and the stages that it may belong to."""

    path: Path
    stages: Sequence[CourseStage]  # A level, or the stages of an edition that it may belong to.

    def load(self) -> LoadedCase:
        """Read the case's files and solve its input. Raise InputError if a file cannot be read."""
        data = read_bytes(self.path)
        expected_path = expected_for(self.path)
        expected = read_bytes(expected_path) if expected_path else None
        try:
            solution = Solution.of(data, self.stages)
        except InputError as error:
            return LoadedCase(self.stages, data, expected, None, error.cause)
        if expected is None:
            expected = solution.log.encode()
        return LoadedCase([solution.stage], data, expected, solution)


def expected_for(path: Path) -> Path | None:
    """Return the path of the expected log beside an input, or None if there is none."""
    expected = path.with_suffix(".OUT" if path.suffix == ".IN" else ".out")
    return expected if expected.exists() else None


def find_inputs(paths: Sequence[str]) -> list[Path]:
    """Return the `.in` files that the paths name, or that are under them, without repeats."""
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            # macOS leaves a file ._X.in beside each X.in on some disks, and in its zip files.
            named = (one for one in path.rglob("*.[iI][nN]") if not one.name.startswith("._"))
            found += sorted(one for one in named if not one.is_dir())
        elif not path.exists():
            raise InputError(Message("grading.path_missing", path=path))
        elif path.suffix.lower() == ".in":
            found.append(path)
        elif not path.with_suffix(".in").exists():  # `check cases/*` names the outputs too.
            raise InputError(Message("grading.not_a_case", path=path))
    if not found:
        raise InputError(Message("grading.no_cases", paths=paths))
    return list(dict.fromkeys(found))


def files_of(inputs: Iterable[Path]) -> list[Path]:
    """Return the paths of these inputs, and of the expected logs that they have."""
    return [file for path in inputs for file in (path, expected_for(path)) if file]
