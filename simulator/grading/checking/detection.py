"""Working out the edition and the stage of each case, from its input and its expected log."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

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

# The whole log is the same; the wording is; how many lines are; the input reads without a note.
Fit = tuple[bool, bool, int, bool]


def named_in(path: Path, self_checks: bool) -> CourseStage | None:
    """The last `levelN` in a path, with the `-self-checks` that may follow it."""
    if not (matches := _LEVEL_IN_PATH.findall(os.path.abspath(path))):
        return None
    number = matches[-1][0]
    flagged = any(flag for same, flag in matches if same == number) and int(number) >= 4
    return level_stage(int(number), self_checks or flagged)


def detect(paths: Sequence[Path], self_checks: bool) -> dict[Path, CourseStage | None]:
    """Where several editions fit a case equally, the other cases decide, then its name."""
    fitting = {path: _best_fits(path, named_in(path, self_checks)) for path in paths}
    votes: Counter[tuple[str, Path | None]] = Counter()
    for path, stages in fitting.items():
        for stage in stages:
            # The levels' layouts with self-checks came from an edition, where they have a stage.
            if stage.layout.edition or not stage.layout.self_checks:
                votes.update([(stage.layout.edition, path.parent), (stage.layout.edition, None)])

    def support(path: Path, stage: CourseStage) -> tuple[int, int, bool]:
        edition, names = stage.layout.edition, f"{path.parent.name} {path.stem}"
        by_name = str(stage.layout.level) in re.findall("[0-9]+", names)[:1]
        return votes[edition, path.parent], votes[edition, None], by_name

    return {
        path: max(stages, key=lambda stage: support(path, stage), default=None)
        if expected_for(path) or len(stages) == 1
        else next((s for s in stages if _is_the_only_edition(s, fitting)), None)
        for path, stages in fitting.items()
    }


def _is_the_only_edition(stage: CourseStage, fitting: dict[Path, list[CourseStage]]) -> bool:
    """An input alone fits too many. It goes with the pairs beside it, if they leave no doubt."""
    paired = [
        {s.layout.edition for s in stages} for p, stages in fitting.items() if expected_for(p)
    ]
    return bool(paired) and set.intersection(*paired) == {stage.layout.edition}


def _best_fits(path: Path, named: CourseStage | None) -> list[CourseStage]:
    expected = expected_for(path)
    try:
        data, wanted = read_bytes(path), log_lines(read_bytes(expected)) if expected else None
    except InputError:
        return [named] if named else []  # Checking the case will tell what is wrong.
    own = _fit(data, wanted, named) if named else None
    if named and (wanted is None or (own and own[0])):
        return [named]
    fits = [(fit, stage) for stage in every_stage() if (fit := _fit(data, wanted, stage))]
    best = max((fit for fit, _ in fits), default=None)
    if best is None or best == own or (wanted is not None and not best[2]):
        return [named] if named else []
    return [stage for fit, stage in fits if fit == best]


def _fit(data: bytes, wanted: list[str] | None, stage: CourseStage) -> Fit | None:
    """None if the stage cannot read the input."""
    edition = stage.layout.edition
    siblings = (
        [one for one in every_stage() if one.layout.edition == edition] if edition else [stage]
    )
    with suppress(InputError):
        chosen, given = read_input(data, siblings)
        if chosen != stage:
            return None
        if wanted is None:
            return False, False, 0, not given.notes
        ours = (line for block in stage.log(given) for line in block.splitlines())
        same = sum(takewhile(bool, map(str.__eq__, wanted, ours)))
        return same == len(wanted) > 0, is_worded(wanted, stage.wording), same, not given.notes
    return None
