"""A line for each server."""

from math import inf
from typing import NamedTuple

from simulator.replication.draws import Block, Floats
from simulator.replication.kernel.structures import (
    Exits,
    add_exit,
    exit_is_due,
    first_at_most,
    new_exits,
    new_tree,
    set_value,
    take_exit,
    value_of,
)
from simulator.replication.outcomes import ABANDONED, LEFT, SERVED, Outcomes

NO_LINE = -1


class SeparateLines(NamedTuple):
    capacity: float
    limit: int  # On those who wait in all the lines together.
    free_at: Floats  # A tree of when each server will be through with its line and its rests.
    lengths: Floats  # A tree of how many wait in each line.
    waiting: Exits


def new_separate_lines(servers: int, capacity: int | None, limit: int) -> SeparateLines:
    places = inf if capacity is None else float(capacity)
    exits = new_exits(int(min(limit, places * servers)))
    return SeparateLines(places, limit, new_tree(servers), new_tree(servers), exits)


def advance_separate(shop: SeparateLines, block: Block, outcomes: Outcomes) -> bool:
    """Settle a block of customers. False if too many would wait at once."""
    for i in range(len(block.arrival)):
        now = block.arrival[i]
        line = choose_line(shop, now, block.greedy[i])
        if line == NO_LINE:
            outcomes.fate[i], outcomes.until[i] = LEFT, now
            continue
        start, deadline = max(now, value_of(shop.free_at, line)), now + block.patience[i]
        if start > now:
            if shop.waiting.size[0] == shop.limit:
                return False
            add_exit(shop.waiting, min(start, deadline), line)
            set_value(shop.lengths, line, value_of(shop.lengths, line) + 1)
        if start > deadline:
            outcomes.fate[i], outcomes.until[i] = ABANDONED, deadline
        else:
            outcomes.fate[i], outcomes.until[i] = SERVED, start
            set_value(shop.free_at, line, start + block.service[i] + block.rest[i])
    return True


def choose_line(shop: SeparateLines, now: float, greedy: bool) -> int:
    """That of the first idle server; or else the shortest, or the first with room."""
    if shop.free_at[1] <= now:
        return first_at_most(shop.free_at, now)
    while exit_is_due(shop.waiting, now):
        line = take_exit(shop.waiting)
        set_value(shop.lengths, line, value_of(shop.lengths, line) - 1)
    shortest = shop.lengths[1]
    if shortest >= shop.capacity:
        return NO_LINE
    return first_at_most(shop.lengths, shortest if greedy else shop.capacity - 1)
