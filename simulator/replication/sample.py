"""Running replications, and keeping what they measured."""

from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulator.replication.arrays import Counts, Records
from simulator.replication.bins import COARSE_BINS, FINE, FINE_BINS
from simulator.replication.engines import EngineName, load_engine
from simulator.replication.job import Job, Watch
from simulator.replication.tally import LOOKS, SUMS
from simulator.replication.tally_tables import with_room
from simulator.scenario.limits import MAX_REPLICATIONS

_ROWS_PER_DOUBLING = 32
_MOST_SINGLES = 512
_SUMS_FOR_SINGLES = 65_536


def row_starts(job: Job, replications: range) -> list[int]:
    """A row of a sample is one replication at first, then the sum of ever more of them.

    Rows are independent, which is all that an interval needs, and their memory hardly grows.
    """
    affordable = _SUMS_FOR_SINGLES * SUMS.itemsize // job.tally.blank.nbytes
    singles = min(1 << max(affordable, 1).bit_length() - 1, _MOST_SINGLES)
    starts, at = [], replications.start
    while at < replications.stop:
        starts.append(at)
        size = 1 if at < singles else max((1 << at.bit_length() - 1) // _ROWS_PER_DOUBLING, 1)
        at += size - at % size
    return starts


class _Batch(NamedTuple):
    starts: Counts
    rows: Records
    coarse: Records
    daily: Records


class Sample:
    """What some replications measured. How they were shared out among workers leaves no trace."""

    def __init__(self) -> None:
        self.customers = 0
        self.fine: Records = np.zeros(0, FINE)  # By cell, interval and bin.
        self.in_shop: Counts = np.zeros(LOOKS, np.int64)  # Of pilots alone.
        self._batches: list[_Batch] = []

    def merge(self, other: "Sample") -> None:
        self.customers += other.customers
        self.in_shop += other.in_shop
        if self._batches:
            seen = np.nonzero(other.fine["count"])
            self.fine[seen] = merged_bins(np.stack([self.fine[seen], other.fine[seen]]))
        else:
            self.fine = other.fine
        self._batches += other._batches
        self.__dict__.pop("_whole", None)

    @cached_property
    def _whole(self) -> _Batch:
        ordered = sorted(self._batches, key=lambda batch: int(batch.starts[0]))
        self._batches = [_Batch(*(np.concatenate(part) for part in zip(*ordered, strict=True)))]
        return self._batches[0]

    @property
    def starts(self) -> Counts:
        """The first replication of each row."""
        return self._whole.starts

    @property
    def rows(self) -> Records:
        """SUMS by row, cell and slot."""
        return self._whole.rows

    @property
    def coarse(self) -> Records:
        """Counts of waits by row, cell, interval and bin."""
        return self._whole.coarse

    @property
    def daily(self) -> Records:
        """Everyone's SUMS over the measured time, by replication."""
        return self._whole.daily

    @property
    def replications(self) -> int:
        return sum(len(batch.daily) for batch in self._batches)


def merged_bins(fine: Records) -> Records:
    """Along the first axis."""
    merged = np.zeros(fine.shape[1:], FINE)
    merged["count"], merged["high"] = fine["count"].sum(axis=0), fine["high"].max(axis=0)
    merged["low"] = np.where(fine["count"] > 0, fine["low"], merged["high"]).min(axis=0)
    return merged


def replicate(job: Job, replications: range, engine: EngineName, watch: Watch = Watch()) -> Sample:  # noqa: B008
    starts = np.array(row_starts(job, replications), np.int64)
    row_of = starts.searchsorted(np.array(replications), side="right").astype(np.int64) - 1
    tally = with_room(job.tally, row_of, looks=replications.start >= MAX_REPLICATIONS)
    draws = job.draws._replace(doors=job.draws.doors.copy(), walker=job.draws.walker.copy())
    sample = Sample()
    sample.customers = load_engine(engine)(Job(job.scenario, draws, tally), replications, watch)
    sample.fine = tally.fine.reshape(tally.counted, tally.intervals, FINE_BINS)
    if len(tally.in_shop):
        sample.in_shop = tally.in_shop.cumsum()[:LOOKS]
    rows = tally.rows.view(SUMS).reshape(len(starts), -1, tally.intervals + 1)
    coarse = tally.coarse.reshape(len(starts), tally.counted, tally.intervals, COARSE_BINS)
    for whole in np.unique(tally.shares["whole"]):
        parts = tally.shares["part"][tally.shares["whole"] == whole]
        sample.fine[whole] = merged_bins(sample.fine[parts])
        for part in parts:
            coarse[:, whole] += coarse[:, part]
    sample._batches.append(_Batch(starts, rows, coarse, tally.daily.view(SUMS)))
    return sample


def batches(job: Job, replications: range, count: int) -> list[range]:
    """About ``count`` of about one size, none of which splits a row."""
    edges = [*row_starts(job, replications), replications.stop]
    wanted = (replications.start + len(replications) * part / count for part in range(count + 1))
    cuts = sorted({edges[bisect_left(edges, place)] for place in wanted})
    return list(map(range, cuts, cuts[1:]))
