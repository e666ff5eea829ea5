"""The tally of one cell: a class, a station, both, a team, or everyone."""

from typing import NamedTuple

from attrs import Factory, define

from simulator.jit.arrays import Count
from simulator.network.visits import BALKED, GAVE_UP, SERVED, Visit
from simulator.replication.tally.bins import (
    COARSE_BINS,
    COARSE_SHIFT,
    FINE_BINS,
    DayWaits,
    fine_bin,
)
from simulator.replication.tally.sums import Sums
from simulator.replication.tally.time_averages import Intervals, TimeSpent

_FAR = 1e300


class Outcome(NamedTuple):
    """Of a visit, or of a customer. Only waiting on reaching a station is being ``queued``."""

    fate: int
    wait: float
    stay: float
    queued: bool
    in_time: bool


@define(eq=False)
class CellTally:
    """``slots`` has the sums of each interval, and last those of the ``whole`` measured time."""

    intervals: Intervals
    slots: list[Sums]
    whole: Sums
    day_waits: DayWaits
    first_bin: int
    fine: list[float]  # By interval and bin.
    coarse: list[Count]  # By row, interval and bin.
    first_coarse: int = 0  # That of this replication's row.
    # What is added at the end of a replication: its classes' cells, and its people's times.
    parts: list["CellTally"] = Factory(list)
    line: list[TimeSpent] = Factory(list)
    busy: list[TimeSpent] = Factory(list)
    duty: list[TimeSpent] = Factory(list)
    held: list[TimeSpent] = Factory(list)

    def count(self, came: float, went: float, interval: int, outcome: Outcome) -> None:
        if came >= self.intervals.until:
            return
        sums = self.slots[interval]
        self.count_overtime(interval, went)
        if came < self.intervals.start:
            return
        if outcome.fate == SERVED:
            self.count_served(interval, outcome)
        else:
            sums.waited += outcome.queued
            gave_up = (outcome.fate == GAVE_UP) | (outcome.fate == BALKED)
            sums.abandoned += gave_up
            sums.left += not gave_up

    def count_overtime(self, interval: int, went: float) -> None:
        if went > self.intervals.end:
            sums = self.slots[interval]
            sums.overtime = max(sums.overtime, went - self.intervals.end)

    def count_served(self, interval: int, outcome: Outcome) -> None:
        sums, wait = self.slots[interval], outcome.wait
        sums.served += 1
        sums.waited += outcome.queued
        sums.in_time += outcome.in_time
        sums.longest = max(sums.longest, wait)
        sums.wait += wait
        sums.stay += outcome.stay
        self.whole.wait += wait
        self.whole.stay += outcome.stay

        self.day_waits.add(wait)
        found = fine_bin(wait, self.first_bin)
        self.coarse[self.first_coarse + interval * COARSE_BINS + (found >> COARSE_SHIFT)] += 1
        fine, place = self.fine, 3 * (interval * FINE_BINS + found)
        # An empty bin has no shortest wait yet. A branch for that would cost more.
        fine[place + 1] = min(fine[place + 1] + _FAR * (fine[place] == 0), wait)
        fine[place + 2] = max(fine[place + 2], wait)
        fine[place] += 1

    def count_try(self, came: float, visit: Visit, is_lost: bool) -> None:
        intervals = self.intervals
        if visit.is_retry and intervals.start <= came < intervals.until:
            self.slots[intervals.of(came)].retried += 1
        if is_lost and intervals.start <= visit.first_came < intervals.until:
            self.slots[intervals.of(visit.first_came)].lost += 1

    def count_for_percentile(self, came: float, outcome: Outcome) -> None:
        """A day's own percentile cannot be had from those of the ``parts``."""
        if self.intervals.start <= came < self.intervals.until and outcome.fate == SERVED:
            self.day_waits.add(outcome.wait)

    def begin(self, row: int) -> None:
        self.first_coarse = row * self.intervals.count * COARSE_BINS
        for sums in self.slots:
            sums.clear()

    def gather(self) -> None:
        for slot, sums in enumerate(self.slots):
            for part in self.parts:
                sums.add(part.slots[slot])
            for spent in self.line:
                sums.line += spent.total(slot)
            for spent in self.busy:
                sums.busy += spent.total(slot)
            for spent in self.duty:
                sums.duty += spent.total(slot)
            for spent in self.held:
                sums.held += spent.total(slot)

    def finish(self) -> None:
        """Once every cell has gathered."""
        whole = self.whole
        for interval in range(self.intervals.count):
            whole.add_counts(self.slots[interval])
        if whole.served:
            whole.p95 = self.day_waits.take_percentile(whole.served, whole.longest)
