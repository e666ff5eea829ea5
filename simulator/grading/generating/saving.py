"""Naming the files of a set of cases, and writing them without replacing any.

The names let `check` tell the stage: a level's files begin as `level4-self-checks-` does, and an
edition's lie in a folder such as `2022/stage3`. They never hold the seed, as students see the names
and could make a hidden set for themselves. A further set in one folder has a label such as `set2`
in its names. The inputs that `hunt` saves are named here too.
"""

import os
import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from simulator.course.layouts import Layout
from simulator.course.stage import CourseStage
from simulator.grading.generating.case_set import GeneratedCase
from simulator.grading.solution import Solution
from simulator.text.files import check_outputs, write_whole


class SavedSet(NamedTuple):
    """What became of the cases of a set. Each is given by the path of its input."""

    label: str  # The set's label, such as `set2`. It is empty for the first set in a folder.
    written: list[Path]
    present: list[Path]  # They were there already.
    conflicting: list[Path]  # They were not written, as files with other content have their names.


def folder_of(stage: CourseStage, root: Path) -> Path:
    """Return the folder for a stage's cases, which for a level is ``root`` itself."""
    layout = stage.layout
    return root / layout.edition / f"stage{layout.level}" if layout.edition else root


def save(cases: Sequence[GeneratedCase], folder: Path) -> SavedSet:
    """Write the input and the log of each case of one stage into a folder that exists."""
    saved = SavedSet(_set_label(cases, folder), written=[], present=[], conflicting=[])
    for case in cases:
        source = _input_path(case, folder, saved.label)
        text = case.trial.text()
        log = Solution.of(text.encode(), [case.trial.stage]).log
        # The log goes first, so that an interrupted run leaves no input without one.
        files = {source.with_suffix(".out"): log, source: text}
        missing = [path for path in files if not os.path.lexists(path)]
        if not all(path in missing or _holds(path, files[path]) for path in files):
            saved.conflicting.append(source)
        elif missing:
            check_outputs(map(str, missing))
            for path in missing:
                write_whole(path, files[path])
            saved.written.append(source)
        else:
            saved.present.append(source)
    return saved


def unused_hunt_path(layout: Layout, folder: Path) -> Path:
    """Return the first path such as `2022-stage3-hunt-1.in` that has neither an input nor a log."""
    for number in count(1):
        source = _path_from_words(folder, f"{_stage_words(layout)} hunt {number}")
        if not source.exists() and not source.with_suffix(".out").exists():
            break
    return source


def _set_label(cases: Sequence[GeneratedCase], folder: Path) -> str:
    """Return the first of no label, `set2`, `set3` and so on that is unused or is this set's own.

    Files are this set's own if most of the inputs among them are the same. The rest are edits.
    """
    for number in count(1):
        label = f"set{number}" if number > 1 else ""
        paths = [(_input_path(case, folder, label), case) for case in cases]
        same = [_holds(path, case.trial.text()) for path, case in paths if os.path.lexists(path)]
        if not same or 2 * sum(same) > len(same):
            break
    return label


def _input_path(case: GeneratedCase, folder: Path, label: str) -> Path:
    """Return a path such as `tests/level3-04-a-typical-arrival-at-a-full-shop.in`."""
    layout = case.trial.stage.layout
    stage = "" if layout.edition else _stage_words(layout)  # An edition's folder names the stage.
    number = "" if case.number is None else f"{case.number:02}"
    return _path_from_words(folder, f"{stage} {label} {number} {case.name}")


def _stage_words(layout: Layout) -> str:
    """Return the words of a file's name from which `check` tells the stage."""
    return f"{layout.edition} stage{layout.level}" if layout.edition else f"level{layout.choice}"


def _path_from_words(folder: Path, title: str) -> Path:
    """Return the path of an input that is named by a title's words, joined with hyphens."""
    words = re.findall("[a-z0-9]+", title.lower().replace("'", ""))
    return folder / f"{'-'.join(words)}.in"


def _holds(path: Path, text: str) -> bool:
    """Return whether a file holds this text. Git may have changed its line ends."""
    try:
        return path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == text.encode()
    except OSError:
        return False
