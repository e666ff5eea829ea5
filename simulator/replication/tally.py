"""What is added up, by cell and by interval, and closing a day's books."""

from typing import NamedTuple

from simulator.replication.arrays import Counts, Floats, Records, record
from simulator.replication.bins import (
    DAY_BINS,
    take_percentile,
)

# All of these can be added over replications, and the first _ADDED over classes. The first _COUNTS
# can over intervals too, exactly.
SUMS = record(
    "arrived served waited left abandoned in_time wait stay longest overtime p95 "
    "line busy duty time days served_days"
)
WIDTH, _ADDED, _COUNTS = SUMS.itemsize // 8, 8, 6

# The cells that count a visit, and those that count its customer. A track holds times by slot: that
# of a cell's line is at 2 * cell, and its servers' follows.
POST = record(wholes="cell station_cell class_cell everyone_cell")
CREW = record(floats="speed every", wholes="busy_track extra_track first end")
ROLLUP = record(wholes="track cell field")
# A station's cell, and everyone's, are the sums of their classes'. Only a day's own percentile is
# quicker to count for them visit by visit.
SHARE = record(wholes="part whole")
CUSTOMER = record(floats="came wait stay", wholes="slot", flags="lost queued")

LOOKS = 500  # To choose a warm-up, the shop is looked at this many times from 0 to the end.


class Tally(NamedTuple):
    """A cell has a slot for each interval, and a last one for the whole of the measured time."""

    start: float
    end: float
    within: float
    intervals: int
    per_unit: float  # Intervals in a unit of time.
    counted: int  # Cells with customers. The others are teams'.
    first_bin: int
    is_plain: bool  # One cell, and one crew of speed 1 that is always there.
    edges: Floats
    posts: Records  # By stop.
    crew_of: Counts  # By server.
    crews: Records
    duty_edges: Floats
    rollups: Records
    shares: Records
    blank: Floats
    # One replication.
    day: Records
    flat_day: Floats  # The same memory.
    times: Floats
    day_bins: Records
    customer: Records
    # A batch of them.
    row_of: Counts
    rows: Floats
    daily: Floats
    fine: Records
    coarse: Records
    in_shop: Counts


def add_share(tally: Tally, part: int, whole: int) -> None:
    for field in range(_ADDED):
        tally.flat_day[whole * WIDTH + field] += tally.flat_day[part * WIDTH + field]
    own, sums = tally.day[part], tally.day[whole]
    sums["longest"] = max(sums["longest"], own["longest"])
    sums["overtime"] = max(sums["overtime"], own["overtime"])


def end_day(tally: Tally, day: int) -> None:
    flat, times, slots = tally.flat_day, tally.times, tally.intervals + 1
    for rollup in tally.rollups:
        for slot in range(slots):
            place = rollup["track"] * slots + slot
            both = times[place] + times[len(times) // 2 + place]
            flat[(rollup["cell"] * slots + slot) * WIDTH + rollup["field"]] += both
    for share in tally.shares:
        for slot in range(slots):
            add_share(tally, share["part"] * slots + slot, share["whole"] * slots + slot)
    for cell in range(tally.counted):
        last = cell * slots + tally.intervals
        whole = tally.day[last]
        for place in range(cell * slots, last):
            sums = tally.day[place]
            sums["served_days"] = sums["served"] > 0
            whole["longest"] = max(whole["longest"], sums["longest"])
            whole["overtime"] = max(whole["overtime"], sums["overtime"])
            for field in range(_COUNTS):
                flat[last * WIDTH + field] += flat[place * WIDTH + field]
        whole["served_days"] = whole["served"] > 0
        first = cell * DAY_BINS
        whole["p95"] = take_percentile(tally.day_bins, first, whole["served"], whole["longest"])
    for field in range(WIDTH):
        tally.daily[day * WIDTH + field] = flat[tally.intervals * WIDTH + field]
    first = tally.row_of[day] * len(flat)
    for place in range(len(flat)):
        tally.rows[first + place] += flat[place]
        flat[place] = tally.blank[place]
    for place in range(len(times)):
        times[place] = 0.0
