"""One line for all the servers. Which of them serves makes no difference to any metric."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.replication.arrays import Floats
from simulator.replication.kernel.structures import (
    Exits,
    add_exit,
    exit_is_due,
    new_exits,
    new_full_heap,
    power_of_two_from,
    replace_earliest,
    start_afresh,
    take_exit,
)
from simulator.replication.visits import GAVE_UP, NO_ROOM, SERVED, Ring, at, settle

HEAD, TAIL = range(2)


class SharedLine(NamedTuple):
    room: int
    may_turn_away: bool  # Otherwise ``room`` is the run's limit, not the line's.
    free_at: Floats  # A heap of the servers.
    starts: Floats  # A ring of those who wait and will be served; they start in order.
    ends: NDArray[np.int64]  # The ring's HEAD and TAIL.
    giving_up: Exits  # Those who wait and will not.


def new_shared_line(servers: int, capacity: int | None, limit: int) -> SharedLine:
    room = limit if capacity is None else min(capacity, limit)
    starts, ends = np.empty(power_of_two_from(room + 1)), np.zeros(2, np.int64)
    return SharedLine(room, room == capacity, new_full_heap(servers), starts, ends, new_exits(room))


def open_shared(line: SharedLine) -> None:
    start_afresh(line.free_at)
    line.ends[HEAD] = line.ends[TAIL] = line.giving_up.size[0] = 0


def settle_shared(line: SharedLine, ring: Ring) -> bool:
    """Settle all who are drawn. False if too many would wait at once."""
    cursor = ring.cursor[0]
    for index in range(cursor["arrived"], cursor["ready"]):
        visit = at(ring.visits, index)
        now = visit["joined"]
        start, deadline = max(now, line.free_at[1]), now + visit["patience"]
        if is_full(line, now) and start > now:
            if not line.may_turn_away:
                return False
            settle(visit, NO_ROOM, now)
        elif start > deadline:
            settle(visit, GAVE_UP, deadline)
            forget_those_who_gave_up(line, now)
            add_exit(line.giving_up, deadline, 0)
        else:
            replace_earliest(line.free_at, settle(visit, SERVED, start))
            line.starts[line.ends[TAIL] & (len(line.starts) - 1)] = start
            line.ends[TAIL] += start > now
    cursor["arrived"] = cursor["ready"]
    return True


def is_full(line: SharedLine, now: float) -> bool:
    # People who have stepped out stay listed until the line looks full: only then does it matter.
    if listed(line) < line.room:
        return False
    ends = line.ends
    while ends[HEAD] < ends[TAIL] and line.starts[ends[HEAD] & (len(line.starts) - 1)] <= now:
        ends[HEAD] += 1
    forget_those_who_gave_up(line, now)
    return listed(line) >= line.room


def listed(line: SharedLine) -> int:
    return int(line.ends[TAIL] - line.ends[HEAD] + line.giving_up.size[0])


def forget_those_who_gave_up(line: SharedLine, now: float) -> None:
    while exit_is_due(line.giving_up, now):
        take_exit(line.giving_up)
