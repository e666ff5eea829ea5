"""The recorded customers, sent through other numbers of servers."""

from collections.abc import Callable, Sequence
from math import ceil, fsum

import numpy as np
from attrs import frozen

from simulator.observed.reading.visits import Visits
from simulator.replication.draws import Floats, plain_block
from simulator.replication.engines import faster_for, load_engine
from simulator.scenario.scenario import Desk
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
    settle = load_engine(faster_for(len(visits.day) * len(counts)), shared).settle
    days = [
        plain_block(visits.arrival[day] - visits.arrival[day.start], visits.service[day])
        for day in visits.days()
    ]
    results = {}
    for done, servers in enumerate(counts):
        progress("Replaying", done / len(counts))
        waits = [
            outcomes.until - block.arrival
            for day in days
            for block, outcomes in settle(Desk(servers, shared), [day])
        ]
        results[servers] = Waits.of(np.concatenate(waits))
    return results
