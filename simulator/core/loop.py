"""What every engine has: a heap of events, fed with customers one at a time."""

from collections.abc import Iterable
from heapq import heapify, heappush
from itertools import count
from typing import Any

from simulator.core.customer import Customer
from simulator.core.events import Arrive
from simulator.core.quick import quick
from simulator.errors import InputError

# The heap key is the tie rule: time, then customer number, then order of scheduling.
Entry = tuple[float, int, int, Any]

# A server's own events count as customer 0, so they come first at their instant.
NO_CUSTOMER = 0

new_arrive = quick(Arrive)


class Loop:
    """``customers`` come in order of arrival, then of number."""

    def __init__(self, customers: Iterable[Customer]) -> None:
        self.heap: list[Entry] = []
        self._order = count()
        self._customers = iter(customers)
        self._cancelled: set[int] = set()

    def _expect_arrival(self, now: float, last_number: int) -> bool:
        """False if nobody else is coming."""
        customer = next(self._customers, None)
        if customer is None:
            return False
        time, number = customer.arrival, customer.number
        if time <= now and (time < now or number <= last_number):
            raise InputError(
                f"customer {number} (at {time}) is given after customer {last_number} (at {now}): "
                "customers must come in order of arrival, then of number"
            )
        heappush(self.heap, (time, number, next(self._order), new_arrive(time, customer)))
        return True

    def _cancel(self, order: int) -> None:
        self._cancelled.add(order)
        # Far-off deadlines of people long served would otherwise fill the heap.
        if 2 * len(self._cancelled) > len(self.heap) + 64:
            self.heap[:] = [entry for entry in self.heap if entry[2] not in self._cancelled]
            heapify(self.heap)
            self._cancelled.clear()
