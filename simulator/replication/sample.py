"""Running replications of a model, and the sample that holds what they measured.

A sample keeps its sums in *rows*. Each early replication has a row to itself, and later rows add up
ever more of them, so memory hardly grows. Rows are independent of each other, which is all that a
confidence interval needs. ``tally`` explains the cells and slots within a row.
"""

from bisect import bisect_left
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Records
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.replication.engines import BatchMonitor, EngineName, run_batch
from simulator.replication.tally.bins import FINE
from simulator.replication.tally.setup import TallyArrays, tally_for
from simulator.replication.tally.tally import LOOKS

# Replications have a row each until either of these is reached.
_MOST_SINGLE_ROWS = 512
_MOST_RECORDS_IN_SINGLE_ROWS = 65_536
# After that, each doubling of the number of replications adds this many rows.
_ROWS_PER_DOUBLING = 32

_UNMONITORED = BatchMonitor()


class _RowArrays(NamedTuple):
    """The arrays of some consecutive replications that grow with their number."""

    starts: Counts
    rows: Records
    coarse: Records
    daily: Records


class Sample:
    """What some replications measured. How they were shared out among workers leaves no trace."""

    def __init__(self) -> None:
        self.customers = 0
        self.fine: Records = np.zeros(0, FINE)  # The histogram of waits, by cell, interval and bin.
        # For pilots, how many people were present at each look, added up over the replications.
        self.present: Counts = np.zeros(LOOKS, np.int64)
        self._pieces: list[_RowArrays] = []  # One from each batch, in any order.

    def merge(self, other: "Sample") -> None:
        """Take in a sample of other replications of the same model."""
        self.customers += other.customers
        self.present += other.present
        if self._pieces:
            _add_bins(self.fine, other.fine)
        else:
            self.fine = other.fine
        self._pieces += other._pieces
        self.__dict__.pop("_arrays", None)  # This forgets the cached property.

    @cached_property
    def _arrays(self) -> _RowArrays:
        """Return the pieces joined in order of replication."""
        if len(self._pieces) > 1:
            ordered = sorted(self._pieces, key=lambda piece: int(piece.starts[0]))
            self._pieces = [_RowArrays(*map(np.concatenate, zip(*ordered, strict=True)))]
        return self._pieces[0]

    @property
    def starts(self) -> Counts:
        """Return the first replication of each row."""
        return self._arrays.starts

    @property
    def rows(self) -> Records:
        """Return the SUMS records, by row, cell and slot."""
        return self._arrays.rows

    @property
    def coarse(self) -> Records:
        """Return the counts of waits, by row, cell, interval and coarse bin."""
        return self._arrays.coarse

    @property
    def daily(self) -> Records:
        """Return everyone's SUMS record for the whole measured time, by replication."""
        return self._arrays.daily

    @property
    def replications(self) -> int:
        """Return how many replications the sample has."""
        return sum(len(piece.daily) for piece in self._pieces)

    @property
    def days(self) -> list["Sample"]:
        """Return a sample for each measured day. Only a week has more than one."""
        return [self]

    def by_day(self) -> "Sample":
        """Return the same sample with each whole day as one interval."""
        return JoinedSample([day._as_one_interval() for day in self.days], self.customers)

    def _as_one_interval(self) -> "Sample":
        rows = self.rows[:, :, [-1, -1]]  # The whole day is both the one interval and the total.
        rows["p95"][:, :, 0] = 0  # An interval's percentile comes from its bins instead.
        coarse = self.coarse.sum(axis=2, keepdims=True, dtype=np.int64)
        sample = Sample()
        sample.fine = merged_bins(self.fine.swapaxes(0, 1))[:, None]
        sample._pieces = [_RowArrays(self.starts, rows, coarse, self.daily)]
        return sample


class JoinedSample(Sample):
    """The sample of a week. It has all its days' intervals in turn, and then their total."""

    def __init__(self, days: list[Sample], customers: int) -> None:
        self._days = days
        self.customers = customers

    def merge(self, other: Sample) -> None:
        """Take in a sample of other replications of the same week."""
        self.customers += other.customers
        for own, more in zip(self._days, other.days, strict=True):
            own.merge(more)
        for cached in "_arrays", "fine":
            self.__dict__.pop(cached, None)

    @cached_property
    def fine(self) -> Records:  # type: ignore[override]
        """Return the histogram of waits, by cell, interval of the week and bin."""
        return np.concatenate([day.fine for day in self._days], axis=1)

    @cached_property
    def _arrays(self) -> _RowArrays:
        days = self._days
        intervals = [day.rows[:, :, :-1] for day in days]
        whole_week = _total([day.rows[:, :, -1:] for day in days])
        return _RowArrays(
            starts=days[0].starts,
            rows=np.concatenate([*intervals, whole_week], axis=2),
            coarse=np.concatenate([day.coarse for day in days], axis=2),
            daily=_total([day.daily for day in days]),
        )

    @property
    def replications(self) -> int:
        """Return how many weeks the sample has."""
        return self._days[0].replications

    @property
    def days(self) -> list[Sample]:
        """Return a sample for each open day."""
        return self._days


def replicate(
    model: Model, replications: range, engine: EngineName, monitor: BatchMonitor = _UNMONITORED
) -> Sample:
    """Run some replications of a model in this thread, and return their sample.

    Those numbered from MAX_REPLICATIONS on are pilots, which also count who is present over time.
    """
    starts = np.array(row_starts(model, replications), np.int64)
    row_of = starts.searchsorted(np.array(replications), side="right").astype(np.int64) - 1
    is_pilot = replications.start >= MAX_REPLICATIONS
    by_weekday: dict[int, Sample] = {}
    customers = 0
    for run in model.runs:
        built = [tally_for(run, day, row_of, is_pilot) for day in run.days]
        tallies = [tally for tally, _ in built]
        customers += run_batch(run, replications.start, tallies, engine, monitor.after(customers))
        for day, (_, arrays) in zip(run.days, built, strict=True):
            by_weekday[day.weekday] = _sample_of_day(run, starts, arrays)
    if model.week:
        return JoinedSample([by_weekday[day.weekday] for day in model.days], customers)
    (sample,) = by_weekday.values()
    sample.customers = customers
    return sample


def row_starts(model: Model, replications: range) -> list[int]:
    """Return the first replication of each row that some replications fill."""
    records_in_a_row = model.cells.count * (model.interval_count + 1)
    affordable = max(_MOST_RECORDS_IN_SINGLE_ROWS // records_in_a_row, 1)
    single_rows = min(_power_of_two_up_to(affordable), _MOST_SINGLE_ROWS)
    starts = []
    start = replications.start
    while start < replications.stop:
        starts.append(start)
        size = 1
        if start >= single_rows:
            size = max(_power_of_two_up_to(start) // _ROWS_PER_DOUBLING, 1)
        start += size - start % size
    return starts


def batches(model: Model, replications: range, count: int) -> list[range]:
    """Split replications into about ``count`` batches of similar size, without splitting a row."""
    edges = [*row_starts(model, replications), replications.stop]
    even_cuts = (replications.start + len(replications) * part / count for part in range(count + 1))
    cuts = sorted({edges[bisect_left(edges, cut)] for cut in even_cuts})
    return [range(start, stop) for start, stop in pairwise(cuts)]


def merged_bins(fine: Records) -> Records:
    """Return fine histograms merged into one, along their first axis."""
    merged = np.zeros(fine.shape[1:], FINE)
    merged["count"] = fine["count"].sum(axis=0)
    merged["high"] = fine["high"].max(axis=0)
    merged["low"] = np.where(fine["count"] > 0, fine["low"], merged["high"]).min(axis=0)
    return merged


def _add_bins(fine: Records, other: Records) -> None:
    """Merge another fine histogram into this one."""
    occupied = np.nonzero(other["count"])
    fine[occupied] = merged_bins(np.stack([fine[occupied], other[occupied]]))


def _total(sums: list[Records]) -> Records:
    """Return arrays of SUMS records added together, field by field."""
    stacked = np.stack(sums)
    total: Records = stacked.view(np.float64).sum(axis=0).view(stacked.dtype)
    return total


def _power_of_two_up_to(number: int) -> int:
    return 1 << (number.bit_length() - 1)


def _sample_of_day(run: SingleRun, starts: Counts, arrays: TallyArrays) -> Sample:
    """Return the sample in a tally's arrays, once cells of several classes have their waits."""
    for part, whole in run.cells.parts:
        _add_bins(arrays.fine[whole], arrays.fine[part])
        arrays.coarse[whole] += arrays.coarse[part]
    sample = Sample()
    sample.fine = arrays.fine
    if len(arrays.present_changes):
        sample.present = arrays.present_changes.cumsum()[:LOOKS]
    sample._pieces = [_RowArrays(starts, arrays.rows, arrays.coarse.swapaxes(0, 1), arrays.daily)]
    return sample
