"""Finding out that a program was written for another level, stage or edition, and for which."""

from collections.abc import Callable, Sequence
from functools import cache
from threading import Event

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.catalogue import every_stage, flags_for
from simulator.grading.comparing.differences import log_lines
from simulator.grading.comparing.parsing import arrivals_in, worded_otherwise
from simulator.grading.program import Program
from simulator.grading.solution import Solution
from simulator.grading.trial_inputs import plainest
from simulator.messages.message import Message, Option
from simulator.text.system import typed_command

# The numbers that are tried in place of {stage}. The course's drivers have run up to Main8.
_DRIVER_NUMBERS = range(1, 10)


class EditionProbe:
    """Runs a program on the plainest input of each stage, to learn what it was written for.

    Each driver is run at most once on each input. Setting ``stop`` ends the runs.
    """

    def __init__(self, program: Program, timeout: float, stop: Event | None = None) -> None:
        self._program = program
        self._timeout = timeout
        self._stop = stop
        self._missing: set[Program] = set()  # The drivers that could not start.
        self._run: Callable[[Program, str], list[str]] = cache(self._lines)

    def reads(self, stage: CourseStage) -> bool:
        """Return whether this stage's driver finds the right arrivals in the stage's input."""
        return self._reads(self._driver(stage), stage)

    def advice(self, stage: CourseStage) -> Message | None:
        """Return the advice to give other flags, if the stage's driver is meant for another."""
        driver = self._driver(stage)
        if self._passes(driver, stage):
            return None
        if self._reads(driver, stage):
            return self._advice_on_wording(stage)
        return (
            self.other_driver(stage)
            or self._advice_on_input(stage, _other_stages_of_its_edition(stage))
            or self._advice_on_input(stage, _alternatives_to(stage))
        )

    def other_driver(self, stage: CourseStage) -> Message | None:
        """Return the advice to give --drivers, if another number in {stage} reads the stage."""
        if not self._program.has_stages or self.reads(stage):
            return None
        name = self._driver_name(stage)
        if name is None:
            return None
        pairs = []
        for one in _stages_beside(stage):
            number = one.layout.level
            found = self._program.drivers.get(number) if self.reads(one) else self._driver_name(one)
            if found:
                pairs.append(f"{number}={found}")
        return Message(
            "grading.wrong_driver",
            command=typed_command(self._driver(stage).words),
            stage=stage.layout.name,
            other=typed_command(self._program.with_driver(name).words),
            option=Option("--drivers"),
            pairs=",".join(pairs),
        )

    def _driver_name(self, stage: CourseStage) -> str | None:
        """Return the lowest number in place of {stage} that gives the stage's right log."""
        names = map(str, _DRIVER_NUMBERS)
        return next(
            (name for name in names if self._passes(self._program.with_driver(name), stage)), None
        )

    def _advice_on_input(self, stage: CourseStage, others: list[CourseStage]) -> Message | None:
        """Return the advice for a driver that reads the input of one of the other stages."""
        driver = self._driver(stage)
        fitting = [other for other in others if self._passes(driver, other)]
        if not fitting:
            return None
        other = fitting[-1].layout
        if other.edition and other.edition == stage.layout.edition:
            remedy = Message("grading.give_driver_for_each", option=Option("--drivers"))
        else:
            remedy = Message("grading.give_flags", flags=flags_for(fitting))
        return Message(
            "grading.reads_other_input",
            stage=stage.layout.name,
            other=other.name,
            layout=other.describe(),
            remedy=remedy,
        )

    def _advice_on_wording(self, stage: CourseStage) -> Message | None:
        """Return the advice for a driver that reads the input, if its log is another edition's."""
        driver = self._driver(stage)
        worded_as = worded_otherwise(self._printed(driver, stage), stage)
        # A log that lacks the rests is still in this stage's words, so only a run can tell.
        if not worded_as and not stage.wording.rests:
            return None
        fitting = [
            other
            for other in _alternatives_to(stage)
            if other.layout.header == stage.layout.header and self._passes(driver, other)
        ]
        fitting = fitting or worded_as
        return Message("grading.program_wording", flags=flags_for(fitting)) if fitting else None

    def _driver(self, stage: CourseStage) -> Program:
        return self._program.at_stage(stage.layout.level)

    def _reads(self, driver: Program, stage: CourseStage) -> bool:
        """Return whether a driver finds the right arrivals in the stage's plainest input."""
        return arrivals_in(_right_log(stage)) == arrivals_in(self._printed(driver, stage))

    def _passes(self, driver: Program, stage: CourseStage) -> bool:
        """Return whether a driver prints the right log for the stage's plainest input."""
        return _right_log(stage) == self._printed(driver, stage)

    def _printed(self, driver: Program, stage: CourseStage) -> Sequence[str]:
        return self._run(driver, plainest(stage).text())

    def _lines(self, driver: Program, text: str) -> list[str]:
        """Return what a driver prints. One of several that cannot start prints nothing."""
        if driver in self._missing or (self._stop and self._stop.is_set()):
            return []
        try:
            output = driver.run(text.encode(), 0, self._timeout, self._stop)
        except InputError:
            if not self._program.has_stages:
                raise
            self._missing.add(driver)
            return []
        if output.timed_out:
            self._timeout /= 2  # Or a program that always hangs would take that long thirty times.
        return log_lines(output.data)


def _right_log(stage: CourseStage) -> list[str]:
    """Return the lines of the right log of a stage's plainest input."""
    return Solution.of(plainest(stage).text().encode(), [stage]).log.splitlines()


def _stages_beside(stage: CourseStage) -> list[CourseStage]:
    """Return all the stages of this one's edition, or the five levels that include this one."""
    if edition := stage.layout.edition:
        return [other for other in every_stage() if other.layout.edition == edition]
    levels = {
        other.layout.level: other
        for other in every_stage()
        if not other.layout.edition and (stage.layout.self_checks or not other.layout.self_checks)
    }
    return list(levels.values())


def _other_stages_of_its_edition(stage: CourseStage) -> list[CourseStage]:
    if not stage.layout.edition:
        return []
    return [other for other in _stages_beside(stage) if other != stage]


def _alternatives_to(stage: CourseStage) -> list[CourseStage]:
    """Return the stages that need other flags. All the stages of an edition share one flag."""
    if edition := stage.layout.edition:
        return [other for other in every_stage() if other.layout.edition != edition]
    return [other for other in every_stage() if other != stage]
