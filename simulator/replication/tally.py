"""A replication's running sums, and the metrics that they give.

Both engines add up through ``add_block``, in order of arrival, so their results agree to the last
bit. The kernel compiles it, so it keeps to the Python that Numba knows.
"""

from math import ceil, nan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.replication.draws import Block, Floats
from simulator.replication.metrics import METRICS
from simulator.replication.outcomes import ABANDONED, SERVED, Outcomes
from simulator.scenario.scenario import Scenario
from simulator.theory.metrics import PERCENTILE

Counts = NDArray[np.int64]

# The shop is looked at this many times, evenly from 0 to the end.
LOOKS = 500

# A wait's bin is the top bits of its double: the exponent and 7 bits more. Each bin is under 0.8%
# wide, so its middle is within 0.4% of any wait in it. Bin 0 is for no wait at all.
_DROPPED_BITS = 52 - 7
_FIRST_BIN = int(np.float64(2.0**-50).view(np.int64)) >> _DROPPED_BITS
WAIT_BINS = 115 << 7

MEASURED, N_SERVED, WAITED, N_ABANDONED, IN_TIME, WAIT_TIME, STAY_TIME, BUSY_TIME, LINE_TIME = (
    range(9)
)


class Tally(NamedTuple):
    start: float
    end: float
    within: float
    sums: Floats
    waits: Counts
    # At each look: how many have arrived, stopped waiting, and gone since the look before.
    arrived: Counts
    stopped_waiting: Counts
    gone: Counts


def new_tally(start: float, end: float, within: float) -> Tally:
    arrived, stopped_waiting, gone = np.zeros((3, LOOKS + 1), np.int64)
    sums, waits = np.zeros(LINE_TIME + 1), np.zeros(WAIT_BINS, np.int64)
    return Tally(start, end, within, sums, waits, arrived, stopped_waiting, gone)


def add_block(tally: Tally, block: Block, outcomes: Outcomes) -> None:
    start, end, sums = tally.start, tally.end, tally.sums
    looks_per_unit = LOOKS / end
    for i in range(len(block.arrival)):
        arrival, until, fate = block.arrival[i], outcomes.until[i], outcomes.fate[i]
        gone = until + block.service[i] if fate == SERVED else until

        # Time averages take in everyone, for the part of their stay that is in the measured time.
        sums[LINE_TIME] += overlap(arrival, until, start, end)
        sums[BUSY_TIME] += overlap(until, gone, start, end)
        tally.arrived[next_look(arrival, looks_per_unit)] += 1
        tally.stopped_waiting[next_look(until, looks_per_unit)] += 1
        tally.gone[next_look(gone, looks_per_unit)] += 1
        if arrival < start:
            continue

        wait = until - arrival
        sums[MEASURED] += 1
        if fate == SERVED:
            sums[N_SERVED] += 1
            sums[WAITED] += wait > 0
            sums[IN_TIME] += until <= arrival + tally.within
            sums[WAIT_TIME] += wait
            sums[STAY_TIME] += wait + block.service[i]
            tally.waits[wait_bin(wait)] += 1
        elif fate == ABANDONED:
            sums[N_ABANDONED] += 1


def overlap(begin: float, finish: float, start: float, end: float) -> float:
    return max(min(finish, end) - max(begin, start), 0.0)


def next_look(time: float, looks_per_unit: float) -> int:
    return int(min(time * looks_per_unit, float(LOOKS)))


def wait_bin(wait: float) -> int:
    top_bits = int(np.float64(wait).view(np.int64)) >> _DROPPED_BITS
    return min(max(top_bits - _FIRST_BIN, 0), WAIT_BINS - 1)


def bin_middles(bins: Counts) -> Floats:
    bits = (bins + _FIRST_BIN << _DROPPED_BITS) + (1 << _DROPPED_BITS - 1)
    return np.where(bins > 0, bits.view(np.float64), 0.0)


def metrics_of(tally: Tally, scenario: Scenario) -> list[float]:
    """In the order of METRICS. A mean over nobody is NaN."""
    sums = tally.sums.tolist()
    arrivals, served = sums[MEASURED] or nan, sums[N_SERVED] or nan
    p95 = nan
    if sums[N_SERVED]:
        place = tally.waits.cumsum().searchsorted([ceil(PERCENTILE * served)])
        p95 = float(bin_middles(place.astype(np.int64))[0])
    values = {
        "mean_wait": sums[WAIT_TIME] / served,
        "p95_wait": p95,
        "time_in_system": sums[STAY_TIME] / served,
        "p_wait": (sums[WAITED] + sums[N_ABANDONED]) / arrivals,
        "p_left": (arrivals - sums[N_SERVED] - sums[N_ABANDONED]) / arrivals,
        "p_abandoned": sums[N_ABANDONED] / arrivals,
        "service_level": sums[IN_TIME] / arrivals,
        "utilisation": min(sums[BUSY_TIME] / (scenario.servers * scenario.duration), 1.0),
        "queue_length": sums[LINE_TIME] / scenario.duration,
    }
    return [values[name] for name in METRICS]
