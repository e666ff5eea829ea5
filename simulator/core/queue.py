"""The state of one line during a run. ``shop.Line`` is its fixed description."""

from collections import OrderedDict
from math import inf

from simulator.core.customer import Customer


class Queue:
    """The customers who wait in one line, keyed by their numbers, with the head first."""

    __slots__ = ("capacity", "number", "waiting")

    def __init__(self, number: int, capacity: int | None) -> None:
        self.number = number
        self.capacity = inf if capacity is None else capacity
        # Not a deque: a customer who gives up leaves from the middle.
        self.waiting: OrderedDict[int, Customer] = OrderedDict()
