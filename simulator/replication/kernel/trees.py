"""Heaps and trees in lists. In all of them the root is at 1, and node n has 2n and 2n + 1."""

from math import inf

from attrs import Factory, define

_FEW = 14


@define(eq=False, init=False)
class FreeTimes:
    """A heap of when each of some servers will be free."""

    _count: int
    _times: list[float]

    def __init__(self, count: int) -> None:
        # An even length gives every parent two children.
        self._count, self._times = count, [inf] * ((count + 1) // 2 * 2 + 2)

    def open(self) -> None:
        for node in range(1, self._count + 1):
            self._times[node] = 0.0

    def earliest(self) -> float:
        return self._times[1]

    def replace_earliest(self, time: float) -> None:
        """``time`` is no earlier than it."""
        times = self._times
        if len(times) <= _FEW:  # Kept in full order, where no step has to wait for the one before.
            here = times[1]
            for node in range(1, self._count + 1):
                times[node], here = min(max(time, here), times[node + 1]), times[node + 1]
            return
        # Going on to the bottom with min and max is quicker than a test that cannot be predicted.
        node = 1
        while 2 * node < len(times):
            left, right = times[2 * node], times[2 * node + 1]
            earlier = min(left, right)
            times[node], time = min(time, earlier), max(time, earlier)
            node = 2 * node + int(right < left)
        times[node] = time


@define(eq=False)
class Exits:
    """A heap of the times at which people will step out of a line, each with its line."""

    _times: list[float] = Factory(lambda: [0.0])
    _lines: list[int] = Factory(lambda: [0])

    def count(self) -> int:
        return len(self._times) - 1

    def add(self, time: float, line: int) -> None:
        times, lines, node = self._times, self._lines, len(self._times)
        times.append(time)
        lines.append(line)
        while node > 1 and times[node >> 1] > time:
            times[node], lines[node] = times[node >> 1], lines[node >> 1]
            node >>= 1
        times[node], lines[node] = time, line

    def is_due(self, now: float) -> bool:
        return self.count() > 0 and self._times[1] <= now

    def take(self) -> int:
        """Remove the earliest, and return its line."""
        times, lines, last = self._times, self._lines, self.count()
        taken, time, node = lines[1], times[last], 1
        while 2 * node < last:
            child = 2 * node + int(times[2 * node + 1] < times[2 * node])
            if times[child] >= time:
                break
            times[node], lines[node] = times[child], lines[child]
            node = child
        times[node], lines[node] = time, lines[last]
        times.pop()
        lines.pop()
        return taken

    def forget(self, now: float) -> None:
        while self.is_due(now):
            self.take()


@define(eq=False, init=False)
class LeastTree:
    """The leaves are a value for each line. A node holds the least below it."""

    _count: int
    _nodes: list[float]

    def __init__(self, count: int) -> None:
        self._count, self._nodes = count, [inf] * (2 << (count - 1).bit_length())

    def open(self) -> None:
        for line in range(self._count):
            self.set(line, 0.0)

    def least(self) -> float:
        return self._nodes[1]

    def of(self, line: int) -> float:
        return self._nodes[(len(self._nodes) >> 1) + line]

    def set(self, line: int, value: float) -> None:
        nodes, node = self._nodes, (len(self._nodes) >> 1) + line
        nodes[node] = value
        while node > 1:
            value = min(value, nodes[node ^ 1])
            node >>= 1
            nodes[node] = value

    def first_at_most(self, bound: float) -> int:
        """The first line whose value is at most that. There must be one."""
        leaves, node = len(self._nodes) >> 1, 1
        while node < leaves:
            node = 2 * node + int(self._nodes[2 * node] > bound)
        return node - leaves
