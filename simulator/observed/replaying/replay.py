"""The recorded customers, sent through other numbers of servers."""

from collections.abc import Callable, Sequence
from math import ceil, fsum

import numpy as np
from attrs import frozen

from simulator.observed.reading.visits import Visits
from simulator.replication.arrays import Floats
from simulator.replication.engines import faster_for
from simulator.replication.kernel import recorded
from simulator.replication.kernel.separate_lines import new_separate_lines
from simulator.replication.kernel.shared_line import new_shared_line
from simulator.replication.visits import new_ring, too_many_waiting
from simulator.scenario.limits import MAX_WAITING
from simulator.theory.metrics import PERCENTILE


@frozen
class Waits:
    mean_wait: float
    p95_wait: float
    max_wait: float

    @classmethod
    def of(cls, waits: Floats) -> "Waits":
        ordered = np.sort(waits).tolist()
        p95 = ordered[ceil(PERCENTILE * len(ordered)) - 1]
        return cls(fsum(ordered) / len(ordered), p95, ordered[-1])


def replay(
    visits: Visits, counts: Sequence[int], shared: bool, progress: Callable[[str, float], None]
) -> dict[int, Waits]:
    """Each day starts with an empty shop. With separate lines, everyone joins the shortest."""
    replay_days: Callable[[recorded.Recorded], bool] = recorded.replay_days
    if faster_for(len(visits.day) * len(counts) / 10) == "kernel":  # Nothing is drawn or tallied.
        from simulator.replication.kernel.compiled import replay_days
    starts = np.array([*(day.start for day in visits.days()), len(visits.day)], np.int64)
    ring, results = new_ring(), {}
    ring.visits["greedy"], ring.visits["patience"] = True, np.inf
    for done, servers in enumerate(counts):
        progress("Replaying", done / len(counts))
        desk, waits = (servers, None, MAX_WAITING), np.empty(len(visits.day))
        lines = new_shared_line(*desk), new_separate_lines(*desk)
        times = visits.arrival, visits.service, waits
        if not replay_days(recorded.Recorded(starts, *times, ring, shared, *lines)):
            raise too_many_waiting()
        results[servers] = Waits.of(waits)
    return results
