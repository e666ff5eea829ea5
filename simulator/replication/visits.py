"""The visits under way: drawn at one end of a ring, settled, and tallied at the other.

A customer's visits stand together, and customers stand in order of arrival. A visit's index counts
on for ever, and its place in the ring is that index modulo the ring's length.
"""

from typing import NamedTuple

import numpy as np

from simulator.core.errors import InputError
from simulator.replication.arrays import Record, Records, record
from simulator.scenario.limits import MAX_WAITING
from simulator.scenario.scenario import Scenario, Stop

BLOCK = 256  # Visits drawn at a time. It changes no result.
_LONGEST_RING = 1 << 22

OPEN, SERVED, NO_ROOM, GAVE_UP, SENT_AWAY = range(5)

# `until` ends their latest wait. After an interruption, `since` starts it, `began` is the first
# service's start, and `waited` and `worked` are what came before. Server 0 is nobody in particular.
VISIT = record(
    floats="joined service patience rest until ended since began waited worked",
    small="stop server fate",
    flags="first last greedy interrupted",
)

# tallied <= arrived <= ready <= drawn are indices; those up to `ready` make whole customers.
CURSOR = record(wholes="tallied arrived ready drawn day customers", flags="begun all_drawn")


class Ring(NamedTuple):
    visits: Records
    cursor: Records  # One record, in an array so that it can change.


def new_ring() -> Ring:
    return Ring(np.zeros(1024, VISIT), np.zeros(1, CURSOR))


def at(ring: Records, index: int) -> Record:
    return ring[index & (len(ring) - 1)]


def settle(visit: Record, fate: int, until: float) -> float:
    """At one desk, where it does not matter who serves. Returns when they will be free."""
    visit["fate"], visit["server"], visit["until"] = fate, int(fate == SERVED), until
    visit["ended"] = until + visit["service"] if fate == SERVED else until
    return float(visit["ended"] + visit["rest"])


def is_crowded(ring: Ring) -> bool:
    cursor = ring.cursor[0]
    return bool(cursor["drawn"] - cursor["tallied"] + BLOCK > len(ring.visits))


def widened(ring: Records) -> Records:
    """Two copies end to end keep every index in its right place."""
    if len(ring) >= _LONGEST_RING:
        raise too_many_waiting()
    return np.concatenate([ring, ring], dtype=ring.dtype)


def stops_of(scenario: Scenario) -> list[tuple[int, Stop]]:
    """What a visit's `stop` counts: a class, and a place on its route or within its reach."""
    found = []
    for number, kind in enumerate(scenario.classes):
        stops = {stop.station: stop for stop in kind.stops}
        found += [(number, stops[station]) for station in (stops if kind.roams else kind.route)]
    return found


class TooManyWaiting(InputError):
    """A line grew past what a run may hold."""


def too_many_waiting() -> TooManyWaiting:
    return TooManyWaiting(
        f"overloaded: more people would wait at once than the limit of {MAX_WAITING:,}. Raise "
        "servers.count, set servers.capacity, or shorten run.duration"
    )
