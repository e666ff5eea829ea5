"""What a metric came to on single days, and how much those days differ.

A confidence interval narrows as replications are added. The spread of single days does not: it is
what a manager will see from one day to the next.
"""

import numpy as np

from simulator.jit.arrays import Floats, Records
from simulator.replication.sample import Sample, merged_bins
from simulator.replication.tally.bins import COARSE_BINS
from simulator.stats.confidence import WHOLE
from simulator.stats.metrics import METRICS
from simulator.theory.metrics import PERCENTILE

_SPREAD_QUANTILES = (0.1, 0.5, 0.9)


def own_values(sums: Records, metric: str) -> Floats:
    """Return the metric that each set of sums gives by itself. A mean over nobody is NaN."""
    definition = METRICS[metric]
    denominators = sums[definition.denominator]
    values: Floats = sums[definition.numerator] / np.where(denominators > 0, denominators, np.nan)
    _, greatest = definition.bounds
    return np.minimum(values, greatest)


def values_by_slot(sample: Sample, cell: int, metric: str) -> Floats:
    """Return a metric by replication and slot.

    Only the replications that have a row to themselves are included: the first few hundred.
    """
    rows = _single_rows(sample)
    sums = sample.rows[rows, cell]
    values = own_values(sums, metric)
    if metric == "p95_wait":  # The sums hold it only for the whole time, and 0 for an interval.
        percentiles = _percentiles_by_interval(sample, rows, cell, sums["served"])
        values[:, :WHOLE] += np.minimum(percentiles, sums["longest"][:, :WHOLE])
    return values


def whole_day_values(sample: Sample, cell: int, metric: str) -> Floats:
    """Return a metric for each simulated day as a whole. Each open day of a week counts as one.

    For everyone together, which is cell 0, this covers all the replications.
    """
    if cell:
        return np.concatenate([values_by_slot(day, cell, metric)[:, WHOLE] for day in sample.days])
    return np.concatenate([own_values(day.daily, metric) for day in sample.days])


def spread_of(values: Floats) -> Floats:
    """Return each column's mean and its 10th, 50th and 90th percentiles, leaving out any NaN."""
    ordered = np.sort(values, axis=0)  # This puts NaN last.
    counts = (~np.isnan(values)).sum(axis=0)
    ranks = np.outer(_SPREAD_QUANTILES, np.maximum(counts - 1, 0))
    below = np.take_along_axis(ordered, np.floor(ranks).astype(int), axis=0)
    above = np.take_along_axis(ordered, np.ceil(ranks).astype(int), axis=0)
    mean = np.nansum(values, axis=0) / np.where(counts, counts, np.nan)
    return np.vstack([mean, below + (above - below) * (ranks % 1)])


def _single_rows(sample: Sample) -> slice | np.ndarray:
    """Return an index of the rows that hold one replication each."""
    rows = np.flatnonzero(sample.rows["days"][:, 0, 0] == 1)
    if len(rows) and rows[-1] == len(rows) - 1:
        return slice(len(rows))  # Indexing by a slice copies nothing.
    return rows


def _percentiles_by_interval(
    sample: Sample, rows: slice | np.ndarray, cell: int, served: Floats
) -> Floats:
    """Return the 95th percentile of the waits by row and interval.

    Each is the middle of a coarse bin, and so is right to within about 10%.
    """
    fine = sample.fine[cell].reshape(sample.fine.shape[1], COARSE_BINS, -1)
    coarse_bins = merged_bins(np.moveaxis(fine, -1, 0))
    rank = np.ceil(PERCENTILE * served[:, :WHOLE, None])
    totals = sample.coarse[rows, cell].cumsum(axis=-1, dtype=np.uint32)
    found = (totals >= rank.astype(np.uint32)).argmax(axis=-1)
    middles = ((coarse_bins["low"] + coarse_bins["high"]) / 2)[np.arange(len(coarse_bins)), found]
    return np.where(found > 0, middles, 0.0)
