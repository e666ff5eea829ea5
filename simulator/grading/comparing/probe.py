"""Finding out that a program was written for another level or edition, and for which."""

from collections.abc import Callable, Sequence
from functools import cache

from simulator.course.stage import CourseStage
from simulator.grading.catalogue import every_stage, flags_for
from simulator.grading.comparing.differences import log_lines
from simulator.grading.comparing.parsing import arrivals_in, worded_otherwise
from simulator.grading.program import Program
from simulator.grading.solution import Solution
from simulator.grading.trial_inputs import plainest
from simulator.messages.message import Message


class EditionProbe:
    """Runs a program on the plainest input of each stage, to learn what it was written for.

    The program is run at most once on each input.
    """

    def __init__(self, program: Program, timeout: float) -> None:
        self._program = program
        self._timeout = timeout
        self._run: Callable[[Program, str], list[str]] = cache(self._lines)

    def reads(self, stage: CourseStage) -> bool:
        """Return whether the program finds the right arrivals in this stage's input."""
        right, printed = self._logs(stage, stage)
        return arrivals_in(right) == arrivals_in(printed)

    def advice(self, stage: CourseStage) -> Message | None:
        """Return the advice to give other flags, if the program is for another level or edition."""
        right, printed = self._logs(stage, stage)
        if right == printed:
            return None
        if self.reads(stage):
            return self._advice_on_wording(stage, printed)
        fitting = self._passed(_alternatives_to(stage), called_as=stage)
        if not fitting:
            return None
        other = fitting[-1].layout
        return Message(
            "grading.reads_other_input",
            stage=stage.layout.name,
            other=other.name,
            layout=other.describe(),
            flags=flags_for(fitting),
        )

    def _advice_on_wording(self, stage: CourseStage, printed: Sequence[str]) -> Message | None:
        """Return the advice for a program that reads the input, if its log is another edition's."""
        worded_as = worded_otherwise(printed, stage)
        # A log that lacks the rests is still in this stage's words, so only a run can tell.
        if not worded_as and not stage.wording.rests:
            return None
        same_input = [
            other for other in _alternatives_to(stage) if other.layout.header == stage.layout.header
        ]
        fitting = self._passed(same_input, called_as=stage) or worded_as
        return Message("grading.program_wording", flags=flags_for(fitting)) if fitting else None

    def _passed(self, stages: list[CourseStage], called_as: CourseStage) -> list[CourseStage]:
        """Return the stages on whose plainest input the program prints the right log."""
        passed = []
        for stage in stages:
            right, printed = self._logs(stage, called_as)
            if right == printed:
                passed.append(stage)
        return passed

    def _logs(self, stage: CourseStage, called_as: CourseStage) -> tuple[list[str], list[str]]:
        """Return the right log of a stage's plainest input, and the program's.

        The number of ``called_as`` takes the place of {stage} in the program's command.
        """
        text = plainest(stage).text()
        printed = self._run(self._program.at_stage(called_as.layout.level), text)
        return Solution.of(text.encode(), [stage]).log.splitlines(), printed

    def _lines(self, program: Program, text: str) -> list[str]:
        output = program.run(text.encode(), 0, self._timeout)
        if output.timed_out:
            self._timeout /= 2  # Or a program that always hangs would take that long thirty times.
        return log_lines(output.data)


def _alternatives_to(stage: CourseStage) -> list[CourseStage]:
    """Return the stages that need other flags. All the stages of an edition share one flag."""
    if edition := stage.layout.edition:
        return [other for other in every_stage() if other.layout.edition != edition]
    return [other for other in every_stage() if other != stage]
