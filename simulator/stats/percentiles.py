"""Percentiles of the waits, and the share who wait longer than some time.

A sample keeps no single waits, but two histograms of them. The *fine* one pools all replications,
and gives the estimate. The *coarse* one is kept for each row, and shows how much that varies.
"""

from collections.abc import Sequence
from math import ceil, isnan, nan
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Floats, Records
from simulator.replication.sample import Sample, merged_bins
from simulator.replication.tally.bins import COARSE_BINS
from simulator.stats.confidence import CONFIDENCE, SlotEstimates, ratio_estimates
from simulator.theory.metrics import PERCENTILE

_LARGEST_FACTOR = 20  # Twenty times the 5% tail is everybody.


class Cut(NamedTuple):
    """A wait, the number of its bin in a fine histogram, and how many in that bin are longer."""

    wait: float
    bin: int
    longer: float


def quantile(histogram: Records, share: float) -> Cut:
    """Return the wait that a share of a fine histogram do not exceed, or NaN if it is empty.

    The waits within a bin are taken to be evenly spaced from its shortest to its longest.
    """
    totals = histogram["count"].cumsum()
    if not totals[-1] or isnan(share):
        return Cut(nan, 0, 0.0)
    rank = min(max(ceil(share * totals[-1]), 1), totals[-1])
    number = int(totals.searchsorted(rank))
    count, low, high = histogram[number].item()
    longer = float(totals[number] - rank) if high > low else 0.0
    return Cut(high - (high - low) * longer / max(count - 1, 1), number, longer)


def share_longer(sample: Sample, cell: int, wait: float) -> SlotEstimates:
    """Estimate the share of those served who wait longer than a time."""
    fine, coarse = _histograms(sample, cell)
    cuts = [_cut_at(histogram, wait) for histogram in fine]
    return _share_above(sample.rows[:, cell], fine, coarse, cuts, CONFIDENCE)


def percentile_estimates(sample: Sample, cell: int, confidence: float) -> SlotEstimates:
    """Estimate the 95th percentile of the waits, with an interval by Woodruff's (1952) method.

    That finds an interval for the share who wait longer, and turns its ends into times.
    """
    fine, coarse = _histograms(sample, cell)
    cuts = [quantile(histogram, PERCENTILE) for histogram in fine]
    tail = _share_above(sample.rows[:, cell], fine, coarse, cuts, confidence)
    with np.errstate(all="ignore"):
        low = _percentiles_if(fine, tail.value, true_shares=tail.low)
        high = _percentiles_if(fine, tail.value, true_shares=tail.high)
        slope = np.nan_to_num((high - low) / (tail.high - tail.low))
    return SlotEstimates(np.array([cut.wait for cut in cuts]), low, high, tail.influence * slope)


def _histograms(sample: Sample, cell: int) -> tuple[Records, Records]:
    """Return a cell's fine histogram by slot, and its coarse one by row and slot."""
    fine = sample.fine[cell]
    coarse = sample.coarse[:, cell]
    whole = coarse.sum(axis=1, keepdims=True, dtype=np.int64)
    return np.concatenate([fine, merged_bins(fine)[None]]), np.concatenate([coarse, whole], axis=1)


def _cut_at(histogram: Records, wait: float) -> Cut:
    """Return where a wait lies in a fine histogram."""
    number = int(np.argmax(np.append(histogram["high"][:-1] > wait, True)))
    count, low, high = histogram[number].item()
    if low < wait < high:
        return Cut(wait, number, count * ((high - wait) / (high - low)))
    return Cut(wait, number, count if high > wait else 0.0)


def _share_above(
    sums: Records, fine: Records, coarse: Records, cuts: Sequence[Cut], confidence: float
) -> SlotEstimates:
    """Estimate the share of the waits that lie above each slot's cut.

    Every row's coarse bin at the cut is split in the proportion that the fine histogram shows.
    """
    longer = np.zeros(sums.shape)
    for slot, cut in enumerate(cuts):
        coarse_bin, within = divmod(cut.bin, fine.shape[1] // COARSE_BINS)
        counts = fine[slot]["count"].reshape(COARSE_BINS, -1)[coarse_bin]
        proportion = (cut.longer + counts[within + 1 :].sum()) / max(counts.sum(), 1)
        in_later_bins = coarse[:, slot, coarse_bin + 1 :].sum(axis=1)
        longer[:, slot] = in_later_bins + proportion * coarse[:, slot, coarse_bin]
    return ratio_estimates(longer, sums["served"], sums["days"], confidence)


def _percentiles_if(fine: Records, seen_shares: Floats, true_shares: Floats) -> Floats:
    """Return each slot's percentile, supposing that another share truly lies above its estimate.

    If the true share is k times the one seen, the percentile is where 5% / k were seen.
    """
    factors = np.where(true_shares == seen_shares, 1, seen_shares / np.maximum(true_shares, 1e-300))
    return np.array(
        [
            quantile(histogram, 1 - (1 - PERCENTILE) * min(factor, _LARGEST_FACTOR)).wait
            for histogram, factor in zip(fine, factors, strict=True)
        ]
    )
