"""Mark a class: build each subfolder or zip file of FOLDER in a copy, and run it on every case.

The students' code runs with your own rights.
"""

import argparse
import os
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.course import case_options, grading_options
from simulator.errors import InputError
from simulator.grading.checking.cases import GradedCase, LoadedCase, files_of, find_inputs
from simulator.grading.checking.checker import Checker
from simulator.grading.marking.building import is_java, javac_for
from simulator.grading.marking.grader import Grader, MarkingScheme
from simulator.grading.marking.marks import ClassMarks, StudentMarks
from simulator.grading.marking.submissions import Submission, find_submissions
from simulator.grading.marking.weights import shares_of_cases
from simulator.grading.program import Program
from simulator.messages.message import Message, Option
from simulator.report.marks.as_json import class_json
from simulator.report.marks.feedback import feedback_page, page_names
from simulator.report.marks.gradebook import gradebook
from simulator.report.marks.junit import junit
from simulator.report.marks.table import marks_text
from simulator.report.progress import progress_bar
from simulator.text.console import FAILED, deliver_all, tell
from simulator.text.files import check_outputs, make_folder, write_whole
from simulator.text.system import cores, on_windows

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
    paths = find_inputs(given.cases)
    outputs = [Path(name) for name in (given.csv, given.junit, given.feedback) if name]
    submissions = _submissions(given, outputs)
    check_outputs([given.csv, given.junit], [*files_of(paths), *(one.path for one in submissions)])
    scheme = _scheme(given, paths)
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
    if all(result.status == "error" for one in marks.students for result in one.results):
        tell(f"waitline: warning: {Message('marking.none_ran', option=Option('--program'))}")
    return 0 if marks.all_passed else FAILED


def _submissions(given: argparse.Namespace, outputs: list[Path]) -> list[Submission]:
    """Return the submissions. Name the files that are none, and refuse an output within one."""
    submissions, loose = find_submissions(given.folder, [*map(Path, given.cases), *outputs])
    for submission in submissions:
        for output in outputs:
            if output.resolve().is_relative_to(submission.path.resolve()):
                raise InputError(
                    Message("marking.output_in_work", path=output, name=submission.name)
                )
    if loose:
        names = loose if len(loose) <= _MOST_NAMED else [*loose[:_MOST_NAMED], "..."]
        tell(f"waitline: note: {Message('marking.loose_files', count=len(loose), names=names)}")
    return submissions


def _scheme(given: argparse.Namespace, paths: list[Path]) -> MarkingScheme:
    """Return the marking scheme. Any mistake of the grader's is found before a program is run."""
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    if given.build is not None and not given.build.strip():
        raise InputError(Message("marking.build_empty", option=Option("--build")))
    program = grading_options.named_program(given)
    _check_tools(program, given.build)
    texts = grading_options.pairs(_WEIGHTS, given.weights, example="public=30,hidden=70")
    weights = {
        name: options.number(_WEIGHT, text.removesuffix("%")) for name, text in texts.items()
    }
    shares = shares_of_cases(paths, weights)
    cases = _loaded(case_options.cases(paths, given), program, timeout)
    return MarkingScheme(
        program, given.build, paths, cases, shares, timeout, given.strict, given.allow_unspecified
    )


def _check_tools(program: Program, build_command: str | None) -> None:
    """Refuse a launcher or a compiler that this machine lacks, as that is no student's fault."""
    launcher = program.words[0]
    in_submission = bool(os.path.dirname(launcher)) and not os.path.isabs(launcher)
    if on_windows() and (build_command or Path(launcher).suffix):
        in_submission = True  # There, a bare name may be a file in the current folder.
    if not in_submission and not shutil.which(program.at_stage(1).words[0]):
        raise InputError(Message("marking.no_launcher", option=Option("--program"), name=launcher))
    if build_command is None and is_java(program) and not javac_for(program):
        raise InputError(Message("marking.no_javac", option=Option("--build")))


def _loaded(cases: list[GradedCase], program: Program, timeout: float) -> list[LoadedCase]:
    """Read the cases. Refuse one that cannot be judged, and warn of a log that breaks the rules."""
    students = Checker(program, timeout, strict=False)
    waitline = Checker(None, timeout, strict=False)
    loaded = [case.load() for case in cases]
    doubtful = []
    for case, files in zip(cases, loaded, strict=True):
        if not students.can_check(files):
            raise InputError(Message("general.in_file", path=case.path, problem=files.refusal))
        if waitline.check(files):
            doubtful.append(case.path)
    if doubtful:
        warning = Message("marking.doubtful_cases", count=len(doubtful), first=doubtful[0])
        tell(f"waitline: warning: {warning}")
    return loaded


def _deliver(
    marks: ClassMarks, scheme: MarkingScheme, pages: dict[str, str], given: argparse.Namespace
) -> None:
    """Write every file that was asked for, and print the marks."""
    cases = dict(zip(scheme.paths, scheme.cases, strict=True))

    def write_page(student: StudentMarks) -> None:
        write_whole(given.feedback / pages[student.name], feedback_page(student, cases))

    outputs: list[Callable[[], object]] = []
    if given.csv:
        outputs.append(partial(write_whole, given.csv, gradebook(marks)))
    if given.junit:
        suites = {student.name: student.results for student in marks.students}
        outputs.append(partial(write_whole, given.junit, junit(suites, by_student=True)))
    if given.feedback:
        outputs += [partial(write_page, student) for student in marks.students]
    if given.json:
        outputs.append(partial(options.print_json, class_json(marks)))
    else:
        outputs.append(partial(print, marks_text(marks, given.allow_unspecified)))
    deliver_all(*outputs)
