"""Spreading time in line and in service over a tally's intervals.

What comes before an interruption is known only in the order of events, and has its own layer.
"""

import numpy as np

from simulator.replication.arrays import NONE, Record
from simulator.replication.tally import Tally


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
