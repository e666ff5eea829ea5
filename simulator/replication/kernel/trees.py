"""The heaps and the tree that the single desk's kernel uses.

Each is a binary tree in a list. The root is node 1, and the children of node n are 2n and 2n + 1.
Several steps use ``min``, ``max`` or a comparison's value in place of a branch, because a processor
cannot predict which of two random times is earlier.
"""

from math import inf

from attrs import Factory, define

from simulator.jit.subset import compiled_separately

_LONGEST_SORTED_LIST = 14  # Up to this length, a sorted list is quicker than a heap.


@define(eq=False, init=False)
class FreeTimes:
    """A heap of the times at which some servers will next be free. It forgets whose is whose."""

    _count: int
    _times: list[float]

    def __init__(self, count: int) -> None:
        self._count = count
        # An even length gives every parent two children. The spare nodes stay at infinity.
        self._times = [inf] * ((count + 1) // 2 * 2 + 2)

    @compiled_separately
    def open(self) -> None:
        """Make every server free from time 0."""
        for node in range(1, self._count + 1):
            self._times[node] = 0.0

    def earliest(self) -> float:
        """Return the first time at which any server is free."""
        return self._times[1]

    def replace_earliest(self, time: float) -> None:
        """Replace the earliest time with one that is no earlier."""
        times = self._times
        if len(times) <= _LONGEST_SORTED_LIST:
            # Each place gets the middle one of its own time, the next time and the new time.
            own = times[1]
            for node in range(1, self._count + 1):
                following = times[node + 1]
                times[node] = min(max(time, own), following)
                own = following
            return
        node = 1
        while 2 * node < len(times):  # Always going to the bottom is quicker than testing.
            left, right = times[2 * node], times[2 * node + 1]
            earlier = min(left, right)
            times[node] = min(time, earlier)
            time = max(time, earlier)
            node = 2 * node + int(right < left)
        times[node] = time


@define(eq=False)
class LineExits:
    """A heap of the times at which waiting customers will leave their lines, each with its line."""

    _times: list[float] = Factory(lambda: [0.0])
    _lines: list[int] = Factory(lambda: [0])

    def count(self) -> int:
        """Return how many exits there are."""
        return len(self._times) - 1

    def add(self, time: float, line: int) -> None:
        """Add an exit."""
        times, lines = self._times, self._lines
        node = len(times)
        times.append(time)
        lines.append(line)
        while node > 1 and times[node >> 1] > time:
            times[node], lines[node] = times[node >> 1], lines[node >> 1]
            node >>= 1
        times[node], lines[node] = time, line

    def any_by(self, now: float) -> bool:
        """Return whether any exit is at or before this time."""
        return self.count() > 0 and self._times[1] <= now

    def take_earliest(self) -> int:
        """Remove the earliest exit, and return its line."""
        times, lines = self._times, self._lines
        earliest_line = lines[1]
        last = self.count()
        time = times[last]  # The last exit moves to the root, and sinks to its place.
        node = 1
        while 2 * node < last:
            child = 2 * node + int(times[2 * node + 1] < times[2 * node])
            if times[child] >= time:
                break
            times[node], lines[node] = times[child], lines[child]
            node = child
        times[node], lines[node] = time, lines[last]
        times.pop()
        lines.pop()
        return earliest_line

    def forget_until(self, now: float) -> None:
        """Remove every exit at or before this time."""
        while self.any_by(now):
            self.take_earliest()


@define(eq=False, init=False)
class MinimumTree:
    """A value for each line, at the leaves of a tree whose nodes hold the least value below."""

    _count: int
    _nodes: list[float]

    def __init__(self, count: int) -> None:
        self._count = count
        leaves = 1 << (count - 1).bit_length()
        self._nodes = [inf] * (2 * leaves)

    @compiled_separately
    def open(self) -> None:
        """Set every line's value to 0."""
        for line in range(self._count):
            self.set(line, 0.0)

    def minimum(self) -> float:
        """Return the least value of any line."""
        return self._nodes[1]

    def value_of(self, line: int) -> float:
        """Return a line's value. Lines count from 0."""
        return self._nodes[(len(self._nodes) >> 1) + line]

    def set(self, line: int, value: float) -> None:
        """Change a line's value."""
        nodes = self._nodes
        node = (len(nodes) >> 1) + line
        nodes[node] = value
        while node > 1:
            value = min(value, nodes[node ^ 1])  # That is the node's sibling.
            node >>= 1
            nodes[node] = value

    def first_at_most(self, bound: float) -> int:
        """Return the first line whose value is at most this bound. There must be one."""
        leaves = len(self._nodes) >> 1
        node = 1
        while node < leaves:
            node = 2 * node + int(self._nodes[2 * node] > bound)
        return node - leaves
