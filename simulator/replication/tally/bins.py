"""The bins of the histograms from which percentiles of the wait are read.

A wait's bin is the top bits of its float: the exponent, and the first few bits of the fraction. So
no logarithm is needed, and each bin's width is a small share of the waits in it. There are three
histograms, each with its own number of bins to a doubling of the wait.
"""

from math import ceil

from attrs import define

from simulator.jit.arrays import Count, clear, floats_named
from simulator.jit.bits import bits_of, float_of
from simulator.jit.layout import WORD
from simulator.theory.metrics import PERCENTILE

_FRACTION_BITS = 52  # Of a float.
_EXPONENT_BIAS = 1023

# The histogram of one day gives that day's own percentile. It has 128 bins to each doubling, for
# waits from 2**-50 to 2**65.
_DAY_BITS = 7
_LOWEST_EXPONENT = -50
_HIGHEST_EXPONENT = 65
DAY_BINS = (_HIGHEST_EXPONENT - _LOWEST_EXPONENT) << _DAY_BITS
_DAY_SHIFT = _FRACTION_BITS - _DAY_BITS
_FIRST_DAY_BIN = (_EXPONENT_BIAS + _LOWEST_EXPONENT) << _DAY_BITS

# The fine histogram is of all replications together. It has 32 bins to each of 32 doublings, and
# bin 0 is for no wait at all. Each bin knows its shortest and longest wait, so a percentile that
# many customers share comes out exactly.
FINE = floats_named("count", "low", "high")
FINE_WIDTH = FINE.itemsize // WORD  # The floats in a bin.
_FINE_BITS = 5
FINE_BINS = 32 << _FINE_BITS
_FINE_SHIFT = _FRACTION_BITS - _FINE_BITS
_SMALLEST_SHARE_OF_SERVICE = 1 / 1024

# A coarse histogram is kept for each row of a sample, to show how much the percentile varies. It
# has one bin for every eight fine ones.
COARSE_SHIFT = 3
COARSE_BINS = FINE_BINS >> COARSE_SHIFT


def first_fine_bin(service: float) -> int:
    """Return the offset at which fine bins cover 1/1024 of a service time to four million."""
    return bits_of(service * _SMALLEST_SHARE_OF_SERVICE) >> _FINE_SHIFT


def fine_bin(wait: float, offset: int) -> int:
    """Return a wait's fine bin, given the offset from ``first_fine_bin``."""
    lowest = 1 if wait > 0 else 0
    return min(max((bits_of(wait) >> _FINE_SHIFT) - offset, lowest), FINE_BINS - 1)


def day_bin(wait: float) -> int:
    """Return a wait's bin in the histogram of one day."""
    return min(max((bits_of(wait) >> _DAY_SHIFT) - _FIRST_DAY_BIN, 0), DAY_BINS - 1)


@define(eq=False)
class DayWaits:
    """The histogram of one cell's waits on one day of one replication."""

    counts: list[Count]

    def add(self, wait: float) -> None:
        """Count one wait."""
        self.counts[day_bin(wait)] += 1

    def take_percentile(self, served: float, longest: float) -> float:
        """Return the percentile of the waits, given their count and the longest, and reset.

        The answer is the middle of the percentile's bin, which is within 0.4% of it.
        """
        top = day_bin(longest)
        found = 0
        longer_waits = served - ceil(PERCENTILE * served)
        for index in range(top, 0, -1):
            longer_waits -= self.counts[index]
            if longer_waits < 0:
                found = index
                break
        clear(self.counts, top + 1)
        if not found:
            return 0.0
        half_a_bin = 1 << (_DAY_SHIFT - 1)
        return float_of(((found + _FIRST_DAY_BIN) << _DAY_SHIFT) + half_a_bin)
