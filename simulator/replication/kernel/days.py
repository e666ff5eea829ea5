"""Many replications in one compiled call."""

from typing import NamedTuple

from simulator.replication.counting import tally_settled
from simulator.replication.draws import Draws, begin_day, draw_block
from simulator.replication.kernel.network import open_network, settle_network
from simulator.replication.kernel.separate_lines import (
    SeparateLines,
    open_separate,
    settle_separate,
)
from simulator.replication.kernel.shared_line import SharedLine, open_shared, settle_shared
from simulator.replication.kernel.shop import Shop
from simulator.replication.tally import Tally, end_day
from simulator.replication.visits import Ring, is_crowded

SHARED, SEPARATE, NETWORK = range(3)
GOING, FINISHED, CROWDED, OVERLOADED = range(4)


class Work(NamedTuple):
    """All three ways to settle are compiled at once. Those not in use are given no room."""

    way: int
    first_replication: int
    blocks: int  # In one call, after which Python may show progress or stop.
    draws: Draws
    ring: Ring
    tally: Tally
    shared: SharedLine
    separate: SeparateLines
    shop: Shop


def advance(work: Work) -> int:
    ring, cursor = work.ring, work.ring.cursor[0]
    for _ in range(work.blocks):
        if cursor["begun"] and cursor["all_drawn"] and cursor["tallied"] == cursor["drawn"]:
            end_day(work.tally, cursor["day"])
            cursor["day"] += 1
            cursor["begun"] = cursor["all_drawn"] = False
        if cursor["day"] == len(work.tally.row_of):
            return FINISHED
        if not cursor["begun"]:
            cursor["begun"] = True
            begin_day(work.draws, work.first_replication + cursor["day"])
            open_shared(work.shared)
            open_separate(work.separate)
            open_network(work.shop)
        if cursor["arrived"] == cursor["ready"] and not cursor["all_drawn"]:
            if is_crowded(ring):
                return CROWDED
            draw_block(work.draws, ring)
        if work.way == NETWORK:
            fits = settle_network(work.shop, work.tally, ring)
        elif work.way == SHARED:
            fits = settle_shared(work.shared, ring)
        else:
            fits = settle_separate(work.separate, ring)
        if not fits:
            return OVERLOADED
        tally_settled(work.tally, ring)
    return GOING
