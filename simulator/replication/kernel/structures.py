"""Heaps and trees in arrays. In all of them the root is at 1, and node n has 2n and 2n + 1."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.replication.arrays import Floats

_FEW = 14


def power_of_two_from(count: int) -> int:
    return 1 << max(count - 1, 0).bit_length()


def new_full_heap(count: int) -> Floats:
    """A heap that always holds ``count`` times."""
    heap = np.full((count + 1) // 2 * 2 + 2, inf)  # An even length gives every parent two children.
    heap[1 : count + 1] = 0.0
    return heap


def start_afresh(times: Floats) -> None:
    """Of a full heap or a tree: every value but the padding becomes 0."""
    for node in range(len(times)):
        if times[node] < inf:
            times[node] = 0.0


def replace_earliest(heap: Floats, time: float) -> None:
    """``time`` is no earlier than the earliest."""
    if len(heap) <= _FEW:  # Kept in full order, where no step has to wait for the one before.
        here = heap[1]
        for node in range(1, len(heap) - 1):
            heap[node], here = min(max(time, here), heap[node + 1]), heap[node + 1]
            if here == inf:
                break
        return
    # Going on to the bottom with min and max is quicker than a test that cannot be predicted.
    node = 1
    while 2 * node < len(heap):
        left, right = heap[2 * node], heap[2 * node + 1]
        earlier = min(left, right)
        heap[node], time = min(time, earlier), max(time, earlier)
        node = 2 * node + int(right < left)
    heap[node] = time


class Exits(NamedTuple):
    """A heap of the times at which people will step out of a line, each with its line."""

    times: Floats
    lines: NDArray[np.int32]
    size: NDArray[np.int64]  # One number, in an array so that it can change.


def new_exits(room: int) -> Exits:
    return Exits(np.empty(room + 2), np.empty(room + 2, np.int32), np.zeros(1, np.int64))


def add_exit(exits: Exits, time: float, line: int) -> None:
    exits.size[0] += 1
    node = int(exits.size[0])
    while node > 1 and exits.times[node >> 1] > time:
        exits.times[node], exits.lines[node] = exits.times[node >> 1], exits.lines[node >> 1]
        node >>= 1
    exits.times[node], exits.lines[node] = time, line


def exit_is_due(exits: Exits, now: float) -> bool:
    return bool(exits.size[0] > 0 and exits.times[1] <= now)


def take_exit(exits: Exits) -> int:
    """Remove the earliest exit, and return its line."""
    times, lines, last = exits.times, exits.lines, int(exits.size[0])
    taken, time, node = int(lines[1]), times[last], 1
    exits.size[0] -= 1
    while 2 * node < last:
        child = 2 * node + int(times[2 * node + 1] < times[2 * node])
        if times[child] >= time:
            break
        times[node], lines[node] = times[child], lines[child]
        node = child
    times[node], lines[node] = time, lines[last]
    return taken


def new_tree(count: int) -> Floats:
    """The leaves are a value for each line, 0 at first. A node holds the least below it."""
    leaves = power_of_two_from(count)
    tree = np.full(2 * leaves, inf)
    while leaves:
        tree[leaves : leaves + count] = 0.0
        leaves, count = leaves // 2, (count + 1) // 2
    return tree


def value_of(tree: Floats, line: int) -> float:
    return float(tree[len(tree) // 2 + line])


def set_value(tree: Floats, line: int, value: float) -> None:
    node = len(tree) // 2 + line
    tree[node] = value
    while node > 1:
        value = min(value, tree[node ^ 1])
        node >>= 1
        tree[node] = value


def first_at_most(tree: Floats, bound: float) -> int:
    """The first line whose value is at most ``bound``. There must be one."""
    leaves, node = len(tree) // 2, 1
    while node < leaves:
        node = 2 * node + int(tree[2 * node] > bound)
    return node - leaves
