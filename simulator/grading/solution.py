"""Waitline's own answer to an input, and the reason for any line of it."""

from collections.abc import Sequence

from attrs import frozen

from simulator.core.events import Event
from simulator.course.edition_reader import read_edition
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import read_level
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.rules import SUMMARY, rule_for
from simulator.grading.state import ShopState
from simulator.text.decoding import MAX_BYTES, MEGABYTE


def read_input(
    data: bytes, stages: Sequence[CourseStage], remedy: str = "give --level {}"
) -> tuple[CourseStage, LevelInput]:
    """``stages`` is one level, or stages of one edition."""
    if stages[0].layout.edition:
        return read_edition(data, stages)
    return stages[0], read_level(data, stages[0].layout, remedy)


@frozen
class LineContext:
    """Why a line is what it is. ``exact`` is the line's number before rounding."""

    shop: ShopState
    event: Event | None  # None for the statistics.
    rule: str
    exact: float


@frozen
class Solution:
    stage: CourseStage
    given: LevelInput
    log: str

    @classmethod
    def of(cls, data: bytes, stages: Sequence[CourseStage]) -> "Solution":
        stage, given = read_input(data, stages)
        blocks, size = [], 0
        for block in stage.log(given):
            blocks.append(block)
            if (size := size + len(block)) > MAX_BYTES:
                raise InputError(f"its log is over the limit of {MAX_BYTES // MEGABYTE} MB")
        return cls(stage, given, "".join(blocks))

    def moment(self, index: int) -> LineContext:
        """For the line at ``index``, counting from 0."""
        shop, run = ShopState(self.stage, self.given), self.stage.start(self.given)
        for event in run:
            if self.stage.wording.prints(event) and (index := index - 1) < 0:
                return LineContext(shop, event, rule_for(event, shop), event.time)
            shop.apply(event)
        gap = len(self.stage.wording.gap)
        rule = SUMMARY if index == gap else "the log ends with the line of statistics"
        rule = "one empty line comes before the statistics" if index < gap else rule
        return LineContext(shop, None, rule, run.statistics().mean_wait)
