"""Histograms of waits. A bin is the top bits of the wait's double, so its width is relative."""

from math import ceil

from attrs import define

from simulator.jit.arrays import Count, clear, floats_named
from simulator.jit.bits import bits_of, time_of
from simulator.theory.metrics import PERCENTILE

# Of one day, for its own percentile: 128 bins to each doubling, from 2**-50 to 2**65.
DAY_BINS = 115 << 7
_DAY_SHIFT = 52 - 7
_FIRST_DAY_BIN = (1023 - 50) << 7

# Of all replications together: 32 bins to each of 32 doublings, and bin 0 for no wait at all. Each
# knows its shortest and longest wait, so a percentile that many share comes out exactly.
FINE = floats_named("count low high")
FINE_BINS = 1024
_FINE_SHIFT = 52 - 5

# Of each row of a sample, for how much the percentile varies: eight fine bins in one.
COARSE_SHIFT = 3
COARSE_BINS = FINE_BINS >> COARSE_SHIFT


def first_fine_bin(service: float) -> int:
    """The bins run from a thousandth of a service to four million of them."""
    return bits_of(service / 1024) >> _FINE_SHIFT


def fine_bin(wait: float, first: int) -> int:
    return min(max((bits_of(wait) >> _FINE_SHIFT) - first, int(wait > 0)), FINE_BINS - 1)


def day_bin(wait: float) -> int:
    return min(max((bits_of(wait) >> _DAY_SHIFT) - _FIRST_DAY_BIN, 0), DAY_BINS - 1)


@define(eq=False)
class DayWaits:
    counts: list[Count]

    def add(self, wait: float) -> None:
        self.counts[day_bin(wait)] += 1

    def take_percentile(self, served: float, longest: float) -> float:
        """The middle of its bin, which is within 0.4% of it. The bins are left empty."""
        top, found = day_bin(longest), 0
        above = served - ceil(PERCENTILE * served)
        for place in range(top, 0, -1):
            above -= self.counts[place]
            if above < 0:
                found = place
                break
        clear(self.counts, top + 1)
        middle = (found + _FIRST_DAY_BIN << _DAY_SHIFT) + (1 << _DAY_SHIFT - 1)
        return time_of(middle) if found else 0.0
