"""Searching for a small input on which a program differs from Waitline."""

import contextlib
import tempfile
import time
from collections.abc import Callable
from random import Random

from attrs import define, frozen
from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import NoSuchExample

from simulator.course.driver import Level
from simulator.course.layouts import layout_of
from simulator.grading.explanation import explain
from simulator.grading.program import Program
from simulator.grading.solution import Solution
from simulator.grading.strategies import level_inputs


@frozen
class Catch:
    text: str
    log: str
    problem: list[str]

    @property
    def customers(self) -> int:
        return self.log.count(" arrives\n")


class _OutOfTime(BaseException):
    """Not an Exception, which hypothesis would take for one more failure to shrink."""


@define
class Hunt:
    level: Level
    self_checks: bool
    program: Program
    timeout: float
    tried: int = 0
    smallest: Catch | None = None
    out_of_time: bool = False

    def run(self, seed: int, seconds: float, unsorted: bool, progress: Callable[[], None]) -> None:
        deadline = time.monotonic() + seconds
        # Hypothesis tries some inputs twice, and wants the same answer from a flaky program too.
        verdicts: dict[str, bool] = {}

        def differs(text: str) -> bool:
            if (time_left := deadline - time.monotonic()) <= 0:
                raise _OutOfTime
            if text not in verdicts:
                verdicts[text] = self._differs(text, time_left)
                progress()
            return verdicts[text]

        with tempfile.TemporaryDirectory() as scratch, contextlib.suppress(NoSuchExample):
            set_hypothesis_home_dir(scratch)  # Or it leaves a folder among the user's files.
            inputs = level_inputs(layout_of(self.level.number, self.self_checks), unsorted)
            try:
                find(inputs, differs, settings=_until_stopped(), random=Random(seed))
            except _OutOfTime:
                self.out_of_time = True
            finally:
                set_hypothesis_home_dir(None)

    def _differs(self, text: str, time_left: float) -> bool:
        solution = Solution.of(text.encode(), self.level, self.self_checks)
        output = self.program.run(text.encode(), len(solution.log), min(self.timeout, time_left))
        if output.timed_out and time_left < self.timeout:
            raise _OutOfTime  # Our budget ran out, which is not the program's fault.
        self.tried += 1
        if problem := explain(solution.log.encode(), output, solution):
            catch = Catch(text, solution.log, problem)
            # On a tie the later one wins, as shrinking only moves to simpler numbers.
            self.smallest = min(
                catch, self.smallest or catch, key=lambda one: (one.customers, len(one.text))
            )
        return bool(problem)


def _until_stopped() -> settings:
    return settings(
        max_examples=10**9,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
