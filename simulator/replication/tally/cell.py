"""The tally of one cell: everyone, a class, a station, a class at a station, or a team.

A customer counts in the interval in which they arrived. Those who arrived in the warm-up count only
towards overtime.
"""

from typing import NamedTuple

from attrs import Factory, define

from simulator.jit.arrays import Count
from simulator.jit.subset import compiled_separately
from simulator.network.visits import ABANDONED, BALKED, SERVED, Visit
from simulator.replication.tally.bins import (
    COARSE_BINS,
    COARSE_SHIFT,
    FINE_BINS,
    FINE_WIDTH,
    DayWaits,
    fine_bin,
)
from simulator.replication.tally.sums import Sums
from simulator.replication.tally.time_averages import Intervals, TimeSpent


class Measurement(NamedTuple):
    """What is measured of one visit, or of all a customer's visits together."""

    outcome: int
    wait: float
    stay: float  # Waiting and service together.
    queued: bool  # Whether they had to wait on arrival. A wait after an interruption is not this.
    in_time: bool  # Whether the wait was within the service level's threshold.


@define(eq=False)
class CellTally:
    """The sums and histograms of one cell on one day."""

    intervals: Intervals
    slots: list[Sums]  # One for each interval, and then ``whole``.
    whole: Sums  # Of the whole measured time.
    day_waits: DayWaits
    fine_offset: int
    fine: list[float]  # FINE records, by interval and bin.
    coarse: list[Count]  # By row, interval and bin.
    coarse_start: int = 0  # Where this replication's row begins in that.
    # These are gathered at the end of a replication. A cell of several classes has theirs as parts.
    parts: list["CellTally"] = Factory(list)
    line: list[TimeSpent] = Factory(list)
    busy: list[TimeSpent] = Factory(list)
    duty: list[TimeSpent] = Factory(list)
    held: list[TimeSpent] = Factory(list)
    absent: list[TimeSpent] = Factory(list)  # This is taken off the time on duty.

    @compiled_separately
    def begin(self, row: int) -> None:
        """Start a replication whose results go in this row."""
        self.coarse_start = row * self.intervals.count * COARSE_BINS
        for sums in self.slots:
            sums.clear()

    def count(self, arrived: float, departed: float, interval: int, measured: Measurement) -> None:
        """Count a visit or a customer, if they arrived in this day's measured time."""
        if arrived >= self.intervals.until:
            return
        sums = self.slots[interval]
        self.count_overtime(interval, departed)
        if arrived < self.intervals.start:
            return
        if measured.outcome == SERVED:
            self.count_served(interval, measured)
        else:
            # Adding truth values spares the kernel branches that it could not predict.
            abandoned = (measured.outcome == ABANDONED) | (measured.outcome == BALKED)
            sums.waited += measured.queued
            sums.abandoned += abandoned
            sums.left += not abandoned

    def count_overtime(self, interval: int, departed: float) -> None:
        """Note how long after the end someone left, if they did."""
        if departed > self.intervals.end:
            sums = self.slots[interval]
            sums.overtime = max(sums.overtime, departed - self.intervals.end)

    def count_served(self, interval: int, measured: Measurement) -> None:
        """Count someone who was served, in the sums and in all three histograms."""
        sums = self.slots[interval]
        wait = measured.wait
        sums.served += 1
        sums.waited += measured.queued
        sums.in_time += measured.in_time
        sums.longest = max(sums.longest, wait)
        sums.wait += wait
        sums.stay += measured.stay
        self.whole.wait += wait
        self.whole.stay += measured.stay

        self.day_waits.add(wait)
        wait_bin = fine_bin(wait, self.fine_offset)
        self.coarse[self.coarse_start + interval * COARSE_BINS + (wait_bin >> COARSE_SHIFT)] += 1
        fine = self.fine
        record = FINE_WIDTH * (interval * FINE_BINS + wait_bin)
        count, shortest, longest = fine[record], fine[record + 1], fine[record + 2]
        fine[record] = count + 1
        fine[record + 1] = min(shortest if count else wait, wait)
        fine[record + 2] = max(longest, wait)

    def count_try(self, arrived: float, visit: Visit, is_lost: bool) -> None:
        """Count a retry where it arrived, and a customer lost for good where they first arrived."""
        intervals = self.intervals
        if visit.is_retry and intervals.start <= arrived < intervals.until:
            self.slots[intervals.index_at(arrived)].retried += 1
        if is_lost and intervals.start <= visit.first_arrival < intervals.until:
            self.slots[intervals.index_at(visit.first_arrival)].lost += 1

    def count_for_percentile(self, arrived: float, measured: Measurement) -> None:
        """Count a wait for the day's percentile, which cannot be gathered from the ``parts``."""
        if self.intervals.start <= arrived < self.intervals.until and measured.outcome == SERVED:
            self.day_waits.add(measured.wait)

    def gather(self) -> None:
        """Take in the sums of the parts, and the times spent, at the end of a replication."""
        for slot, sums in enumerate(self.slots):
            for part in self.parts:
                sums.add(part.slots[slot])
            for spent in self.line:
                sums.line += spent.total(slot)
            for spent in self.busy:
                sums.busy += spent.total(slot)
            for spent in self.duty:
                sums.duty += spent.total(slot)
            for spent in self.absent:
                sums.duty = max(sums.duty - spent.total(slot), 0.0)
            for spent in self.held:
                sums.held += spent.total(slot)

    @compiled_separately
    def finish(self) -> None:
        """Complete the sums of the whole measured time. Every cell must ``gather`` first."""
        whole = self.whole
        for interval in range(self.intervals.count):
            whole.add_counts(self.slots[interval])
        if whole.served:
            whole.p95 = self.day_waits.take_percentile(whole.served, whole.longest)
