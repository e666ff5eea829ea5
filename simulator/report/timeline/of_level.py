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
    """Return a level's shop as one station, with typical and greedy customers as its classes."""
    shop = ShopState(stage, given)
    check_servers(len(shop.counters), most_servers)
    lanes = tuple(
        Lane(line, tuple(counter for counter in shop.counters if shop.line_of(counter) == line))
        for line in shop.lines
    )
    names = {counter: shop.name(counter) for counter in shop.counters}
    return Floor(
        (Place("", lanes),), names, ("typical", "greedy"), priorities=(1, 1), is_level=True
    )


def moves_of(stage: CourseStage, given: LevelInput, explained_from: float | None) -> Iterator[Move]:
    """Run a level, and yield a move for each event and a last one for its statistics.

    Rules take time to word, so only the moves from ``explained_from`` on have one. If that is None,
    the events have neither a rule nor a line of the log.
    """
    shop = ShopState(stage, given)
    run = stage.start(given)
    log_lines: Iterator[str] = repeat("")
    if explained_from is not None:
        log_lines = (line for block in stage.log(given) for line in block.splitlines())
    lines_printed = 0
    now = 0.0
    for event in within_limit(run):
        now = event.time
        is_printed = stage.wording.prints(event)
        if is_printed:
            lines_printed += 1
        is_explained = explained_from is not None and now >= explained_from
        customer = getattr(event, "customer", None)
        yield Move(
            now,
            STEP_OF[type(event)],
            place=getattr(event, "server", 0) or getattr(event, "line", 0),
            customer=customer.number if customer else 0,
            kind=int(customer.greedy) if customer else 0,
            log=next(log_lines) if is_printed else "",
            rule=rule_for(event, shop) if is_explained else "",
            line_number=lines_printed if is_printed else 0,
        )
        shop.apply(event)
    summary = summary_line(run.statistics()).strip()
    line_number = lines_printed + len(stage.wording.gap) + 1
    yield Move(now, Step.STATISTICS, log=summary, rule=SUMMARY, line_number=line_number)
