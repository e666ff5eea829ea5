"""Finding the grader's own mistakes before any program runs, as they would fail a whole class."""

import os
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from simulator.errors import InputError
from simulator.grading.checking.checker import Checker
from simulator.grading.marking.building import is_java, javac_for
from simulator.grading.marking.grader import MarkingScheme
from simulator.grading.marking.submissions import Submission
from simulator.grading.program import Program
from simulator.messages.message import Message, Option
from simulator.text.system import on_windows


def check_tools(program: Program, build_command: str | None) -> None:
    """Refuse a launcher or a compiler that this machine lacks, as that is no student's fault."""
    launcher = program.words[0]
    in_submission = bool(os.path.dirname(launcher)) and not os.path.isabs(launcher)
    if on_windows() and (build_command or Path(launcher).suffix):
        in_submission = True  # There, a bare name may be a file in the current folder.
    if not in_submission and not shutil.which(program.at_stage(1).words[0]):
        raise InputError(Message("marking.no_launcher", option=Option("--program"), name=launcher))
    if build_command is None and is_java(program) and not javac_for(program):
        raise InputError(Message("marking.no_javac", option=Option("--build")))


def check_paths(
    submissions: Sequence[Submission], program: Program, outputs: Iterable[Path]
) -> None:
    """Refuse an output within a submission, or a command that always runs the same one."""
    folders = {submission.path.resolve(): submission.name for submission in submissions}

    def holder_of(path: Path) -> str | None:
        path = path.resolve()
        return next((folders[one] for one in (path, *path.parents) if one in folders), None)

    for output in outputs:
        if name := holder_of(output):
            raise InputError(Message("marking.output_in_work", path=output, name=name))
    for word in program.words:
        if os.path.isabs(word) and (name := holder_of(Path(word))):
            raise InputError(Message("marking.same_program", option=Option("--program"), name=name))


def doubtful_cases(scheme: MarkingScheme) -> list[Path]:
    """Return the cases whose expected logs break the rules. Refuse one that cannot be judged."""
    students = Checker(scheme.program, scheme.timeout, strict=False)
    waitline = Checker(None, scheme.timeout, strict=False)
    doubtful = []
    for path, case in zip(scheme.paths, scheme.cases, strict=True):
        if not students.can_check(case):
            raise InputError(Message("general.in_file", path=path, problem=case.refusal))
        if waitline.check(case):
            doubtful.append(path)
    return doubtful
