"""Working out the waits of recorded visits at a desk with a given number of servers.

The visits are in order of arrival, and fall into *spells*, such as working days. The desk starts
each spell empty. ``spells`` holds the index of each spell's first visit, and then their number.
"""

from heapq import heapreplace
from itertools import pairwise

import numpy as np

from simulator.jit.arrays import Counts, Floats, as_list
from simulator.jit.memory import Memory
from simulator.replication.engines import is_worth_compiling
from simulator.replication.kernel import loading
from simulator.replication.kernel.desk import RecordedVisits, separate_lines
from simulator.replication.refusals import explained

_SECONDS_A_VISIT = 4e-6  # In Python, with separate lines. It decides whether to compile.


def with_one_line(arrival: Floats, service: Floats, spells: Counts, servers: int) -> Floats:
    """Return each visit's wait if all share a line, and go to whichever server is free first."""
    starts = np.empty(len(arrival))
    # Plain Python reads and writes these views faster than it does the arrays.
    arrives_at, lasts, starts_at = as_list(arrival), as_list(service), as_list(starts)
    for first, end in pairwise(spells.tolist()):
        free_at = [0.0] * min(servers, end - first)  # A heap, with a time for each server.
        for visit in range(first, end):
            start = arrives_at[visit] if arrives_at[visit] > free_at[0] else free_at[0]
            starts_at[visit] = start
            heapreplace(free_at, start + lasts[visit])
    return np.asarray(starts - arrival)


def with_separate_lines(
    arrival: Floats, service: Floats, spells: Counts, servers: int, times: int
) -> Floats:
    """Return each visit's wait if each server has a line, and everyone joins the shortest.

    ``times`` is how often this will be called, which decides whether it is worth compiling.
    """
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
