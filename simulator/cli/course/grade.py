"""Mark a class: build each subfolder or zip file of FOLDER in a copy, and run it on every case.

The students' code runs with your own rights.
"""

import argparse
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.course import case_options, grading_options
from simulator.errors import InputError
from simulator.grading.checking.cases import files_of, find_inputs
from simulator.grading.marking.grader import Grader, MarkingScheme
from simulator.grading.marking.marks import ClassMarks, StudentMarks
from simulator.grading.marking.mistakes import check_paths, check_tools, doubtful_cases
from simulator.grading.marking.submissions import Submission, find_submissions, handed_in_twice
from simulator.grading.marking.weights import shares_of_cases
from simulator.messages.message import Message, Option
from simulator.report.marks.as_json import class_json
from simulator.report.marks.feedback import feedback_page, page_names
from simulator.report.marks.gradebook import gradebook
from simulator.report.marks.junit import junit
from simulator.report.marks.table import marks_text
from simulator.report.progress import progress_bar
from simulator.text.console import FAILED, deliver_all, tell
from simulator.text.files import check_outputs, make_folder, write_whole
from simulator.text.system import cores

_WEIGHTS = Option("--weights")
_WEIGHT = Parameter(_WEIGHTS, 0, 1_000_000, whole=False)
_WORKERS = Parameter(Option("--workers"), 1, 1024)
_MOST_NAMED = 5  # In a note that lists files.


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("grade", __doc__)
    add = parser.add_argument
    add(
        "folder", metavar="FOLDER", type=Path, help="has a subfolder or a zip file for each student"
    )
    add(
        "--cases",
        metavar="PATH",
        action="append",
        required=True,
        help="a folder of .in and .out files; may be repeated",
    )
    case_options.add(parser, program_required=True)
    add("--build", metavar="CMD", help="builds a submission (default: javac, on all its sources)")
    add(
        "--weights",
        metavar="FOLDER=WEIGHT,...",
        action="append",
        default=[],
        help="each folder's part of the mark, such as public=30,hidden=70",
    )
    add("--csv", metavar="FILE", help="write the marks for a gradebook")
    add("--feedback", metavar="DIR", type=Path, help="write a page for each student here")
    add("--workers", metavar="N", help="programs to run at once (default: one for each core)")
    return parser


def main(arguments: list[str]) -> int:
    """Run `waitline grade`, and return 0 if every submission passes every case, or else 1."""
    given = _parser().parse_args(arguments)
    workers = options.optional(_WORKERS, given.workers) or cores()
    paths = sorted(find_inputs(given.cases), key=_is_hidden)
    outputs = [Path(name) for name in (given.csv, given.junit, given.feedback) if name]
    submissions = _submissions(given)
    check_outputs([given.csv, given.junit], [*files_of(paths), *(one.path for one in submissions)])
    scheme = _scheme(given, paths)
    check_paths(submissions, scheme.program, outputs)
    if doubtful := doubtful_cases(scheme):
        warning = Message("marking.doubtful_cases", count=len(doubtful), first=doubtful[0])
        tell(f"waitline: warning: {warning}")
    pages = page_names(submission.name for submission in submissions)
    if given.feedback:
        make_folder(given.feedback, Option("--feedback"))
        page_paths = (str(given.feedback / page) for page in pages.values())
        check_outputs([given.csv, given.junit, *page_paths])

    grader = Grader(scheme, submissions)
    try:
        with progress_bar() as update:
            grader.run(
                workers, lambda done, share: update(f"{done} of {len(submissions)} graded", share)
            )
    finally:  # The rows that were finished before a Ctrl-C are kept.
        marks = grader.marks()
        if marks.students:
            _deliver(marks, scheme, pages, given)
    return 0 if marks.all_passed else FAILED


def _is_hidden(case: Path) -> bool:
    """Return whether a case's folder is named as hidden. Feedback shows such a case only last."""
    return any(
        folder.lower().startswith(("hidden", "private", "secret")) for folder in case.parent.parts
    )


def _submissions(given: argparse.Namespace) -> list[Submission]:
    """Return the submissions. Name the files that are none, and any that seem to be there twice."""
    own = [Path(name) for name in (*given.cases, given.csv, given.junit) if name]
    if given.feedback and all(path.suffix == ".html" for path in given.feedback.glob("[!.]*")):
        own.append(given.feedback)
    submissions, loose = find_submissions(given.folder, own)
    if loose:
        names = loose if len(loose) <= _MOST_NAMED else [*loose[:_MOST_NAMED], "..."]
        tell(f"waitline: note: {Message('marking.loose_files', count=len(loose), names=names)}")
    if twice := handed_in_twice(submissions):
        tell(f"waitline: note: {Message('marking.handed_in_twice', names=twice)}")
    return submissions


def _scheme(given: argparse.Namespace, paths: list[Path]) -> MarkingScheme:
    """Return the marking scheme that the options give."""
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    if given.build is not None and not given.build.strip():
        raise InputError(Message("marking.build_empty", option=Option("--build")))
    program = grading_options.named_program(given)
    check_tools(program, given.build)
    texts = options.pairs(_WEIGHTS, given.weights, example="public=30,hidden=70")
    weights = {
        name: options.number(_WEIGHT, text.removesuffix("%")) for name, text in texts.items()
    }
    shares = shares_of_cases(paths, weights)
    cases = [case.load() for case in case_options.cases(paths, given)]
    grading_options.check_drivers(program, (stage for case in cases for stage in case.stages))
    return MarkingScheme(
        program, given.build, paths, cases, shares, timeout, given.strict, given.allow_unspecified
    )


def _deliver(
    marks: ClassMarks, scheme: MarkingScheme, pages: dict[str, str], given: argparse.Namespace
) -> None:
    """Write every file that was asked for, and print the marks."""
    cases = dict(zip(scheme.paths, scheme.cases, strict=True))

    def write_page(student: StudentMarks) -> None:
        write_whole(given.feedback / pages[student.name], feedback_page(student, cases))

    def may_write(path: str | Path) -> bool:
        """Return False for earlier marks that a mistyped command would replace with zeros."""
        if marks.none_ran and os.path.isfile(path):
            kept.append(path)
            return False
        return True

    kept: list[str | Path] = []
    outputs: list[Callable[[], object]] = []
    if given.csv and may_write(given.csv):
        outputs.append(partial(write_whole, given.csv, gradebook(marks)))
    if given.junit:
        suites = {student.name: student.results for student in marks.students}
        outputs.append(partial(write_whole, given.junit, junit(suites, by_student=True)))
    for student in marks.students:
        if given.feedback and may_write(given.feedback / pages[student.name]):
            outputs.append(partial(write_page, student))
    if given.json:
        outputs.append(partial(options.print_json, class_json(marks)))
    else:
        outputs.append(partial(print, marks_text(marks, given.allow_unspecified)))
    deliver_all(*outputs)
    for student in marks.students:
        for note in student.notes:
            tell(f"waitline: note: {Message('general.in_file', path=student.name, problem=note)}")
    if marks.none_ran:
        commands = [Option("--program"), Option("--build") if given.build else None]
        earlier = (
            Message("marking.earlier_marks_kept", count=len(kept), first=kept[0]) if kept else None
        )
        tell(f"waitline: warning: {Message('marking.none_ran', options=commands, kept=earlier)}")
