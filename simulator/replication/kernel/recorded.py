"""The recursions on visits that were recorded rather than drawn."""

from typing import NamedTuple

from simulator.replication.arrays import Counts, Floats
from simulator.replication.kernel.separate_lines import (
    SeparateLines,
    open_separate,
    settle_separate,
)
from simulator.replication.kernel.shared_line import SharedLine, open_shared, settle_shared
from simulator.replication.visits import Ring


class Recorded(NamedTuple):
    """The ring's visits must be greedy, endlessly patient, and leave no rest."""

    day_starts: Counts  # And the end of the last.
    arrival: Floats
    service: Floats
    waits: Floats
    ring: Ring
    is_shared: bool
    shared: SharedLine
    separate: SeparateLines


def replay_days(work: Recorded) -> bool:
    """Fills in the waits. False if too many would wait at once."""
    visits, cursor = work.ring.visits, work.ring.cursor[0]
    for day in range(len(work.day_starts) - 1):
        open_shared(work.shared)
        open_separate(work.separate)
        start, end = work.day_starts[day], work.day_starts[day + 1]
        for first in range(start, end, len(visits)):
            cursor["arrived"], cursor["ready"] = 0, min(len(visits), end - first)
            for place in range(cursor["ready"]):
                visits[place]["joined"] = work.arrival[first + place] - work.arrival[start]
                visits[place]["service"] = work.service[first + place]
            if work.is_shared:
                fits = settle_shared(work.shared, work.ring)
            else:
                fits = settle_separate(work.separate, work.ring)
            if not fits:
                return False
            for place in range(cursor["ready"]):
                work.waits[first + place] = visits[place]["until"] - visits[place]["joined"]
    return True
