"""Figures that describe the customers, with intervals that come from the replications."""

from math import ceil, inf, nan
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from simulator.jit.arrays import Floats, Records
from simulator.replication.sample import Sample, merged_bins
from simulator.replication.tally.bins import COARSE_BINS
from simulator.stats.metrics import METRICS
from simulator.theory.metrics import PERCENTILE

CONFIDENCE = 0.95
WHOLE = -1  # The slot of the whole measured time, after those of the intervals.

ROUNDING = 1e-12


class Figures(NamedTuple):
    """One for each slot, NaN where there is none.

    ``pulls`` has each row's part in the error, to first order. Those of two samples on the same
    customers can be subtracted.
    """

    value: Floats
    low: Floats
    high: Floats
    pulls: Floats

    @property
    def error(self) -> Floats:
        return np.asarray(np.sqrt((self.pulls**2).sum(axis=0)))


def bounds_of(metric: str) -> tuple[float, float]:
    return 0.0, 1.0 if METRICS[metric].is_share else inf


def measure(sample: Sample, cell: int, metric: str, confidence: float = CONFIDENCE) -> Figures:
    if metric == "p95_wait":
        return _percentile(sample, cell, confidence)
    sums, formula = sample.rows[:, cell], METRICS[metric]
    *figures, pulls = _ratio(sums[formula.sum], sums[formula.over], sums["days"], confidence)
    value, low, high = np.clip(figures, *bounds_of(metric))
    return Figures(value, low, high, pulls)


def around(value: Floats, pulls: Floats, sizes: Floats, confidence: float) -> Figures:
    """Student's t interval, widened on the side of any skew by Johnson's (1978) correction.

    ``sizes`` has each row's replications, or 0 if it says nothing.
    """
    with np.errstate(all="ignore"):
        rows = (sizes > 0).sum(axis=0)
        freedom = sizes.sum(axis=0) ** 2 / (sizes**2).sum(axis=0) - 1  # Satterthwaite's.
        error = np.sqrt((pulls**2).sum(axis=0) * rows / (rows - 1))
        t = stdtrit(freedom, (1 + confidence) / 2)
        z = ndtri((1 + confidence) / 2)
        lean = skew_of(pulls) * (2 * z * z + 1) / 6
    low, high = (t - np.minimum(lean, 0)) * error, (t + np.maximum(lean, 0)) * error
    return Figures(value, value - low, value + high, pulls)


def skew_of(pulls: Floats) -> Floats:
    """Of the estimate, which is that of one replication over the root of their number."""
    squares = pulls * pulls
    with np.errstate(all="ignore"):
        return np.asarray(np.nan_to_num((squares * pulls).sum(axis=0) / squares.sum(axis=0) ** 1.5))


def _ratio(above: Floats, below: Floats, days: Floats, confidence: float) -> Figures:
    with np.errstate(all="ignore"):
        total = below.sum(axis=0)
        value = np.where(total > 0, above.sum(axis=0) / total, nan)
        pulls = (above - value * below) / total
    # Where every replication gave the same, what is left is the rounding of the sums.
    for slot in np.flatnonzero(np.abs(pulls).sum(axis=0) <= ROUNDING * value):
        value[slot], pulls[:, slot] = float(f"{value[slot]:.12g}"), 0.0
    return around(value, pulls, days * (below > 0), confidence)


def waits_of(sample: Sample, cell: int) -> tuple[Records, Records]:
    """The fine histogram by slot, and the coarse one by row and slot."""
    fine, coarse = sample.fine[cell], sample.coarse[:, cell]
    whole = coarse.sum(axis=1, keepdims=True, dtype=np.int64)
    return np.concatenate([fine, merged_bins(fine)[None]]), np.concatenate([coarse, whole], axis=1)


def quantile(fine: Records, share: float) -> tuple[float, int, float]:
    """The wait, its bin, and how many in that bin are longer."""
    totals = fine["count"].cumsum()
    if not totals[-1] or share != share:
        return nan, 0, 0.0
    rank = min(max(ceil(share * totals[-1]), 1), totals[-1])
    place = int(totals.searchsorted(rank))
    count, low, high = fine[place].item()
    longer = float(totals[place] - rank) if high > low else 0.0
    return high - (high - low) * longer / max(count - 1, 1), place, longer


def share_longer(sample: Sample, cell: int, wait: float) -> Figures:
    """Of those served, the share who wait longer than a time."""
    fine, coarse = waits_of(sample, cell)
    cuts = []
    for bins in fine:
        place = int(np.argmax(np.append(bins["high"][:-1] > wait, True)))
        count, low, high = bins[place].item()
        part = (high - wait) / (high - low) if low < wait < high else high > wait
        cuts.append((place, count * part))
    return _tail(sample.rows[:, cell], fine, coarse, cuts, CONFIDENCE)


def _tail(
    sums: Records, fine: Records, coarse: Records, cuts: list[tuple[int, float]], confidence: float
) -> Figures:
    """The share above a cut in each slot. A cut is a fine bin, and how many in it are above."""
    longer = np.zeros(sums.shape)
    for slot, (place, in_bin) in enumerate(cuts):
        wide, narrow = divmod(place, fine.shape[1] // COARSE_BINS)
        together = fine[slot]["count"].reshape(COARSE_BINS, -1)[wide]
        part = (in_bin + together[narrow + 1 :].sum()) / max(together.sum(), 1)
        longer[:, slot] = coarse[:, slot, wide + 1 :].sum(axis=1) + part * coarse[:, slot, wide]
    return _ratio(longer, sums["served"], sums["days"], confidence)


def _percentile(sample: Sample, cell: int, confidence: float) -> Figures:
    """Woodruff's way: an interval for the share who wait longer, turned into one for the time."""
    fine, coarse = waits_of(sample, cell)
    found = [quantile(bins, PERCENTILE) for bins in fine]
    value = np.array([wait for wait, _, _ in found])
    tail = _tail(sample.rows[:, cell], fine, coarse, [one[1:] for one in found], confidence)
    with np.errstate(all="ignore"):
        # If the true share is k times that seen, the percentile is where 5% / k were seen.
        ends = [
            np.where(end == tail.value, 1, tail.value / np.maximum(end, 1e-300))
            for end in tail[1:3]
        ]
        low, high = (
            np.array([quantile(bins, 1 - (1 - PERCENTILE) * min(k, 20))[0] for bins, k in pairs])
            for pairs in (zip(fine, factors, strict=True) for factors in ends)
        )
        slope = np.nan_to_num((high - low) / (tail.high - tail.low))
    return Figures(value, low, high, tail.pulls * slope)
