"""Running replications, and keeping what they measured."""

from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Records
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.replication.engines import BatchMonitor, EngineName, run_batch
from simulator.replication.tally.bins import FINE
from simulator.replication.tally.setup import Totals, tally_for
from simulator.replication.tally.tally import LOOKS

_ROWS_PER_DOUBLING = 32
_UNWATCHED = BatchMonitor()
_MOST_SINGLES = 512
_SUMS_FOR_SINGLES = 65_536


def row_starts(model: Model, replications: range) -> list[int]:
    """A row of a sample is one replication at first, then the sum of ever more of them.

    Rows are independent, which is all that an interval needs, and their memory hardly grows.
    """
    affordable = _SUMS_FOR_SINGLES // (model.cells.count * (model.interval_count + 1))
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
            _add_bins(self.fine, other.fine)
        else:
            self.fine = other.fine
        self._batches += other._batches
        self.__dict__.pop("_whole", None)

    @cached_property
    def _whole(self) -> _Batch:
        if len(self._batches) == 1:
            return self._batches[0]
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

    @property
    def days(self) -> list["Sample"]:
        return [self]

    def by_day(self) -> "Sample":
        """With each day as one interval."""
        return JoinedSample([day._as_one_interval() for day in self.days], self.customers)

    def _as_one_interval(self) -> "Sample":
        sample, rows = Sample(), self.rows[:, :, [-1, -1]]
        rows["p95"][:, :, 0] = 0  # An interval's comes from its bins.
        coarse = self.coarse.sum(axis=2, keepdims=True, dtype=np.int64)
        sample.fine = merged_bins(self.fine.swapaxes(0, 1))[:, None]
        sample._batches = [_Batch(self.starts, rows, coarse, self.daily)]
        return sample


class JoinedSample(Sample):
    """Of a week. It has all its days' intervals, and their sums together."""

    def __init__(self, days: list[Sample], customers: int) -> None:
        self._days, self.customers = days, customers

    def merge(self, other: Sample) -> None:
        self.customers += other.customers
        for own, more in zip(self._days, other.days, strict=True):
            own.merge(more)
        for stale in "_whole", "fine":
            self.__dict__.pop(stale, None)

    @cached_property
    def fine(self) -> Records:  # type: ignore[override]
        return np.concatenate([day.fine for day in self._days], axis=1)

    @cached_property
    def _whole(self) -> _Batch:
        days = self._days
        rows = [*(day.rows[:, :, :-1] for day in days), _total([d.rows[:, :, -1:] for d in days])]
        coarse = np.concatenate([day.coarse for day in days], axis=2)
        daily = _total([day.daily for day in days])
        return _Batch(days[0].starts, np.concatenate(rows, axis=2), coarse, daily)

    @property
    def replications(self) -> int:
        return self._days[0].replications

    @property
    def days(self) -> list[Sample]:
        return self._days


def _total(sums: list[Records]) -> Records:
    stacked = np.stack(sums)
    total: Records = stacked.view(np.float64).sum(axis=0).view(stacked.dtype)
    return total


def merged_bins(fine: Records) -> Records:
    """Along the first axis."""
    merged = np.zeros(fine.shape[1:], FINE)
    merged["count"], merged["high"] = fine["count"].sum(axis=0), fine["high"].max(axis=0)
    merged["low"] = np.where(fine["count"] > 0, fine["low"], merged["high"]).min(axis=0)
    return merged


def _add_bins(fine: Records, other: Records) -> None:
    seen = np.nonzero(other["count"])
    fine[seen] = merged_bins(np.stack([fine[seen], other[seen]]))


def replicate(
    model: Model, replications: range, engine: EngineName, watch: BatchMonitor = _UNWATCHED
) -> Sample:
    starts = np.array(row_starts(model, replications), np.int64)
    row_of = starts.searchsorted(np.array(replications), side="right").astype(np.int64) - 1
    is_pilot, days, customers = replications.start >= MAX_REPLICATIONS, dict[int, Sample](), 0
    for run in model.runs:
        tallies, totals = zip(
            *(tally_for(run, day, row_of, is_pilot) for day in run.days), strict=True
        )
        customers += run_batch(
            run, replications.start, list(tallies), engine, watch.after(customers)
        )
        days |= {
            day.weekday: _sample_of(run, starts, own)
            for day, own in zip(run.days, totals, strict=True)
        }
    if model.week:
        return JoinedSample([days[day.weekday] for day in model.days], customers)
    (sample,) = days.values()
    sample.customers = customers
    return sample


def _sample_of(run: SingleRun, starts: Counts, totals: Totals) -> Sample:
    sample = Sample()
    sample.fine, coarse = totals.fine, totals.coarse
    if len(totals.in_shop):
        sample.in_shop = totals.in_shop.cumsum()[:LOOKS]
    for part, whole in run.cells.parts:
        _add_bins(sample.fine[whole], sample.fine[part])
        coarse[whole] += coarse[part]
    sample._batches.append(_Batch(starts, totals.rows, coarse.swapaxes(0, 1), totals.daily))
    return sample


def batches(model: Model, replications: range, count: int) -> list[range]:
    """About ``count`` of about one size, none of which splits a row."""
    edges = [*row_starts(model, replications), replications.stop]
    wanted = (replications.start + len(replications) * part / count for part in range(count + 1))
    cuts = sorted({edges[bisect_left(edges, place)] for place in wanted})
    return list(map(range, cuts, cuts[1:]))
