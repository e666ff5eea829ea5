"""A network's lines, and who is idle."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from simulator.replication.arrays import NONE, Record
from simulator.replication.kernel.shop import Shop
from simulator.replication.visits import at


def choose_line(shop: Shop, station: Record, greedy: bool) -> int:
    """The first of the shortest, or the first with room."""
    found, shortest = NONE, station["capacity"]
    for line in range(station["first_line"], station["end_line"]):
        if shop.lengths[line] < shortest:
            found, shortest = line, shop.lengths[line]
            if not greedy:
                break
    return found


def step_in(shop: Shop, index: int, line: int, level: int, is_new: bool) -> None:
    """At the back, or for one who was interrupted, at the place that their ticket gives."""
    stay, lane = at(shop.stays, index), shop.lanes[line * shop.levels + level]
    ahead, behind = (lane["tail"], NONE) if is_new else (NONE, lane["head"])
    while behind != NONE and at(shop.stays, behind)["ticket"] < stay["ticket"]:
        ahead, behind = behind, at(shop.stays, behind)["behind"]
    stay["line"], stay["lane"] = line, line * shop.levels + level
    link(shop, lane, ahead, index)
    link(shop, lane, index, behind)
    shop.lengths[line] += 1
    shop.state[0]["waiting"] += 1


def step_out(shop: Shop, stay: Record) -> None:
    link(shop, shop.lanes[stay["lane"]], stay["ahead"], stay["behind"])
    shop.lengths[stay["line"]] -= 1
    shop.state[0]["waiting"] -= 1
    stay["line"] = NONE


def link(shop: Shop, lane: Record, ahead: int, behind: int) -> None:
    if ahead == NONE:
        lane["head"] = behind
    else:
        at(shop.stays, ahead)["behind"] = behind
    if behind == NONE:
        lane["tail"] = ahead
    else:
        at(shop.stays, behind)["ahead"] = ahead


def next_for(shop: Shop, server: int, crew: Record) -> int:
    """Of all the lines that they serve, the best priority, and of those the first ticket."""
    found, best = NONE, shop.levels - 1
    for place in range(crew["first_link"], crew["end_link"]):
        station = shop.stations[shop.links[place]]
        line = (
            shop.links[place]
            if len(shop.lengths) == len(shop.stations)
            else line_of(station, server)
        )
        for level in range(best + 1 if shop.lengths[line] else 0):
            head = shop.lanes[line * shop.levels + level]["head"]
            if head != NONE:
                ticket = at(shop.stays, head)["ticket"]
                if found == NONE or level < best or ticket < at(shop.stays, found)["ticket"]:
                    found, best = head, level
                break
    return found


def line_of(station: Record, server: int) -> int:
    return int(station["first_line"] + (server - station["first_server"]) * station["separate"])


def stand_idle(shop: Shop, server: int) -> None:
    shop.idle[server >> 6] |= np.uint64(1) << np.uint64(server & 63)


def claim(shop: Shop, number: int) -> int:
    """The lowest idle server of a station, or 0."""
    station = shop.stations[number]
    for word in range(station["first_server"] >> 6, (station["end_server"] + 63) >> 6):
        free = shop.idle[word] & shop.serves[number * shop.words + word]
        if free:
            bit = trailing_zeros(free)
            shop.idle[word] ^= np.uint64(1) << bit
            return 64 * word + int(np.int64(bit))
    return 0
