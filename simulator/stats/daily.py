"""Single days: what a metric came to in each replication."""

from typing import Any

import numpy as np

from simulator.jit.arrays import Floats, Records
from simulator.replication.sample import Sample, merged_bins
from simulator.replication.tally.bins import COARSE_BINS
from simulator.stats.confidence import WHOLE, bounds_of
from simulator.stats.metrics import METRICS
from simulator.theory.metrics import PERCENTILE


def own_values(sums: Records, metric: str) -> Floats:
    """NaN for a mean over nobody."""
    above, below = sums[METRICS[metric].sum], sums[METRICS[metric].over]
    values: Floats = above / np.where(below > 0, below, np.nan)
    return np.minimum(values, bounds_of(metric)[1])


def by_slot(sample: Sample, cell: int, metric: str) -> Floats:
    """Of the replications that have a row to themselves: the first few hundred."""
    singles: Any = np.flatnonzero(sample.rows["days"][:, 0, 0] == 1)
    if len(singles) and singles[-1] == len(singles) - 1:
        singles = slice(len(singles))  # Which copies nothing.
    sums = sample.rows[singles, cell]
    values = own_values(sums, metric)
    if metric == "p95_wait":  # An interval's is known only to its coarse bin, within about 10%.
        fine = sample.fine[cell].reshape(sample.fine.shape[1], COARSE_BINS, -1)
        wide = merged_bins(np.moveaxis(fine, -1, 0))
        rank = np.ceil(PERCENTILE * sums["served"][:, :WHOLE, None])
        totals = sample.coarse[singles, cell].cumsum(axis=-1, dtype=np.uint32)
        places = (totals >= rank.astype(np.uint32)).argmax(axis=-1)
        middles = ((wide["low"] + wide["high"]) / 2)[np.arange(len(wide)), places]
        values[:, :WHOLE] += np.minimum(middles * (places > 0), sums["longest"][:, :WHOLE])
    return values


def whole_days(sample: Sample, cell: int, metric: str) -> Floats:
    """Of every day of a week too. For everyone together, of all the replications."""
    own = (
        by_slot(day, cell, metric)[:, WHOLE] if cell else own_values(day.daily, metric)
        for day in sample.days
    )
    return np.concatenate(list(own))


def spread_of(values: Floats) -> Floats:
    """For each column: the mean, and the 10th, 50th and 90th percentiles. NaN is left out."""
    ordered, known = np.sort(values, axis=0), (~np.isnan(values)).sum(axis=0)
    places = np.outer([0.1, 0.5, 0.9], np.maximum(known - 1, 0))
    low, high = (
        np.take_along_axis(ordered, way(places).astype(int), axis=0) for way in (np.floor, np.ceil)
    )
    mean = np.nansum(values, axis=0) / np.where(known, known, np.nan)
    return np.vstack([mean, low + (high - low) * (places % 1)])
