"""Waitline's own log for an input, and the reason for any line of it."""

from collections.abc import Sequence

from attrs import frozen

from simulator.core.events import Event
from simulator.course.edition_reader import read_edition
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import Remedy, read_level
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.rules import SUMMARY, rule_for
from simulator.grading.state import ShopState
from simulator.messages.message import Message, Option
from simulator.text.decoding import MAX_BYTES, MEGABYTE


def _give_level(choice: str) -> Message:
    return Message("grading.give_level", option=Option("--level"), choice=choice)


def read_input(
    data: bytes, stages: Sequence[CourseStage], remedy: Remedy = _give_level
) -> tuple[CourseStage, LevelInput]:
    """Return the stage that a file is for, and the input that it holds.

    ``stages`` is one level, or stages of one edition. ``remedy`` says how to pick another level.
    """
    if stages[0].layout.edition:
        return read_edition(data, stages)
    return stages[0], read_level(data, stages[0].layout, remedy)


@frozen
class LineContext:
    """What lies behind one line of a log: the shop just before it, its event and its rule.

    ``exact`` is the line's time, or its mean wait, before rounding.
    """

    shop: ShopState
    event: Event | None  # None for the statistics.
    rule: str
    exact: float


@frozen
class Solution:
    """An input, the stage that it is for, and the log that the rules give for it."""

    stage: CourseStage
    given: LevelInput
    log: str

    @classmethod
    def of(cls, data: bytes, stages: Sequence[CourseStage]) -> "Solution":
        """Read an input for one of the stages, run it, and return its solution."""
        return cls.of_input(*read_input(data, stages))

    @classmethod
    def of_input(cls, stage: CourseStage, given: LevelInput) -> "Solution":
        """Run an input that has been read, and return its solution."""
        blocks = []
        size = 0
        for block in stage.log(given):
            blocks.append(block)
            size += len(block)
            if size > MAX_BYTES:
                raise InputError(Message("grading.log_too_large", megabytes=MAX_BYTES // MEGABYTE))
        return cls(stage, given, "".join(blocks))

    def context_of(self, index: int) -> LineContext:
        """Return the context of the line at ``index``, counting from 0, by running up to it."""
        shop = ShopState(self.stage, self.given)
        run = self.stage.start(self.given)
        printed = 0
        for event in run:
            if self.stage.wording.prints(event):
                if printed == index:
                    return LineContext(shop, event, rule_for(event, shop), event.time)
                printed += 1
            shop.apply(event)
        summary_index = printed + len(self.stage.wording.gap)
        if index < summary_index:
            rule = "one empty line comes before the statistics"
        elif index == summary_index:
            rule = SUMMARY
        else:
            rule = "the log ends with the line of statistics"
        return LineContext(shop, None, rule, run.statistics().mean_wait)
