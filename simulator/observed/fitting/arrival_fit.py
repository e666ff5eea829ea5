"""The rate of arrivals, and whether it changes through the day."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, floor, log

import numpy as np
from attrs import frozen
from scipy.special import xlogy

from simulator.core.errors import InputError
from simulator.observed.reading.clock import HOUR, MINUTE
from simulator.observed.reading.visits import Visits
from simulator.replication.arrays import Floats
from simulator.text.columns import counted

SLOT = 15 * MINUTE
PLAIN_SLOTS = 48  # For times that are not times of day.

# A gap this long, and this far beyond the usual one, is a time when nobody was recording.
_BREAK_SECONDS = HOUR
_BREAK_MEDIANS = 30

_POISSON_VARIATION = (0.7, 1.3)
_ENOUGH_GAPS = 50


@frozen
class Step:
    """A stretch of the day. ``watched`` is the time recorded within it, over all days."""

    start: float
    end: float
    length: float  # Without the parts that no day covers.
    watched: float
    arrivals: int

    @property
    def rate(self) -> float:
        return self.arrivals / self.watched


@frozen
class ArrivalFit:
    slots: list[Step]
    steps: list[Step]  # Just one, if the data shows no change in the rate.
    duration: float
    notes: list[str]

    @property
    def rate(self) -> float:
        return _joined(self.steps).rate


def fit_arrivals(visits: Visits) -> ArrivalFit:
    times, gaps = visits.arrival, np.diff(visits.arrival)
    same_day = np.diff(visits.day) == 0
    if not (usual := gaps[same_day & (gaps > 0)]).size:
        raise InputError("a rate needs at least two arrivals at different times on one day")
    breaks = same_day & (gaps > max(_BREAK_SECONDS, _BREAK_MEDIANS * float(np.median(usual))))
    watched = same_day & ~breaks
    starts, ends = times[np.append(True, ~watched)], times[np.append(~watched, True)]
    # The first arrival of a stretch only marks its start.
    slots = _slots(starts, ends, np.sort(times[1:][watched]), visits.by_the_clock)
    steps = _steps(slots)

    notes = list(_unlike_poisson(gaps[watched], times[1:][watched], steps))
    if breaks.any():
        long_gaps = counted(int(breaks.sum()), "gap")
        notes.append(f"Took {long_gaps} of over an hour within a day to be unrecorded time.")
    whole = _joined(steps)
    days = len(np.unique(visits.day[1:][watched & (gaps > 0)]))
    return ArrivalFit(slots, steps, whole.length if len(steps) > 1 else whole.watched / days, notes)


def _unlike_poisson(gaps: Floats, arrivals: Floats, steps: list[Step]) -> Iterator[str]:
    # Times that are rounded more coarsely than the gaps look bunched whatever the truth.
    if len(gaps) < _ENOUGH_GAPS or (gaps.min() == 0 and gaps[gaps > 0].min() > gaps.mean() / 2):
        return
    which = np.searchsorted([step.end for step in steps[:-1]], arrivals)
    scaled = gaps * np.array([step.rate for step in steps])[which]
    variation = scaled.std() / scaled.mean()
    if not _POISSON_VARIATION[0] < variation < _POISSON_VARIATION[1]:
        yield (
            f"The gaps between arrivals vary {variation:.2f} times as much as random ones, so the "
            f"scenario may {'understate' if variation > 1 else 'overstate'} waits. Check it "
            "against `waitline replay`."
        )


def _slots(starts: Floats, ends: Floats, arrivals: Floats, by_the_clock: bool) -> list[Step]:
    order = starts.argsort()
    starts, ends = starts[order], ends[order]
    reach = np.maximum.accumulate(ends)
    newly_covered_from = np.maximum(starts, np.append(starts[0], reach[:-1]))
    first, last = float(starts[0]), float(reach[-1])
    edges = np.linspace(first, last, PLAIN_SLOTS + 1)
    if by_the_clock:
        edges = np.arange(floor(first / SLOT), ceil(last / SLOT) + 1.0) * SLOT

    slots, counted_so_far = [], 0
    for low, high in pairwise(edges.tolist()):
        begin, finish = starts.clip(low, high), ends.clip(low, high)
        if not (inside := finish > begin).any():
            continue
        length = float((finish - newly_covered_from.clip(low, high)).clip(0).sum())
        span = float(begin[inside].min()), float(finish[inside].max())
        count = int(arrivals.searchsorted(high, side="right")) - counted_so_far
        counted_so_far += count
        slots.append(Step(*span, length, float((finish - begin).sum()), count))
    return slots


def _joined(steps: list[Step]) -> Step:
    length, watched = sum(step.length for step in steps), sum(step.watched for step in steps)
    return Step(steps[0].start, steps[-1].end, length, watched, sum(s.arrivals for s in steps))


def _steps(slots: list[Step]) -> list[Step]:
    """The best division into runs of one Poisson rate, by BIC: a step costs a rate and an edge."""
    cost = log(max(_joined(slots).arrivals, _ENOUGH_GAPS))

    def score(step: Step) -> float:
        return float(xlogy(step.arrivals, step.rate)) - cost

    best: list[tuple[float, list[Step]]] = [(0.0, [])]  # For the first 0, 1, 2... slots.
    since_hole = 0  # No step spans hours that no day recorded.
    for end, slot in enumerate(slots):
        if end and slot.start - slots[end - 1].end > SLOT:
            since_hole = end
        lasts = {start: _joined(slots[start : end + 1]) for start in range(since_hole, end + 1)}
        start = max(lasts, key=lambda start: best[start][0] + score(lasts[start]))
        best.append((best[start][0] + score(lasts[start]), [*best[start][1], lasts[start]]))
    flat = _joined(slots)
    return best[-1][1] if best[-1][0] > score(flat) else [flat]
