"""A line for each server."""

from math import inf
from typing import NamedTuple

from simulator.replication.arrays import Floats
from simulator.replication.kernel.structures import (
    Exits,
    add_exit,
    exit_is_due,
    first_at_most,
    new_exits,
    new_tree,
    set_value,
    start_afresh,
    take_exit,
    value_of,
)
from simulator.replication.visits import GAVE_UP, NO_ROOM, SERVED, Ring, at, settle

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


def open_separate(shop: SeparateLines) -> None:
    start_afresh(shop.free_at)
    start_afresh(shop.lengths)
    shop.waiting.size[0] = 0


def settle_separate(shop: SeparateLines, ring: Ring) -> bool:
    """Settle all who are drawn. False if too many would wait at once."""
    cursor = ring.cursor[0]
    for index in range(cursor["arrived"], cursor["ready"]):
        visit = at(ring.visits, index)
        now = visit["joined"]
        line = choose_line(shop, now, visit["greedy"])
        if line == NO_LINE:
            settle(visit, NO_ROOM, now)
            continue
        start, deadline = max(now, value_of(shop.free_at, line)), now + visit["patience"]
        if start > now:
            if shop.waiting.size[0] == shop.limit:
                return False
            add_exit(shop.waiting, min(start, deadline), line)
            set_value(shop.lengths, line, value_of(shop.lengths, line) + 1)
        if start > deadline:
            settle(visit, GAVE_UP, deadline)
        else:
            set_value(shop.free_at, line, settle(visit, SERVED, start))
    cursor["arrived"] = cursor["ready"]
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
