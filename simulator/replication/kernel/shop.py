"""The state of a network in arrays. Servers count from 1, as in the event engine."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from simulator.replication.arrays import Counts, Floats, Records, record, table
from simulator.replication.visits import stops_of
from simulator.scenario import limits
from simulator.scenario.layout import layout_of
from simulator.scenario.scenario import Scenario

STATE = record(
    floats="next_change closes",
    wholes="entries stale order tickets present waiting",
    flags="closed root_is_free",
)
# A time's bits are in the same order as times, and quicker to compare. The rank is a visit's index,
# or below 0 for a rest.
ENTRY = record(wholes="time rank order")
STAY = record(floats="work", wholes="ticket due ahead behind line lane")  # Beside each visit.
LANE = record(wholes="head tail")  # Those of one priority in one line, linked by their stays.
STATION = record(
    wholes="capacity first_line end_line first_server end_server",
    flags="separate preempt unlimited",
)
SERVER = record(floats="speed", wholes="crew visit begun", flags="resting")
CREW = record(
    floats="every cycle",
    wholes="first_edge end_edge edge first_link end_link",
    flags="hands_over on",
)
STOP = record(wholes="station level")


class Shop(NamedTuple):
    levels: int
    words: int
    limit: int
    sends_away_at: float
    state: Records
    heap: Records
    stays: Records
    lanes: Records
    lengths: Counts  # By line.
    stops: Records
    stations: Records
    servers: Records
    crews: Records
    edges: Floats
    links: Counts  # The stations that crews serve.
    idle: Records  # A bit for each server.
    serves: Records  # Such bits for each station.


def heap_for(ring: int, servers: int) -> Records:
    """An entry for each visit and each rest, and at most as many again that are called off."""
    return np.zeros(2 * ring + 4 * servers + 128, ENTRY)


def new_shop(scenario: Scenario, ring: int) -> Shop:
    layout = layout_of(scenario)
    crew_of = np.repeat(np.arange(-1, len(layout.crews)), [1, *(c.count for c in layout.crews)])
    servers, words = np.zeros(len(crew_of), SERVER), len(crew_of) // 64 + 1
    servers["crew"] = crew_of
    servers["speed"] = np.array([1.0, *(crew.speed for crew in layout.crews)])[crew_of + 1]
    serves = np.zeros((len(layout.points), words * 64), np.bool_)
    stations, lines = [], 0
    for number, point in enumerate(layout.points):
        crews = [c for c, crew in enumerate(layout.crews) if number in crew.serves]
        own = np.flatnonzero(np.isin(crew_of, crews))
        serves[number, own] = True
        first, lines = lines, lines + (len(own) if point.separate else 1)
        room = limits.MAX_WAITING + 1 if point.capacity is None else point.capacity
        span = (own[0], own[-1] + 1) if len(own) else (0, 0)
        stations.append((room, first, lines, *span, point.separate, point.preempt, point.unlimited))

    edges = [crew.duty.edges[: -1 if crew.duty.stays else None] for crew in layout.crews]
    edge_at = list(accumulate(map(len, edges), initial=0))
    link_at = list(accumulate((len(crew.serves) for crew in layout.crews), initial=0))
    rows = [
        {"every": crew.duty.every, "hands_over": crew.hands_over}
        | {"first_edge": edge_at[c], "end_edge": edge_at[c + 1]}
        | {"first_link": link_at[c], "end_link": link_at[c + 1]}
        for c, crew in enumerate(layout.crews)
    ]
    levels = sorted({kind.priority for kind in scenario.classes})
    stops = [(s.station, levels.index(scenario.classes[k].priority)) for k, s in stops_of(scenario)]
    return Shop(
        len(levels),
        words,
        limits.MAX_WAITING,
        layout.sends_away_at,
        np.zeros(1, STATE),
        heap_for(ring, len(servers)),
        np.zeros(ring, STAY),
        np.full(2 * lines * len(levels), -1, np.int64).view(LANE),
        np.zeros(lines, np.int64),
        np.array(stops, STOP),
        np.array(stations, STATION),
        servers,
        table(CREW, rows),
        np.array([edge for own in edges for edge in own], np.float64),
        np.array([station for crew in layout.crews for station in crew.serves], np.int64),
        np.zeros(words, np.uint64),
        np.packbits(serves, bitorder="little").view("<u8"),
    )
