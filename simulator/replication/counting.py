"""Counting settled visits, and their customers, into a tally.

Floats are added in order of arrival, whichever engine settled them, so results agree to the last
bit.
"""

from typing import NamedTuple

from simulator.replication.arrays import NONE, Record
from simulator.replication.bins import (
    COARSE_BINS,
    COARSE_SHIFT,
    DAY_BINS,
    FINE_BINS,
    day_bin,
    fine_bin,
)
from simulator.replication.tally import LOOKS, Tally
from simulator.replication.time_averages import add_times, slot_of
from simulator.replication.visits import GAVE_UP, OPEN, SERVED, Ring, at

_FAR = 1e300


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
    if crew["speed"] != 1:  # A division is slow, even by 1.
        worked /= crew["speed"]
    if visit["interrupted"]:
        since, waited = visit["since"], visit["waited"]
        worked = visit["worked"] + (visit["ended"] - until)
    add_times(tally, 0, visit, since, slot)
    wait = waited + (until - since)
    began = visit["began"] if visit["interrupted"] else until
    queued = began > joined or visit["fate"] == GAVE_UP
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
