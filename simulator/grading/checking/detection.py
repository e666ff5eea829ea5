"""Working out the level, or the edition and stage, that each case is for.

Every stage is tried on the case's input, and scored by how well its log matches the expected one.
Several often fit equally, and then the other cases and the case's name decide.
"""

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.catalogue import every_stage, level_stage
from simulator.grading.checking.cases import expected_for
from simulator.grading.comparing.differences import log_lines
from simulator.grading.comparing.parsing import is_worded
from simulator.grading.solution import read_input
from simulator.text.decoding import read_bytes

_LEVEL_IN_PATH = re.compile(
    r"level[-_ ]?([1-5])(?![0-9])([-_ /\\]self[-_ ]?checks)?", re.IGNORECASE
)
_FIRST_LEVEL_WITH_SELF_CHECKS = 4


class _Fit(NamedTuple):
    """How well a stage fits a case. Fits compare as tuples, and the greater is the better."""

    same_log: bool
    same_wording: bool
    same_lines: int  # How many lines match before the first that differs.
    reads_without_notes: bool


def named_in(path: Path, self_checks: bool) -> CourseStage | None:
    """Return the level of the last `levelN` or `levelN-self-checks` in a path, if there is one."""
    matches = _LEVEL_IN_PATH.findall(os.path.abspath(path))
    if not matches:
        return None
    number, _ = matches[-1]
    has_suffix = any(suffix for other_number, suffix in matches if other_number == number)
    names_self_checks = has_suffix and int(number) >= _FIRST_LEVEL_WITH_SELF_CHECKS
    return level_stage(int(number), self_checks or names_self_checks)


def detect(paths: Sequence[Path], self_checks: bool) -> dict[Path, CourseStage | None]:
    """Return the stage of each case, or None for a case whose stage cannot be told."""
    fitting = {path: _best_fits(path, named_in(path, self_checks)) for path in paths}
    # Each case votes for the edition of every stage that fits it. The levels count as one edition.
    votes_in_folder: Counter[tuple[str, Path]] = Counter()
    votes_in_all: Counter[str] = Counter()
    for path, stages in fitting.items():
        for stage in stages:
            # The levels' layouts with self-checks came from an edition, where they have a stage.
            if stage.layout.edition or not stage.layout.self_checks:
                votes_in_folder[stage.layout.edition, path.parent] += 1
                votes_in_all[stage.layout.edition] += 1

    def support(path: Path, stage: CourseStage) -> tuple[int, int, bool]:
        edition = stage.layout.edition
        numbers_in_name = re.findall("[0-9]+", f"{path.parent.name} {path.stem}")
        is_named = numbers_in_name[:1] == [str(stage.layout.level)]
        return votes_in_folder[edition, path.parent], votes_in_all[edition], is_named

    def choose(path: Path, stages: list[CourseStage]) -> CourseStage | None:
        if expected_for(path) or len(stages) == 1:
            return max(stages, key=lambda stage: support(path, stage), default=None)
        # An input without a log fits too many stages. It follows the others, if they all agree.
        edition = _only_edition(fitting)
        return next((stage for stage in stages if stage.layout.edition == edition), None)

    return {path: choose(path, stages) for path, stages in fitting.items()}


def _only_edition(fitting: dict[Path, list[CourseStage]]) -> str | None:
    """Return the edition that fits every case with an expected log, if just one does."""
    editions_by_case = [
        {stage.layout.edition for stage in stages}
        for path, stages in fitting.items()
        if expected_for(path)
    ]
    common = set.intersection(*editions_by_case) if editions_by_case else set()
    return common.pop() if len(common) == 1 else None


def _best_fits(path: Path, named: CourseStage | None) -> list[CourseStage]:
    """Return the stages that fit a case best. The one that its path names wins a tie."""
    fallback = [named] if named else []
    expected = expected_for(path)
    try:
        data = read_bytes(path)
        wanted = log_lines(read_bytes(expected)) if expected else None
    except InputError:
        return fallback  # Checking the case will tell what is wrong.
    named_fit = _fit(data, wanted, named) if named else None
    if named and (wanted is None or (named_fit and named_fit.same_log)):
        return [named]
    fits = [(fit, stage) for stage in every_stage() if (fit := _fit(data, wanted, stage))]
    best = max((fit for fit, _ in fits), default=None)
    if best is None or best == named_fit or (wanted is not None and not best.same_lines):
        return fallback
    return [stage for fit, stage in fits if fit == best]


def _fit(data: bytes, wanted: list[str] | None, stage: CourseStage) -> _Fit | None:
    """Return how well a stage fits an input and its log, or None if it cannot run the input."""
    if edition := stage.layout.edition:
        siblings = [other for other in every_stage() if other.layout.edition == edition]
    else:
        siblings = [stage]
    try:
        chosen, given = read_input(data, siblings)
        if chosen != stage:
            return None
        if wanted is None:
            return _Fit(False, False, 0, not given.notes)
        own_lines = (line for block in stage.log(given) for line in block.splitlines())
        same_lines = 0
        for wanted_line, own_line in zip(wanted, own_lines, strict=False):
            if wanted_line != own_line:
                break
            same_lines += 1
    except InputError:
        return None
    same_log = bool(wanted) and same_lines == len(wanted)
    return _Fit(same_log, is_worded(wanted, stage.wording), same_lines, not given.notes)
