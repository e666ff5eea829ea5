"""Waitline's own answer to an input, and the reason for any line of it."""

from attrs import frozen

from simulator.core.errors import InputError
from simulator.core.events import ServerBack, ServerRest
from simulator.course.driver import Level
from simulator.course.layouts import SEED, SELF_CHECKS, SERVERS, layout_of
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import read_level
from simulator.grading.rules import SUMMARY, rule_for
from simulator.grading.state import ShopState
from simulator.text.decoding import MAX_BYTES, MEGABYTE


@frozen
class Moment:
    """Why a line is what it is. ``exact`` is the line's number before rounding."""

    shop: ShopState
    rule: str
    exact: float


@frozen
class Solution:
    level: Level
    given: LevelInput
    log: str

    @classmethod
    def of(cls, data: bytes, level: Level, self_checks: bool) -> "Solution":
        given = read_level(data, layout_of(level.number, self_checks))
        blocks, size = [], 0
        for block in level.log(given):
            blocks.append(block)
            if (size := size + len(block)) > MAX_BYTES:
                raise InputError(f"its log is over the limit of {MAX_BYTES // MEGABYTE} MB")
        return cls(level, given, "".join(blocks))

    def moment(self, index: int) -> Moment:
        """For the line at ``index``, counting from 0."""
        shop = ShopState(self.given.whole(SERVERS), self.given.whole(SELF_CHECKS))
        run = self.level.start(self.given)
        for event in run:
            if not isinstance(event, ServerRest | ServerBack) and (index := index - 1) < 0:
                return Moment(shop, rule_for(event, shop, SEED in self.given.header), event.time)
            shop.apply(event)
        rule = SUMMARY if index == 0 else "the log ends with the line of statistics"
        return Moment(shop, rule, run.statistics().mean_wait)
