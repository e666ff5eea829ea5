"""Adding visits up, by cell and by interval.

Floats are added in order of arrival, whichever engine settled them, so results agree to the last
bit. What comes before an interruption is known only in the order of events, and has its own layer.
"""

from typing import NamedTuple

import numpy as np

from simulator.replication.arrays import NONE, Counts, Floats, Record, Records, record
from simulator.replication.bins import (
    COARSE_BINS,
    COARSE_SHIFT,
    DAY_BINS,
    FINE_BINS,
    day_bin,
    fine_bin,
    take_percentile,
)
from simulator.replication.visits import GAVE_UP, OPEN, SERVED, Ring, at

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

_FAR = 1e300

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


class Met(NamedTuple):
    """What a visit or a customer met. Only waiting on reaching a station is being ``queued``."""

    wait: float
    stay: float
    queued: bool
    in_time: bool


def tally_settled(tally: Tally, ring: Ring) -> None:
    cursor, customer = ring.cursor[0], tally.customer[0]
    index, row = cursor["tallied"], tally.row_of[cursor["day"]]
    while index < cursor["arrived"]:
        if tally.is_plain and not len(tally.in_shop):
            index = add_plain_visits(tally, ring, row, index)
        visit = at(ring.visits, index)
        if visit["first"] or not customer["lost"]:
            if visit["fate"] == OPEN:
                break
            customer["lost"] = visit["fate"] != SERVED
            add_visit(tally, row, visit, customer)
        index += 1
    cursor["tallied"] = index


def add_plain_visits(tally: Tally, ring: Ring, row: int, index: int) -> int:
    """What ``add_visit`` comes to for services that lie within one interval, in half the time.

    Returns the index of the first that does not, or of the last to have arrived.
    """
    slot, slots = slot_of(tally, at(ring.visits, index)["joined"]), tally.intervals + 1
    begin, finish, last = tally.edges[slot], tally.edges[slot + 1], ring.cursor[0]["arrived"] - 1
    while index < last:
        visit = at(ring.visits, index)
        joined, until, ended = visit["joined"], visit["until"], visit["ended"]
        if visit["fate"] != SERVED or visit["interrupted"] or joined < begin or ended >= finish:
            break
        wait, in_time = until - joined, until <= joined + tally.within
        for place in slot, slots - 1:
            tally.times[place] += wait
            tally.times[slots + place] += ended - until
        count_served(tally, row, 0, slot, Met(wait, wait + visit["service"], wait > 0, in_time))
        index += 1
    return index


def add_visit(tally: Tally, row: int, visit: Record, customer: Record) -> None:
    post, joined, until = tally.posts[visit["stop"]], visit["joined"], visit["until"]
    slot = slot_of(tally, joined)
    crew = tally.crews[tally.crew_of[visit["server"]]]
    since, waited, worked = joined, 0.0, visit["service"]
    if crew["speed"] != 1:
        worked /= crew["speed"]
    if visit["interrupted"]:
        since, waited = visit["since"], visit["waited"]
        worked = visit["worked"] + (visit["ended"] - until)
    add_times(tally, 0, visit, since, slot)
    wait = waited + (until - since)
    queued = (visit["began"] if visit["interrupted"] else until) > joined or visit[
        "fate"
    ] == GAVE_UP
    met = Met(wait, wait + worked, queued, until <= since + (tally.within - waited))
    count(tally, row, post["cell"], slot, joined, visit, met)
    count_for_percentile(tally, post["station_cell"], joined, visit, met.wait)

    if post["class_cell"] != NONE or post["everyone_cell"] != NONE:
        if visit["first"]:
            customer["came"], customer["slot"], customer["queued"] = joined, slot, False
            customer["wait"] = customer["stay"] = 0.0
        in_time = until <= since + (tally.within - waited - customer["wait"])
        customer["wait"] += wait
        customer["stay"] += wait + worked
        customer["queued"] |= queued
        met = Met(customer["wait"], customer["stay"], customer["queued"], in_time)
        if visit["last"] or customer["lost"]:
            came = customer["came"]
            if post["class_cell"] != NONE:
                count(tally, row, post["class_cell"], customer["slot"], came, visit, met)
            count_for_percentile(tally, post["everyone_cell"], came, visit, met.wait)
    if len(tally.in_shop):
        tally.in_shop[int(min(joined * (LOOKS / tally.end), LOOKS))] += 1
        tally.in_shop[int(min(visit["ended"] * (LOOKS / tally.end), LOOKS))] -= 1


def count(
    tally: Tally, row: int, cell: int, slot: int, came: float, visit: Record, met: Met
) -> None:
    sums = tally.day[cell * (tally.intervals + 1) + slot]
    if visit["ended"] > tally.end:
        sums["overtime"] = max(sums["overtime"], visit["ended"] - tally.end)
    if came < tally.start:
        return
    if visit["fate"] == SERVED:
        count_served(tally, row, cell, slot, met)
        return
    gave_up = visit["fate"] == GAVE_UP
    sums["arrived"] += 1
    sums["waited"] += met.queued
    sums["abandoned"] += gave_up
    sums["left"] += not gave_up


def count_for_percentile(tally: Tally, cell: int, came: float, visit: Record, wait: float) -> None:
    if cell != NONE and came >= tally.start and visit["fate"] == SERVED:
        tally.day_bins[cell * DAY_BINS + day_bin(wait)] += 1


def count_served(tally: Tally, row: int, cell: int, slot: int, met: Met) -> None:
    first, (wait, stay, queued, in_time) = cell * (tally.intervals + 1), met
    sums, whole = tally.day[first + slot], tally.day[first + tally.intervals]
    sums["arrived"] += 1
    sums["served"] += 1
    sums["waited"] += queued
    sums["in_time"] += in_time
    sums["longest"] = max(sums["longest"], wait)
    sums["wait"] += wait
    sums["stay"] += stay
    whole["wait"] += wait
    whole["stay"] += stay

    tally.day_bins[cell * DAY_BINS + day_bin(wait)] += 1
    place, found = cell * tally.intervals + slot, fine_bin(wait, tally.first_bin)
    fine = tally.fine[place * FINE_BINS + found]
    fine["low"] = min(fine["low"] + _FAR * (fine["count"] == 0), wait)  # A branch would cost more.
    fine["high"] = max(fine["high"], wait)
    fine["count"] += 1
    place += row * tally.counted * tally.intervals
    tally.coarse[place * COARSE_BINS + (found >> COARSE_SHIFT)] += 1


def note_interruption(tally: Tally, visit: Record, now: float) -> None:
    if not visit["interrupted"]:
        visit["interrupted"], visit["began"], visit["since"] = True, visit["until"], visit["joined"]
        visit["waited"] = visit["worked"] = 0.0
    visit["ended"] = now
    add_times(tally, len(tally.times) // 2, visit, visit["since"], slot_of(tally, visit["since"]))
    visit["waited"] += visit["until"] - visit["since"]
    visit["worked"] += now - visit["until"]
    visit["since"], visit["server"] = now, 0


def add_times(tally: Tally, layer: int, visit: Record, since: float, slot: int) -> None:
    """Time averages take in everyone, for the part of their stay that is in the measured time."""
    track, until, ended = 2 * tally.posts[visit["stop"]]["cell"], visit["until"], visit["ended"]
    spread(tally, layer, track, slot, since, until)
    if not visit["server"]:
        return
    spread(tally, layer, track + 1, slot, until, ended)
    crew = tally.crews[tally.crew_of[visit["server"]]]
    if crew["busy_track"] != NONE:
        spread(tally, layer, crew["busy_track"], slot, until, ended)
    if crew["extra_track"] == NONE:
        return
    # Serving while off duty, as written, is time on duty too.
    edges, first, every = tally.duty_edges, crew["first"], crew["every"]
    cycle = np.floor((until - edges[first]) / every) if every else 0.0
    while cycle * every + edges[first] < min(ended, tally.end):
        for edge in range(first + 1, crew["end"], 2):
            off, back = cycle * every + edges[edge], cycle * every + edges[edge + 1]
            if off < ended and back > until:
                spread(tally, layer, crew["extra_track"], slot, max(until, off), min(ended, back))
        if not every:
            return
        cycle += 1


def spread(tally: Tally, layer: int, track: int, slot: int, begin: float, finish: float) -> None:
    """``slot`` is that of ``begin``, or an earlier one."""
    first = layer + track * (tally.intervals + 1)
    begin, finish = max(begin, tally.start), min(finish, tally.end)
    tally.times[first + tally.intervals] += max(finish - begin, 0.0)
    while tally.edges[slot + 1] < finish:
        tally.times[first + slot] += max(tally.edges[slot + 1] - begin, 0.0)
        begin, slot = max(begin, tally.edges[slot + 1]), slot + 1
    tally.times[first + slot] += max(finish - begin, 0.0)


def slot_of(tally: Tally, time: float) -> int:
    """The first for a time in the warm-up, and the last for one after the end."""
    slot = int(min(max((time - tally.start) * tally.per_unit, 0.0), tally.intervals - 1.0))
    if slot < tally.intervals - 1 and time >= tally.edges[slot + 1]:
        return slot + 1
    return slot - 1 if slot and time < tally.edges[slot] else slot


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
