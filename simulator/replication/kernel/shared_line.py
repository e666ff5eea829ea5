"""One line for all the servers. Which of them serves makes no difference to any metric."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.replication.draws import Block, Floats
from simulator.replication.kernel.structures import (
    Exits,
    add_exit,
    exit_is_due,
    new_exits,
    new_full_heap,
    power_of_two_from,
    replace_earliest,
    take_exit,
)
from simulator.replication.outcomes import ABANDONED, LEFT, SERVED, Outcomes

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


def advance_shared(line: SharedLine, block: Block, outcomes: Outcomes) -> bool:
    """Settle a block of customers. False if too many would wait at once."""
    for i in range(len(block.arrival)):
        now = block.arrival[i]
        start, deadline = max(now, line.free_at[1]), now + block.patience[i]
        if is_full(line, now) and start > now:
            if not line.may_turn_away:
                return False
            outcomes.fate[i], outcomes.until[i] = LEFT, now
        elif start > deadline:
            outcomes.fate[i], outcomes.until[i] = ABANDONED, deadline
            forget_those_who_gave_up(line, now)
            add_exit(line.giving_up, deadline, 0)
        else:
            outcomes.fate[i], outcomes.until[i] = SERVED, start
            replace_earliest(line.free_at, start + block.service[i] + block.rest[i])
            line.starts[line.ends[TAIL] & (len(line.starts) - 1)] = start
            line.ends[TAIL] += start > now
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
