"""The heap of what is due: the ends of services, of patience and of rests. Its root is at 1."""

from math import inf

import numpy as np

from simulator.replication.arrays import NONE, Record, Records
from simulator.replication.bins import bits_of
from simulator.replication.kernel.shop import Shop
from simulator.replication.visits import at


def first_due(shop: Shop) -> float:
    state, heap = shop.state[0], shop.heap
    if state["root_is_free"]:
        state["root_is_free"], last = False, heap[state["entries"]]
        state["entries"] -= 1
        sink(heap, state["entries"], 1, last["time"], last["rank"], last["order"])
    # Far-off deadlines of people long served would otherwise fill the heap.
    if 2 * state["stale"] > state["entries"] + 64:
        sweep(heap, shop.stays, state)
    return float(np.int64(heap[1]["time"]).view(np.float64)) if state["entries"] else inf


def drop_first(shop: Shop) -> None:
    """Most events lead to another, which then takes the root in one move."""
    shop.state[0]["root_is_free"] = True


def schedule(shop: Shop, due: float, rank: int) -> int:
    state, heap, time = shop.state[0], shop.heap, bits_of(due)
    order = state["order"] = state["order"] + 1
    if state["root_is_free"]:
        state["root_is_free"] = False
        sink(heap, state["entries"], 1, time, rank, order)
        return int(order)
    node = state["entries"] = state["entries"] + 1
    while node > 1 and not comes_before(heap[node >> 1], time, rank):
        heap[node] = heap[node >> 1]
        node >>= 1
    heap[node]["time"], heap[node]["rank"], heap[node]["order"] = time, rank, order
    return int(order)


def comes_before(entry: Record, time: int, rank: int) -> bool:
    return bool(entry["time"] < time + (entry["rank"] < rank))


def sink(heap: Records, size: int, node: int, time: int, rank: int, order: int) -> None:
    """Put an entry in its place at or below ``node``."""
    while 2 * node <= size:
        child, other = 2 * node, heap[min(2 * node + 1, size)]
        child += int(comes_before(other, heap[child]["time"], heap[child]["rank"]))
        if not comes_before(heap[child], time, rank):
            break
        heap[node] = heap[child]
        node = child
    heap[node]["time"], heap[node]["rank"], heap[node]["order"] = time, rank, order


def is_stale(stays: Records, entry: Record) -> bool:
    return bool(entry["rank"] >= 0 and at(stays, entry["rank"])["due"] != entry["order"])


def call_off(shop: Shop, stay: Record) -> None:
    if stay["due"] != NONE:
        stay["due"] = NONE
        shop.state[0]["stale"] += 1


def sweep(heap: Records, stays: Records, state: Record) -> None:
    kept = 0
    for node in range(1, state["entries"] + 1):
        if not is_stale(stays, heap[node]):
            kept += 1
            heap[kept] = heap[node]
    for node in range(kept // 2, 0, -1):
        sink(heap, kept, node, heap[node]["time"], heap[node]["rank"], heap[node]["order"])
    state["entries"], state["stale"] = kept, 0
