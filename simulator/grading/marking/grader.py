"""Building and checking every submission, on all cores.

Each core takes a submission, builds it, and runs its cases one after another. When no submission is
left to start, a free core assists with one that is still running, in a copy of the folder as it was
when built. So no two runs ever share a folder, and a program that hangs does not leave the other
cores idle.
"""

import shutil
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory
from threading import Event

from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.grading.checking.cases import LoadedCase
from simulator.grading.checking.checker import Checker
from simulator.grading.checking.results import NOT_RUN, CaseResult
from simulator.grading.comparing.explanation import Problem
from simulator.grading.marking.building import build, is_java, with_package_advice
from simulator.grading.marking.copying import unopened_zips, working_copy
from simulator.grading.marking.marks import ClassMarks, StudentMarks
from simulator.grading.marking.submissions import Submission
from simulator.grading.program import Program
from simulator.grading.program.shadowing import shadowing
from simulator.messages.message import Message

_POLL_SECONDS = 0.1


@frozen
class MarkingScheme:
    """What is the same for every submission: the commands, the cases and what counts as a pass.

    ``paths``, ``cases`` and ``shares`` have an item for each case, in the same order.
    """

    program: Program
    build_command: str | None
    paths: Sequence[Path]
    cases: Sequence[LoadedCase]
    shares: Sequence[float]
    timeout: float
    strict: bool
    allow_unspecified: bool


class Grader:
    """Marks a class. After a Ctrl-C, ``marks`` still gives the submissions that were finished."""

    def __init__(self, scheme: MarkingScheme, submissions: Sequence[Submission]) -> None:
        self._scheme = scheme
        self._stop = Event()
        self._jobs = [_SubmissionJob(scheme, submission, self._stop) for submission in submissions]

    def run(self, cores: int, progress: Callable[[int, float], None]) -> None:
        """Mark everyone. ``progress`` gets the number finished, and the share of all runs done."""
        runs = len(self._jobs) * len(self._scheme.cases)
        with ThreadPoolExecutor(cores) as pool:
            try:
                # The pool starts tasks in order, so a core assists only when none is left to lead.
                pending = {pool.submit(job.lead) for job in self._jobs}
                pending |= {pool.submit(job.assist) for job in self._jobs for _ in range(cores - 1)}
                while pending:
                    finished = sum(job.is_finished for job in self._jobs)
                    progress(finished, sum(len(job.problems) for job in self._jobs) / runs)
                    done, pending = wait(pending, _POLL_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
            finally:
                self._stop.set()
                pool.shutdown(cancel_futures=True)

    def marks(self) -> ClassMarks:
        """Return the class's marks, for the submissions that have been marked so far."""
        students = [job.marks() for job in self._jobs if job.is_finished]
        unfinished = [job.submission.name for job in self._jobs if not job.is_finished]
        return ClassMarks(students, unfinished)


class _SubmissionJob:
    """The marking of one submission, which one core leads and others may assist."""

    def __init__(self, scheme: MarkingScheme, submission: Submission, stop: Event) -> None:
        self.submission = submission
        self.problems: dict[int, Problem | None] = {}  # By the index of each finished case.
        self._scheme = scheme
        self._stop = stop
        self._waiting: SimpleQueue[int] = SimpleQueue()  # The cases that no core has taken yet.
        self._built = Event()
        self._folder: Path | None = None  # The working copy, once it can be run.
        self._as_built: Path | None = None  # A copy of that in which nothing runs.
        self._build_problem: Problem | None = None
        self._notes: list[Message] = []
        self._finished = Event()

    @property
    def is_finished(self) -> bool:
        return self._finished.is_set()

    def marks(self) -> StudentMarks:
        scheme = self._scheme
        problems = [self.problems[index] for index in range(len(scheme.cases))]
        results = [
            CaseResult(path, problem, scheme.allow_unspecified)
            for path, problem in zip(scheme.paths, problems, strict=True)
        ]
        return StudentMarks(self.submission.name, results, scheme.shares, self._notes)

    def lead(self) -> None:
        """Copy and build the submission, run its cases, and remove the copy once all are done."""
        with _temporary_folder() as temporary:
            try:
                obstacle = self._prepare(Path(temporary))
                for index in range(len(self._scheme.cases)):
                    if obstacle:
                        self._record(index, obstacle)
                    else:
                        self._waiting.put(index)
            finally:
                self._built.set()
            if self._folder:
                self._run_cases(self._folder)
            # Cores that assist may still need what the build left in this folder.
            while not self._finished.wait(_POLL_SECONDS) and not self._stop.is_set():
                pass

    def assist(self) -> None:
        """Help with the cases that are left, in another copy of the built folder."""
        while not self._built.wait(_POLL_SECONDS):
            if self._stop.is_set():
                return
        if self._as_built is None or self._waiting.empty():
            return
        with _temporary_folder() as temporary:
            copy = Path(temporary, "submission")
            if _copied(self._as_built, copy):
                self._run_cases(copy)

    def _prepare(self, temporary: Path) -> Problem | None:
        """Copy and build the submission, and return the reason if it cannot be run at all."""
        scheme = self._scheme
        commands = [" ".join(scheme.program.words[1:]), scheme.build_command or ""]
        if len(Path(scheme.program.words[0]).parts) > 1:
            commands.append(scheme.program.words[0])
        try:
            folder = working_copy(self.submission.path, temporary, commands)
            if names := unopened_zips(folder):
                self._notes.append(Message("marking.zip_not_opened", names=names))
            program = evolve(scheme.program, folder=folder)
            self._build_problem = build(program, scheme.build_command, self._stop)
            # A program in another language may still work beside Java files that do not compile.
            if self._build_problem and (scheme.build_command or is_java(program)):
                return self._build_problem
            if note := shadowing(program, scheme.timeout):
                return Problem(NOT_RUN, str(note))
        except InputError as error:
            return Problem(NOT_RUN, str(error))
        except OSError as error:
            return Problem(NOT_RUN, str(Message("marking.cannot_copy", reason=error.strerror)))
        self._folder = folder
        if _copied(folder, temporary / "as-built"):
            self._as_built = temporary / "as-built"
        return None

    def _run_cases(self, folder: Path) -> None:
        """Take cases and run them in this folder, until none is left."""
        scheme = self._scheme
        program = evolve(scheme.program, folder=folder)
        checker = Checker(program, scheme.timeout, scheme.strict, self._stop)
        while not self._stop.is_set():
            try:
                index = self._waiting.get_nowait()
            except Empty:
                return
            try:
                problem = checker.check(scheme.cases[index])
            except InputError as error:
                driver = program.at_stage(scheme.cases[index].stages[0].layout.level)
                reason = with_package_advice(error.cause, driver)
                problem = self._build_problem or Problem(NOT_RUN, str(reason))
            self._record(index, problem)

    def _record(self, index: int, problem: Problem | None) -> None:
        """Keep a case's result, unless a Ctrl-C may have cut its run short."""
        if not self._stop.is_set():
            self.problems[index] = problem
            if len(self.problems) == len(self._scheme.cases):
                self._finished.set()


def _copied(folder: Path, target: Path) -> bool:
    """Copy a built folder, links and all, and return whether that worked."""
    try:
        shutil.copytree(folder, target, symlinks=True)
    except OSError:
        return False
    return True


def _temporary_folder() -> "TemporaryDirectory[str]":
    return TemporaryDirectory(prefix="waitline-", ignore_cleanup_errors=True)
