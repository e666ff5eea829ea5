"""A stage of the course: one layout of input, with the rules and the wording that go with it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from simulator.core.run import Run
from simulator.course.layouts import SELF_CHECKS, SERVERS, Layout
from simulator.course.level_input import LevelInput
from simulator.course.log import LogWording, log_blocks, summary_line, within_limit


class CourseStage(NamedTuple):
    """One of the five levels, or one of an edition's stages. ``start`` runs an input of it."""

    layout: Layout
    start: Callable[[LevelInput], Run]
    wording: LogWording = LogWording()
    own_lines: bool = False  # Whether each self-check has a line to itself.
    lowest_self_check: bool = False  # Whether the shared line feeds the lowest, not the first free.

    def log(self, given: LevelInput) -> Iterator[str]:
        """Return the log of an input, in blocks of lines.

        If an input's rows may make the run fail, a trial run raises the error before any output.
        """
        if given.may_fail_midway():
            self.summary(given)
        servers = given.whole(SERVERS)
        counters = servers + given.whole(SELF_CHECKS)
        return log_blocks(self.start(given), self.wording, servers, counters)

    def summary(self, given: LevelInput) -> str:
        """Return only the last line of an input's log, which holds the statistics."""
        run = self.start(given)
        for _ in within_limit(run):
            pass
        return summary_line(run.statistics())
