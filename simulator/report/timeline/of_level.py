"""A level's events as moves, each with its line of the log and the rule that gave it."""

from collections.abc import Iterator
from itertools import repeat

from simulator.course.level_input import LevelInput
from simulator.course.log import summary_line, within_limit
from simulator.course.stage import CourseStage
from simulator.grading.rules import SUMMARY, rule_for
from simulator.grading.state import ShopState
from simulator.report.timeline.recording import (
    STEP_OF,
    Floor,
    Lane,
    Move,
    Place,
    Step,
    check_servers,
)


def floor_of(stage: CourseStage, given: LevelInput, most_servers: int) -> Floor:
    shop = ShopState(stage, given)
    check_servers(len(shop.counters), most_servers)
    lanes = (Lane(n, tuple(c for c in shop.counters if shop.line_of(c) == n)) for n in shop.lines)
    names = {counter: shop.name(counter) for counter in shop.counters}
    return Floor((Place("", tuple(lanes)),), names, ("typical", "greedy"), (1, 1), is_level=True)


def moves_of(stage: CourseStage, given: LevelInput, explained_from: float | None) -> Iterator[Move]:
    """The words are worked out only from a time on, or for None not at all."""
    shop, run, number, now = ShopState(stage, given), stage.start(given), 0, 0.0
    lines: Iterator[str] = repeat("")
    if explained_from is not None:
        lines = (line for block in stage.log(given) for line in block.splitlines())
    for event in within_limit(run):
        now, prints = event.time, stage.wording.prints(event)
        number += prints
        customer = getattr(event, "customer", None)
        yield Move(
            now,
            STEP_OF[type(event)],
            getattr(event, "server", 0) or getattr(event, "line", 0),
            customer.number if customer else 0,
            int(customer.greedy) if customer else 0,
            next(lines) if prints else "",
            rule_for(event, shop) if explained_from is not None and now >= explained_from else "",
            number * prints,
        )
        shop.apply(event)
    summary, number = summary_line(run.statistics()).strip(), number + len(stage.wording.gap) + 1
    yield Move(now, Step.STATISTICS, log=summary, rule=SUMMARY, line_number=number)
