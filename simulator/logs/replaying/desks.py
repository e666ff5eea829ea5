"""The waits of recorded visits, at a desk that starts each spell empty."""

from heapq import heapreplace
from itertools import pairwise

import numpy as np

from simulator.jit.arrays import Counts, Floats, as_list
from simulator.jit.memory import Memory
from simulator.replication.engines import is_worth_compiling
from simulator.replication.kernel import loading
from simulator.replication.kernel.desk import RecordedVisits, separate_lines
from simulator.replication.refusals import explained

_SECONDS_A_VISIT = 4e-6


def with_one_line(arrival: Floats, service: Floats, spells: Counts, servers: int) -> Floats:
    """``spells`` has the first visit of each, and the end of the last."""
    starts = np.empty(len(arrival))
    came, lasts, began = map(as_list, (arrival, service, starts))
    for first, end in pairwise(spells.tolist()):
        free_at = [0.0] * min(servers, end - first)
        for visit in range(first, end):
            began[visit] = start = came[visit] if came[visit] > free_at[0] else free_at[0]
            heapreplace(free_at, start + lasts[visit])
    return np.asarray(starts - arrival)


def with_separate_lines(
    arrival: Floats, service: Floats, spells: Counts, servers: int, times: int
) -> Floats:
    """All join the shortest. It is called so many ``times``."""
    waits = np.empty(len(arrival))
    visits = RecordedVisits(
        separate_lines(servers), *map(as_list, (spells, arrival, service, waits))
    )
    worth_it = is_worth_compiling(RecordedVisits, len(arrival) * times * _SECONDS_A_VISIT)
    with explained():
        if worth_it and (advance := loading.load(RecordedVisits)):
            memory = Memory(visits)
            advance(memory.address, len(spells) - 1)
        else:
            visits.advance(len(spells) - 1)
    return waits
