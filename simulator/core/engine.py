"""The event loop, and the rule for each kind of event.

Events that have yet to happen wait in the event calendar, which is a heap. The loop takes the
earliest, applies the rule for its kind, and schedules the event that follows from it. Only the next
arrival is ever in the calendar, so memory follows the people in the shop.
"""

from collections.abc import Callable, Iterable, Iterator
from heapq import heapify, heappop, heappush, heappushpop
from itertools import count
from math import inf
from typing import Any

from simulator.core.customer import Customer
from simulator.core.events import (
    Abandon,
    Arrive,
    Done,
    Event,
    Leave,
    Serve,
    ServerBack,
    ServerRest,
    Wait,
)
from simulator.core.policies import Policies
from simulator.core.queue import Queue
from simulator.core.quick import quick
from simulator.core.shop import Shop
from simulator.errors import InputError
from simulator.messages.message import Message

# An entry of the calendar: the time, the customer's number, the order of scheduling, and the event.
# Entries sort as tuples, so the first three are the rule for simultaneous events.
Entry = tuple[float, int, int, Any]

# A server's own events count as customer 0, so they come first at their instant.
NO_CUSTOMER = 0

# Cancelled entries are removed once they are half of the heap, give or take this many.
_CANCELLED_SLACK = 64

_new_arrive = quick(Arrive)
_new_serve = quick(Serve)
_new_wait = quick(Wait)
_new_done = quick(Done)


class Engine:
    """Simulates one shop once, for customers who come in order of arrival, then of number.

    Each kind of event has a method that is its rule. The rule changes the state of the shop, and
    returns the calendar entry of the event that follows, if there is one.
    """

    def __init__(self, shop: Shop, customers: Iterable[Customer], policies: Policies) -> None:
        self.heap: list[Entry] = []
        self._order = count()
        self._cancelled: set[int] = set()  # The orders of entries that are to be skipped.
        self._customers = iter(customers)
        self._policies = policies
        self._service_length = policies.service
        self._rest_length = policies.rest
        self._queues = [Queue(number, line.capacity) for number, line in enumerate(shop.lines, 1)]
        self._queue_of: dict[int, Queue] = {}  # By the number of the server.
        for queue, line in zip(self._queues, shop.lines, strict=True):
            for _ in range(line.servers):
                server = len(self._queue_of) + 1
                self._queue_of[server] = queue
        # For each waiting customer who may give up, the order of their Abandon entry.
        self._deadlines: dict[int, int] = {}

    def events(self) -> Iterator[Event]:
        """Yield the events in order, each after its rule has been applied."""
        rules: dict[type, Callable[[Any], Entry | None]] = {
            Arrive: self._arrive,
            Serve: self._serve,
            Wait: self._wait,
            Leave: self._leave,
            Abandon: self._abandon,
            Done: self._done,
            ServerRest: self._rest,
            ServerBack: self._back,
        }
        heap = self.heap
        cancelled = self._cancelled
        self._open()
        following: Entry | None = None
        while following or heap:
            # The following event is often the very next, and then heappushpop skips the heap.
            _, _, order, event = heappushpop(heap, following) if following else heappop(heap)
            if cancelled and order in cancelled:
                cancelled.remove(order)
                following = None
            else:
                following = rules[type(event)](event)
                yield event

    def _open(self) -> None:
        """Have every server look for work at time 0, and schedule the first arrival."""
        self._policies.lines.open(self._queues)
        for server in self._queue_of:
            if entry := self._look_for_work(0.0, server):
                heappush(self.heap, entry)
        self._schedule_next_arrival(0.0, NO_CUSTOMER)

    def _arrive(self, event: Arrive) -> Entry:
        """Give the customer an idle server, or else a place in a line, or else turn them away."""
        now, customer = event.time, event.customer
        self._schedule_next_arrival(now, customer.number)
        outcome: Event
        if server := self._policies.idle.claim():
            outcome = _new_serve(now, customer, server)
        elif queue := self._policies.lines.choose(customer):
            if customer.number in queue.waiting or customer.number in self._deadlines:
                raise InputError(Message("course.number_in_use", number=customer.number))
            queue.waiting[customer.number] = customer
            outcome = _new_wait(now, customer, queue.number)
        else:
            outcome = Leave(now, customer)
        return now, customer.number, next(self._order), outcome

    def _serve(self, event: Serve) -> Entry:
        """Schedule the end of the service."""
        customer = event.customer
        end = event.time + self._service_length(customer)
        return end, customer.number, next(self._order), _new_done(end, customer, event.server)

    def _wait(self, event: Wait) -> Entry | None:
        """Schedule the moment at which the customer gives up, if their patience has a limit."""
        customer = event.customer
        if customer.patience == inf:
            return None
        deadline = event.time + customer.patience
        order = self._deadlines[customer.number] = next(self._order)
        return deadline, customer.number, order, Abandon(deadline, customer, event.line)

    def _leave(self, event: Leave) -> None:
        """Do nothing: a customer who is turned away leaves the shop as it was."""

    def _abandon(self, event: Abandon) -> None:
        """Take the customer out of their line."""
        queue = self._queues[event.line - 1]
        del queue.waiting[event.customer.number]
        del self._deadlines[event.customer.number]
        self._policies.lines.shortened(queue)

    def _done(self, event: Done) -> Entry | None:
        """Send the server to rest, or else to look for work."""
        if length := self._rest_length(event):
            return self._start_rest(event.time, event.server, length)
        return self._look_for_work(event.time, event.server)

    def _rest(self, event: ServerRest) -> Entry:
        """Schedule the end of the rest."""
        return event.until, NO_CUSTOMER, next(self._order), ServerBack(event.until, event.server)

    def _back(self, event: ServerBack) -> Entry | None:
        """Send the server, whose rest is over, to look for work."""
        return self._look_for_work(event.time, event.server)

    def _start_rest(self, now: float, server: int, length: float) -> Entry:
        return now, NO_CUSTOMER, next(self._order), ServerRest(now, server, now + length)

    def _look_for_work(self, now: float, server: int) -> Entry | None:
        """Have a free server take the head of a line, or else go away, or else become idle."""
        policies = self._policies
        own = self._queue_of[server]
        queue = own if own.waiting else policies.empty.other_queue(server)
        if queue:
            # The place is free from now, though other events may come before the Serve.
            number, customer = queue.waiting.popitem(last=False)
            policies.lines.shortened(queue)
            if number in self._deadlines:
                self._cancel(self._deadlines.pop(number))
            return now, number, next(self._order), _new_serve(now, customer, server)
        if length := policies.empty.time_away(server, now):
            return self._start_rest(now, server, length)
        policies.idle.add(server)
        return None

    def _schedule_next_arrival(self, now: float, last_number: int) -> None:
        """Put the next customer, if there is one, in the calendar. Refuse one out of order."""
        customer = next(self._customers, None)
        if customer is None:
            return
        time, number = customer.arrival, customer.number
        if time <= now and (time < now or number <= last_number):
            raise InputError(
                Message(
                    "course.customers_out_of_order",
                    number=number,
                    time=time,
                    last_number=last_number,
                    last_time=now,
                )
            )
        heappush(self.heap, (time, number, next(self._order), _new_arrive(time, customer)))

    def _cancel(self, order: int) -> None:
        """Mark a calendar entry to be skipped when its turn comes."""
        self._cancelled.add(order)
        # The far-off deadlines of people who were served long ago would otherwise fill the heap.
        if 2 * len(self._cancelled) > len(self.heap) + _CANCELLED_SLACK:
            self.heap[:] = [entry for entry in self.heap if entry[2] not in self._cancelled]
            heapify(self.heap)
            self._cancelled.clear()
