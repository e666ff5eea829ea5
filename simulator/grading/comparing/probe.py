"""Finding out that a program was written for another level or edition, and for which."""

from collections.abc import Callable, Sequence
from functools import cache

from simulator.course.stage import CourseStage
from simulator.grading.catalogue import every_stage, flags_for
from simulator.grading.comparing.differences import log_lines
from simulator.grading.comparing.parsing import arrivals_in, worded_otherwise
from simulator.grading.program import Program
from simulator.grading.solution import Solution
from simulator.grading.trial_inputs import plain


class EditionProbe:
    """Tries a program on each stage's plainest input. Each is run at most once."""

    def __init__(self, program: Program, timeout: float) -> None:
        self._program = program
        self._timeout = timeout
        self._run: Callable[[Program, str], list[str]] = cache(self._lines)

    def reads(self, stage: CourseStage) -> bool:
        """Whether the program takes this stage's input for what it is."""
        ours, theirs = self._logs(stage, stage)
        return arrivals_in(ours) == arrivals_in(theirs)

    def advice(self, stage: CourseStage) -> str | None:
        """What to do, if the program belongs to something else than this stage."""
        ours, theirs = self._logs(stage, stage)
        if ours == theirs:
            return None
        reads = self.reads(stage)
        if reads and not (worded := worded_otherwise(theirs, stage)) and not stage.wording.rests:
            return None
        # A program that only knows its own edition's other stages is at home.
        others = [
            s
            for s in every_stage()
            if s != stage and (s.layout.edition or None) != stage.layout.edition
        ]
        if reads:
            others = [other for other in others if other.layout.header == stage.layout.header]
        fitting = [other for other in others if len(set(map(tuple, self._logs(other, stage)))) == 1]
        if reads and (fitting := fitting or worded):
            return f"the program's log is in another edition's wording; give {flags_for(fitting)}"
        if fitting:
            return (
                f"the program does not read the input of {stage.layout.name}, but does that of "
                f"{fitting[-1].layout.name} ({fitting[-1].layout.describe()}); give "
                f"{flags_for(fitting)}"
            )
        return None

    def _logs(
        self, stage: CourseStage, called_as: CourseStage
    ) -> tuple[Sequence[str], Sequence[str]]:
        text = plain(stage).text()
        theirs = self._run(self._program.at_stage(called_as.layout.level), text)
        return Solution.of(text.encode(), [stage]).log.splitlines(), theirs

    def _lines(self, program: Program, text: str) -> list[str]:
        output = program.run(text.encode(), 0, self._timeout)
        if output.timed_out:
            self._timeout /= 2  # Or a program that always hangs would take that long thirty times.
        return log_lines(output.data)
